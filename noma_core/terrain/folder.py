"""Picks the files for a place from a folder of elevation tiles."""

import os
import tempfile
from functools import lru_cache
from pathlib import Path

import numpy as np

from noma_core.errors import InputError, shown
from noma_core.terrain.model import to_degrees
from noma_core.terrain.sources import GRID_SUFFIXES, MAX_FILES, grid_files
from noma_core.terrain.tiles import REACH_M, corner_in_name, tile_name, tiles_needed

_SUFFIXES = (*GRID_SUFFIXES, ".zip", *(f"{suffix}.gz" for suffix in GRID_SUFFIXES))
Box = tuple[float, float, float, float]
"""South, north, west and east, in degrees."""


def files_for_place(
    folder: str | os.PathLike[str], latitude: float, longitude: float, reach_m: float = REACH_M
) -> list[Path]:
    """The files in ``folder`` with ground within ``reach_m`` of a place; none if the place itself has none.

    A file with a tile's name in its own, such as ``N44W072.hgt.zip``, is judged by that and never opened, so
    a folder of the whole world costs one listing. Any other is opened once, and its bounds are remembered.
    Files that cannot be read are passed over.

    Raises:
        InputError: The folder cannot be listed.
    """
    try:
        names = [name for name in os.listdir(folder) if name.lower().endswith(_SUFFIXES) and name[0] != "."]
    except OSError as error:
        raise InputError(f"Cannot list the terrain folder {shown(str(folder))}: {error.strerror}.") from None
    tiles = tiles_needed(latitude, longitude, reach_m)
    offsets = np.array([-reach_m, 0, reach_m])
    window = _box(*to_degrees(offsets, offsets[:, None], latitude, longitude), longitude)
    own, around = [], []
    for name in sorted(names):
        if corner := _south_west_corner(name):
            tile = tile_name(*corner)
            holds_place, is_near = tile == tiles[0], tile in tiles
        else:
            boxes = _boxes_of(Path(folder, name))
            holds_place = any(_overlap(box, (latitude, latitude, longitude, longitude)) for box in boxes)
            is_near = any(_overlap(box, window) for box in boxes)
        if holds_place:
            own.append(Path(folder, name))
        elif is_near:
            around.append(Path(folder, name))
    return [*own, *around][:MAX_FILES] if own else []


def _south_west_corner(name: str) -> tuple[int, int] | None:
    corner = corner_in_name(name)
    if corner and name.upper().startswith("USGS_"):  # its 3DEP tiles are named by the north-west corner
        return corner[0] - 1, corner[1]
    return corner


def _boxes_of(path: Path) -> list[Box]:
    try:
        status = path.stat()
        return _read_boxes(path, status.st_mtime_ns, status.st_size)
    except OSError:
        return []


@lru_cache(maxsize=65_536)
def _read_boxes(path: Path, _modified_ns: int, _size: int) -> list[Box]:
    """The bounds of each grid in a file. Its time and size are there to make a changed file a new entry."""
    from noma_core.terrain.rasters import opened

    boxes = []
    shares = np.linspace(0, 1, 9)
    try:
        with tempfile.TemporaryDirectory(prefix="noma-terrain-") as folder:
            for file in grid_files(path, Path(folder)):
                with opened(file, height_unit="m", epsg=None) as raster:
                    places = raster.to_degrees(*np.meshgrid(raster.columns * shares, raster.rows * shares))
                    boxes.append(_box(*places, raster.middle[1]))
    except InputError:
        return []
    return boxes


def _box(latitudes: np.ndarray, longitudes: np.ndarray, middle_longitude: float) -> Box:
    """The bounds of some places. West and east stay in order across 180°."""
    unwrapped = longitudes - 360 * np.round((longitudes - middle_longitude) / 360)
    return latitudes.min(), latitudes.max(), unwrapped.min(), unwrapped.max()


def _overlap(one: Box, other: Box) -> bool:
    (south, north, west, east), (other_south, other_north, other_west, other_east) = one, other
    in_longitude = any(west <= other_east + turn and other_west + turn <= east for turn in (-360, 0, 360))
    return in_longitude and south <= other_north and other_south <= north
