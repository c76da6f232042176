"""The joint search of the Optimize page, as a job that reports its progress."""

import numpy as np

from noma_core.exact.outage import evaluate
from noma_core.optimize.goal import Goal, UnreachableCeilingError
from noma_core.optimize.placement import (
    CLIMBERS,
    DENSE_GRID,
    DENSE_SPLITS,
    ROUNDS,
    Box,
    climb,
    dense_layer,
    scan,
    settle,
)
from noma_core.scenario.sections import AXES
from noma_lab import words
from noma_lab.state import limits
from noma_lab.state.call import Call
from noma_lab.state.keys import BOX, GOAL, PHYSICS, SPLITS
from noma_lab.studies import placement, splits
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views import answers
from noma_lab.views.registry import Progress, view

_CLIMB_STEPS = 3
_PLACEMENT_STEPS = 1 + _CLIMB_STEPS + DENSE_GRID[2]


@view("placement", *PHYSICS, *GOAL, *BOX, cached=True, fills=["best-placement"])
def joint(call: Call) -> Outputs | Progress:
    """A scan, a climb in some steps, then the dense grid that checks the result, one altitude a step."""
    problem = call.scenario, call.state.scheme, splits.goal_of(call.state.options)
    box = placement.box_of(call.scenario, call.state.options)
    if not call.done:
        return Progress({}, 1, _PLACEMENT_STEPS, scan(*problem, box))
    if call.done > _CLIMB_STEPS:
        return _check(call, problem[2], box)
    climbers = call.carried((CLIMBERS, 7), AXES["x"].low, AXES["x"].high, _PLACEMENT_STEPS)
    climbers = climb(*problem, box, climbers, ROUNDS // _CLIMB_STEPS)
    if call.done < _CLIMB_STEPS:
        return Progress({}, call.done + 1, _PLACEMENT_STEPS, climbers)
    try:
        best = settle(*problem, climbers)
    except UnreachableCeilingError as error:
        return {"best-placement": {"html": layout.warning(str(error))}, "placement-check": {"text": ""}}
    title = f"{words.place(*best.position[:2])} at {best.position.z:.1f} m, " + words.split(
        best.theta1, best.theta2
    )
    sets = {f"nodes.uav.{axis}": value for axis, value in zip(AXES, best.position, strict=True)}
    sets |= dict(zip(SPLITS, (best.theta1, best.theta2), strict=True))
    outputs: Outputs = {
        "best-placement": {
            "html": answers.optimum(title, best.performance, evaluate(*problem[:2]), sets, "Fly there")
        },
        "placement-check": {"text": "Not yet checked on a dense grid."},
    }
    scores = np.array([[float(problem[2].score(best.performance)), -1.0]])
    return Progress(outputs, call.done + 1, _PLACEMENT_STEPS, scores)


def _check(call: Call, goal: Goal, box: Box) -> Progress:
    """One altitude of the dense grid. The carry is the search's score and the grid's best so far."""
    found, on_grid = call.carried((1, 2), -1.001, limits.HIGHEST_THROUGHPUT, _PLACEMENT_STEPS)[0]
    on_grid = max(
        on_grid, dense_layer(call.scenario, call.state.scheme, goal, box, call.done - 1 - _CLIMB_STEPS)
    )
    count = np.prod([len(axis) for axis in box.axes(DENSE_GRID)])
    grid = f"A dense grid of {count:,} positions by {DENSE_SPLITS**2} splits"
    if goal.objective == "throughput" and on_grid < 0:
        check = f"{grid} has no point under the ceiling."
    else:
        verdict = "is at least as good" if found >= on_grid - 1e-9 else "missed it; narrow the box"
        check = f"{grid} gives {words.result(goal.objective, abs(on_grid))} at best: the search {verdict}."
    outputs: Outputs = {"placement-check": {"text": check}} if call.done + 1 == _PLACEMENT_STEPS else {}
    return Progress(outputs, call.done + 1, _PLACEMENT_STEPS, np.array([[found, on_grid]]))


@view("position-map", *PHYSICS, *BOX, "optimize.result", cached=True, fills=["position-map"])
def position_map(call: Call) -> Outputs:
    box = placement.box_of(call.scenario, call.state.options)
    drawn = placement.position_map(call.scenario, call.state.scheme, call.option("optimize.result"), box)
    sides = [side for ends in zip(box.low, box.high, strict=True) for side in ends]
    return layout.drawn("position-map", *drawn) | layout.hints(dict(zip(BOX, sides, strict=True)))
