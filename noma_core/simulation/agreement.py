"""Whether simulated outages agree with probabilities from elsewhere."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from noma_core.arrays import Array, Real

_ROUNDING = 1e-12
"""The absolute error that the probabilities are allowed."""


@dataclass(frozen=True)
class Agreement:
    """How simulated outages compare with exact ones."""

    points: int
    p_value: float
    """The smallest exact binomial p-value times the number of points (Bonferroni), at most 1."""

    @property
    def consistent(self) -> bool:
        """A correct analysis fails this at most once in a thousand runs."""
        return self.p_value >= 1e-3


def agreement(exact: Array, losses: Array, trials: Real) -> Agreement:
    """Test loss counts against exact probabilities of the same shape.

    The counts may be the effective ones of weighted trials, with a number of ``trials`` for each point.
    """

    def at_least(count: Array, chance: Array) -> Array:
        whole = np.floor(count)
        tail = special.betainc(np.maximum(whole, 1), trials - whole + 1, (chance + _ROUNDING).clip(0, 1))
        return np.where(whole > 0, tail, 1.0)

    exact = np.clip(exact, 0.0, 1.0)
    tail = np.minimum(at_least(losses, exact), at_least(trials - losses, 1 - exact))
    return Agreement(tail.size, min(1.0, 2 * float(tail.min()) * tail.size))
