"""The loss probability as a finite sum, for whole fading shapes (the paper's W_n).

A gamma variate of whole shape is the time to pass that many exponential stages. Restarting both gains
at the lower limit of an integral leaves a race between stages, whose chances are negative-binomial. So
every factor below is a probability: nothing overflows and no large terms cancel.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from noma_core.arrays import Array, Real
from noma_core.channel.fading import GammaMixture
from noma_core.exact.boundaries import Reception
from noma_core.exact.stacking import Fadings

_LARGEST_EXPONENT = 700.0


class _Tail(NamedTuple):
    """The chance that ``u`` is beyond a start, and the other signal above a line that rises from there."""

    sign: float
    start: int
    level: int
    """Indices into the starts and the levels of :func:`loss`, whose stages several tails share."""
    with_residual: bool = False
    """Whether it also asks that the residual exceeds ``u``."""


_ZERO, _FLOOR_KINK, _ROOF_KINK = range(3)
_FLOOR_AT_ZERO, _FLOOR_AT_KINK, _ROOF_AT_ZERO, _ROOF_AT_KINK = range(4)
# Above a boundary is three tails: the near line from 0, less the near line from the kink, plus the far line
# from the kink. A signal is lost between the floor and the roof, and above the roof by a large residual.
_TAILS = [
    _Tail(+1.0, _ZERO, _FLOOR_AT_ZERO),
    _Tail(-1.0, _FLOOR_KINK, _FLOOR_AT_KINK),
    _Tail(+1.0, _FLOOR_KINK, _FLOOR_AT_KINK),
    _Tail(-1.0, _ZERO, _ROOF_AT_ZERO),
    _Tail(+1.0, _ROOF_KINK, _ROOF_AT_KINK),
    _Tail(-1.0, _ROOF_KINK, _ROOF_AT_KINK),
    _Tail(+1.0, _ZERO, _ROOF_AT_ZERO, with_residual=True),
    _Tail(-1.0, _ROOF_KINK, _ROOF_AT_KINK, with_residual=True),
    _Tail(+1.0, _ROOF_KINK, _ROOF_AT_KINK, with_residual=True),
]
_SIGN, _START, _LEVEL, _WITH_RESIDUAL = map(np.array, zip(*_TAILS, strict=True))


def loss(reception: Reception) -> Array:
    """The probability that the wanted signal is lost, for each point of the block.

    Arrays have a row a tail. Computing the tails together saves a third of a curve or a plan.
    """
    floor, roof = reception.floor, reception.roof
    starts = np.array([np.zeros(len(floor.kink)), floor.kink, roof.kink])
    levels = np.array(
        [floor.near.intercept, floor.near.at(floor.kink), roof.near.intercept, roof.near.at(roof.kink)]
    )
    slopes = np.array(
        [line.slope for side in (floor, roof, roof) for line in (side.near, side.near, side.far)]
    )
    residual_rate = np.where(_WITH_RESIDUAL[:, None], reception.residual_rate, 0.0)

    others = []
    for branch in reception.other.branches:
        rate = 1 / (branch.path_gain * branch.fading.scale)
        beyond = _stages_left(branch.fading, levels * rate, at_least=True) * branch.probability
        others.append((np.minimum(slopes * rate, 1e300), beyond.take(_LEVEL, axis=1)))

    strong_enough, tails = 0.0, np.zeros(slopes.shape)
    for branch in reception.wanted.branches:
        rate = 1 / (branch.path_gain * branch.fading.scale)
        left = _stages_left(branch.fading, (1 + starts) * rate, at_least=False) * branch.probability
        strong_enough += left[:, _ZERO].sum(axis=0)
        left, own_rate = left.take(_START, axis=1), rate + residual_rate
        for other_rate, beyond in others:
            total_rate = own_rate + other_rate
            tails += _race(left, rate / total_rate, beyond, other_rate / total_rate)
    tails *= np.exp(-np.minimum(residual_rate * starts[_START], _LARGEST_EXPONENT))
    return 1 - strong_enough + _SIGN @ tails


def _stages_left(fading: GammaMixture | Fadings, elapsed: Array, at_least: bool) -> Array:
    """The chances that exactly, or at least, 1, 2... stages are left after ``elapsed`` mean stage lengths."""
    laws, parts = (fading.laws, fading.parts) if isinstance(fading, Fadings) else ([fading], [slice(None)])
    matrices = [_stage_matrix(law, at_least) for law in laws]
    elapsed = np.minimum(elapsed, _LARGEST_EXPONENT)
    terms = _times_powers(np.exp(-elapsed), elapsed, max(map(len, matrices)))
    if len(terms) == 1:
        return terms
    if len(laws) == 1:
        return _mix(matrices[0], terms)
    left = np.zeros(terms.shape)
    for matrix, part in zip(matrices, parts, strict=True):
        left[: len(matrix), :, part] = _mix(matrix, terms[: len(matrix), :, part])
    return left


def _race(left: Array, p: Array, beyond: Array, q: Array) -> Array:
    """The sum over i and j of ``left[i] beyond[j] C(i + j, i) p^(i + 1) q^j``."""
    if len(left) == 1 or len(beyond) == 1:
        return _horner(left, p) * _horner(beyond, q) * p
    weighted = _times_powers(1.0, q, len(beyond)) * beyond
    return _horner(_mix(_binomials(len(left), len(beyond)), weighted) * left, p) * p


def _times_powers(first: Real, x: Array, count: int) -> Array:
    """``first``, ``first * x``, ``first * x**2``... along a new first axis."""
    terms = np.empty((count, *x.shape))
    terms[0] = first
    for power in range(1, count):
        np.multiply(terms[power - 1], x, out=terms[power])
    return terms


def _mix(matrix: Array, terms: Array) -> Array:
    """``matrix`` times the first axis. Row by row, each product is too small for BLAS to start threads."""
    mixed = np.empty((len(matrix), *terms.shape[1:]))
    np.matmul(matrix, terms.swapaxes(0, 1), out=mixed.swapaxes(0, 1))
    return mixed


def _horner(coefficients: Array, x: Array) -> Array:
    total = coefficients[-1]
    for coefficient in reversed(coefficients[:-1]):
        total = total * x
        total += coefficient
    return total


@lru_cache(maxsize=1024)
def _binomials(rows: int, columns: int) -> Array:
    i, j = np.ogrid[:rows, :columns]
    return special.comb(i + j, i)


@lru_cache(maxsize=512)
def _stage_matrix(fading: GammaMixture, at_least: bool) -> Array:
    """The map from ``x^n exp(-x)`` to the chances that exactly, or at least, i + 1 stages are left."""
    count = int(fading.shapes[-1])
    chances = np.zeros(2 * count)
    chances[int(fading.first_shape) - 1 : count] = fading.weights
    if at_least:
        chances = np.flip(np.cumsum(np.flip(chances)))
    left, passed = np.ogrid[:count, :count]
    return chances[left + passed] / special.factorial(passed)
