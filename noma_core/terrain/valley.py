"""A made-up valley, so that terrain can be tried without a file.

Saved links name it, so once released it never changes. It is built from fixed formulas: streams cut into
an upland, with roughness from a hash of whole numbers.
"""

from functools import cache
from itertools import pairwise

import numpy as np

from noma_core.arrays import Array
from noma_core.terrain.model import Terrain
from noma_core.terrain.tiles import REACH_M

ORIGIN = (40.0, -40.0)
"""The middle of the Atlantic, where nobody can take its coordinates for a real site's."""
_SPACING_M = 40.0

# Each stream runs uphill through points of (km east, km north, height in m).
_STREAMS = {
    "main river": [(-1.5, -11, 230), (-1.6, -6, 260), (0.2, -3, 282), (-0.3, 0, 300), (-0.4, 2.2, 318),
                   (-2, 5, 350), (-1, 11, 420)],
    "hamlet's stream": [(0.2, -3, 282), (2.2, -2.9, 315), (3.1, -1.4, 350), (2.7, 0.2, 385), (2.1, 1.3, 480)],
    "mast's stream": [(-0.3, 0, 300), (0.3, 0.5, 320), (0.9, 1.3, 430)],
    "east fork": [(3.1, -1.4, 350), (5.2, -0.6, 430), (7, 1.2, 560), (9.5, 1.5, 700)],
    "north-east stream": [(-0.4, 2.2, 318), (1.2, 3.6, 380), (3.8, 3.4, 490), (6, 5.5, 640)],
    "far north-east stream": [(-1.6, 7.4, 378), (1.8, 7.2, 470), (5, 9, 600), (9, 8, 740)],
    "west stream": [(-0.2, -0.7, 296), (-2.4, -0.2, 360), (-4.6, 1.2, 470), (-8.5, 0.4, 660)],
    "north-west stream": [(-2, 5, 350), (-4.8, 5.2, 450), (-8.5, 7.8, 640)],
    "south-west stream": [(-1.6, -6, 260), (-4.2, -4.2, 380), (-8.5, -5.5, 580)],
    "south-east stream": [(-1.55, -8, 248), (2.2, -6.8, 340), (5.4, -5, 470), (9, -6.5, 640)],
}  # fmt: skip
_FLOOR_HALF_WIDTH_M = 220.0
_SIDE_WIDTH_M = 1_900.0
_RELIEF_M = 950.0
_CREST_ROUNDING_M = 18.0
_TOP_EAST_M, _TOP_NORTH_M, _TOP_HEIGHT_M, _TOP_RADIUS_M = 1_400, -300, 720, 1_100
"""A broad top on the ridge between the mast and the hamlet, which leaves a pass to its north."""


@cache
def valley() -> Terrain:
    """The made-up valley, 10 km each way from a mast on its floor.

    Example:
        >>> valley().made_up
        True
    """
    axis = np.arange(-REACH_M, REACH_M + 1, _SPACING_M)
    # Shifting the ground a little from place to place makes the straight streams wind.
    east = axis + 190 * _roughness(axis, 1_100, octaves=3, pattern=1)
    north = axis[:, None] + 190 * _roughness(axis, 1_100, octaves=3, pattern=2)
    softened = np.zeros(east.shape)
    to_stream_m = np.full(east.shape, np.inf)
    for points in _STREAMS.values():
        cut_m = np.full(east.shape, np.inf)
        for lower, upper in pairwise(points):
            distance_m, bed_m = _from_stream(east, north, lower, upper)
            up_the_side = (np.hypot(distance_m, _FLOOR_HALF_WIDTH_M) - _FLOOR_HALF_WIDTH_M) / _SIDE_WIDTH_M
            cut_m = np.minimum(cut_m, bed_m + _RELIEF_M * up_the_side / (1 + up_the_side))
            to_stream_m = np.minimum(to_stream_m, distance_m)
        softened += np.exp(-cut_m / _CREST_ROUNDING_M)
    heights = -_CREST_ROUNDING_M * np.log(softened)  # the lowest of the valleys, rounded where two meet
    from_top = np.hypot(east - _TOP_EAST_M, north - _TOP_NORTH_M) / _TOP_RADIUS_M
    heights += (_TOP_HEIGHT_M - heights) * np.exp(-(from_top**4))
    spurs = 0.35 - np.hypot(_roughness(axis, 1_300, octaves=2, pattern=3), 0.08)
    bumps = _roughness(axis, 700, octaves=4, pattern=4)
    heights += (130 * spurs + 32 * bumps) * (0.03 + np.tanh(to_stream_m / 900) ** 2)
    return Terrain(
        np.round(heights * 16) / 16,  # coarser than any difference between two machines' arithmetic
        _SPACING_M,
        -REACH_M,
        -REACH_M,
        *ORIGIN,
        name="The made-up valley",
        made_up=True,
        notes=("This valley is made up, and so are its coordinates, which lie in the open Atlantic.",),
    )


def _from_stream(
    east: Array, north: Array, lower: tuple[float, ...], upper: tuple[float, ...]
) -> tuple[Array, Array]:
    """The distance to a straight stretch of stream, and the height of its bed at the nearest point."""
    (east_km, north_km, low_m), (end_east_km, end_north_km, high_m) = lower, upper
    run_east, run_north = 1000 * (end_east_km - east_km), 1000 * (end_north_km - north_km)
    east, north = east - 1000 * east_km, north - 1000 * north_km
    along = np.clip((east * run_east + north * run_north) / (run_east**2 + run_north**2), 0, 1)
    distance_m = np.sqrt((east - along * run_east) ** 2 + (north - along * run_north) ** 2)
    return distance_m, low_m + along * (high_m - low_m)


def _roughness(axis: Array, size_m: float, octaves: int, pattern: int) -> Array:
    """Smooth bumps of about -1 to 1 and ``size_m`` across. Each octave adds bumps of half the size."""
    from scipy.ndimage import zoom

    total = np.zeros((len(axis), len(axis)))
    for octave in range(octaves):
        count = int(np.ptp(axis) / size_m * 2**octave)
        lattice = _hashed(np.arange(count**2) + 1_000_003 * (10 * pattern + octave)).reshape(count, count)
        total += zoom(lattice, len(axis) / count, order=3, mode="mirror") / 2.2**octave
    return total


def _hashed(numbers: Array) -> Array:
    """A value from -1 to 1 for each whole number, with no pattern to see."""
    mixed = numbers.astype(np.uint32)
    for _ in range(3):
        mixed = (mixed ^ (mixed >> 15)) * np.uint32(2_654_435_761)
    return mixed / 2**31 - 1
