"""The paper's gradient algorithm on the Optimize page."""

from collections.abc import Iterable
from typing import Any

from noma_core.optimize import gradient
from noma_core.optimize.power import optimize_power
from noma_core.scenario import flat
from noma_lab import words
from noma_lab.charts import base, surfaces
from noma_lab.state.call import Call
from noma_lab.state.keys import PHYSICS, SPLITS
from noma_lab.studies import convergence, splits
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import view

_ASCENT = ("optimize.step", "optimize.steps")
_START = ("optimize.start1", "optimize.start2")


# Its priority is not the study's, so that the two are computed side by side.
@view(
    "gradient",
    *PHYSICS,
    *_ASCENT,
    *_START,
    without=SPLITS,
    cached=True,
    priority="medium",
    when_visible=["path-map"],
)
def single(call: Call) -> Outputs:
    scenario, scheme = call.scenario, call.state.scheme
    size, limit = call.option("optimize.step"), call.option("optimize.steps")
    start = call.option("optimize.start1"), call.option("optimize.start2")

    def climb(step_size: float) -> gradient.Ascent:
        return gradient.gradient_ascent(scenario, scheme, start, step_size, limit)

    run = climb(size)
    brute = gradient.brute_force(flat(scenario), scheme)
    best = optimize_power(scenario, scheme)
    reached, side = run.performance.throughput, gradient.BRUTE_FORCE_POINTS
    peak = max(best.performance.throughput, reached)

    def row(method: str, split: Iterable[float], value: float, evaluations: str, stopped: str) -> list[Any]:
        gap = words.signed(value - peak)
        return [method, words.split(*split), layout.exact("throughput", value), gap, evaluations, stopped]

    rows = [
        row(
            f"Gradient ascent, {run.steps:,} steps",
            run.path[-1],
            reached,
            f"{gradient.EVALUATIONS_PER_STEP * len(run.path):,}",
            run.stopped,
        ),
        row(
            f"Brute force, {side}×{side}",
            (brute.theta1[0], brute.theta2[0]),
            brute.score[0],
            f"{side**2:,}",
            "tried the whole grid",
        ),
        row(
            "Global optimum",
            (best.theta1, best.theta2),
            peak,
            "over 10⁶",
            "searched a fine grid, then zoomed in",
        ),
    ]
    header = ["Method", "Split", "Throughput", "Gap to the optimum", "Evaluations", "Stopped because"]

    theta, grid = splits.split_map(scenario, scheme, 41)
    traces = [
        surfaces.heatmap(theta, theta, grid.throughput, "throughput", marked=[peak]),
        base.line(
            run.path[:, 0].copy(),
            run.path[:, 1].copy(),
            base.Look("Path", "var(--spot)", width=2),
            meta={"draws": True},
        ),
        surfaces.mark_best(brute.theta1[0], brute.theta2[0], "Brute force"),
        surfaces.mark_current(*start, "Start"),
    ]
    path_map = surfaces.picture(traces, surfaces.THETA_TITLES, _START)
    levels = convergence.convergence_figure({"Gradient ascent": run.throughput.copy()}, brute.score[0])
    ended = f"It ends at {words.split(run.theta1, run.theta2)}."
    return {
        **layout.drawn("path-map", base.hinted(path_map, "Click to start elsewhere."), ended),
        **layout.drawn("convergence-chart", levels, convergence.ascent_sentence(run, peak, size, climb)),
        "gradient-table": {"html": layout.table("Search methods", header, rows)},
    }


@view(
    "gradient-study",
    *PHYSICS,
    *_ASCENT,
    "simulation.seed",
    without=SPLITS,
    cached=True,
    when_visible=["study-chart"],
)
def study(call: Call) -> Outputs:
    limit = call.option("optimize.steps")
    found = gradient.study(call.scenario, call.state.scheme, limit, call.option("optimize.step"))
    return layout.drawn(
        "study-chart", convergence.study_figure(found), convergence.study_sentence(found, limit)
    )
