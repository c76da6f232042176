"""Where to fly: a result over the drone's position."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from noma_core.exact.outage import evaluate
from noma_core.optimize.dense_grid import DENSE_GRID, DENSE_SPLITS, SHORTLIST
from noma_core.optimize.goal import Goal
from noma_core.optimize.placement import Box, box_around
from noma_core.scenario import Scenario, flat, has_whole_shapes
from noma_core.scenario.schemes import RULES
from noma_core.scenario.sections import AXES, Position
from noma_lab import words
from noma_lab.charts import base, surfaces
from noma_lab.charts.base import Figure
from noma_lab.state import limits


def box_of(scenario: Scenario, options: Mapping[str, Any]) -> Box:
    """The user's box. A side left empty follows the ground nodes, without crossing a side that is set."""
    usual = box_around(scenario)
    sides = []
    for axis, low, high in zip(AXES, usual.low, usual.high, strict=True):
        start, end = options[f"optimize.{axis}_min"], options[f"optimize.{axis}_max"]
        if start is None:
            start = low if end is None else min(low, end)
        sides.append((start, max(high, start) if end is None else end))
    return Box(*(Position(*corner) for corner in zip(*sides, strict=True)))


def position_map(
    scenario: Scenario,
    scheme: str,
    name: str,
    box: Box,
    sets: tuple[str, str] = ("nodes.uav.x", "nodes.uav.y"),
    as_percent: bool = False,
) -> tuple[Figure, str]:
    """``name`` over the box at the drone's altitude and the present split."""
    count = 49 if limits.point_cost(scenario) < limits.REAL_SHAPE_COST else 31
    east, north = (_side(low, high, count) for low, high in zip(box.low[:2], box.high[:2], strict=True))
    values = getattr(evaluate(scenario, scheme, {"nodes.uav.x": east, "nodes.uav.y": north[:, None]}), name)
    row, column = np.unravel_index(values.argmax() if words.is_rate(name) else values.argmin(), values.shape)
    now, peak = getattr(evaluate(scenario, scheme), name), values[row, column]
    best = east[column], north[row]
    uav = scenario.nodes.uav
    # The drone's own spot may lie between the grid's, and be better than them all.
    on_map = east[0] <= uav.x <= east[-1] and north[0] <= uav.y <= north[-1]
    if on_map and (now > peak if words.is_rate(name) else now <= peak):
        best, peak = (uav.x, uav.y), now
    stars = [] if words.tied(name, min(values.min(), peak), max(values.max(), peak)) else [best]
    traces = [
        surfaces.heatmap(east, north, values, name, marked=[peak], as_percent=as_percent),
        *surfaces.mark_nodes(scenario, (east[0], east[-1]), (north[0], north[-1]), stars),
        *(surfaces.mark_best(*star) for star in stars),
    ]
    at_best, here = (words.result(name, value, as_percent) for value in (peak, now))
    sentence = (
        f"★ The best on this map is {at_best}, at {words.place(*best)}; where the drone is now it is {here}."
    )
    if not stars:
        sentence = f"{words.RESULT_LABELS[name]} is about {at_best} all over this map."
    figure = surfaces.picture(traces, ("East (m)", "North (m)"), sets, scaleanchor="x")
    figure["layout"]["legend"] |= {"itemsizing": "constant"}
    title = f"{words.RESULT_LABELS[name]} by drone position at {uav.z:.4g} m: {RULES[scheme].label}"
    return base.titled(figure, title), sentence


def _side(low: float, high: float, count: int) -> np.ndarray:
    """A side held at one value still gets a strip to be drawn on."""
    pad = 1.0 if high - low < 1e-3 else 0.0
    return np.linspace(max(low - pad, AXES["x"].low), min(high + pad, AXES["x"].high), count)


def sides_sentence(sides: tuple[str, ...]) -> str:
    """A warning if the best position lies on a side of the box that was searched."""
    if not sides:
        return ""
    noun = "side" if len(sides) == 1 else "sides"
    return f"It lies on the {words.listed(sides)} {noun} of the box, so a larger box may do better."


def check_sentence(
    scenario: Scenario, goal: Goal, box: Box, found: float, on_grid: float, slots: int = 1
) -> str:
    """The dense grid's best against the search's, both as :meth:`Goal.score`.

    A throughput is multiplied by ``slots``, which gives it as goodput.
    """
    count = np.prod([len(axis) for axis in box.axes(DENSE_GRID)])
    grid = f"A dense grid of {count:,} positions by {DENSE_SPLITS**2} splits"
    if not has_whole_shapes(flat(scenario)):
        grid += f", cut to the {SHORTLIST} most promising positions at each height,"
    if goal.objective == "throughput" and on_grid < 0:
        return f"{grid} has no point under the ceiling."
    missed = (found < 0 and goal.objective == "throughput") or words.beats(
        goal.objective, abs(on_grid), abs(found)
    )
    verdict = "missed it; narrow the box" if missed else "is at least as good"
    best = slots * on_grid if goal.objective == "throughput" else abs(on_grid)
    return f"{grid} gives {words.result(goal.objective, best)} at best: the search {verdict}."
