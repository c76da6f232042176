"""What the layout pieces know of the views that fill them."""

from typing import Any, Protocol

Outputs = dict[str, dict[str, Any]]
"""For each element id, updates by kind: text, html, attributes, chart, layer or data."""


class ViewHandle(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def spec(self) -> dict[str, Any]: ...
