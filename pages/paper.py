"""Paper: every result figure of the paper, recomputed, with its quoted values beside ours."""

from dash import html
from dash.development.base_component import Component

from noma_lab.paper.catalog import FIGURES
from noma_lab.paper.figure import CITATION
from noma_lab.ui import controls, layout
from noma_lab.views import paper


def build(**query: str) -> Component:
    back = controls.shown_when(
        "paper.rate=goodput",
        html.P("Goodput is the rate that arrives. The paper plots its throughput here."),
        controls.button("Show the paper's measure", {"paper.rate": "throughput"}),
        className="measure-note",
    )
    cards = [
        layout.card(
            figure.title,
            html.P(figure.settings, className="sentence"),
            *([layout.measure_note("paper.rate"), back] if figure.beside_oma else []),
            layout.status(view),
            html.Div(list(map(layout.small_chart, figure.chart_ids, figure.panels)), className="charts"),
            html.Div(id=f"{figure.name}-checks", className="checks"),
            html.P(figure.remark),
            tools=[
                layout.tool_link(
                    "Open in the tool", figure.route, figure.state.scenario, figure.state.options
                )
            ],
            kind="full" if len(figure.panels) > 1 or figure.route == "mobility" else "",
            id=f"figure-{figure.name}",
            **controls.attributes(data_show=f"paper.figure=all|{figure.name}"),
        )
        for figure, view in zip(FIGURES, paper.FIGURE_VIEWS, strict=True)
    ]
    intro = html.P(
        f"The result figures of {CITATION}, recomputed by the code behind the other pages. Nothing is tuned "
        "to match a quoted value.",
        className="grow",
    )
    picker = controls.compact(
        "paper.figure", choices={"all": "All figures"} | {f.name: f.title for f in FIGURES}
    )
    return layout.page(
        "paper",
        "The paper's figures",
        query,
        paper.FIGURE_VIEWS,
        html.Div([intro, picker], className="row intro full"),
        *cards,
    )


layout.register_page(__name__, "/paper", "Paper", build)
