"""Random channels, drawn from the physical model and not from the gamma mixtures of the analysis."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.channel.links import Budget
from noma_core.channel.propagation import AirLink, GroundLink

CHUNK = 8192
"""Trials drawn from one random stream. The draws of a seed depend on it."""


def chunk_stream(seed: int, chunk: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(chunk,)))


class AirDraw(NamedTuple):
    """Unit fading of an air link, which any geometry can rescale."""

    blockage: Array
    """Uniform from 0 to 1. The line of sight is clear where this is under its chance."""
    clear: Array
    blocked: Array

    def gain(self, link: AirLink) -> Array:
        is_clear = self.blockage < link.p_los
        return np.where(is_clear, self.clear * link.los_gain, self.blocked * link.nlos_gain)


class Draws(NamedTuple):
    """All the randomness of a batch of transmissions. The ground link holds still over both phases."""

    cf: Array
    cu: AirDraw
    eu: AirDraw
    uf: AirDraw
    residual_cu: Array
    residual_cf: Array
    residual_uf: Array


def draw_air(rng: np.random.Generator, link: AirLink, count: int) -> AirDraw:
    return AirDraw(
        blockage=rng.random(count),
        clear=rng.gamma(link.m, 1 / link.m, count),
        blocked=rng.standard_exponential(count),
    )


def draw_ground(rng: np.random.Generator, link: GroundLink, count: int) -> Array:
    """Power of a Nakagami direct path plus complex Gaussian scatter."""
    direct = np.sqrt(rng.gamma(link.m, link.omega / link.m, count))
    in_phase, quadrature = rng.normal(0.0, np.sqrt(link.b), (2, count))
    return (direct + in_phase) ** 2 + quadrature**2


def draw(rng: np.random.Generator, budget: Budget, count: int) -> Draws:
    """``count`` transmissions. Only the budget's fading parameters matter."""
    return Draws(
        cf=draw_ground(rng, budget.center_at_fc1.link, count),
        cu=draw_air(rng, budget.center_at_uav.link, count),
        eu=draw_air(rng, budget.edge_at_uav.link, count),
        uf=draw_air(rng, budget.uav_at_fc.link, count),
        residual_cu=rng.standard_exponential(count),
        residual_cf=rng.standard_exponential(count),
        residual_uf=rng.standard_exponential(count),
    )


def draw_chunks(seed: int, budget: Budget, start: int, stop: int) -> Draws:
    """The trials of a seed from ``start``, a multiple of ``CHUNK``, up to ``stop``."""
    firsts = range(start, stop, CHUNK)
    return _joined([draw(chunk_stream(seed, at // CHUNK), budget, min(CHUNK, stop - at)) for at in firsts])


def _joined(parts: Sequence[Any]) -> Any:
    """Arrays end to end, or records of arrays with each field joined so."""
    if isinstance(parts[0], np.ndarray):
        return np.concatenate(parts)
    return parts[0]._make(map(_joined, zip(*parts, strict=True)))
