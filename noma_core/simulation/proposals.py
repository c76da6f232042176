"""Laws that draw rare channels often, each with its density beside that of the physical law.

Every one includes the physical law, so no weight is large. Densities are in single precision, which is
several times as quick and good to four digits; the gains that are decoded stay in double.
"""

import math
from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from noma_core.arrays import Array
from noma_core.channel.propagation import AirLink, GroundLink, Link
from noma_core.simulation.draws import draw_air, draw_ground
from noma_core.simulation.passes import Recent

_DEEPEST, _HIGHEST, _RAREST_VIEW = 1e-15, 1e-12, 1e-13
"""The chances of the deepest fade, the highest peak and the rarest view that are drawn on purpose."""
_OWN = 0.25
"""The share of a link's draws that follow its own law."""
_LOG_POWERS, _LOG_STEP = np.linspace(-40, 6, 4096, retstep=True)
"""Where the ground link's density is tabulated, in logs of the power over its mean."""


class Gains(NamedTuple):
    """Gains of one link, with two densities of their logs."""

    gain: Array
    physical: Array
    drawn: Array


Assessed = tuple[Callable[[Any], Array], Array]
"""Of some gains' logs: the physical density, given any link that is :func:`drawn_as` theirs, and the drawn
one."""


def drawn_as(link: Link) -> Hashable:
    """All that the link's gains, and the density that they are drawn from, depend on."""
    return (_Views.of(link), link.los_gain) if isinstance(link, AirLink) else link


class _Triangle(NamedTuple):
    """A wide law for a fading power of mean 1: triangular in its log below 1, and in its excess above.

    On that scale both tails of the physical laws fall about evenly. The triangle favours moderate
    extremes, since a loss that needs two or three at once is the hardest to find.
    """

    deepest: float
    highest: float

    def widen(self, own: Array, pick: Array) -> None:
        """Replace all but a share of the ``own`` law's draws, by means of uniform numbers."""
        low, high = self.deepest, self.highest
        place = (pick - _OWN) * ((high - low) / (1 - _OWN)) + low
        fades, peaks = np.flatnonzero((pick >= _OWN) & (place < 0)), np.flatnonzero(place >= 0)
        own[fades] = np.exp(low + np.sqrt(low * (low - place[fades])))
        own[peaks] = 1 + high - np.sqrt(high * np.abs(high - place[peaks]))

    def sides(self, share: float) -> tuple[float, float, float, float]:
        """For :func:`_triangular`: the triangle's two sides, if a ``share`` of all draws is widened by it."""
        height = share * 2 * (1 - _OWN) / (self.highest - self.deepest)
        return height, -height / self.deepest, height + height / self.highest, -height / self.highest


def _triangular(unit: Array, log: Array, sides: Any) -> Array:
    """The density of the log of a :class:`_Triangle`'s draws."""
    at_log_zero, by_log, at_zero, by_unit = sides
    density, peak = by_log * log, by_unit * unit
    density += at_log_zero
    peak += at_zero
    np.minimum(density, peak, out=density)
    density *= unit.clip(1, np.inf, out=peak)
    return density.clip(0, np.inf, out=density)


def spread(link: Link, usual: float) -> float:
    """The variance of the fading over its squared mean. A view is clear above the ``usual`` chance."""
    if isinstance(link, AirLink):
        return float(1 / link.m) if link.p_los > usual else 1.0
    return float(1 - (1 - 1 / link.m) * (link.omega / (2 * link.b + link.omega)) ** 2)


def in_single(gain: Array, unit: float, low: float = 1e-32, high: float = 1e12) -> Array:
    """``gain / unit`` in single precision, held within limits."""
    single = np.empty(len(gain), np.float32)
    with np.errstate(over="ignore"):
        np.multiply(gain, 1 / unit, out=single)
    return single.clip(low, high, out=single)


@lru_cache(maxsize=64)
def _nakagami_triangle(m: float) -> _Triangle:
    deepest, highest = special.gammaincinv(m, _DEEPEST) / m, special.gammainccinv(m, _HIGHEST) / m
    return _Triangle(math.log(deepest), float(highest - 1))


class WideAir:
    """Fading of an air link that is often extreme, under a view that is often the rare one."""

    def __init__(self, rng: np.random.Generator, link: AirLink, count: int) -> None:
        self._unit, pick = draw_air(rng, link, count), rng.random(count)
        _nakagami_triangle(link.m).widen(self._unit.clear, pick)
        _nakagami_triangle(1.0).widen(self._unit.blocked, pick)
        self._by_views, self._by_blockage = Recent(1), Recent(1)

    def gains(self, link: AirLink) -> Gains:
        views, weaker = _Views.of(link), _weaker(link)

        def relative() -> tuple[Array, Array, Array, Array]:
            gain = self._unit.gain(AirLink(views.share, 1.0, 1 / views.weaker, link.m))
            single = in_single(gain, 1.0)
            return gain, single, *views.densities(single)

        gain, single, clear, drawn = self._by_views.get(views, relative)
        blocked = self._by_blockage.get((views, weaker), lambda: _rayleigh(single * weaker))
        return Gains(gain * link.los_gain, _mixed(clear, blocked, link), drawn)

    @staticmethod
    def assess(gain: Array, link: AirLink) -> Assessed:
        single = in_single(gain, link.los_gain)
        clear, drawn = _Views.of(link).densities(single)
        return lambda alike: _mixed(clear, _rayleigh(single * _weaker(alike)), alike), drawn


def _weaker(link: AirLink) -> float:
    """The mean gain with a clear view over that with a blocked one, without the rounding of the distance."""
    return float(f"{link.los_gain / link.nlos_gain:.12g}")


def _rayleigh(unit: Array) -> Array:
    return unit * np.exp(-unit)


def _mixed(clear: Array, blocked: Array, link: AirLink) -> Array:
    return clear * float(link.p_los) + blocked * float(1 - link.p_los)


class _Views(NamedTuple):
    """What the draws of an air link's gain, over that of a clear view, depend on.

    They are coarse, so that most steps of a sweep leave them alone.
    """

    m: float
    weaker: float
    """How much weaker a blocked view is drawn: never more than it is, so that its peaks stay in reach."""
    share: float
    """How often a clear view is drawn. The rarer a view, the less deep its fades need to be searched."""

    @classmethod
    def of(cls, link: AirLink) -> "_Views":
        clear, blocked = ((3 + math.log(max(p / _RAREST_VIEW, 1))) ** 2 for p in (link.p_los, 1 - link.p_los))
        share = min(max(round(8 * clear / (clear + blocked)) / 8, 0.04), 0.96)
        return cls(link.m, 2.0 ** math.floor(math.log2(_weaker(link))), share)

    def densities(self, gain: Array) -> tuple[Array, Array]:
        """Of the log of ``gain``: the physical density with a clear view, and that of the draws."""

        def view(scale: float, m: float, share: float) -> tuple[float, ...]:
            log_norm, sides = m * math.log(m) - math.lgamma(m), _nakagami_triangle(m).sides(share)
            return scale, math.log(scale), m, log_norm, _OWN * share, *sides

        both = [view(1.0, self.m, self.share), view(self.weaker, 1.0, 1 - self.share)]
        scale, log_scale, m, log_norm, own, *sides = np.array(both, np.float32).T[..., None]
        unit, log = gain * scale, np.log(gain) + log_scale
        drawn = _triangular(unit, log, sides)
        log -= unit
        log *= m
        log += log_norm
        physical = np.exp(log, out=log)
        drawn += np.multiply(own, physical, out=unit)
        return physical[0], drawn[0] + drawn[1]


@lru_cache(maxsize=64)
def _ground_law(b: float, m: float, omega: float) -> tuple[Array, _Triangle]:
    """The log of the shadowed-Rician density at ``_LOG_POWERS``, and its triangle.

    This is the density of Abdi et al. after Kummer's transformation, which keeps it from overflowing.
    """
    power, tail = (2 * b + omega) * np.exp(_LOG_POWERS), 2 * b + omega / m
    series = special.hyp1f1(1 - m, 1, power / tail - power / (2 * b))
    logs = np.log(series * power / (2 * b)) - power / tail + m * math.log(2 * b / tail)
    mass = np.exp(logs) * _LOG_STEP
    deepest = _LOG_POWERS[mass.cumsum().searchsorted(_DEEPEST)]
    highest = _LOG_POWERS[::-1][mass[::-1].cumsum().searchsorted(_HIGHEST)]
    return logs.clip(-75).astype(np.float32), _Triangle(float(deepest), math.expm1(highest))


class WideGround:
    """Fading of the ground link that is often extreme."""

    def __init__(self, rng: np.random.Generator, link: GroundLink, count: int) -> None:
        self._logs, self._triangle = _ground_law(link.b, link.m, link.omega)
        self._unit = draw_ground(rng, link, count) / (2 * link.b + link.omega)
        self._triangle.widen(self._unit, rng.random(count))
        physical, drawn = self.assess(self._unit, link._replace(path_gain=1 / (2 * link.b + link.omega)))
        self._densities = physical(link), drawn

    def gains(self, link: GroundLink) -> Gains:
        return Gains(self._unit * link.mean_gain, *self._densities)

    def assess(self, gain: Array, link: GroundLink) -> Assessed:
        unit = in_single(gain, link.mean_gain)
        log = np.log(unit)
        place = ((log - float(_LOG_POWERS[0])) / float(_LOG_STEP)).clip(0, len(_LOG_POWERS) - 2)
        whole = np.floor(place)
        index = whole.astype(np.intp)
        left, right = self._logs.take(index), self._logs[1:].take(index)
        physical = np.exp(left + (place - whole) * (right - left))
        return lambda _: physical, _OWN * physical + _triangular(unit, log, self._triangle.sides(1.0))
