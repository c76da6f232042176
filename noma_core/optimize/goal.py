"""What a search is after, and the best of a set of candidate splits."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.links import link_budget
from noma_core.errors import InputError, unknown
from noma_core.exact.outage import PhaseOne, PhaseTwo, combine, phases
from noma_core.results import Performance, from_outages
from noma_core.scenario import Values
from noma_core.scenario.parameter import Parameter
from noma_core.scenario.schemes import Scheme, rules

OBJECTIVES = ("throughput", "op_edge")
CEILING = Parameter("max_op_edge", 0.1, 0, 1, "", "Ceiling on edge outage", "The most it may be.")
STARVED = 0.9
"""The edge outage above which a split is said to starve the edge user."""
_ROUNDING = 1e-14
"""Kept free under a ceiling, so that evaluating a result again cannot put it over."""


class UnreachableCeilingError(InputError):
    """No candidate meets the ceiling. ``best`` is the one that comes closest, with ``best_op_edge``."""

    def __init__(self, ceiling: float, best: Any, searched: str = "power split") -> None:
        self.best, self.best_op_edge = best, best.performance.op_edge
        digits = next((n for n in range(3, 17) if f"{ceiling:.{n}g}" != f"{self.best_op_edge:.{n}g}"), 17)
        super().__init__(
            f"No {searched} keeps the edge outage under the ceiling of {ceiling:.{max(digits, 6)}g}: "
            f"the lowest that can be had is {self.best_op_edge:.{digits}g}."
        )
        self._arguments = ceiling, best, searched

    def __reduce__(self) -> tuple[type, tuple[float, Any, str]]:
        return type(self), self._arguments


@dataclass(frozen=True)
class Goal:
    objective: str = "throughput"
    max_op_edge: float | None = None

    def __post_init__(self) -> None:
        if self.objective not in OBJECTIVES:
            raise unknown("objective", self.objective, OBJECTIVES)
        if self.max_op_edge is not None:
            CEILING.check(self.max_op_edge)

    def met_by(self, result: Performance) -> bool:
        return self.max_op_edge is None or bool(result.op_edge <= self.max_op_edge)

    def score(self, result: Performance) -> Real:
        """Higher is better. Over the ceiling it is negative, and rises as the edge outage falls."""
        if self.objective == "op_edge":
            return -result.op_edge
        if self.max_op_edge is None:
            return result.throughput
        return np.where(result.op_edge <= self.max_op_edge, result.throughput, -result.op_edge)


class Splits(NamedTuple):
    """The best split at each point, with its :meth:`Goal.score`."""

    theta1: Array
    theta2: Array
    score: Array


def best_splits(values: Values, scheme: str, goal: Goal, theta1: Array, theta2: Array) -> Splits:
    """Try every pair from a row of ``theta1`` and the same row of ``theta2``.

    Both have shape ``(points, candidates)``, and varied ``values`` have shape ``(points, 1)``.
    """
    rule = rules(scheme)
    budget = link_budget(values | {"power.theta1": theta1, "power.theta2": theta2}, rule)
    one, two = phases(budget, rule)
    first, second = PhaseOne(*np.broadcast_arrays(*one)), PhaseTwo(*np.broadcast_arrays(*two))
    rows = np.arange(len(first.uav_silent))

    # Either phase's lowest loss gives the lowest edge outage, whatever the other does.
    index1, index2 = first.uav_silent.argmin(axis=1), second.relay_lost.argmin(axis=1)
    silent = first.uav_silent[rows, index1]
    score = -(silent + (1 - silent) * second.relay_lost[rows, index2])
    if goal.objective == "throughput":
        table = _throughput_table(values, rule, goal, first, second)
        best1, best2 = np.unravel_index(table.reshape(len(rows), -1).argmax(axis=1), table.shape[1:])
        most = table[rows, best1, best2]
        allowed = most >= 0
        index1, index2 = np.where(allowed, best1, index1), np.where(allowed, best2, index2)
        score = np.where(allowed, most, score)
    theta1 = np.broadcast_to(theta1, first.uav_silent.shape)
    theta2 = np.broadcast_to(theta2, second.relay_lost.shape)
    return Splits(theta1[rows, index1], theta2[rows, index2], score)


def _throughput_table(values: Values, rule: Scheme, goal: Goal, first: PhaseOne, second: PhaseTwo) -> Array:
    """The throughput of every pair, shape (points, θ₁, θ₂), or -1 where it breaks the ceiling."""
    # Throughput is linear in the chance that the drone is silent, so the whole table is one matrix product.
    silent = first.uav_silent
    forwarding, alone = phase_two_throughputs(values, rule, second)
    by_theta1 = np.stack([phase_one_throughput(values, rule, first), 1 - silent, silent], axis=2)
    table = by_theta1 @ np.stack([np.ones_like(alone), forwarding, alone], axis=1)
    if goal.max_op_edge is not None and goal.max_op_edge < 1:
        most_relay_lost = (goal.max_op_edge - _ROUNDING - silent) / np.maximum(1 - silent, 1e-300)
        np.copyto(table, -1.0, where=second.relay_lost[:, None, :] > most_relay_lost[:, :, None])
    return table


def phase_one_throughput(values: Values, rule: Scheme, first: PhaseOne) -> Array:
    """What the centre user's first packet adds to the throughput."""
    return from_outages(values, rule, 1.0, first.center_lost, 1.0).throughput


def phase_two_throughputs(values: Values, rule: Scheme, second: PhaseTwo) -> list[Array]:
    """What phase 2 adds if the drone forwards, and if it is silent."""
    return [combine(values, rule, PhaseOne(1.0, silent), second).throughput for silent in (0.0, 1.0)]


def split_grid(count: int) -> Array:
    """An even grid on [0, 1] with extra points near both ends, where optima are often sharp."""
    near_end = np.geomspace(1e-7, 0.5 / (count - 1), max(count // 25, 7))
    return np.sort(np.concatenate([np.linspace(0, 1, count), near_end, 1 - near_end])).round(12)


def window(theta: Array, width: Real, count: int) -> Array:
    """``count`` (odd) candidates within ``width`` of each split, closer together near 0 and 1."""
    reach = np.minimum(width, 4 * np.minimum(theta, 1 - theta) + 1e-7)
    return np.clip(theta[:, None] + reach[:, None] * np.linspace(-1, 1, count), 0.0, 1.0).round(12)
