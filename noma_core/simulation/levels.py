"""Many noise levels at once: how many of them each trial's margin is above."""

from functools import lru_cache

import numpy as np

from noma_core.arrays import Array

_SHIFT = 43
"""Dropping these bits of a positive double leaves the number of its cell, 512 to an octave."""


def survived(margin: Array, noise: Array) -> Array:
    """``noise.searchsorted(margin)`` for rising, positive ``noise``, several times as quick.

    The answer is looked up by the margin's leading bits, and searched for only where those cannot tell.
    """
    if len(noise) == 1:
        return margin > noise[0]
    first, table = _cells(noise.tobytes())
    cell = margin.view(np.int64) >> _SHIFT
    cell -= first
    found = table.take(cell, mode="clip")
    unsure = np.flatnonzero(found > len(noise))
    found[unsure] = noise.searchsorted(margin[unsure])
    return found


@lru_cache(maxsize=8)
def _cells(levels: bytes) -> tuple[int, Array]:
    """The first cell, and from it on the levels below each cell, or too many for one that holds a level."""
    cells = np.frombuffer(levels, np.int64) >> _SHIFT
    first, count = int(cells[0]) - 1, len(cells)
    table = cells.searchsorted(np.arange(first, cells[-1] + 2)).astype(np.min_scalar_type(count + 1))
    table[cells - first] = count + 1
    return first, table
