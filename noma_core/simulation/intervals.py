"""What a run has seen of each outage, and the 95 % interval that follows from it."""

from typing import NamedTuple

import numpy as np
from scipy import special

from noma_core.arrays import Array, Real
from noma_core.simulation.agreement import Agreement, agreement


class Counts(NamedTuple):
    """The three outages of a run, shape ``(3, ...)``, each as so many losses in so many plain trials.

    For weighted trials these are the *effective* counts: those of a plain run that is as precise.
    """

    outages: Array
    losses: Array
    trials: Real
    caution: float = 1.0
    """The factor on their variance in a test, which goes further into the tails than an interval does."""

    def against(self, exact: Array) -> Agreement:
        """Test them against probabilities of the same shape."""
        return agreement(exact, self.losses / self.caution, self.trials / self.caution)


def clopper_pearson(losses: Array, trials: Real) -> tuple[Array, Array]:
    """The exact binomial interval, which holds at zero counts and extends to fractions of a count."""
    decoded = trials - losses
    low = np.where(losses > 0.1, special.betaincinv(losses, decoded + 1, 0.025), 0.0)
    high = np.where(decoded > 0.1, special.betaincinv(losses + 1, decoded, 0.975), 1.0)
    return low, high
