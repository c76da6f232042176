"""Small-scale fading laws. Each is a mixture of gamma laws, for the power gain, not the amplitude."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy import special

from noma_core.arrays import Array, Real

_NEGLIGIBLE_WEIGHT = 1e-18


@dataclass(frozen=True, eq=False)
class GammaMixture:
    """Gamma laws with one ``scale`` and the shapes ``first_shape + k``, mixed by ``weights[k]``."""

    weights: Array
    first_shape: float
    scale: float

    @cached_property
    def shapes(self) -> Array:
        return self.first_shape + np.arange(len(self.weights))

    @cached_property
    def mean(self) -> float:
        return float(self.weights @ self.shapes * self.scale)

    @cached_property
    def ceiling(self) -> float:
        """A gain that is exceeded with a probability under 1e-16."""
        chances = np.minimum(1e-16 / len(self.weights) / np.maximum(self.weights, 1e-300), 0.5)
        return float(special.gammainccinv(self.shapes, chances).max() * self.scale)

    @cached_property
    def _weight_up_to(self) -> Array:
        return np.cumsum(self.weights)[:-1]

    def pdf(self, gain: Real) -> Real:
        density = self._poisson(gain, self.shapes - 1) @ self.weights / self.scale
        return np.where(np.asarray(gain) < 0, 0.0, density)

    # Neighbouring shapes' tails differ by one Poisson term, so a long mixture needs one incomplete gamma.
    def cdf(self, gain: Real) -> Real:
        steps = self._poisson(gain, self.shapes[:-1]) @ self._weight_up_to
        return np.minimum(special.gammainc(self.shapes[-1], np.maximum(gain, 0) / self.scale) + steps, 1.0)

    def sf(self, gain: Real) -> Real:
        """One minus the CDF, precise in the upper tail."""
        steps = self._poisson(gain, self.shapes[:-1]) @ np.cumsum(self.weights[::-1])[::-1][1:]
        return special.gammaincc(self.first_shape, np.maximum(gain, 0) / self.scale) + steps

    def _poisson(self, gain: Real, counts: Array) -> Array:
        mean = np.minimum(np.maximum(np.asarray(gain)[..., None] / self.scale, 1e-300), 1e300)
        return np.exp(counts * np.log(mean) - mean - special.gammaln(counts + 1))


@lru_cache(maxsize=512)
def nakagami(m: float) -> GammaMixture:
    """Unit-mean power of Nakagami-m fading."""
    return GammaMixture(np.ones(1), m, 1 / m)


RAYLEIGH = nakagami(1.0)


@lru_cache(maxsize=512)
def shadowed_rician(b: float, m: float, omega: float) -> GammaMixture:
    """Power of shadowed-Rician fading, with mean ``2b + omega``.

    Whole ``m`` gives ``m`` binomial terms. Any other gives a negative-binomial series, cut where the
    remaining weight is below the precision of a float.
    """
    q = omega / (2 * b * m + omega)
    if float(m).is_integer():
        k = np.arange(int(m))
        return GammaMixture(special.comb(m - 1, k) * q**k * (1 - q) ** (m - 1 - k), 1.0, 2 * b + omega / m)
    k = np.arange(1, 3000)
    weights = (1 - q) ** m * np.cumprod(np.concatenate([[1.0], q * (m + k - 1) / k]))
    weights = weights[: np.flatnonzero(weights > _NEGLIGIBLE_WEIGHT)[-1] + 1]
    return GammaMixture(weights / weights.sum(), 1.0, 2 * b)
