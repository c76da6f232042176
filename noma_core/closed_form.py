"""The loss probability as a finite sum, for whole fading shapes (the paper's W_n).

A gamma variate of whole shape is the time to pass that many exponential stages. Restarting both gains
at the lower limit of an integral leaves a race between stages, whose chances are negative-binomial. So
every factor below is a probability: nothing overflows and no large terms cancel.
"""

from functools import lru_cache

import numpy as np
from scipy import special

from noma_core.arrays import Array
from noma_core.boundaries import Reception
from noma_core.fading import GammaMixture

# A boundary's integral is three tails: the near line from 0, less the near line from the kink, plus the
# far line from the kink. The floor is taken once and the roof twice, without and with the residual.
_SIGNS = np.array([1, -1, 1, -1, 1, -1, 1, -1, 1.0])
_START_OF_TAIL = np.array([0, 1, 1, 0, 2, 2, 0, 2, 2])
_LEVEL_OF_TAIL = np.array([0, 1, 1, 2, 3, 3, 2, 3, 3])
_LARGEST_EXPONENT = 700.0


def loss(reception: Reception) -> Array:
    """The probability that the wanted signal is lost, for each point of the block."""
    floor, roof, residual_rate = reception.floor, reception.roof, reception.residual_rate
    starts = np.array([np.zeros_like(floor.kink), floor.kink, roof.kink])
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
        beyond = _stages(_matrices(branch.fading)[1], levels * rate) * branch.probability
        others.append((np.minimum(slopes * rate, 1e300), beyond.take(_LEVEL_OF_TAIL, axis=1)))

    too_weak, tails = 0.0, np.zeros_like(slopes)
    for branch in reception.wanted.branches:
        rate = 1 / (branch.path_gain * branch.fading.scale)
        left = _stages(_matrices(branch.fading)[0], (1 + starts) * rate) * branch.probability
        too_weak += branch.probability - left[:, 0].sum(axis=0)
        left = left.take(_START_OF_TAIL, axis=1)
        for other_rate, beyond in others:
            total_rate = rate + other_rate
            total_rate[6:] += residual_rate
            tails += _race(left, rate / total_rate, beyond, other_rate / total_rate)
    tails[7:] *= np.exp(-np.minimum(residual_rate * roof.kink, _LARGEST_EXPONENT))
    return too_weak + _SIGNS @ tails


def _stages(matrix: Array, elapsed: Array) -> Array:
    """Mix the chances that 0, 1, 2... stages have passed in ``elapsed`` mean stage lengths."""
    elapsed = np.minimum(elapsed, _LARGEST_EXPONENT)
    terms = np.empty((len(matrix), *elapsed.shape))
    np.exp(-elapsed, out=terms[0])
    for count in range(1, len(matrix)):
        np.multiply(terms[count - 1], elapsed, out=terms[count])
    return terms if len(matrix) == 1 else _mix(matrix, terms)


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


def _mix(matrix: Array, terms: Array) -> Array:
    """``matrix`` times the first axis. Row by row, each product is too small for BLAS to start threads."""
    mixed = np.empty((len(matrix), *terms.shape[1:]))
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
