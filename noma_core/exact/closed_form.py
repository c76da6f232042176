"""The loss probability as a finite sum, for whole fading shapes (the paper's W_n).

A gamma variate of whole shape is the time to pass that many exponential stages. Restarting both gains
at the lower limit of an integral leaves a race between stages, whose chances are negative-binomial. So
every factor below is a probability: nothing overflows and no large terms cancel.
"""

from functools import lru_cache

import numpy as np
from scipy import special

from noma_core.arrays import Array
from noma_core.channel.fading import GammaMixture
from noma_core.exact.boundaries import Reception
from noma_core.exact.stacking import Fadings

# A boundary's integral is three tails: the near line from 0, less the near line from the kink, plus the
# far line from the kink. The floor is taken once and the roof twice, without and with the residual.
_SIGNS = np.array([1, -1, 1, -1, 1, -1, 1, -1, 1.0])
_START_OF_TAIL = np.array([0, 1, 1, 0, 2, 2, 0, 2, 2])
_LEVEL_OF_TAIL = np.array([0, 1, 1, 2, 3, 3, 2, 3, 3])
_HAS_RESIDUAL = np.repeat([[0.0], [0.0], [1.0]], 3, axis=0)
# For few points the cost is the number of NumPy calls, so the tails are stacked. For many it is memory
# traffic, so they are taken in turn, without copies.
_FEW_POINTS = 1200
_TOGETHER = [slice(None)]
_ONE_BY_ONE = [slice(tail, tail + 1) for tail in range(len(_SIGNS))]
_LARGEST_EXPONENT = 700.0
_EXACTLY, _AT_LEAST = 0, 1


def loss(reception: Reception) -> Array:
    """The probability that the wanted signal is lost, for each point of the block."""
    floor, roof, residual_rate = reception.floor, reception.roof, reception.residual_rate
    starts = np.array([np.zeros(len(floor.kink)), floor.kink, roof.kink])
    # Where two lines meet they share a level. A kink at the end of the range has no probability beyond it.
    levels = np.array(
        [floor.near.intercept, floor.near.at(floor.kink), roof.near.intercept, roof.near.at(roof.kink)]
    )
    slopes = np.array(
        [floor.near.slope] * 2 + [floor.far.slope] + ([roof.near.slope] * 2 + [roof.far.slope]) * 2
    )

    others = []
    for branch in reception.other.branches:
        rate = 1 / (branch.path_gain * branch.fading.scale)
        others.append((rate, _stages(branch.fading, _AT_LEAST, levels * rate) * branch.probability))
    wanted = []
    for branch in reception.wanted.branches:
        rate = 1 / (branch.path_gain * branch.fading.scale)
        wanted.append((rate, _stages(branch.fading, _EXACTLY, (1 + starts) * rate) * branch.probability))
    too_weak = 1 - sum(left[:, 0].sum(axis=0) for _, left in wanted)

    tails = np.zeros(slopes.shape)
    for rows in _TOGETHER if len(residual_rate) <= _FEW_POINTS else _ONE_BY_ONE:
        decay = _HAS_RESIDUAL[rows] * residual_rate
        rivals = [
            (np.minimum(slopes[rows] * rate, 1e300), _pick(beyond, _LEVEL_OF_TAIL[rows]))
            for rate, beyond in others
        ]
        for rate, stages in wanted:
            left, own_rate = _pick(stages, _START_OF_TAIL[rows]), rate + decay
            for other_rate, beyond in rivals:
                total_rate = own_rate + other_rate
                tails[rows] += _race(left, rate / total_rate, beyond, other_rate / total_rate)
    tails[7:] *= np.exp(-np.minimum(residual_rate * roof.kink, _LARGEST_EXPONENT))
    return too_weak + _SIGNS @ tails


def _pick(stages: Array, which: Array) -> Array:
    return stages[:, which[0], None] if len(which) == 1 else stages.take(which, axis=1)


def _stages(fading: GammaMixture | Fadings, kind: int, elapsed: Array) -> Array:
    """The chances that exactly, or at least, 1, 2... stages are left after ``elapsed`` mean stage lengths."""
    laws, parts = fading[:2] if isinstance(fading, Fadings) else ((fading,), [slice(None)])
    matrices = [_matrices(law)[kind] for law in laws]
    elapsed = np.minimum(elapsed, _LARGEST_EXPONENT)
    terms = np.empty((max(map(len, matrices)), *elapsed.shape))
    np.exp(-elapsed, out=terms[0])
    if len(terms) == 1:
        return terms
    for count in range(1, len(terms)):
        np.multiply(terms[count - 1], elapsed, out=terms[count])
    if len(parts) == 1:
        return _mix(matrices[0], terms)
    left = np.zeros(terms.shape)
    for matrix, part in zip(matrices, parts, strict=True):
        _mix(matrix, terms[: len(matrix), :, part], left[: len(matrix), :, part])
    return left


def _race(left: Array, p: Array, beyond: Array, q: Array) -> Array:
    """The sum over i and j of ``left[i] beyond[j] C(i + j, i) p^(i + 1) q^j``."""
    if len(left) == 1 or len(beyond) == 1:
        return _horner(left, p) * _horner(beyond, q) * p
    weighted = np.empty_like(beyond)
    weighted[0] = 1.0
    for count in range(1, len(beyond)):
        np.multiply(weighted[count - 1], q, out=weighted[count])
    weighted *= beyond
    return _horner(_mix(_binomials(len(left), len(beyond)), weighted) * left, p) * p


def _mix(matrix: Array, terms: Array, out: Array | None = None) -> Array:
    """``matrix`` times the first axis. Row by row, each product is too small for BLAS to start threads."""
    mixed = np.empty((len(matrix), *terms.shape[1:])) if out is None else out
    np.matmul(matrix, terms.swapaxes(0, 1), out=mixed.swapaxes(0, 1))
    return mixed


def _horner(coefficients: Array, x: Array) -> Array:
    total = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        total = total * x
        total += coefficient
    return total


@lru_cache(maxsize=1024)
def _binomials(rows: int, columns: int) -> Array:
    i, j = np.ogrid[:rows, :columns]
    return special.comb(i + j, i)


@lru_cache(maxsize=512)
def _matrices(fading: GammaMixture) -> tuple[Array, Array]:
    """Maps from ``x^n exp(-x)`` to the chances that exactly, and at least, i + 1 stages are left."""
    count = int(fading.shapes[-1])
    exactly = np.zeros(2 * count)
    exactly[int(fading.first_shape) - 1 : count] = fading.weights
    at_least = np.cumsum(exactly[::-1])[::-1]
    left, passed = np.ogrid[:count, :count]
    return exactly[left + passed] / special.factorial(passed), at_least[left + passed] / special.factorial(
        passed
    )
