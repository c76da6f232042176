"""What an unknown address shows."""

from dash import html
from dash.development.base_component import Component

from noma_lab.ui import layout


def build(**query: str) -> Component:
    message = layout.card("There is no page at this address", html.P("Choose one from the bar above."))
    return layout.page("missing", "Not found", query, [], message)


layout.register_page(__name__, "/404", "Not found", build)
