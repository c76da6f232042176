"""Random channels, drawn from the physical model and not from the gamma mixtures of the analysis."""

from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.channel.links import Budget
from noma_core.channel.propagation import AirLink, GroundLink

CHUNK = 8192
"""Trials drawn from one random stream. The draws of a seed depend on it."""
_ROWS = 13
"""The random numbers in one trial's :class:`Draws`."""


def chunk_stream(seed: int, chunk: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(chunk,)))


def choose(condition: Array, one: Array, other: Array) -> Array:
    """``np.where`` for two arrays of one type, without the branches that slow it on random data."""
    if one.dtype == bool:
        return condition & one | ~condition & other
    whole = f"i{one.itemsize}"
    bits = one.view(whole) ^ other.view(whole)
    bits = np.multiply(bits, condition, out=bits if bits.shape == condition.shape else None)
    bits ^= other.view(whole)
    return bits.view(one.dtype)


class AirDraw(NamedTuple):
    """Unit fading of an air link, which any geometry can rescale."""

    blockage: Array
    clear: Array
    blocked: Array

    def gain(self, link: AirLink) -> Array:
        return choose(self.blockage < link.p_los, self.clear * link.los_gain, self.blocked * link.nlos_gain)


class Draws(NamedTuple):
    """All the randomness of a batch of transmissions. The ground link holds still over both phases."""

    cf: Array
    cu: AirDraw
    eu: AirDraw
    uf: AirDraw
    residual_cu: Array
    residual_cf: Array
    residual_uf: Array


def draw_air(rng: np.random.Generator, link: AirLink, count: int, out: Array | None = None) -> AirDraw:
    unit = AirDraw(*(np.empty((3, count)) if out is None else out))
    rng.random(out=unit.blockage)
    np.multiply(rng.standard_gamma(link.m, out=unit.clear), 1 / link.m, out=unit.clear)
    rng.standard_exponential(out=unit.blocked)
    return unit


def draw_ground(rng: np.random.Generator, link: GroundLink, count: int, out: Array | None = None) -> Array:
    """Power of a Nakagami direct path plus complex Gaussian scatter."""
    direct = np.sqrt(rng.gamma(link.m, link.omega / link.m, count))
    in_phase, quadrature = rng.normal(0.0, np.sqrt(link.b), (2, count))
    return np.add((direct + in_phase) ** 2, quadrature**2, out=out)


def draw(rng: np.random.Generator, budget: Budget, count: int, out: Array | None = None) -> Draws:
    """``count`` transmissions, as the rows of ``out`` if it is given. Only the fading parameters matter."""
    table = np.empty((_ROWS, count)) if out is None else out
    draw_ground(rng, budget.center_at_fc1.link, count, table[0])
    for row, signal in ((1, budget.center_at_uav), (4, budget.edge_at_uav), (7, budget.uav_at_fc)):
        draw_air(rng, signal.link, count, table[row : row + 3])
    for residual in table[10:]:
        rng.standard_exponential(out=residual)
    return _named(table)


def draw_chunks(seed: int, budget: Budget, start: int, stop: int) -> Draws:
    """The trials of a seed from ``start``, a multiple of ``CHUNK``, up to ``stop``."""
    table = np.empty((_ROWS, stop - start))
    streams = {at - start: chunk_stream(seed, at // CHUNK) for at in range(start, stop, CHUNK)}
    for at, rng in streams.items():
        part = table[:, at : at + CHUNK]
        draw(rng, budget, part.shape[1], part)
    return _named(table)


def _named(table: Array) -> Draws:
    return Draws(table[0], AirDraw(*table[1:4]), AirDraw(*table[4:7]), AirDraw(*table[7:10]), *table[10:])
