"""The best power split, and the trade-off between throughput and edge outage."""

from dataclasses import dataclass
from typing import Any, NamedTuple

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
from noma_core.tables import Table

_ZOOM = 101


@dataclass(frozen=True, repr=False)
class Optimum(Table):
    """The best power split.

    Attributes:
        theta1: The centre user's share of the power in phase 1, from 0 to 1.
        theta2: The same in phase 2.
        performance: The exact results with that split, as a :class:`Performance`.

    Example:
        >>> import noma_core as nc
        >>> best = nc.optimize_power(nc.Scenario())
        >>> round(best.theta1, 2), best.starves_edge
        (0.78, False)
    """

    theta1: float
    theta2: float
    performance: Performance

    @property
    def starves_edge(self) -> bool:
        """Whether more than nine in ten of the edge user's packets are lost."""
        return bool(self.performance.op_edge > STARVED)

    def _columns(self) -> dict[str, Any]:
        return {"theta1": self.theta1, "theta2": self.theta2, **self.performance._columns()}


def optimize_power(
    scenario: Scenario, scheme: str = "adm", objective: str = "throughput", max_op_edge: float | None = None
) -> Optimum:
    """The split with the highest ``throughput`` or lowest ``op_edge``, optionally under a ceiling on it.

    The surface can have several peaks, so all of a 1001 by 1001 grid is searched before zooming in.

    Args:
        scenario: The system.
        scheme: One of ``SCHEMES``.
        objective: "throughput" for the most, or "op_edge" for the least. The most throughput is also the
            most goodput.
        max_op_edge: A ceiling on the edge user's outage, from 0 to 1.

    Returns:
        An :class:`Optimum`: ``theta1``, ``theta2``, ``performance`` and ``starves_edge``.

    Raises:
        InputError: An argument is not valid, or no split meets the ceiling. That error has the lowest edge
            outage as ``best_op_edge``, and the split that gives it as ``best``.

    Example:
        >>> import noma_core as nc
        >>> best = nc.optimize_power(nc.Scenario())
        >>> print(f"{best.theta1:.2f} {best.theta2:.2f} {best.performance.goodput:.3f}")
        0.78 0.93 2.007
    """
    goal = Goal(objective, max_op_edge)
    best = refined_splits(flat(scenario), scheme, goal, split_grid(1001), widths=(8e-3, 2e-4), count=161)
    theta1, theta2 = float(best.theta1[0]), float(best.theta2[0])
    result = evaluate(scenario.replace({"power.theta1": theta1, "power.theta2": theta2}), scheme)
    if max_op_edge is not None and not goal.met_by(result):
        raise UnreachableCeilingError(max_op_edge, Optimum(theta1, theta2, result))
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


def zoom_split(values: Values, scheme: str, goal: Goal, theta: Array, grid: Performance) -> Optimum:
    """A quick optimum, from a ``grid`` of results (θ₂ by θ₁) and one closer look.

    It may break the goal's ceiling, and is as good as the grid is fine.
    """

    def best(result: Performance) -> tuple[Any, ...]:
        scores = goal.score(result)
        return np.unravel_index(scores.argmax(), scores.shape)

    theta2, theta1 = window(theta[list(best(grid))], np.diff(theta).max(), _ZOOM)
    closer = performance(values | {"power.theta1": theta1, "power.theta2": theta2[:, None]}, scheme)
    row, column = best(closer)
    found = closer._map(lambda result: float(np.broadcast_to(result, (_ZOOM, _ZOOM))[row, column]))
    return Optimum(float(theta1[column]), float(theta2[row]), found)


class Front(NamedTuple):
    """Splits that no other beats in both edge outage and throughput, by rising outage."""

    theta1: Array
    theta2: Array
    op_edge: Array
    throughput: Array


def trade_off(scenario: Scenario, scheme: str, points: int = 40) -> Front:
    """The front on a 401 by 401 grid, thinned to about ``points`` evenly spread along it.

    The scenario's own split and the optimum are on the grid, and what beats the own split is kept, so the
    line through the points passes under neither.
    """
    best, now = optimize_power(scenario, scheme), scenario.power
    grid = np.unique([*split_grid(401), now.theta1, now.theta2, best.theta1, best.theta2])
    result = performance(flat(scenario) | {"power.theta1": grid[:, None], "power.theta2": grid}, scheme)
    outage, rate = result.op_edge.ravel(), result.throughput.ravel()
    order = np.argsort(outage)
    record = np.maximum.accumulate(rate[order])
    front = order[np.diff(record, prepend=-1.0) > 0]
    # Thin the front evenly along its length, with both axes scaled to 1.
    moves = [
        np.diff(axis, prepend=axis[0]) / max(np.ptp(axis), 1e-300) for axis in (outage[front], rate[front])
    ]
    along = np.cumsum(np.hypot(*moves))
    own = result.op_edge[np.searchsorted(grid, now.theta1), np.searchsorted(grid, now.theta2)]
    over_own = np.searchsorted(outage[front], own, side="right") - 1
    front = front[np.unique([*np.searchsorted(along, np.linspace(0, along[-1], points)), max(over_own, 0)])]
    row, column = np.unravel_index(front, result.op_edge.shape)
    return Front(grid[row], grid[column], outage[front], rate[front])
