"""The piecewise-straight boundaries of the region in which a signal is lost."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.gains import GainLaw

NEVER = 1e250
"""A power that no signal reaches."""


class Line(NamedTuple):
    """The other signal's power as a function of ``u``, the interference the wanted signal can bear."""

    intercept: Real
    slope: Real

    def at(self, u: Real) -> Real:
        return self.intercept + self.slope * u


BEARABLE = Line(0.0, 1.0)


class Contest(NamedTuple):
    """Two signals at one receiver: their laws, and the lines that the decoding order gives them."""

    wanted: GainLaw
    """The law of ``1 + u``."""
    other: GainLaw
    decodable: Line
    """Above it, the other signal decodes with the wanted one as noise."""
    other_first: Line
    """Above it, the other signal goes first."""
    residual_mean: Real


class Boundary(NamedTuple):
    """One line up to ``kink`` and another beyond it."""

    near: Line
    far: Line
    kink: Array


class Reception(NamedTuple):
    """A flat block of points. The wanted signal is lost between ``floor`` and ``roof``, and above
    ``roof`` with probability ``exp(-residual_rate * u)``."""

    wanted: GainLaw
    other: GainLaw
    floor: Boundary
    roof: Boundary
    residual_rate: Array
    reach: Array
    """The ``u`` beyond which no probability remains."""


def bounded(contest: Contest) -> Reception:
    """The boundaries of a flat block of contests."""
    law, first = contest.wanted, contest.other_first
    reach = reduce(np.maximum, [branch.path_gain * branch.fading.ceiling for branch in law.branches])
    return Reception(
        wanted=law,
        other=contest.other,
        floor=envelope(BEARABLE, first, reach, upper=False),
        roof=envelope(contest.decodable, first, reach, upper=True),
        residual_rate=1 / np.maximum(contest.residual_mean, 1 / NEVER),
        reach=reach,
    )


def envelope(one: Line, two: Line, reach: Array, upper: bool) -> Boundary:
    """The higher (or lower) of two lines for ``0 <= u <= reach``.

    Lines that are parallel, or cross out of range, have their kink at an end of the range.
    """
    one_is_near = one.intercept >= two.intercept if upper else one.intercept <= two.intercept
    one_is_near = np.full(len(reach), one_is_near)
    near = Line(
        np.where(one_is_near, one.intercept, two.intercept), np.where(one_is_near, one.slope, two.slope)
    )
    far = Line(
        np.where(one_is_near, two.intercept, one.intercept), np.where(one_is_near, two.slope, one.slope)
    )
    closing_speed = far.slope - near.slope if upper else near.slope - far.slope
    gap = np.abs(near.intercept - far.intercept)
    crossing = np.divide(gap, closing_speed, out=reach.copy(), where=closing_speed > 0)
    return Boundary(near, far, np.minimum(crossing, reach))
