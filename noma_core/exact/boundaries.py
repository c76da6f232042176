"""The piecewise-straight boundaries of the region in which a signal is lost."""

from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.gains import GainLaw


class Line(NamedTuple):
    """The other signal's power as a function of ``u``, the interference the wanted signal can bear."""

    intercept: Real
    slope: Real

    def at(self, u: Real) -> Real:
        return self.intercept + self.slope * u


class Boundary(NamedTuple):
    """One line up to ``kink`` and another beyond it."""

    near: Line
    far: Line
    kink: Array


class Reception(NamedTuple):
    """A flat block of points. The wanted signal is lost between ``floor`` and ``roof``, and above
    ``roof`` with probability ``exp(-residual_rate * u)``."""

    wanted: GainLaw
    """The law of ``1 + u``."""
    other: GainLaw
    floor: Boundary
    roof: Boundary
    residual_rate: Array
    reach: Array
    """The ``u`` beyond which no probability remains."""


def envelope(one: Line, two: Line, reach: Array, upper: bool) -> Boundary:
    """The higher (or lower) of two lines for ``0 <= u <= reach``.

    Lines that are parallel, or cross out of range, have their kink at an end of the range.
    """
    sign = 1.0 if upper else -1.0
    lead = sign * (one.intercept - two.intercept) + 0 * reach
    gain = sign * (one.slope - two.slope)
    one_first = lead >= 0
    closing = np.where(one_first, -gain, gain)
    crosses = closing > 0
    kink = np.where(crosses, np.minimum(np.abs(lead) / np.where(crosses, closing, 1.0), reach), reach)
    near = Line(np.where(one_first, one.intercept, two.intercept), np.where(one_first, one.slope, two.slope))
    far = Line(np.where(one_first, two.intercept, one.intercept), np.where(one_first, two.slope, one.slope))
    return Boundary(near, far, kink)
