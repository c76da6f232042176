"""The paper's Lemma 2: Nakagami fading of a real shape as a finite, signed mixture of whole shapes.

It is here for study. Its weights alternate in sign and grow fast with the shape, so :func:`evaluate`
integrates the exact law instead. docs/model.md gives its error.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from noma_core.arrays import Array, Real


class SignedMixture(NamedTuple):
    weights: Array
    shapes: Array
    scales: Array

    def pdf(self, gain: Real) -> Real:
        x = np.asarray(gain)[..., None] / self.scales
        terms = np.exp(special.xlogy(self.shapes - 1, x) - x - special.gammaln(self.shapes)) / self.scales
        return terms @ self.weights

    def cdf(self, gain: Real) -> Real:
        return special.gammainc(self.shapes, np.asarray(gain)[..., None] / self.scales) @ self.weights


def lemma2_mixture(m: float, terms: int = 4) -> SignedMixture:
    """Approximate the unit-mean gamma law of shape ``m`` with ``terms`` exponentials (the paper's M).

    The fractional part ``e`` of the shape is a Beta(e, 1 - e) variate times an exponential, so a
    Gauss-Jacobi rule gives the exponentials that the paper finds by curve fitting. Partial fractions
    then add the whole part.
    """
    whole, fraction = int(m), m - int(m)
    if fraction == 0:
        return SignedMixture(np.ones(1), np.array([whole]), np.array([1 / m]))
    with np.errstate(invalid="ignore", divide="ignore"):  # SciPy computes, then discards, a 0/0 term
        nodes, weights = special.roots_jacobi(terms, -fraction, fraction - 1)
    share, weights = (nodes + 1) / 2, weights / weights.sum()
    pole = share / (share - 1)
    stages = np.arange(1, whole + 1)
    stage_weights = -(pole ** (whole - stages[:, None] + 1)) @ (weights / share)
    return SignedMixture(
        np.concatenate([weights * pole**whole, stage_weights]),
        np.concatenate([np.ones(terms), stages]),
        np.concatenate([share, np.ones(whole)]) / m,
    )
