"""The piecewise-straight boundaries of the region in which a signal is lost."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.gains import GainLaw

NEVER = 1e250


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
    other_first: Line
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
    lines = np.empty((2, 2, len(reach)))
    lines[0, 0], lines[0, 1], lines[1, 0], lines[1, 1] = *one, *two
    one_first = lines[0, 0] >= lines[1, 0] if upper else lines[0, 0] <= lines[1, 0]
    near, far = np.where(one_first, lines, lines[::-1])
    lead, opening = near - far if upper else far - near
    kink = np.minimum(np.divide(lead, -opening, out=reach.copy(), where=opening < 0), reach)
    return Boundary(Line(*near), Line(*far), kink)
