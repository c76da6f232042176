"""What the terrain takes from straight radio paths, for one path or very many."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.scenario import PARAMETERS
from noma_core.terrain.diffraction import bulge_m, bullington_loss_db
from noma_core.terrain.model import Terrain, bilinear

FINE_STEP_M = 10.0
"""A reported loss samples the ground at least this often, so that no crest hides between two samples."""
SEARCH_SAMPLES = 64
"""Enough points on a path to shortlist positions, but not to report on one."""
_LEAST_FINE_STEPS = 128
_STEP_MULTIPLE = 32
"""Fine sampling rounds its count up to a multiple of this, so that paths of like length go together."""
_BLOCK_POINTS = 32_768
"""Paths are taken in blocks of about this many samples, which stay in the processor's cache."""
_SHORTEST_M = 1.0
"""A shorter path is vertical, and no ground lies in its way."""
_MOST_LOSS_DB = PARAMETERS["terrain.loss_uf_db"].high


class Antenna(NamedTuple):
    """Metres east and north of the origin, and above the local ground. Each may be an array."""

    east_m: Real
    north_m: Real
    height_m: Real


def ground_m(land: Terrain | None, east_m: Real, north_m: Real) -> Real:
    """:meth:`Terrain.height`, where no terrain stands for flat ground at sea level."""
    return 0.0 if land is None else land.height(east_m, north_m)


def fine_steps(length_m: Real) -> Real:
    """The number of equal steps in which a path of this length is sampled for a reported loss."""
    rounded = _STEP_MULTIPLE * np.ceil(length_m / (FINE_STEP_M * _STEP_MULTIPLE))
    return np.maximum(rounded, _LEAST_FINE_STEPS).astype(int)


def path_loss_db(
    land: Terrain | None,
    start: Antenna,
    end: Antenna,
    carrier_ghz: Real,
    roofs_m: Real | None = None,
    samples: int | None = None,
) -> Real:
    """The terrain's loss between two antennas, or NaN where the ground on the way is unknown.

    Everything broadcasts. The ground is looked up once for each horizontal path, so give several heights
    an axis of their own: positions of shape ``(n, 1)`` and heights of shape ``(3,)``.

    Args:
        land: The ground, or None for flat ground.
        start, end: The two antennas.
        carrier_ghz: The frequency.
        roofs_m: None for a link whose own law already holds what flat ground costs: the result is then
            Bullington's loss less that of flat ground, and at least 0. For a link with no such law, the
            height of the roofs and trees that stand on the ground: the result is the whole loss.
        samples: The points between the ends of each path, such as ``SEARCH_SAMPLES``. By default there is
            one every ``FINE_STEP_M`` or closer.
    """
    places = np.broadcast_arrays(start.east_m, start.north_m, end.east_m, end.north_m)
    others = (start.height_m, end.height_m, carrier_ghz, 0.0 if roofs_m is None else roofs_m)
    table = _Table(places[0].shape, np.broadcast_shapes(places[0].shape, *map(np.shape, others)))
    if math.prod(table.shape) == 0 or (land is None and roofs_m is None):
        return table.restored(np.zeros(table.shape))

    start_east, start_north, end_east, end_north = (place.astype(float).ravel() for place in places)
    length_m = np.hypot(end_east - start_east, end_north - start_north)
    start_ground = np.broadcast_to(ground_m(land, *places[:2]), places[0].shape).ravel()
    end_ground = np.broadcast_to(ground_m(land, *places[2:]), places[0].shape).ravel()
    rise_m = end_ground - start_ground
    known = np.flatnonzero(~np.isnan(rise_m + length_m))

    # Single precision halves a search's time, and moves a loss by far less than its coarse sampling does.
    precision = np.float64 if samples is None else np.float32
    start_m, end_m, carrier, roofs = (table.arranged(one).astype(precision) for one in others)
    steps = fine_steps(length_m[known]) if samples is None else np.full(len(known), samples + 1)
    loss_db = np.full(table.shape, np.nan)
    for count, paths in _blocks(known, steps):
        fractions = (np.arange(1, count) / count).astype(precision)[:, None]
        length = np.maximum(length_m[paths], _SHORTEST_M).astype(precision)
        flat_ground = real_ground = bulge_m(fractions, length)
        if land is not None:
            first = land.grid_position(start_east[paths], start_north[paths])
            last = land.grid_position(end_east[paths], end_north[paths])
            column, row = (
                one.astype(precision) + (other - one).astype(precision) * fractions
                for one, other in zip(first, last, strict=True)
            )
            above_start = bilinear(land.heights_m, column, row) - start_ground[paths].astype(precision)
            real_ground = flat_ground + above_start
        rise = rise_m[paths].astype(precision)
        for case in range(table.shape[0]):
            # Roofs on the ground between the ends are the same as both ends that much lower.
            low_start, low_end = (height[case, paths] - roofs[case, paths] for height in (start_m, end_m))
            ghz = carrier[case, paths]
            loss = bullington_loss_db(fractions, real_ground, length, low_start, low_end + rise, ghz)
            if roofs_m is None:
                loss = loss - bullington_loss_db(fractions, flat_ground, length, low_start, low_end, ghz)
            loss_db[case, paths] = loss
    loss_db[:, known[length_m[known] < _SHORTEST_M]] = 0.0
    return table.restored(np.clip(loss_db, 0.0, _MOST_LOSS_DB))


def _blocks(paths: Array, steps: Array) -> Iterator[tuple[int, Array]]:
    """Each number of steps, with a block of the paths that take it."""
    for count in np.unique(steps).tolist():
        alike = paths[steps == count]
        size = max(_BLOCK_POINTS // count, 1)
        for first in range(0, len(alike), size):
            yield count, alike[first : first + size]


class _Table:
    """Lays a broadcast shape out with a column for each horizontal path, and a row for each case on it."""

    def __init__(self, paths_shape: tuple[int, ...], full_shape: tuple[int, ...]) -> None:
        padded = (1,) * (len(full_shape) - len(paths_shape)) + paths_shape
        case_axes = [axis for axis, size in enumerate(padded) if size == 1]
        path_axes = [axis for axis, size in enumerate(padded) if size != 1]
        self._full_shape, self._order = full_shape, case_axes + path_axes
        self.shape = (math.prod(full_shape[axis] for axis in case_axes), math.prod(paths_shape))

    def arranged(self, values: Real) -> Array:
        return np.broadcast_to(values, self._full_shape).transpose(self._order).reshape(self.shape)

    def restored(self, table: Array) -> Real:
        if not self._full_shape:
            return table.item()
        unfolded = table.reshape([self._full_shape[axis] for axis in self._order])
        return unfolded.transpose(np.argsort(self._order))
