"""Compare: any result of any schemes along any parameter, and their ranking at the current scenario."""

from dash import html
from dash.development.base_component import Component

from noma_lab.ui import controls, layout
from noma_lab.ui.controls import compact
from noma_lab.views import compare, notes

_AXES = ("compare.from", "compare.to", "compare.points", "compare.y_min", "compare.y_max", "compare.family")


def build(**query: str) -> Component:
    rest = [
        *map(compact, _AXES),
        controls.shown_when("compare.family!=none", compact("compare.values")),
        compact("compare.simulate"),
        controls.shown_when("compare.simulate=true", compact("markers.method")),
    ]
    more = controls.fold(
        "Axes, a second parameter and simulation",
        html.Div(rest, className="row choices"),
        opened_by=[*_AXES, "compare.simulate"],
        className="more",
    )
    plotted = [compact("compare.result"), compact("compare.x")]
    sweep = layout.chart_card(
        "sweep-chart",
        "Schemes along a sweep",
        html.P(id="sweep-agreement", className="sentence"),
        layout.status(compare.markers),
        above=[
            layout.notes(),
            html.Div([*plotted, controls.band_share("compare.schemes"), more], className="row choices"),
            compact("compare.schemes"),
            layout.measure_note("compare.result", "compare.schemes"),
            layout.status(compare.curves),
        ],
        tools=[controls.pin_buttons()],
        kind="tall",
    )
    table = layout.card(
        "Ranking by goodput, the rate that arrives",
        html.P(id="ranking-sentence", className="sentence"),
        html.Div(id="ranking"),
        html.P(id="ranking-note", className="sentence"),
    )
    return layout.page(
        "compare",
        "Compare",
        query,
        [compare.curves, compare.ranking, compare.markers, notes.compare],
        sweep,
        table,
        panel=controls.scenario_panel(),
    )


layout.register_page(__name__, "/compare", "Compare", build)
