"""Whether simulated outages agree with probabilities from elsewhere."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from noma_core.arrays import Array


@dataclass(frozen=True)
class Agreement:
    """How simulated outages compare with exact ones."""

    points: int
    largest_gap: float
    p_value: float
    """The smallest exact binomial p-value times the number of points (Bonferroni), at most 1."""

    @property
    def consistent(self) -> bool:
        """A correct analysis fails this at most once in a thousand runs."""
        return self.p_value >= 1e-3


def agreement(exact: Array, losses: Array, trials: int) -> Agreement:
    """Test loss counts against exact probabilities of the same shape."""
    exact = np.clip(exact, 0.0, 1.0)
    tail = np.minimum(special.bdtr(losses, trials, exact), special.bdtrc(losses - 1, trials, exact))
    gap = float(np.abs(losses / trials - exact).max())
    return Agreement(tail.size, gap, min(1.0, 2 * float(tail.min()) * tail.size))
