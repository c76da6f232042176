"""A law that often draws the rare residuals, with its density over that of the physical law."""

import math
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.links import Signal
from noma_core.simulation.decoding import Heard
from noma_core.simulation.draws import choose
from noma_core.simulation.proposals import in_single, spread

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
        own, pick = rng.standard_exponential(count), rng.random(count)
        large = _LARGEST * (1 - np.sqrt(pick / _LARGE))
        value = choose(pick < _LARGE, large, own).astype(np.float32)
        self._aimed, self._unaimed = np.flatnonzero(pick >= 1 - _AIMED), _unaimed(value)
        self._own = Residuals(own, 1.0)
        self._blind = Residuals(value, self._unaimed + _AIMED)

    def facing(self, wanted: Heard, cancelled: Signal, seek_success: bool) -> Residuals:
        """The residuals of ``cancelled``, some aimed at the size that just defeats the ``wanted`` packet.

        If that size is usually large, they start from it. If it is small they may ``seek_success`` below it.
        """
        needed, usual = wanted.signal.threshold * cancelled.residual_mean, wanted.signal.mean_snr
        shrink = needed > usual
        if needed <= usual * 1e-5 or (shrink and not seek_success):
            return self._own  # A usual residual defeats the packet, or does in the deep fade that it needs.
        if not shrink and (needed <= usual / 200 or spread(wanted.signal.link, usual=0.99) > 0.4):
            return self._blind  # A fade is likelier than a very large residual.
        size = in_single(wanted.power, *((4 * needed, 1e-15, 1) if shrink else (needed, 0, _LARGEST)))
        value, ratio = self._blind.value.copy(), self._unaimed.copy()
        moved = (np.multiply if shrink else np.add)(value[self._aimed], size[self._aimed])
        value[self._aimed], ratio[self._aimed] = moved, _unaimed(moved)
        if shrink:
            ratio += np.exp((value - value / size).clip(-80, 0)) * (_AIMED / size)
        else:
            ratio += np.exp(size + math.log(_AIMED)) * (value >= size).astype(np.float32)
        return Residuals(value, ratio)


def _unaimed(value: Array) -> Array:
    """The density of the residuals that are not aimed, over the physical one."""
    # Just short of the end, so that rounding cannot put a draw outside the law that it came from.
    held = value.clip(0, _LARGEST - 1e-3)
    return np.exp(held) * (_LARGEST - held) * (2 * _LARGE / _LARGEST**2) + (1 - _LARGE - _AIMED)
