"""Optimize: the best power split, the paper's way of finding it, and where to fly."""

from dash import html
from dash.development.base_component import Component

from noma_core.optimize.goal import UnreachableCeilingError
from noma_core.optimize.power import optimize_power
from noma_core.outage import evaluate
from noma_lab import words
from noma_lab.studies import placement, splits
from noma_lab.ui import answers, climbing, controls, layout, placing
from noma_lab.ui.controls import compact
from noma_lab.views import PHYSICS, SPLITS, Call, Outputs, Progress, view


@view("split-map", *PHYSICS, *placing.GOAL, "optimize.result", "optimize.view", when="live", lane="quick")
def split_map(call: Call) -> Outputs:
    scenario, scheme, goal = call.scenario, call.state.scheme, splits.goal_of(call.state.options)
    try:
        best = optimize_power(scenario, scheme, goal.objective, goal.max_op_edge)
        title = words.split(best.theta1, best.theta2)
        sets = dict(zip(SPLITS, (best.theta1, best.theta2), strict=True))
        answer = answers.optimum(
            title, best.performance, evaluate(scenario, scheme), sets, "Apply this split"
        )
    except UnreachableCeilingError as error:
        best, answer = None, [layout.warning(str(error))]
    in_3d = call.option("optimize.view") == "surface"
    drawn = splits.result_map(scenario, scheme, call.option("optimize.result"), best, in_3d)
    return {**layout.drawn("split-map", *drawn), "best-split": {"html": answer}}


@view(
    "spot-checks",
    *PHYSICS,
    "simulation.",
    "optimize.spots",
    "optimize.result",
    "optimize.view",
    without=SPLITS,
    cached=True,
)
def spot_checks(call: Call) -> Outputs | Progress:
    if not call.option("optimize.spots"):
        return {"split-map": {"layer": []}, "spot-agreement": {"text": ""}}
    run, layer = splits.spot_checks(
        call, call.option("optimize.result"), call.option("optimize.view") == "surface"
    )
    return run.progress("split-map", layer, "spot-agreement")


@view("front", *PHYSICS, cached=True)
def front(call: Call) -> Outputs:
    return layout.drawn("front-chart", *splits.front_figure(call.scenario, call.state.scheme))


@view("position-map", *PHYSICS, *placing.BOX, "optimize.result", cached=True)
def position_map(call: Call) -> Outputs:
    box = placement.box_of(call.scenario, call.state.options)
    drawn = placement.position_map(call.scenario, call.state.scheme, call.option("optimize.result"), box)
    sides = [side for ends in zip(box.low, box.high, strict=True) for side in ends]
    return layout.drawn("position-map", *drawn) | layout.hints(dict(zip(placing.BOX, sides, strict=True)))


def build(**query: str) -> Component:
    theta = layout.chart_card(
        "split-map",
        "Every power split",
        html.P(id="spot-agreement", className="says"),
        layout.status(spot_checks),
        above=[
            html.Div(
                [compact("optimize.result"), compact("optimize.view", tabs=True), compact("optimize.spots")],
                className="row choices",
            )
        ],
        kind="two-rows",
    )
    best = layout.card(
        "The best split",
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
        "Where to fly: click to move the UAV",
        above=[compact("nodes.uav.z", slider=(0, 100, 0.5)), layout.status(position_map)],
        kind="tall",
    )
    search = layout.card(
        "The best position, altitude and split together",
        html.P(
            "Searches this box for the goal chosen above. An empty side follows the nodes.", className="says"
        ),
        html.Div([compact(key) for key in placing.BOX], className="pairs"),
        html.Div(id="best-placement", className="answer"),
        html.P(id="placement-check", className="says"),
        layout.status(placing.joint),
    )
    settings = [compact(f"optimize.{name}") for name in ("step", "start1", "start2", "steps")]
    gradient = layout.card(
        "The paper's gradient algorithm beside brute force",
        html.Div(
            [*settings, controls.button("Replay the path", action="replay-path")], className="row choices"
        ),
        layout.status(climbing.single),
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
        "The same comparison at 100 UAV positions",
        above=[layout.status(climbing.study)],
        kind="full",
    )
    return layout.page(
        "optimize",
        "Optimize",
        query,
        [split_map, front, spot_checks, position_map, placing.joint, climbing.single, climbing.study],
        theta,
        best,
        layout.chart_card("front-chart", "Throughput against edge outage", kind="short"),
        where,
        search,
        gradient,
        study,
        panel=controls.scenario_panel(),
    )


layout.register_page(__name__, "/optimize", "Optimize", build)
