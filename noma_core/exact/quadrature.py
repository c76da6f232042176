"""The loss probability by Gauss-Legendre quadrature in ``log u``, for any fading shape.

The range is split at the kinks and into panels. A panel whose highest Legendre coefficients are not yet
small is halved, all points of a block together.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.interpolate import CubicSpline

from noma_core.arrays import Array
from noma_core.channel.fading import RAYLEIGH, GammaMixture
from noma_core.exact.boundaries import Boundary, Reception

_NODES, _WEIGHTS = legendre.leggauss(16)
_RULE = np.column_stack([_WEIGHTS, legendre.legvander(_NODES, 15)[:, -2:] * _WEIGHTS[:, None] * 15])
"""Columns: the integral over [-1, 1], then the two highest Legendre coefficients."""
_PANEL_WIDTH = 4.0
"""Narrow enough that the nodes cannot step over the sharpest law, m = 25, whose width in log u is 0.2."""
_ROUGHNESS = 1e-4
"""Accepted size of those coefficients beside the result. The error of the rule is well below it."""
_MAX_HALVINGS = 6
_DEPTH = 11.0
"""How far below the smallest scale of the problem the range starts, in log u."""
_EMPTY_BELOW = 70.0
"""This far under its mean, in log u, even m = 0.5 has a probability below 1e-15."""
_TABLE_START, _TABLE_STEP = -18.0, 0.04


class _Table(NamedTuple):
    """A cubic spline on an even grid of log gain, straight beyond its lower end.

    The even grid needs no search, which saves a quarter of the analysis of real shapes against SciPy's call.
    """

    coefficients: Array

    def __call__(self, log_gain: Array) -> Array:
        cubic, square, linear, constant = self.coefficients
        position = np.minimum((log_gain - _TABLE_START) / _TABLE_STEP + 1, len(constant) - 1e-9)
        cell = np.maximum(position, 0).astype(np.intp)
        offset = position - cell
        inner = (cubic.take(cell) * offset + square.take(cell)) * offset + linear.take(cell)
        return inner * offset + constant.take(cell)


@lru_cache(maxsize=256)
def _tables(fading: GammaMixture) -> tuple[_Table, _Table]:
    """Splines of the log odds against the CDF, and of the log density of the log gain."""
    gain = np.exp(np.arange(_TABLE_START, np.log(fading.ceiling * 1.5), _TABLE_STEP))

    def table(values: Array) -> _Table:
        cells = CubicSpline(np.arange(len(values)), values).c
        return _Table(np.column_stack([[0, 0, cells[2, 0], values[0] - cells[2, 0]], cells]))

    return table(np.log(fading.sf(gain) / fading.cdf(gain))), table(np.log(gain * fading.pdf(gain)))


def loss(reception: Reception) -> Array:
    """The probability that the wanted signal is lost, for each point of the block."""
    size = len(reception.reach)
    scales = [branch.path_gain * branch.fading.mean for branch in reception.wanted.branches]
    smallest = np.log(np.min(scales, axis=0))
    bottom = np.maximum(np.minimum(smallest, 0.0) - _DEPTH, smallest - _EMPTY_BELOW)
    top = np.log(reception.reach)
    kinks = (np.log(np.maximum(b.kink, 1e-300)) for b in (reception.floor, reception.roof))
    edges = np.sort([bottom, top, *(np.clip(kink, bottom, top) for kink in kinks)], axis=0)

    lengths = np.diff(edges, axis=0).ravel()
    counts = np.ceil(lengths / _PANEL_WIDTH).astype(np.intp)
    piece = np.repeat(np.arange(len(counts)), counts)
    half = lengths[piece] / counts[piece] / 2
    rank = np.arange(len(piece)) - (np.cumsum(counts) - counts)[piece]
    middle = edges[:-1].ravel()[piece] + (2 * rank + 1) * half
    point = piece % size

    def by_point(parts: Array, owners: Array) -> Array:
        return np.array([np.bincount(owners, part, size) for part in parts])

    # Below the range the density is flat in u, so the sliver from 0 is one panel's worth of plain nodes.
    sliver = np.exp(bottom)[:, None] * (_NODES + 1) / 2
    total = (_integrand(reception, np.arange(size), sliver) / sliver) @ _WEIGHTS * np.exp(bottom) / 2
    total[0] += reception.wanted.cdf(1.0)
    for halvings in range(_MAX_HALVINGS + 1):
        u = np.exp(middle[:, None] + half[:, None] * _NODES)
        sums = _integrand(reception, point, u) @ _RULE * half[:, None]
        integrals, roughness = sums[..., 0], np.abs(sums[..., 1:]).sum(axis=2)
        estimate = total + by_point(integrals, point)
        rough = (roughness > _ROUGHNESS * estimate[:, point] + 1e-14).any(axis=0)
        if halvings == _MAX_HALVINGS or not rough.any():
            break
        total += by_point(integrals[:, ~rough], point[~rough])
        point, half = np.tile(point[rough], 2), half[rough] / 2
        middle, half = np.concatenate([middle[rough] - half, middle[rough] + half]), np.tile(half, 2)
    # Integrating both outcomes keeps the rarer one precise, whichever it is.
    lost, decoded = estimate
    return lost / (lost + decoded)


def _integrand(reception: Reception, point: Array, u: Array) -> Array:
    """The density of ``log u`` times the chances of loss and of success: shape (2, panels, nodes)."""

    def column(values: Array | float) -> Array | float:
        return values[point, None] if isinstance(values, np.ndarray) else values

    def other_below(boundary: Boundary) -> Array:
        near = u[:, 0] < boundary.kink[point]
        intercept = np.where(near, boundary.near.intercept[point], boundary.far.intercept[point])
        slope = np.where(near, boundary.near.slope[point], boundary.far.slope[point])
        level = np.clip(intercept[:, None] + slope[:, None] * u, 1e-300, 1e300)
        chance = np.zeros_like(u)
        for branch in reception.other.branches:
            if branch.fading is RAYLEIGH:
                chance -= column(branch.probability) * np.expm1(level / -column(branch.path_gain))
            else:
                odds_above, _ = _tables(branch.fading)
                log_odds = odds_above(np.log(level) - np.log(column(branch.path_gain)))
                chance += column(branch.probability) / (1 + np.exp(np.minimum(log_odds, 300)))
        return chance

    gain = 1 + u
    log_gain = np.log(gain)
    density = np.zeros_like(u)
    for branch in reception.wanted.branches:
        relative = log_gain - np.log(column(branch.path_gain))
        if branch.fading is RAYLEIGH:
            exponent = relative - gain / column(branch.path_gain)
        else:
            _, log_density = _tables(branch.fading)
            exponent = log_density(relative)
        density += column(branch.probability) * np.exp(np.maximum(exponent, -300))

    below_floor, below_roof = other_below(reception.floor), other_below(reception.roof)
    residual_too_high = np.exp(-np.minimum(u * column(reception.residual_rate), 300))
    lost = below_roof - below_floor + (1 - below_roof) * residual_too_high
    return np.array([lost, 1 - lost]) * (density * (u / gain))
