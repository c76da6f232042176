"""A law that often draws the rare residuals, with its density over that of the physical law."""

import math
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.links import Signal
from noma_core.simulation.decoding import Heard
from noma_core.simulation.proposals import in_single_precision, relative_variance

_LARGE, _AIMED = 0.4, 0.15
"""The share of residuals drawn large, and the share that may be aimed at the packet."""
_LARGEST = 30.0
"""Large residuals are triangular from 0 to this, which has a chance of 1e-13."""


class Residuals(NamedTuple):
    """Unit residuals, each with the density that it was drawn from over the physical one."""

    value: Array
    oversampled: Real


class WideResidual:
    """Unit residuals that are often large."""

    def __init__(self, rng: np.random.Generator, count: int) -> None:
        physical, pick = rng.standard_exponential(count), rng.random(count)
        large = _LARGEST * (1 - np.sqrt(pick / _LARGE))
        value = np.where(pick < _LARGE, large, physical).astype(np.float32)
        self._aimed, self._unaimed_density = np.flatnonzero(pick >= 1 - _AIMED), _unaimed(value)
        self._physical = Residuals(physical, 1.0)
        self._widened = Residuals(value, self._unaimed_density + _AIMED)

    def facing(self, wanted: Heard, cancelled: Signal, seek_success: bool) -> Residuals:
        """The residuals of ``cancelled``, some aimed at the size that just defeats the ``wanted`` packet.

        If that size is usually large, they start from it. If it is small they may ``seek_success`` below it.
        """
        # The power that the packet needs against a mean residual, and the power that it has on average.
        needed, usual = wanted.signal.threshold * cancelled.residual_mean, wanted.signal.mean_snr
        usually_lost = needed > usual
        if needed <= usual * 1e-5 or (usually_lost and not seek_success):
            return self._physical  # A usual residual defeats the packet, always or in a deep fade.
        fades_deeply = relative_variance(wanted.signal.link, clear_above=0.99) > 0.4
        if not usually_lost and (needed <= usual / 200 or fades_deeply):
            return self._widened  # A fade is likelier than a very large residual.
        value, ratio, aimed = self._widened.value.copy(), self._unaimed_density.copy(), self._aimed
        if usually_lost:
            factor = in_single_precision(wanted.power, 4 * needed, 1e-15, 1)
            value[aimed] *= factor[aimed]
            aimed_density = np.exp((value - value / factor).clip(-80, 0)) * (_AIMED / factor)
        else:
            start = in_single_precision(wanted.power, needed, 0, _LARGEST)
            value[aimed] += start[aimed]
            aimed_density = np.exp(start + math.log(_AIMED)) * (value >= start)
        ratio[aimed] = _unaimed(value[aimed])
        return Residuals(value, ratio + aimed_density)


def _unaimed(value: Array) -> Array:
    """The density of the residuals that are not aimed, over the physical one."""
    # Just short of the end, so that rounding cannot put a draw outside the law that it came from.
    held = value.clip(0, _LARGEST - 1e-3)
    return np.exp(held) * (_LARGEST - held) * (2 * _LARGE / _LARGEST**2) + (1 - _LARGE - _AIMED)
