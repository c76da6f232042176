"""The best power split, and the trade-off between throughput and edge outage."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.exact.outage import evaluate, performance
from noma_core.optimize.goal import (
    STARVED,
    Goal,
    Splits,
    UnreachableCeilingError,
    best_splits,
    split_grid,
    window,
)
from noma_core.results import Performance
from noma_core.scenario import Scenario, Values, flat


@dataclass(frozen=True)
class Optimum:
    theta1: float
    theta2: float
    performance: Performance

    @property
    def starves_edge(self) -> bool:
        """Whether more than nine in ten of the edge user's packets are lost."""
        return bool(self.performance.op_edge > STARVED)


def optimize_power(
    scenario: Scenario, scheme: str = "adm", objective: str = "throughput", max_op_edge: float | None = None
) -> Optimum:
    """The split with the highest ``throughput`` or lowest ``op_edge``, optionally under a ceiling on it.

    The surface can have several peaks, so all of a 1001 by 1001 grid is searched before zooming in.
    An unreachable ceiling raises an error that gives the lowest edge outage to be had.
    """
    goal = Goal(objective, max_op_edge)
    best = refined_splits(flat(scenario), scheme, goal, split_grid(1001), widths=(8e-3, 2e-4), count=161)
    theta1, theta2 = float(best.theta1[0]), float(best.theta2[0])
    result = evaluate(scenario.replace({"power.theta1": theta1, "power.theta2": theta2}), scheme)
    if max_op_edge is not None and not goal.met_by(result):
        raise UnreachableCeilingError(max_op_edge, result.op_edge)
    return Optimum(theta1, theta2, result)


def refined_splits(
    values: Values, scheme: str, goal: Goal, grid: Array, widths: tuple[float, ...], count: int
) -> Splits:
    """Search ``grid`` and the present split, then windows of each width around the best so far."""
    theta1, theta2 = (np.append(grid, values[f"power.theta{phase}"])[None] for phase in (1, 2))
    best = best_splits(values, scheme, goal, theta1, theta2)
    for width in widths:
        best = best_splits(
            values, scheme, goal, window(best.theta1, width, count), window(best.theta2, width, count)
        )
    return best


class Front(NamedTuple):
    """Splits that no other beats in both edge outage and throughput, by rising outage."""

    theta1: Array
    theta2: Array
    op_edge: Array
    throughput: Array


def trade_off(scenario: Scenario, scheme: str, points: int = 40) -> Front:
    """The front on a 401 by 401 grid, thinned to at most ``points`` evenly spread along it."""
    grid = split_grid(401)
    result = performance(flat(scenario) | {"power.theta1": grid[:, None], "power.theta2": grid}, scheme)
    outage, rate = result.op_edge.ravel(), result.throughput.ravel()
    order = np.argsort(outage)
    record = np.maximum.accumulate(rate[order])
    front = order[np.diff(record, prepend=-1.0) > 0]
    moves = [
        np.diff(axis, prepend=axis[0]) / max(np.ptp(axis), 1e-300) for axis in (outage[front], rate[front])
    ]
    along = np.cumsum(np.hypot(*moves))
    front = front[np.unique(np.searchsorted(along, np.linspace(0, along[-1], points)))]
    row, column = np.divmod(front, len(grid))
    return Front(grid[row], grid[column], outage[front], rate[front])
