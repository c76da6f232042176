"""A shaded relief map with contours, as a picture that the Plan page lays under its nodes."""

import base64
import io
import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PIL import Image
from scipy import ndimage

from noma_core.arrays import Array
from noma_core.scenario import Scenario
from noma_core.terrain.model import Extent, Terrain

_PIXELS = 1200
_MOST_CONTOURS = 16
_HEIGHT_COLOURS = np.array([[214, 226, 203], [236, 234, 207], [226, 208, 180], [245, 240, 234]])
"""From the lowest ground to the highest. They are pale, so that links and coverage stand out."""
_CONTOUR_COLOUR, _UNKNOWN_COLOUR = np.array([122, 98, 70]), np.array([176, 180, 188])
_SUNLIGHT = np.array([-0.5, 0.5, math.sqrt(0.5)])
"""East, north and up towards the sun: high in the north-west, as map readers expect."""


class Relief(NamedTuple):
    image: str
    """A data URL."""
    extent: Extent
    contour_step_m: float
    has_unknown_ground: bool


def relief_around(scenario: Scenario, land: Terrain) -> Relief:
    """The ground nodes with room for the drone. The edges are whole kilometres, so a small move reuses it."""
    nodes = scenario.nodes
    places = np.array([node[:2] for node in (nodes.fc, nodes.edge, nodes.center)])
    low, high = places.min(axis=0), places.max(axis=0)
    middle, half = (low + high) / 2, 0.75 * (high - low).max() + 2200
    west, south = np.floor((middle - half) / 1000) * 1000
    east, north = np.ceil((middle + half) / 1000) * 1000
    whole = land.extent
    part = Extent(
        max(west, whole.west_m), min(east, whole.east_m), max(south, whole.south_m), min(north, whole.north_m)
    )
    overlaps = part.west_m < part.east_m and part.south_m < part.north_m
    return _relief(land, Extent(*map(float, part)) if overlaps else whole)


@lru_cache(maxsize=4)
def _relief(land: Terrain, extent: Extent) -> Relief:
    west, east, south, north = extent
    pixel_m = max(east - west, north - south) / _PIXELS
    east_m = _pixel_centres(west, east, pixel_m)
    north_m = _pixel_centres(south, north, pixel_m)
    heights = land.height(east_m, north_m[:, None])
    unknown = np.isnan(heights)
    heights = np.where(unknown, 0.0 if unknown.all() else np.nanmin(heights), heights)
    # Bilinear heights have creases along the grid's lines, which shading would show.
    heights = ndimage.gaussian_filter(heights, min(0.5 * land.spacing_m / pixel_m, 10))
    rise_north, rise_east = np.gradient(heights, pixel_m)

    step_m = _round_step(max(np.ptp(heights), 1) / _MOST_CONTOURS)
    colours = _tinted(heights) * _lighting(rise_east, rise_north)[..., None]
    ink = _contours(heights, np.hypot(rise_east, rise_north) * pixel_m, step_m)[..., None]
    colours += ink * (_CONTOUR_COLOUR - colours)
    colours[ndimage.binary_dilation(unknown, iterations=2)] = _UNKNOWN_COLOUR

    picture = io.BytesIO()
    Image.fromarray(colours.clip(0, 255).astype(np.uint8)[::-1]).save(picture, "JPEG", quality=72)
    image = f"data:image/jpeg;base64,{base64.b64encode(picture.getvalue()).decode()}"
    return Relief(image, extent, step_m, bool(unknown.any()))


def _pixel_centres(start_m: float, end_m: float, pixel_m: float) -> Array:
    edges = np.linspace(start_m, end_m, max(round((end_m - start_m) / pixel_m), 2) + 1)
    return (edges[:-1] + edges[1:]) / 2


def _round_step(least: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least))
    return next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= least)


def _tinted(heights: Array) -> Array:
    stops = np.linspace(heights.min(), heights.max() + 1, len(_HEIGHT_COLOURS))
    return np.stack([np.interp(heights, stops, channel) for channel in _HEIGHT_COLOURS.T], axis=-1)


def _lighting(rise_east: Array, rise_north: Array) -> Array:
    """A factor on the colour: 1 on level ground, and less on slopes that face away from the sun."""
    sun_east, sun_north, sun_up = _SUNLIGHT
    lit = (sun_up - rise_east * sun_east - rise_north * sun_north) / np.sqrt(1 + rise_east**2 + rise_north**2)
    return np.clip(1 + 0.62 * (lit - sun_up), 0.55, 1.1)


def _contours(heights: Array, rise_a_pixel: Array, step_m: float) -> Array:
    """How much ink each pixel has, from its distance to the nearest contour. Level ground has none."""
    off_m = np.abs(heights - step_m * np.round(heights / step_m))
    pixels_away = (off_m + 1e-3) / np.maximum(rise_a_pixel, 1e-9)
    return 0.5 * np.clip(1.1 - pixels_away, 0, 1)


def key_text(relief: Relief) -> str:
    contours = f"Contours every {relief.contour_step_m:g}\u00a0m"
    return f"{contours}; grey is unknown" if relief.has_unknown_ground else contours
