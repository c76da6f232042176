"""Areas of ground, in metres east and north: rings on flat ground, and any shape on terrain."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Array

Outline = tuple[tuple[float, float], ...]
"""Points of which the last repeats the first."""
_CIRCLE = np.exp(2j * np.pi * (np.arange(181) % 180) / 180)


class Polygon(NamedTuple):
    """One patch. Its ``outer`` outline runs anticlockwise and its ``holes`` clockwise, as KML wants them."""

    outer: Outline
    holes: tuple[Outline, ...]


@dataclass(frozen=True)
class Coverage:
    """The ground on which one edge user at a time is served.

    On flat ground only that user's distance from one point matters, so it is a disc, or rarely a ring.

    Attributes:
        around: The point under the drone, or the mast's, in metres east and north.
        rings: Pairs of inner and outer radius in metres; none if nowhere is covered. On terrain, one pair:
            the distances of the nearest and the farthest covered place.
        polygons: The patches, each with an ``outer`` outline and ``holes``, as points east and north.
        area_km2: The covered area.
        reach_m: The distance of the farthest covered place, or 0.
    """

    around: tuple[float, float]
    rings: tuple[tuple[float, float], ...]

    @property
    def area_km2(self) -> float:
        return float(np.pi * sum(outer**2 - inner**2 for inner, outer in self.rings) / 1e6)

    @property
    def reach_m(self) -> float:
        return self.rings[-1][1] if self.rings else 0.0

    @property
    def polygons(self) -> tuple[Polygon, ...]:
        def circle(offsets: Array) -> Outline:
            return _outline(np.column_stack([offsets.real, offsets.imag]) + self.around)

        return tuple(
            Polygon(circle(outer * _CIRCLE), (circle(inner * _CIRCLE.conj()),) if inner else ())
            for inner, outer in self.rings
        )


@dataclass(frozen=True)
class TerrainCoverage(Coverage):
    """A coverage of any shape."""

    patches: tuple[Polygon, ...] = field(repr=False)

    @property
    def polygons(self) -> tuple[Polygon, ...]:
        return self.patches

    @property
    def area_km2(self) -> float:
        outlines = [outline for patch in self.patches for outline in (patch.outer, *patch.holes)]
        return sum(map(_signed_area_m2, outlines)) / 1e6


def where_positive(around: tuple[float, float], east: Array, north: Array, margin: Array) -> TerrainCoverage:
    """Where ``margin``, of shape ``(north, east)``, is above 0. ``around`` is one of the grid's points."""
    from contourpy import contour_generator

    filled: Any = contour_generator(east, north, margin, fill_type="OuterOffset").filled(0, np.inf)
    points, offsets = filled
    if not points:
        return TerrainCoverage(around, (), ())
    patches = []
    for patch, starts in zip(points, offsets, strict=True):
        outer, *holes = map(_outline, np.split(patch, starts[1:-1]))
        patches.append(Polygon(outer, tuple(holes)))
    distances = np.linalg.norm(np.vstack(points) - around, axis=1)
    covers_middle = (margin[np.ix_(north == around[1], east == around[0])] > 0).any()
    nearest = 0.0 if covers_middle else float(distances.min())
    return TerrainCoverage(around, ((nearest, float(distances.max())),), tuple(patches))


def _outline(points: Array) -> Outline:
    return tuple(map(tuple, points.tolist()))


def _signed_area_m2(outline: Outline) -> float:
    """By the shoelace formula, which makes a clockwise outline negative."""
    east, north = np.transpose(outline)
    return float(east[:-1] @ north[1:] - east[1:] @ north[:-1]) / 2
