"""The gradient runs of the Optimize page, as jobs that report their progress."""

from typing import Any

import numpy as np

from noma_core.optimize import gradient
from noma_core.optimize.power import optimize_power
from noma_core.scenario import flat
from noma_lab import words
from noma_lab.charts import base, surfaces
from noma_lab.state import limits
from noma_lab.state.call import Call
from noma_lab.state.keys import PHYSICS, SPLITS
from noma_lab.studies import convergence, splits
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import Progress, view

_ASCENT = ("optimize.step", "optimize.steps")


@view(
    "gradient",
    *PHYSICS,
    *_ASCENT,
    "optimize.start1",
    "optimize.start2",
    without=SPLITS,
    cached=True,
    fills=["path-map"],
)
def single(call: Call) -> Progress:
    """One ascent. The carry is its path so far, as rows of θ₁, θ₂ and throughput."""
    scenario, scheme, limit = call.scenario, call.state.scheme, call.option("optimize.steps")
    path = np.array([[call.option("optimize.start1"), call.option("optimize.start2"), 0.0]])
    if call.done:
        path = call.carried((call.done + 1, 3), 0, limits.HIGHEST_THROUGHPUT, limit)
    steps = min(150 // min(limits.point_cost(scenario), 3), limit - call.done)
    run = gradient.ascend(
        flat(scenario), scheme, path[-1:, :2].clip(0, 1), steps, call.option("optimize.step")
    )
    path = np.vstack([path[:-1], np.column_stack([run.theta[:, 0], run.throughput[:, 0]])])
    taken, stopped = len(path) - 1, run.status[0] != gradient.RUNNING

    brute, best = gradient.brute_force(flat(scenario), scheme), optimize_power(scenario, scheme)
    peak, side = best.performance.throughput, gradient.BRUTE_FORCE_POINTS
    reason = gradient.STOP_REASONS[run.status[0]] if stopped or taken == limit else "still climbing"
    found: list[tuple[Any, ...]] = [
        (
            f"Gradient ascent, {taken:,} steps",
            *path[-1],
            f"{gradient.EVALUATIONS_PER_STEP * len(path):,}",
            reason,
        ),
        (
            f"Brute force, {side}×{side}",
            *(column[0] for column in brute),
            f"{side**2:,}",
            "tried the whole grid",
        ),
        (
            "Global optimum",
            best.theta1,
            best.theta2,
            peak,
            "over 10⁶",
            "searched a fine grid, then zoomed in",
        ),
    ]
    rows = [
        [
            name,
            words.split(theta1, theta2),
            layout.exact("throughput", value),
            words.signed(value - peak),
            count,
            why,
        ]
        for name, theta1, theta2, value, count, why in found
    ]
    table = layout.table(
        "Search methods",
        ["Method", "Split", "Throughput", "Gap to the optimum", "Evaluations", "Stopped because"],
        rows,
    )

    theta, grid = splits.split_map(scenario, scheme, 41)
    traces = [
        surfaces.heatmap(theta, theta, grid.throughput, "throughput"),
        base.line(
            path[:, 0].copy(),
            path[:, 1].copy(),
            base.Look("Path", "var(--spot)", width=2),
            meta={"draws": True},
        ),
        surfaces.mark_best(brute.theta1[0], brute.theta2[0], "Brute force"),
        surfaces.mark_current(path[0, 0], path[0, 1], "Start"),
    ]
    path_map = surfaces.picture(traces, surfaces.THETA_TITLES, ("optimize.start1", "optimize.start2"))
    levels = convergence.convergence_figure({"Gradient ascent": path[:, 2].copy()}, brute.score[0])
    behind = f"After {taken:,} steps its gap to the global optimum is {words.signed(path[-1, 2] - peak)}."
    if (np.diff(path[-50:, 2]) < 0).any():
        behind += " It keeps overshooting a sharp ridge; a smaller step would settle closer."
    outputs = {
        **layout.drawn(
            "path-map", path_map, f"It has reached {words.split(*path[-1, :2])}. Click to start elsewhere."
        ),
        **layout.drawn("convergence-chart", levels, behind),
        "gradient-table": {"html": table},
    }
    return Progress(outputs, limit if stopped else taken, limit, path)


@view(
    "gradient-study",
    *PHYSICS,
    *_ASCENT,
    "simulation.seed",
    without=SPLITS,
    when="once",
    cached=True,
    fills=["study-chart"],
)
def study(call: Call) -> Progress:
    """An ascent from a random start at each position. The carry is where each has come to."""
    scheme, limit = call.state.scheme, call.option("optimize.steps")
    values, theta = gradient.study_setup(call.scenario)
    if call.done:
        theta = call.carried((len(theta), 2), 0, 1, limit)
    steps = min(max(100 // limits.point_cost(call.scenario), 10), limit - call.done)
    run = gradient.ascend(values, scheme, theta, steps, call.option("optimize.step"))
    done = call.done + steps if (run.status == gradient.RUNNING).any() else limit
    outputs: Outputs = {}
    if done == limit:
        ascended, best = run.throughput[-1], gradient.brute_force(values, scheme).score
        sentence = convergence.study_sentence(ascended, best, run.status, limit)
        outputs = layout.drawn("study-chart", convergence.study_figure(ascended, best), sentence)
    return Progress(outputs, done, limit, run.theta[-1])
