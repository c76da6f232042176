"""Reads the ground around a site from elevation files."""

import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from noma_core.errors import InputError, shown
from noma_core.scenario import PARAMETERS
from noma_core.scenario.parameter import Choice, Parameter
from noma_core.terrain.model import Terrain
from noma_core.terrain.mosaic import grid_around, heights_on
from noma_core.terrain.sea import raise_sea_floor
from noma_core.terrain.sources import Source, grid_files
from noma_core.terrain.tiles import REACH_M, tiles_advice, tiles_needed

if TYPE_CHECKING:
    from noma_core.terrain.rasters import Raster

HEIGHT_UNIT = Choice("height_unit", "m", {"m": "Metres", "ft": "Feet"}, "Heights are in", "")
BELOW_SEA = Choice(
    "below_sea", "sea", {"sea": "The sea's floor", "land": "Dry land"}, "Heights below 0 are", ""
)
EPSG = Parameter("epsg", 4326, 1024, 999_999, "", "Projection", "Its EPSG code.", whole=True)
_REACH = Parameter("reach_m", REACH_M, 100, 100_000, "m", "Reach", "")
_STEPS_A_METRE = 32
"""Heights are rounded to this, far below any survey's error, which halves their packed size."""


def read_terrain(
    source: Source | Sequence[Source],
    latitude: float | None = None,
    longitude: float | None = None,
    *,
    reach_m: float = REACH_M,
    height_unit: str | None = None,
    epsg: int | None = None,
    below_sea: str | None = None,
) -> Terrain:
    """Read the ground around a site from elevation files.

    Only the window around the site is read. It is interpolated bilinearly onto a grid of up to about 1,000
    steps a side, which is 20 m apart at the default reach. Voids stay unknown. docs/terrain.md has the rules.

    Args:
        source: A path, a pair ``(file name, bytes)``, or a list of them. Each is an SRTM ``.hgt`` tile, a
            GeoTIFF in any projection or an ESRI ASCII grid, of up to 100 MB, and may be in a ZIP or gzip
            file. A ``.prj`` file of the same name gives a grid its projection.
        latitude, longitude: The scenario's origin, in degrees north and east on WGS 84. By default it is
            the middle of the first file.
        reach_m: How far east, west, north and south to read, 100 to 100,000 m. The default covers every
            position that a scenario allows.
        height_unit: "m" or "ft", in place of what the files say. If they say nothing, metres.
        epsg: The EPSG code of the files' projection, in place of what they say.
        below_sea: "sea" raises negative heights to the water's surface, and "land" keeps them. By default
            they are kept if they stay above -15 m or lie in a known dry basin, such as Death Valley.

    Returns:
        A :class:`Terrain`, whose ``notes`` say what was assumed.

    Raises:
        InputError: A file cannot be read, is not elevation or is too large; its projection or unit is
            unknown; or the origin is off the files, in which case the message names the tile that it needs.

    Example:
        >>> import noma_core as nc
        >>> grid = b"ncols 2\\nnrows 2\\nxllcorner 7\\nyllcorner 46\\ncellsize 0.005\\n900 940\\n800 840\\n"
        >>> land = nc.read_terrain(("alp.asc", grid), latitude=46.005, longitude=7.005)
        >>> land.height(0, 0)
        870.0
    """
    from noma_core.terrain.rasters import opened  # rasterio is slow to import, and few runs need it

    reach_m = _REACH.check(reach_m)
    place = _checked_place(latitude, longitude)
    height_unit = None if height_unit is None else HEIGHT_UNIT.check(height_unit)
    below_sea = None if below_sea is None else BELOW_SEA.check(below_sea)
    epsg = None if epsg is None else int(EPSG.check(epsg))

    with tempfile.TemporaryDirectory(prefix="noma-terrain-") as folder, ExitStack() as stack:
        files = grid_files(source, Path(folder), tiles_needed(*place, reach_m) if place else ())
        rasters = [stack.enter_context(opened(file, height_unit, epsg)) for file in files]
        latitude, longitude = place or _middle(rasters[0])
        if not any(raster.holds(latitude, longitude) for raster in rasters):
            raise _off_the_files(rasters, latitude, longitude, reach_m)
        grid = grid_around(rasters, latitude, longitude, reach_m)
        heights, unmapped, used = heights_on(grid, rasters)

    name = _names(used or rasters)
    if np.isnan(heights).all():
        raise InputError(
            f"{name} has only voids around {latitude:.4f}, {longitude:.4f}: it gives no height there."
        )
    notes = [note for raster in used for note in raster.notes]
    notes += raise_sea_floor(heights, latitude, longitude, below_sea)
    void_share = float(np.sum(np.isnan(heights) & ~unmapped) / np.sum(~unmapped))
    if void_share:
        share = f"{100 * void_share:.1f} %" if void_share >= 0.001 else "under 0.1 %"
        notes.append(f"Voids, where the ground is unknown, take up {share} of the map.")
    for row in heights:
        row[:] = np.round(row * _STEPS_A_METRE) / _STEPS_A_METRE
    return Terrain(
        heights,
        grid.spacing_m,
        grid.east_m[0],
        grid.north_m[0],
        latitude,
        longitude,
        name=name,
        notes=tuple(notes),
        unmapped=unmapped if unmapped.any() else None,
    )


def _checked_place(latitude: float | None, longitude: float | None) -> tuple[float, float] | None:
    if latitude is None and longitude is None:
        return None
    if latitude is None or longitude is None:
        raise InputError("Give both the latitude and the longitude, or neither for the middle of the file.")
    north, east = (
        PARAMETERS["site.latitude"].named("latitude"),
        PARAMETERS["site.longitude"].named("longitude"),
    )
    longitude = east.check(longitude)
    if isinstance(latitude, int | float) and 90 < abs(latitude) <= 180 and abs(longitude) <= 90:
        raise InputError(f"latitude cannot be {shown(latitude)}: latitude and longitude look swapped.")
    return north.check(latitude), longitude


def _middle(raster: "Raster") -> tuple[float, float]:
    latitude, longitude = raster.middle
    return round(latitude, 6), round((longitude + 180) % 360 - 180, 6)


def _names(rasters: list["Raster"]) -> str:
    names = list(dict.fromkeys(raster.name for raster in rasters))
    return ", ".join(names) if len(names) <= 4 else f"{names[0]} with {len(names) - 1} more files"


def _off_the_files(rasters: list["Raster"], latitude: float, longitude: float, reach_m: float) -> InputError:
    slips = {
        "Latitude and longitude look swapped": (longitude, latitude),
        "The longitude's sign looks wrong (west is negative)": (latitude, -longitude),
        "The latitude's sign looks wrong (south is negative)": (-latitude, longitude),
        "Both signs look wrong (south and west are negative)": (-latitude, -longitude),
    }
    problem = f"{latitude:.4f}, {longitude:.4f} is off the map of {_names(rasters)}"
    for slip, meant in slips.items():
        if any(raster.holds(*meant) for raster in rasters):
            return InputError(f"{problem}. {slip}: {meant[0]:.4f}, {meant[1]:.4f} is on it.")
    middle = "{:.4f}, {:.4f}".format(*_middle(rasters[0]))
    return InputError(f"{problem}, which lies around {middle}. {tiles_advice(latitude, longitude, reach_m)}")
