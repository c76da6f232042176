"""What a view may send to the browser. assets/js/views/painter.js applies it."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol, TypedDict

from dash.development.base_component import Component

from noma_lab.charts.base import Figure, Trace


class Download(TypedDict):
    name: str
    text: str


class Update(TypedDict, total=False):
    """Changes to one element of a page."""

    text: str
    html: Component | str | Sequence[Component | str]
    """Replaces the element's children."""
    attributes: Mapping[str, str | bool]
    chart: Figure
    layer: list[Trace]
    """Traces drawn over a chart that another view draws, such as simulated markers."""
    data: Mapping[str, Any]
    """For the element's widget, such as a map, to draw from."""
    download: Download


Outputs = dict[str, Update]
"""Updates by element id. An id that is not on the page is an error."""


class ViewHandle(Protocol):
    """All that a page's layout needs to know of a view."""

    @property
    def name(self) -> str: ...

    @property
    def spec(self) -> dict[str, Any]: ...
