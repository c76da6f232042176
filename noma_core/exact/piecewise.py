"""Functions of one variable as polynomials on panels, which are halved until they fit."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from noma_core.arrays import Array

# The nodes include a panel's ends, so a step close to an end cannot hide.
_NODES = chebyshev.chebpts2(13)
_DEGREES = np.arange(len(_NODES))
_FIT = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREES[-1])).T
_MEANS = np.array([0 if degree % 2 else 1 / (1 - degree**2) for degree in _DEGREES])
_MAX_HALVINGS = 26


class Piecewise(NamedTuple):
    """Some functions on [0, 1] for each of some rows. Panels are in order of row, then of place."""

    row: Array
    place: Array
    """Twice the row plus the start, which orders all the panels."""
    start: Array
    width: Array
    coefficients: Array
    """Shape (functions, panels, degrees)."""

    def at(self, row: Array, x: Array) -> Array:
        """The functions' values, shape ``(functions, *x.shape)``."""
        panel = self.place.searchsorted(2 * row + x, "right") - 1
        angle = np.arccos(np.minimum(np.maximum(2 * (x - self.start[panel]) / self.width[panel] - 1, -1), 1))
        return np.vecdot(self.coefficients.take(panel, axis=1), np.cos(angle[..., None] * _DEGREES))

    def integral(self) -> Array:
        """Shape (functions, rows)."""
        return np.array([np.bincount(self.row, means * self.width) for means in self.coefficients @ _MEANS])


def fit(
    function: Callable[[Array, Array], Array], edges: Array, tolerance: float, integral_only: bool = False
) -> Piecewise:
    """Approximate ``function(row, x)``, which gives shape ``(functions, panels, nodes)``.

    ``edges`` has a row of rising cuts from 0 to 1 for each row. ``tolerance`` bounds the last coefficients
    of a panel, or with ``integral_only``, what they add to the integral.
    """
    row, column = np.nonzero(np.diff(edges) > 0)
    start, width = edges[row, column], np.diff(edges)[row, column]
    parts = []
    for halvings in range(_MAX_HALVINGS + 1):
        coefficients = function(row, start[:, None] + width[:, None] * (_NODES + 1) / 2) @ _FIT
        error = np.abs(coefficients[..., -2:]).sum(axis=2).max(axis=0) * (width if integral_only else 1)
        rough = (error > tolerance) & (halvings < _MAX_HALVINGS)
        parts.append((row[~rough], start[~rough], width[~rough], coefficients[:, ~rough].swapaxes(0, 1)))
        if not rough.any():
            break
        row, half = np.tile(row[rough], 2), width[rough] / 2
        start, width = np.concatenate([start[rough], start[rough] + half]), np.tile(half, 2)
    row, start, width, coefficients = map(np.concatenate, zip(*parts, strict=True))
    order = np.lexsort((start, row))
    return Piecewise(
        row[order],
        (2 * row + start)[order],
        start[order],
        width[order],
        coefficients[order].swapaxes(0, 1).copy(),
    )
