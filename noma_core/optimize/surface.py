"""Throughput over the two splits, tabulated once for a search that asks for it one point at a time.

A call of the analysis costs the same for one point as for hundreds, so thousands of steps in turn would
take seconds. Each phase depends on one split only, and is fitted as a function of it.
"""

import numpy as np
from scipy import special

from noma_core.arrays import Array
from noma_core.channel.links import link_budget
from noma_core.exact import piecewise
from noma_core.exact.outage import phase_one, phase_two
from noma_core.optimize.goal import phase_one_throughput, phase_two_throughputs
from noma_core.scenario import Values, has_whole_shapes
from noma_core.scenario.schemes import rules

_WHOLE_TOLERANCE, _REAL_TOLERANCE = 3e-11, 2e-5
"""For whole fading shapes and for real ones: near the error of the analysis itself."""
_REACH = 12.0
"""The fit covers this far on either side in logit θ, so to 6e-6 from the ends."""


class Surface:
    """Throughput is ``phase1 + forwarding + silent * change``.

    Phase 1's own throughput and the chance that the drone is silent depend on θ₁ only. Phase 2's throughput
    while the drone forwards, and its change if the drone is silent, depend on θ₂ only.

    The argument ``phase1`` holds arrays of shape ``(runs, 1)`` for values that differ by run, in that phase
    only. The table has a row for each run's phase 1, and a last row for phase 2.
    """

    def __init__(self, values: Values, scheme: str, phase1: Values | None = None) -> None:
        self._values, self._rule, self._phase1 = values, rules(scheme), phase1 or {}
        self._runs = max(map(len, self._phase1.values()), default=1)
        rows = np.arange(self._runs + 1)
        self._ends = self._exact(rows, np.tile([0.0, 1.0], (len(rows), 1)))
        self._fit = piecewise.fit(
            lambda rows, x: self._exact(rows, special.expit(_REACH * (2 * x - 1))),
            np.tile(np.linspace(0, 1, 5), (len(rows), 1)),
            _WHOLE_TOLERANCE if has_whole_shapes(values) else _REAL_TOLERANCE,
        )

    def _exact(self, rows: Array, theta: Array) -> Array:
        """The two terms of each row's phase, shape (2, rows, points)."""
        values, rule, found = self._values, self._rule, np.empty((2, *theta.shape))
        in_phase1 = rows < self._runs
        if in_phase1.any():
            varied = {key: column[rows[in_phase1]] for key, column in self._phase1.items()}
            first = phase_one(link_budget(values | varied | {"power.theta1": theta[in_phase1]}, rule), rule)
            found[:, in_phase1] = phase_one_throughput(values, rule, first), first.uav_silent
        if not in_phase1.all():
            second = phase_two(link_budget(values | {"power.theta2": theta[~in_phase1]}, rule), rule)
            forwarding, alone = phase_two_throughputs(values, rule, second)
            found[:, ~in_phase1] = forwarding, alone - forwarding
        return found

    def throughput(self, runs: Array, theta: Array) -> Array:
        """For ``theta`` of shape (runs, 2, points): at every pair of a run's θ₁ and θ₂, θ₁ along the rows."""
        rows = np.full(theta.shape, self._runs)
        rows[:, 0] = runs[:, None] % self._runs
        x = special.logit(theta) / (2 * _REACH) + 0.5
        inside = np.minimum(np.maximum(x, 0), 1)
        found = self._fit.at(rows, inside)
        if (outside := x != inside).any():
            found[:, outside] = self._ends[:, rows[outside], inside[outside].astype(int)]
            if (near_end := outside & np.isfinite(x)).any():
                found[:, near_end] = self._exact(rows[near_end], theta[near_end, None])[..., 0]
        (phase1, forwarding), (silent, change) = found.swapaxes(1, 2)
        return phase1[..., None] + forwarding[:, None] + silent[..., None] * change[:, None]
