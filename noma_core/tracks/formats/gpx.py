"""GPX 1.0 and 1.1: tracks and routes, or the waypoints if there are neither."""

import re
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np

from noma_core.errors import InputError
from noma_core.tracks.columns.cells import to_angles, to_numbers, uses_decimal_comma
from noma_core.tracks.columns.times import seconds_of
from noma_core.tracks.formats.fields import from_fields
from noma_core.tracks.formats.markup import Elements
from noma_core.tracks.log import SEA, Findings, Heights, Log
from noma_core.tracks.model import MAX_POINTS, counted, one_line, too_many_points
from noma_core.tracks.options import OFF, Options, choose_track

_POINTS = ("trkpt", "rtept", "wpt")
_FIELDS = ("lat", "lon", "ele", "time", "fix")
_POINT_TAG = re.compile(r"<(?:\w{1,20}:)?(?:trkpt|rtept|wpt)[\s/>]")


@dataclass
class _Path:
    name: str
    rows: list[tuple[str, ...]] = field(default_factory=list)
    segments: int = 0


class _Gpx(Elements):
    namespaces = re.compile(r"topografix\.com/GPX/1/[01]/?$")
    skipped = ("extensions", "metadata")

    def __init__(self) -> None:
        super().__init__()
        self.paths: list[_Path] = []
        self.waypoints = _Path("waypoints")
        self._point: dict[str, str] = {}

    def opened(self, tag: str, attributes: Any) -> None:
        if tag in _POINTS:
            self._point = {"lat": attributes.get("lat", ""), "lon": attributes.get("lon", "")}
        elif tag in ("trk", "rte") and len(self.parents) == 1:
            kind = "track" if tag == "trk" else "route"
            self.paths.append(_Path(f"{kind} {len(self.paths) + 1}"))
        elif tag == "trkseg" and self.paths:
            self.paths[-1].segments += 1

    def closed(self, tag: str, text: str) -> None:
        if tag in _FIELDS and self.parents[-1] in _POINTS:
            self._point[tag] = text
        elif tag == "name" and self.parents[1:] in (["trk"], ["rte"]):
            self.paths[-1].name = one_line(text) or self.paths[-1].name
        elif tag == "wpt" or (tag in _POINTS and self.paths):
            path = self.waypoints if tag == "wpt" else self.paths[-1]
            path.rows.append(tuple([self._point.get(key, "") for key in _FIELDS]))


def read(text: str, options: Options, found: Findings) -> Log:
    if next(islice(_POINT_TAG.finditer(text), MAX_POINTS, None), None):
        raise too_many_points()
    gpx = _Gpx()
    gpx.read(text, found)
    paths = gpx.paths
    if not any(path.rows for path in paths) and gpx.waypoints.rows:
        paths = [gpx.waypoints]
        found.note("The file has no track or route, so its waypoints are joined in order.")
    elif gpx.waypoints.rows:
        found.note(f"Ignored {counted(len(gpx.waypoints.rows), 'waypoint')} outside the tracks.")
    sizes = [len(path.rows) for path in paths]
    path = paths[choose_track([p.name for p in paths], sizes, options.track, found)] if paths else None
    if path is None or not path.rows:
        raise InputError("The GPX file has no track points, route points or waypoints.")
    if path.segments > 1:
        found.note(f"The track's {path.segments} segments are joined by straight lines.")
    latitude, longitude, elevation, times, fixes = map(list, zip(*path.rows, strict=True))
    metres = to_numbers(elevation, uses_decimal_comma(elevation[:100], default=False))
    return from_fields(
        {"latitude": to_angles(latitude), "longitude": to_angles(longitude)},
        {"elevation [m]": Heights(metres, SEA)},
        np.full(len(times), np.nan) if options.time == OFF else seconds_of(times, options, found),
        options,
        found,
        fixed=np.array([fix != "none" for fix in fixes]),
    )
