"""Optimize: the best power split, the paper's way of finding it, and where to fly."""

from dash import html
from dash.development.base_component import Component

from noma_lab.state.keys import BOX
from noma_lab.ui import controls, layout
from noma_lab.ui.controls import compact
from noma_lab.views import gradient, notes, placement, splits

_ASCENT = ("optimize.step", "optimize.start1", "optimize.start2", "optimize.steps")


def build(**query: str) -> Component:
    theta = layout.chart_card(
        "split-map",
        "Every power split",
        html.P(id="spot-agreement", className="sentence"),
        layout.status(splits.spot_checks),
        above=[html.Div([compact("optimize.result")], className="row choices")],
        tools=[controls.menu("View", compact("optimize.view", tabs=True), compact("optimize.spots"))],
        kind="two-rows",
    )
    best = layout.card(
        "The best split",
        layout.notes(),
        html.Div(
            [
                compact("optimize.goal"),
                controls.shown_when("optimize.goal=capped", compact("optimize.ceiling")),
            ],
            className="row choices",
        ),
        html.Div(id="best-split", className="answer"),
    )
    where = layout.chart_card(
        "position-map",
        "Where to fly",
        above=[compact("nodes.uav.z", slider=(0, 150, 0.5)), layout.status(placement.position_map)],
        kind="tall",
        hint="click to move the drone",
    )
    search = layout.card(
        "The best position, height and split together",
        layout.notes("position-notes"),
        html.Div(id="best-placement", className="answer"),
        html.P(id="placement-sides", className="sentence"),
        html.P(id="placement-check", className="sentence"),
        layout.status(placement.joint),
        controls.fold(
            "The box that is searched",
            html.P(
                "The goal is the one chosen above. An empty side follows the nodes.", className="sentence"
            ),
            html.Div([compact(key) for key in BOX], className="pairs"),
            opened_by=BOX,
            className="more",
        ),
    )
    ascent = layout.card(
        "Gradient ascent beside brute force",
        html.Div(
            [*map(compact, _ASCENT), controls.button("Replay the path", action="replay-path")],
            className="row choices",
        ),
        layout.status(gradient.single),
        html.Div(
            [
                layout.small_chart("path-map", "Its path on the throughput map"),
                layout.small_chart("convergence-chart", "Throughput at each step"),
            ],
            className="charts",
        ),
        html.Div(id="gradient-table"),
        kind="full",
    )
    study = layout.chart_card(
        "study-chart",
        "The same comparison at 100 drone positions",
        above=[layout.status(gradient.study)],
        kind="full",
    )
    return layout.page(
        "optimize",
        "Optimize",
        query,
        [
            splits.split_map,
            splits.front,
            splits.spot_checks,
            placement.position_map,
            placement.joint,
            gradient.single,
            gradient.study,
            notes.optimize,
        ],
        best,
        theta,
        layout.chart_card("front-chart", "Rate against edge outage", kind="short"),
        search,
        where,
        layout.folded_cards("The paper's gradient algorithm", ascent, study, opened_by=_ASCENT),
        panel=controls.scenario_panel(),
    )


layout.register_page(__name__, "/optimize", "Optimize", build)
