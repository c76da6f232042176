"""Throughput over the two splits, tabulated once for a search that asks for it one point at a time.

A call of the analysis costs the same for one point as for hundreds, so thousands of steps in turn would
take seconds. Each phase depends on one split only, and is fitted as a function of it.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from noma_core.arrays import Array
from noma_core.channel.links import Budget, link_budget
from noma_core.exact import piecewise
from noma_core.exact.outage import PhaseOne, PhaseTwo, combine, phase_one, phase_two
from noma_core.scenario import Values, has_whole_shapes
from noma_core.scenario.schemes import Scheme, rules

_TOLERANCE = {True: 1e-11, False: 2e-6}
"""For whole fading shapes and for real ones: a little above the error of the analysis itself."""
_REACH = 9.5
"""The fit covers this far on either side in logit θ, so to 7e-5 from the ends."""


class _Phase:
    """One phase's losses as functions of its split, for each row of the varied values."""

    def __init__(
        self, values: Values, rule: Scheme, key: str, losses: Callable[[Budget, Scheme], tuple]
    ) -> None:
        self.rows = max(len(np.atleast_1d(value)) for value in values.values())

        def exact(rows: Array, theta: Array) -> Array:
            chosen = {name: value[rows] if np.ndim(value) else value for name, value in values.items()}
            return np.array(losses(link_budget(chosen | {key: theta}, rule.slots), rule))

        self._exact, self._ends = exact, exact(np.arange(self.rows), np.tile([0.0, 1.0], (self.rows, 1)))
        self._fit = piecewise.fit(
            lambda rows, x: exact(rows, special.expit(_REACH * (2 * x - 1))),
            np.tile(np.linspace(0, 1, 5), (self.rows, 1)),
            _TOLERANCE[has_whole_shapes(values)],
        )

    def at(self, runs: Array, theta: Array) -> Array:
        """Shape (losses, runs, points)."""
        rows = (runs % self.rows)[:, None]
        x = (special.logit(theta) / _REACH + 1) / 2
        if not (outside := (x < 0) | (x > 1)).any():
            return self._fit.at(rows, x)
        found, rows = self._fit.at(rows, x.clip(0, 1)), np.broadcast_to(rows, theta.shape)
        found[:, outside] = self._ends[:, rows[outside], theta[outside].round().astype(int)]
        if (near_end := outside & (theta > 0) & (theta < 1)).any():
            found[:, near_end] = self._exact(rows[near_end], theta[near_end, None])[..., 0]
        return found


class Surface:
    """``phase1`` holds arrays of shape ``(runs, 1)`` for values that differ by run, in that phase only."""

    def __init__(self, values: Values, scheme: str, phase1: Values | None = None) -> None:
        self._values, self._rule = values, rules(scheme)
        self._first = _Phase(values | (phase1 or {}), self._rule, "power.theta1", phase_one)
        self._second = _Phase(values, self._rule, "power.theta2", phase_two)

    def throughput(self, runs: Array, theta1: Array, theta2: Array) -> Array:
        """For each run, at every pair of its row of ``theta1`` and its row of ``theta2``."""
        first, second = self._first.at(runs, theta1), self._second.at(runs, theta2)
        phases = PhaseOne(*first[..., None]), PhaseTwo(*second[:, :, None])
        return combine(self._values, self._rule, *phases).throughput
