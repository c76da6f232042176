"""Proposals: laws that draw rare channels often, each with its density beside the physical one.

Every one includes the physical law, so no weight is large. Densities are in single precision, which is good
to four digits and saves a quarter of a sweep of the drone's height. The gains that are decoded stay in
double.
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

_DEEPEST, _HIGHEST, _RAREST_PATH = 1e-15, 1e-12, 1e-13
"""The chances of the deepest fade, the highest peak and the rarer of clear and blocked that are sought."""
_OWN = 0.25
"""The share of a link's draws that follow its own law."""
_LOG_POWERS, _LOG_STEP = np.linspace(-40, 6, 4096, retstep=True)
"""Where the ground link's density is tabulated, in logs of the power over its mean."""


class Gains(NamedTuple):
    """Gains of one link, with two densities of their logs."""

    gain: Array
    physical: Array
    drawn: Array


Densities = tuple[Callable[[Any], Array], Array]
"""Of the logs of some gains: the physical density as a function of the link, which may be any with their
:func:`proposal_key`, and the density that they are drawn from."""


def proposal_key(link: Link) -> Hashable:
    """All that the link's gains, and the density that they are drawn from, depend on."""
    return (_AirProposal.of(link), link.los_gain) if isinstance(link, AirLink) else link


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

    def density(self, power: Array, log_power: Array, share: float = 1.0) -> Array:
        """The density of the log of its draws, if a ``share`` of all draws is widened by it."""
        apex = share * 2 * (1 - _OWN) / (self.highest - self.deepest)
        fade_side = -apex / self.deepest * log_power + apex
        peak_side = -apex / self.highest * power + (apex + apex / self.highest)
        return (np.minimum(fade_side, peak_side) * power.clip(1, np.inf)).clip(0, np.inf)


def relative_variance(link: Link, clear_above: float) -> float:
    """The variance of the fading over its squared mean. A line of sight this likely counts as clear."""
    if isinstance(link, AirLink):
        return float(1 / link.m) if link.p_los > clear_above else 1.0
    return float(1 - (1 - 1 / link.m) * (link.omega / (2 * link.b + link.omega)) ** 2)


def in_single_precision(gain: Array, unit: float, low: float = 1e-32, high: float = 1e12) -> Array:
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
    """Fading of an air link that is often extreme, with a line of sight that is often the unlikely one."""

    def __init__(self, rng: np.random.Generator, link: AirLink, count: int) -> None:
        self._unit, pick = draw_air(rng, link, count), rng.random(count)
        _nakagami_triangle(link.m).widen(self._unit.clear, pick)
        _nakagami_triangle(1.0).widen(self._unit.blocked, pick)
        self._by_proposal, self._by_blockage = Recent(1), Recent(1)

    def gains(self, link: AirLink) -> Gains:
        proposal, blockage_loss = _AirProposal.of(link), _blockage_loss(link)

        def relative_to_clear() -> tuple[Array, Array, Array, Array]:
            gain = self._unit.gain(AirLink(proposal.clear_share, 1.0, 1 / proposal.blockage_loss, link.m))
            single = in_single_precision(gain, 1.0)
            return gain, single, *proposal.densities(single)

        gain, single, clear, drawn = self._by_proposal.get(proposal, relative_to_clear)
        blocked = self._by_blockage.get((proposal, blockage_loss), lambda: _rayleigh(single * blockage_loss))
        return Gains(gain * link.los_gain, _mixed(clear, blocked, link), drawn)

    @staticmethod
    def densities(gain: Array, link: AirLink) -> Densities:
        single = in_single_precision(gain, link.los_gain)
        clear, drawn = _AirProposal.of(link).densities(single)
        return lambda alike: _mixed(clear, _rayleigh(single * _blockage_loss(alike)), alike), drawn


def _blockage_loss(link: AirLink) -> float:
    """The mean gain with a clear line of sight over that with a blocked one, the same at every distance."""
    return float(f"{link.los_gain / link.nlos_gain:.12g}")


def _rayleigh(unit: Array) -> Array:
    return unit * np.exp(-unit)


def _mixed(clear: Array, blocked: Array, link: AirLink) -> Array:
    return clear * float(link.p_los) + blocked * float(1 - link.p_los)


class _AirProposal(NamedTuple):
    """What the draws of an air link's gain, over its mean with a clear line of sight, depend on.

    They are rounded, so that most steps of a sweep leave them alone.
    """

    m: float
    blockage_loss: float
    """How much weaker a blocked path is drawn: never more than it is, so that its peaks stay in reach."""
    clear_share: float
    """How often a clear path is drawn. The rarer a path, the less deep its fades need to be searched."""

    @classmethod
    def of(cls, link: AirLink) -> "_AirProposal":
        clear, blocked = ((3 + math.log(max(p / _RAREST_PATH, 1))) ** 2 for p in (link.p_los, 1 - link.p_los))
        share = min(max(round(8 * clear / (clear + blocked)) / 8, 0.04), 0.96)
        return cls(link.m, 2.0 ** math.floor(math.log2(_blockage_loss(link))), share)

    def densities(self, gain: Array) -> tuple[Array, Array]:
        """Of the log of ``gain``: the physical density of a clear path, and the density of the draws."""
        log_gain = np.log(gain)

        def path(loss: float, m: float, share: float) -> tuple[Array, Array]:
            power, log_power = gain * loss, log_gain + math.log(loss)
            physical = np.exp((log_power - power) * m + (m * math.log(m) - math.lgamma(m)))
            return physical, _nakagami_triangle(m).density(power, log_power, share) + _OWN * share * physical

        clear, drawn_clear = path(1.0, float(self.m), self.clear_share)
        _, drawn_blocked = path(self.blockage_loss, 1.0, 1 - self.clear_share)
        return clear, drawn_clear + drawn_blocked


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
        physical, drawn = self.densities(self._unit, link._replace(path_gain=1 / (2 * link.b + link.omega)))
        self._densities = physical(link), drawn

    def gains(self, link: GroundLink) -> Gains:
        return Gains(self._unit * link.mean_gain, *self._densities)

    def densities(self, gain: Array, link: GroundLink) -> Densities:
        unit = in_single_precision(gain, link.mean_gain)
        log = np.log(unit)
        place = ((log - float(_LOG_POWERS[0])) / float(_LOG_STEP)).clip(0, len(_LOG_POWERS) - 2)
        whole = np.floor(place)
        index = whole.astype(np.intp)
        left, right = self._logs.take(index), self._logs[1:].take(index)
        physical = np.exp(left + (place - whole) * (right - left))
        return lambda _: physical, _OWN * physical + self._triangle.density(unit, log)
