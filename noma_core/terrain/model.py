"""An elevation model around a site: a grid of heights in metres east and north of an origin."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.errors import InputError
from noma_core.scenario import PARAMETERS
from noma_core.scenario.parameter import Parameter

MAX_SIDE = 2_001
"""The most grid points along one side."""
HEIGHTS = PARAMETERS["terrain.ground_fc_m"].named("A height of the ground")
_SPACING = Parameter("The grid's spacing", 0, 0.01, 1_000, "m", "", "")
_CORNER = Parameter("The grid's corner", 0, -200_000, 200_000, "m", "", "")


class Extent(NamedTuple):
    """The edges of a map, in metres east and north of its origin."""

    west_m: float
    east_m: float
    south_m: float
    north_m: float


@dataclass(frozen=True, eq=False, repr=False)
class Terrain:
    """The height of the ground around a site. Get one from :func:`read_terrain`.

    Positions are a scenario's: metres east and north of the origin, on the plane that touches the WGS 84
    ellipsoid there.

    Attributes:
        heights_m: Metres above the sea, of shape ``(rows, columns)``, from south to north and from west to
            east. NaN where the ground is unknown.
        spacing_m: The distance between neighbouring grid points, in metres.
        west_m, south_m: The position of the first grid point, in metres from the origin.
        latitude, longitude: The origin, in degrees.
        name: What the heights were read from.
        made_up: The landscape and its origin are invented.
        notes: Sentences on what the reader assumed or found.
        unmapped: True where no file covered the grid. Any other unknown height is a void in a file.

    Raises:
        InputError: The grid is not 2 to 2,001 points a side, or a number is out of its range.

    Example:
        >>> import noma_core as nc
        >>> slope = nc.Terrain([[100, 200], [100, 200]], spacing_m=1000, west_m=0, south_m=0)
        >>> slope.height([250, 1500], 0)
        array([125.,  nan])
    """

    heights_m: Array
    spacing_m: float
    west_m: float
    south_m: float
    latitude: float = 0.0
    longitude: float = 0.0
    name: str = "The terrain"
    made_up: bool = False
    notes: tuple[str, ...] = ()
    unmapped: Array | None = None

    def __post_init__(self) -> None:
        try:
            with np.errstate(over="ignore"):
                heights = np.array(self.heights_m, dtype=np.float32, order="C")
        except (TypeError, ValueError):
            raise InputError("A terrain's heights must be a table of numbers.") from None
        if heights.ndim != 2 or not all(2 <= side <= MAX_SIDE for side in heights.shape):
            raise InputError(f"A terrain has 2 to {MAX_SIDE:,} points a side, not the shape {heights.shape}.")
        lowest, highest = np.fmin.reduce(heights, axis=None), np.fmax.reduce(heights, axis=None)
        if np.isnan(lowest):
            raise InputError("The terrain has no known height.")
        HEIGHTS.check_array([lowest, highest])
        if self.unmapped is not None and np.shape(self.unmapped) != heights.shape:
            raise InputError("A terrain's unmapped points must have the shape of its heights.")
        heights.flags.writeable = False
        checked = {
            "heights_m": heights,
            "spacing_m": _SPACING.check(self.spacing_m),
            "west_m": _CORNER.check(self.west_m),
            "south_m": _CORNER.check(self.south_m),
            "latitude": PARAMETERS["site.latitude"].check(self.latitude),
            "longitude": PARAMETERS["site.longitude"].check(self.longitude),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        rows, columns = self.heights_m.shape
        origin = f"{self.latitude:.5f}, {self.longitude:.5f}"
        return (
            f"<Terrain {self.name!r} around {origin}: {columns} by {rows} points, {self.spacing_m:g} m apart>"
        )

    @property
    def extent(self) -> Extent:
        """The grid's edges ``west_m``, ``east_m``, ``south_m`` and ``north_m``, in metres from the origin."""
        rows, columns = self.heights_m.shape
        east_m = self.west_m + (columns - 1) * self.spacing_m
        north_m = self.south_m + (rows - 1) * self.spacing_m
        return Extent(self.west_m, east_m, self.south_m, north_m)

    @property
    def site(self) -> dict[str, Any]:
        """The ``site`` keys that name this terrain, for ``scenario.replace(land.site)``."""
        if self.made_up:
            return {"site.map": "valley", "site.latitude": 0.0, "site.longitude": 0.0}
        return {"site.map": "earth", "site.latitude": self.latitude, "site.longitude": self.longitude}

    def height(self, east_m: Real, north_m: Real) -> Real:
        """The height of the ground, interpolated bilinearly.

        Args:
            east_m, north_m: Metres from the origin. Arrays broadcast.

        Returns:
            Metres above the sea, in the broadcast shape; NaN off the map and at a void.
        """
        east_m, north_m = np.broadcast_arrays(np.asarray(east_m, float), np.asarray(north_m, float))
        inside = self._contains(east_m, north_m)
        column, row = self.grid_position(np.where(inside, east_m, 0), np.where(inside, north_m, 0))
        heights = np.where(inside, bilinear(self.heights_m, column, row), np.nan)
        return heights if heights.ndim else float(heights)

    def is_void(self, east_m: float, north_m: float) -> bool:
        """Whether a file covers one position and yet gives no height for it.

        Args:
            east_m, north_m: Metres from the origin.

        Returns:
            True at a void. False where the height is known, and off the map.
        """
        if not self._contains(east_m, north_m) or not np.isnan(self.height(east_m, north_m)):
            return False
        if self.unmapped is None:
            return True
        rows, columns = self.heights_m.shape
        column, row = self.grid_position(east_m, north_m)
        left, bottom = min(int(column), columns - 2), min(int(row), rows - 2)
        return not self.unmapped[bottom : bottom + 2, left : left + 2].any()

    def grid_position(self, east_m: Real, north_m: Real) -> tuple[Real, Real]:
        """Where positions lie in ``heights_m``.

        Args:
            east_m, north_m: Metres from the origin, as numbers or NumPy arrays.

        Returns:
            ``(column, row)``, with fractions between grid points.
        """
        return (east_m - self.west_m) / self.spacing_m, (north_m - self.south_m) / self.spacing_m

    def to_degrees(self, east_m: Real, north_m: Real) -> tuple[Real, Real]:
        """The latitude and longitude of positions.

        Args:
            east_m, north_m: Metres from the origin. Arrays broadcast.

        Returns:
            ``(latitude, longitude)`` in degrees north and east on WGS 84, each in the broadcast shape.

        Example:
            >>> land = Terrain([[0, 0], [0, 0]], 1000, 0, 0, latitude=46, longitude=7)
            >>> [round(degrees, 4) for degrees in land.to_degrees(0, 1000)]
            [46.009, 7.0]
        """
        return to_degrees(east_m, north_m, self.latitude, self.longitude)

    def to_metres(self, latitude: Real, longitude: Real) -> tuple[Real, Real]:
        """The positions of places, as a scenario's ``nodes`` take them.

        Args:
            latitude, longitude: Degrees north and east on WGS 84. Arrays broadcast.

        Returns:
            ``(east_m, north_m)`` in metres from the origin, each in the broadcast shape.

        Example:
            >>> land = Terrain([[0, 0], [0, 0]], 1000, 0, 0, latitude=46, longitude=7)
            >>> [round(metres) for metres in land.to_metres(46.009, 7)]
            [0, 1000]
        """
        return to_metres(latitude, longitude, self.latitude, self.longitude)

    def _contains(self, east_m: Real, north_m: Real) -> Real:
        west, east, south, north = self.extent
        return (west <= east_m) & (east_m <= east) & (south <= north_m) & (north_m <= north)


def bilinear(grid: Array, column: Array, row: Array) -> Array:
    """The grid's values at fractional columns and rows of one shape, which are held within the grid."""
    rows, columns = grid.shape
    column, row = np.clip(column, 0, columns - 1), np.clip(row, 0, rows - 1)
    left, bottom = np.minimum(np.floor(column), columns - 2), np.minimum(np.floor(row), rows - 2)
    across, up = column - left, row - bottom
    corner = bottom.astype(np.intp) * columns + left.astype(np.intp)
    points = grid.ravel()
    south_west, south_east = points.take(corner), points[1:].take(corner)
    north_west, north_east = points[columns:].take(corner), points[columns + 1 :].take(corner)
    south = south_west + across * (south_east - south_west)
    north = north_west + across * (north_east - north_west)
    return south + up * (north - south)


def to_degrees(east_m: Real, north_m: Real, latitude: float, longitude: float) -> tuple[Real, Real]:
    """The latitude and longitude of positions around an origin; the inverse of :func:`to_metres`."""
    from pymap3d import enu2geodetic

    east_m, north_m = np.broadcast_arrays(np.asarray(east_m, float), np.asarray(north_m, float))
    drop_m = (east_m**2 + north_m**2) / (2 * 6_371_000.0)  # how far the ellipsoid lies below the plane
    found = enu2geodetic(east_m.ravel(), north_m.ravel(), -drop_m.ravel(), latitude, longitude, 0.0)
    return _shaped(found[0], east_m), _shaped(found[1], east_m)


def to_metres(
    latitude: Real, longitude: Real, origin_latitude: float, origin_longitude: float
) -> tuple[Real, Real]:
    """Metres east and north of an origin. It holds for places on the origin's side of the Earth."""
    from pymap3d import geodetic2enu

    latitude, longitude = np.broadcast_arrays(np.asarray(latitude, float), np.asarray(longitude, float))
    found = geodetic2enu(latitude.ravel(), longitude.ravel(), 0.0, origin_latitude, origin_longitude, 0.0)
    return _shaped(found[0], latitude), _shaped(found[1], latitude)


def _shaped(numbers: Real, like: Array) -> Real:
    shaped = np.reshape(numbers, like.shape)
    return shaped if like.ndim else float(shaped)
