"""The one-degree tiles in which elevation is published: their names, and which a place needs."""

import math
import re

import numpy as np

from noma_core.scenario.sections import AXES
from noma_core.terrain.model import to_degrees

REACH_M = AXES["x"].high
"""How far from the origin a scenario's nodes can be, east, west, north or south."""
WHERE_TO_GET = (
    "SRTM tiles are free from NASA Earthdata (search.earthdata.nasa.gov, product SRTMGL1) between 56° south "
    "and 60° north, and Copernicus GLO-30 from OpenTopography (portal.opentopography.org) for all land."
)
# N44W072 as SRTM and ASTER write it, n44_w072 as the USGS does, and N44_00_W072_00 as Copernicus does.
_TILE_IN_NAME = re.compile(r"(?<![a-z])([NS])(\d{2,3})(?:_00)?_?([EW])(\d{3})(?!\d)", re.IGNORECASE)


def tile_name(latitude: float, longitude: float) -> str:
    """The tile that holds a place, named by its south-west corner.

    Example:
        >>> tile_name(44.08, -71.28)
        'N44W072'
    """
    south = min(math.floor(latitude), 89)
    west = (math.floor(longitude) + 180) % 360 - 180
    north_or_south = "N" if south >= 0 else "S"
    east_or_west = "E" if west >= 0 else "W"
    return f"{north_or_south}{abs(south):02d}{east_or_west}{abs(west):03d}"


def tiles_needed(latitude: float, longitude: float, reach_m: float = REACH_M) -> list[str]:
    """The tiles within ``reach_m`` east, west, north and south of a place, its own first."""
    offsets = np.linspace(-reach_m, reach_m, 21)
    latitudes, longitudes = to_degrees(offsets, offsets[:, None], latitude, longitude)
    around = sorted(set(map(tile_name, latitudes.ravel(), longitudes.ravel())))
    return list(dict.fromkeys([tile_name(latitude, longitude), *around]))


def tiles_advice(latitude: float, longitude: float, reach_m: float = REACH_M) -> str:
    """Sentences that name the tiles for a place, and say where to get them."""
    own, *neighbours = tiles_needed(latitude, longitude, reach_m)
    sentence = f"{latitude:.4f}, {longitude:.4f} is on the tile {own}"
    if neighbours:
        sentence += f", and the ground within {reach_m / 1000:g} km also on {', '.join(neighbours)}"
    return f"{sentence}. {WHERE_TO_GET}"


def corner_in_name(file_name: str) -> tuple[int, int] | None:
    """The latitude and longitude in a file's name, such as ``N44W072.SRTMGL1.hgt.zip``, if it has them."""
    found = _TILE_IN_NAME.search(file_name)
    if not found:
        return None
    north_or_south, latitude, east_or_west, longitude = found.groups()
    return (
        int(latitude) if north_or_south.upper() == "N" else -int(latitude),
        int(longitude) if east_or_west.upper() == "E" else -int(longitude),
    )
