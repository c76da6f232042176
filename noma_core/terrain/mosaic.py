"""From open elevation files, in any projections, to one grid in metres around a site."""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import InputError
from noma_core.terrain.model import bilinear, to_degrees, to_metres

if TYPE_CHECKING:
    from noma_core.terrain.rasters import Raster

_MOST_STEPS = 1_000
"""Along the longer side: 20 m apart for the usual reach."""
_COARSEST_M = 20.0
_POINTS_A_PIXEL = 4
"""A finer grid than this adds nothing to what the file knows."""
_CONTROL_POINTS = 65
"""Positions are projected exactly at this many points a side, and interpolated between, to centimetres."""
_STRIP_ROWS = 16
_MAX_PIXELS = 500_000_000
"""Around the site, in all files together. It bounds the time that a small, well compressed file can take."""
_LOCAL_DEGREES = 5


class Grid(NamedTuple):
    latitude: float
    longitude: float
    spacing_m: float
    east_m: Array
    north_m: Array


class _Seam(NamedTuple):
    """The grid points within half a pixel of a file's edge, by flat index."""

    points: Array
    weights: Array
    heights_m: Array


def grid_around(rasters: list["Raster"], latitude: float, longitude: float, reach_m: float) -> Grid:
    """A grid with a point on the origin, as far as ``reach_m`` or the files go."""
    boxes = np.clip([_box_m(raster, latitude, longitude) for raster in rasters], -reach_m, reach_m)
    wests, easts, souths, norths = boxes.T
    has_area = (wests < easts) & (souths < norths)
    west, east = wests[has_area].min(initial=0), easts[has_area].max(initial=0)
    south, north = souths[has_area].min(initial=0), norths[has_area].max(initial=0)
    useful_m = min(_COARSEST_M, *(raster.pixel_m / _POINTS_A_PIXEL for raster in rasters))
    spacing_m = math.ceil(4 * max(useful_m, (east - west) / _MOST_STEPS, (north - south) / _MOST_STEPS)) / 4

    def axis(low: float, high: float) -> Array:
        first = math.floor(low / spacing_m)
        return spacing_m * np.arange(first, max(math.ceil(high / spacing_m), first + 1) + 1)

    return Grid(latitude, longitude, spacing_m, axis(west, east), axis(south, north))


def _box_m(raster: "Raster", latitude: float, longitude: float) -> tuple[float, float, float, float]:
    """West, east, south and north of a file; without bounds if it reaches too far for a flat map."""
    shares = np.linspace(0, 1, 17)
    latitudes, longitudes = raster.to_degrees(*np.meshgrid(raster.columns * shares, raster.rows * shares))
    turned = (longitudes - longitude + 180) % 360 - 180
    if not np.all((np.abs(latitudes - latitude) < _LOCAL_DEGREES) & (np.abs(turned) < _LOCAL_DEGREES)):
        return -np.inf, np.inf, -np.inf, np.inf
    east_m, north_m = to_metres(np.clip(latitudes, -90, 90), longitudes, latitude, longitude)
    return east_m.min(), east_m.max(), north_m.min(), north_m.max()


def heights_on(grid: Grid, rasters: list["Raster"]) -> tuple[Array, Array, list["Raster"]]:
    """The heights on the grid, where no file covers it, and the files that do.

    Where files overlap, the finest that has a height gives it. Between the outermost pixels of two tiles,
    each counts by its nearness, which interpolates across the seam.
    """
    shape = len(grid.north_m), len(grid.east_m)
    heights = np.full(shape, np.nan, np.float32)
    seams: list[_Seam] = []
    covered = np.zeros(shape, bool)
    control_east = np.linspace(grid.east_m[0], grid.east_m[-1], _CONTROL_POINTS)
    control_north = np.linspace(grid.north_m[0], grid.north_m[-1], _CONTROL_POINTS)
    control_places = to_degrees(control_east, control_north[:, None], grid.latitude, grid.longitude)
    across, up = (np.linspace(0, _CONTROL_POINTS - 1, count) for count in (shape[1], shape[0]))

    used, pixels_read = [], 0
    for raster in sorted(rasters, key=lambda raster: raster.pixel_m):
        control_pixels = raster.to_pixels(*control_places)
        window = raster.window_around(*control_pixels)
        if window is None:
            continue
        pixels_read += window.width * window.height
        if pixels_read > _MAX_PIXELS:
            raise InputError(f"{raster.name} has too many pixels around the site: save it at 2 m or coarser.")
        patch = raster.read(window)
        used.append(raster)
        for first in range(0, shape[0], _STRIP_ROWS):
            strip = slice(first, first + _STRIP_ROWS)
            among_controls = np.broadcast_arrays(across, up[strip, None])
            column, row = (bilinear(pixels, *among_controls) for pixels in control_pixels)
            found = bilinear(patch.heights_m, *patch.position(column, row))
            column_weight, row_weight = _edge_weight(column, raster.columns), _edge_weight(row, raster.rows)
            weight = column_weight * row_weight
            covered[strip] |= (column_weight >= 0.5) & (row_weight >= 0.5)
            np.copyto(heights[strip], found, where=(weight == 1) & np.isnan(heights[strip]))
            at_edge = (weight > 0) & (weight < 1)
            seams.append(_Seam(first * shape[1] + np.flatnonzero(at_edge), weight[at_edge], found[at_edge]))
    if seams:
        _join(seams, heights.ravel(), covered.ravel())
    return heights, ~covered, used


def _join(seams: list[_Seam], heights: Array, covered: Array) -> None:
    """Give each point that lies on a file's edge, and inside no other, the weighted mean of its heights."""
    points, weights, found = (np.concatenate(parts) for parts in zip(*seams, strict=True))
    points, group = np.unique(points, return_inverse=True)
    means = np.bincount(group, weights * found) / np.bincount(group, weights)
    is_open = covered[points] & np.isnan(heights[points])
    heights[points[is_open]] = means[is_open]


def _edge_weight(position: Array, pixels: int) -> Array:
    """1 between the centres of the outermost pixels, a half on the file's edge, 0 half a pixel beyond."""
    return np.clip(np.minimum(position, pixels - position) + 0.5, 0, 1)
