"""The thin bar that shows a level in a table or a story."""

from dash import html
from dash.development.base_component import Component


def bar(share: float, color: str, tick: float | None = None) -> Component:
    """Filled to ``share`` of its length in a colour of the theme, with a mark at the share ``tick``."""
    fill = {"width": f"{100 * share:.1f}%", "background": f"var(--{color})"}
    marks = [] if tick is None else [html.Span(className="threshold", style={"left": f"{100 * tick:.1f}%"})]
    return html.Div([html.Span(className="fill", style=fill), *marks], className="bar")
