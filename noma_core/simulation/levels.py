"""Many noise levels at once: how many of them each trial's margin is above."""

from functools import lru_cache

import numpy as np

from noma_core.arrays import Array

_DROPPED_BITS = 43
"""A positive double without its last 43 bits is a whole number that rises by 512 for each doubling."""


def levels_survived(margin: Array, noise: Array) -> Array:
    """``noise.searchsorted(margin)`` for rising, positive ``noise``; truth values if it has one level.

    Each margin falls in a narrow cell, whose answer is in a table. Only a cell that holds a level needs the
    search. This saves a quarter of the time of a simulated power curve.
    """
    if len(noise) == 1:
        return margin > noise[0]
    first_cell, table = _table(noise.tobytes())
    found = table.take(_cell(margin) - first_cell, mode="clip")
    unsure = np.flatnonzero(found > len(noise))
    found[unsure] = noise.searchsorted(margin[unsure])
    return found


def _cell(numbers: Array) -> Array:
    return numbers.view(np.int64) >> _DROPPED_BITS


@lru_cache(maxsize=8)
def _table(noise: bytes) -> tuple[int, Array]:
    """The first cell, and the number of levels below each cell from there on."""
    cells = _cell(np.frombuffer(noise))
    first_cell, unsure = int(cells[0]) - 1, len(cells) + 1
    table = cells.searchsorted(np.arange(first_cell, cells[-1] + 2)).astype(np.min_scalar_type(unsure))
    table[cells - first_cell] = unsure
    return first_cell, table
