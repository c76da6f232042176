"""The views of the power split on the Optimize page."""

import numpy as np

from noma_core.exact.outage import evaluate
from noma_core.optimize.goal import UnreachableCeilingError
from noma_core.optimize.power import optimize_power, zoom_split
from noma_core.scenario import flat
from noma_lab import words
from noma_lab.charts import base, surfaces
from noma_lab.charts.base import Trace
from noma_lab.state.call import Call
from noma_lab.state.keys import GOAL, PHYSICS, SPLITS
from noma_lab.studies import splits
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views import answers, trials
from noma_lab.views.registry import Answer, view


@view(
    "split-map",
    *PHYSICS,
    *GOAL,
    "service.",
    "optimize.result",
    "optimize.view",
    when="live",
    priority="high",
    when_visible=["split-map", "best-split"],
)
def split_map(call: Call) -> Outputs:
    """During a drag, the best split is taken from the map and one closer look."""
    scenario, scheme, goal = call.scenario, call.state.scheme, splits.goal_of(call.state.options)
    mapped, unreachable = splits.split_map(scenario, scheme), ""
    try:
        if call.dragging:
            best = zoom_split(flat(scenario), scheme, goal, *mapped)
            unreachable = "" if goal.met_by(best.performance) else "No split on the map meets the ceiling."
        else:
            best = optimize_power(scenario, scheme, goal.objective, goal.max_op_edge)
    except UnreachableCeilingError as error:
        best, unreachable = error.best, str(error)
    split = words.split(best.theta1, best.theta2)
    title = f"About {split}" if call.dragging else split
    sets = dict(zip(SPLITS, (best.theta1, best.theta2), strict=True))
    now = evaluate(scenario, scheme)
    answer = answers.optimum(call.state, title, best.performance, now, sets, "Apply this split", unreachable)
    in_3d = call.option("optimize.view") == "surface"
    drawn = splits.result_map(
        scenario, scheme, call.option("optimize.result"), best, in_3d, mapped, now, hover=not call.dragging
    )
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
    when_visible=["split-map"],
)
def spot_checks(call: Call) -> Outputs | Answer:
    if not call.option("optimize.spots"):
        return {"split-map": {"layer": []}, "spot-agreement": {"text": ""}}
    run, layer = _simulated_spots(
        call, call.option("optimize.result"), call.option("optimize.view") == "surface"
    )
    return run.answer("split-map", layer, "spot-agreement")


@view("front", *PHYSICS, "optimize.result", cached=True, when_visible=["front-chart"])
def front(call: Call) -> Outputs:
    rate = splits.rate_of(call.state.options)
    return layout.drawn("front-chart", *splits.front_figure(call.scenario, call.state.scheme, rate))


_SPOTS = (0.15, 0.42, 0.7)


def _simulated_spots(call: Call, name: str, in_3d: bool) -> tuple[trials.Trials, list[Trace]]:
    """Simulate nine splits, and label each with its simulated and exact result."""
    theta1, theta2 = (axis.ravel() for axis in np.meshgrid(_SPOTS, _SPOTS))
    scheme, vary = call.state.scheme, dict(zip(SPLITS, (theta1, theta2), strict=True))
    run = trials.next_step(call, [scheme], vary, (name,))
    found, exact = getattr(run.estimates[scheme], name), getattr(run.exact[scheme], name)
    low, high = run.estimates[scheme].interval(name)
    details = [
        "simulated {} ({} to {}), exact {}".format(*(words.result(name, value) for value in row))
        for row in zip(found, low, high, exact, strict=True)
    ]
    marks = base.points(
        theta1, theta2, "Simulated", "circle-open", "var(--spot)", 11, hovertext=details, hoverinfo="text"
    )
    marks["marker"]["line"]["width"] = 2.5
    if in_3d:
        return run, [surfaces.lifted(marks, found)]
    labels = [
        words.result(name, v) if v else f"< {words.result(name, top)}"
        for v, top in zip(found, high, strict=True)
    ]
    return run, [marks | surfaces.labelled(labels) | {"customdata": found}]
