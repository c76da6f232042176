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
_TO_POWERS = np.array([np.pad(chebyshev.cheb2poly([0] * n + [1]), (0, _DEGREES[-1] - n)) for n in _DEGREES])
_MEANS = (1 - _DEGREES % 2) / (_DEGREES + 1)
_MAX_HALVINGS = 26


class Piecewise(NamedTuple):
    """Some functions on [0, 1] for each of some rows. Panels are in order of row, then of place."""

    row: Array
    sort_key: Array
    """Twice the row plus the start, which orders all the panels."""
    start: Array
    width: Array
    coefficients: Array
    """Of the powers of a place from -1 to 1 across the panel. Shape (degrees, functions, panels)."""

    def at(self, row: Array, x: Array) -> Array:
        """The functions' values, shape ``(functions, *x.shape)``."""
        panel = self.sort_key.searchsorted(2 * row + x, "right") - 1
        across = 2 * (x - self.start[panel]) / self.width[panel] - 1
        terms = self.coefficients.take(panel, axis=2)
        total, across = terms[-1], np.array([across] * terms.shape[1])
        for term in reversed(terms[:-1]):
            total *= across
            total += term
        return total

    def integral(self) -> Array:
        """Shape (functions, rows)."""
        return np.array(
            [
                np.bincount(self.row, means * self.width)
                for means in np.tensordot(_MEANS, self.coefficients, 1)
            ]
        )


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
        (coefficients[order] @ _TO_POWERS).T.copy(),
    )
