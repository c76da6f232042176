"""Near ties: the two gains at a receiver drawn close to where it changes its decoding order."""

import math
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.channel.links import Signal
from noma_core.channel.propagation import Link
from noma_core.scenario.schemes import WEIGHTS, Order
from noma_core.simulation.proposals import relative_variance

_THINNEST = 1e-11


class Tie(NamedTuple):
    """A law for the edge user's gain over the centre user's.

    Just beside the tie the signal tried first may fail, in a band that can be as thin as the noise. The
    offset ``(drawn - ratio) / (drawn + ratio)`` is log-uniform on each side, from well inside the band.
    """

    ratio: float
    """Where the order changes."""
    below: float
    above: float
    """The widths, on each side, within which the offset is uniform instead."""

    @classmethod
    def of(cls, center: Signal, edge: Signal, order: Order) -> "Tie | None":
        """None if the order is fixed. All of it comes from ratios of powers, so it serves every noise."""
        if order in WEIGHTS:
            weights = WEIGHTS[order](center.snr, edge.snr)
            ratio = weights.center / weights.edge
            power_ratio = (edge.snr / weights.edge) / (center.snr / weights.center)
        elif order is Order.TRY_BOTH:
            power_ratio = (1 + 1 / center.threshold) / (1 + 1 / edge.threshold)
            ratio = power_ratio * center.snr / edge.snr
        else:
            return None

        def width(decodable: float) -> float:
            offset = abs(power_ratio - decodable) / (power_ratio + decodable)
            # Powers of two, so that the neighbours in a sweep can share their draws.
            return 2.0 ** round(math.log2(max(offset / 128, _THINNEST)))

        return cls(min(max(ratio, 1e-60), 1e60), width(1 / center.threshold), width(edge.threshold))

    @property
    def _spans(self) -> tuple[float, float]:
        return math.log1p(1 / self.below), math.log1p(1 / self.above)

    def factors(self, uniform: Array) -> Array:
        """Draws of the law over ``ratio``, from uniform numbers."""
        below, above = self._spans
        place = uniform * (below + above) - below
        offset = np.expm1(np.abs(place)) * np.where(place < 0, -self.below, self.above)
        offset = offset.clip(1e-15 - 1, 1 - 1e-15)
        return (1 + offset) / (1 - offset)

    def density(self, center_gain: Array, edge_gain: Array) -> Array:
        """The density of the log of their ratio."""
        tied = self.ratio * center_gain
        offset = ((edge_gain - tied) / (edge_gain + tied)).astype(np.float32)
        # The distance from the tie, plus the width on that side.
        distance = np.abs(offset) + min(self.below, self.above)
        if self.below != self.above:
            wider = offset < 0 if self.below > self.above else offset >= 0
            distance += wider.astype(np.float32) * abs(self.below - self.above)
        return (1 - offset * offset) / (distance * (2 * sum(self._spans)))


def share_moving_center(center: Link, edge: Link) -> float:
    """The share of ties made by moving the centre user's gain. A link that fades more is moved more."""
    of_center, of_edge = (relative_variance(link, clear_above=0.5) for link in (center, edge))
    return min(max(of_center / (of_center + of_edge), 0.12), 0.88)
