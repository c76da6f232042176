"""Array types and unit conversions shared by the core."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# A float or an array of floats. NumPy's own types cannot follow arithmetic that mixes the two.
Real = Any
_NEPERS_A_DB = np.log(10.0) / 10.0


def from_db(decibels: Real) -> Real:
    """The power ratio of a level in dB."""
    return np.exp(decibels * _NEPERS_A_DB)


def to_db(ratio: Real) -> Real:
    """The level in dB of a power ratio; zero gives minus infinity."""
    with np.errstate(divide="ignore"):
        return 10.0 * np.log10(ratio)


def varied_columns(values: Mapping[str, Real], shape: tuple[int, ...]) -> dict[str, Array]:
    """The values that a sweep varies, each as a flat column with one element a point."""
    return {key: np.broadcast_to(value, shape).ravel() for key, value in values.items() if np.ndim(value)}


def evenly(count: int, most: int) -> Array:
    """At most ``most`` of the indices below ``count``, evenly spread, with the first and the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)
