"""What an unknown address shows."""

import dash
from dash import html
from dash.development.base_component import Component

from noma_lab.ui import layout

dash.register_page(
    __name__, path="/404", name="Not found", title="Not found · NOMA Lab", layout=lambda **query: build(query)
)


def build(query: dict[str, str]) -> Component:
    message = layout.card("There is no page at this address", html.P("Choose one from the bar above."))
    return layout.page("missing", "Not found", query, [], message)
