"""Where to fly: a result over the UAV's position."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from noma_core.exact.outage import evaluate
from noma_core.optimize.placement import Box, box_around
from noma_core.scenario import Scenario
from noma_core.scenario.sections import AXES, Position
from noma_lab import words
from noma_lab.charts import surfaces
from noma_lab.charts.base import Figure
from noma_lab.state import limits


def box_of(scenario: Scenario, options: Mapping[str, Any]) -> Box:
    """The user's box. A side left empty follows the ground nodes, without crossing a side that is set."""
    usual = box_around(scenario)
    sides = []
    for axis, low, high in zip(AXES, usual.low, usual.high, strict=True):
        start, end = options[f"optimize.{axis}_min"], options[f"optimize.{axis}_max"]
        start = (low if end is None else min(low, end)) if start is None else start
        sides.append((start, max(high, start) if end is None else end))
    return Box(*(Position(*corner) for corner in zip(*sides, strict=True)))


def position_map(
    scenario: Scenario,
    scheme: str,
    name: str,
    box: Box,
    sets: tuple[str, str] = ("nodes.uav.x", "nodes.uav.y"),
) -> tuple[Figure, str]:
    """``name`` over the box at the UAV's altitude and the present split."""
    count = 49 if limits.point_cost(scenario) < limits.REAL_SHAPE_COST else 31
    east, north = (_side(low, high, count) for low, high in zip(box.low[:2], box.high[:2], strict=True))
    values = getattr(evaluate(scenario, scheme, {"nodes.uav.x": east, "nodes.uav.y": north[:, None]}), name)
    row, column = np.unravel_index(values.argmax() if words.is_rate(name) else values.argmin(), values.shape)
    traces = [
        surfaces.heatmap(east, north, values, name),
        surfaces.mark_best(east[column], north[row], "Best at this height"),
        *surfaces.mark_nodes(scenario),
    ]
    sentence = (
        f"★ The best on this map is {words.result(name, values[row, column])}, at "
        f"{words.place(east[column], north[row])}; where the UAV is now it is "
        f"{words.result(name, getattr(evaluate(scenario, scheme), name))}."
    )
    if np.ptp(values) < words.PRECISION:
        del traces[1]
        sentence = f"Here this result is {words.result(name, values[0, 0])} wherever the UAV flies."
    figure = surfaces.picture(traces, ("East (m)", "North (m)"), sets, scaleanchor="x")
    figure["layout"]["showlegend"] = False
    return figure, sentence


def _side(low: float, high: float, count: int) -> np.ndarray:
    """A side held at one value still gets a strip to be drawn on."""
    pad = 1.0 if high - low < 1e-3 else 0.0
    return np.linspace(max(low - pad, AXES["x"].low), min(high + pad, AXES["x"].high), count)
