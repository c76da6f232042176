"""KML: lines and ``gx:Track``, and a series of single points."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from noma_core.errors import InputError
from noma_core.tracks.columns.cells import to_numbers
from noma_core.tracks.columns.times import seconds_of
from noma_core.tracks.formats.fields import from_fields
from noma_core.tracks.formats.markup import Elements
from noma_core.tracks.log import GROUND, SEA, Findings, Heights, Log
from noma_core.tracks.model import MAX_POINTS, Floats, one_line, too_many_points
from noma_core.tracks.options import OFF, Options, choose_track

_DATUMS = {"absolute": SEA, "relativeToGround": GROUND, "relativeToSeaFloor": GROUND}
_GEOMETRIES = ("LineString", "Track", "MultiTrack", "Point")
# A line without times and with fewer points than this was drawn, not recorded.
_DRAWN_POINTS = 200


@dataclass
class _Path:
    name: str = ""
    points: list[str] = field(default_factory=list)
    times: list[str] = field(default_factory=list)
    span: list[str] = field(default_factory=list)
    mode: str = ""


class _Kml(Elements):
    namespaces = re.compile(r"opengis\.net/kml|google\.com/kml|^gx$")
    skipped = ("ExtendedData", "LookAt", "Camera", "Model", "Polygon", "Tour")

    def __init__(self) -> None:
        super().__init__()
        self.paths: list[_Path] = []
        self.pins = _Path("points")
        self._count = 0
        self._parts: dict[str, _Path] = {}

    def _part(self, kind: str) -> _Path:
        """What the placemark holds of one geometry, or under "Placemark" what it says of all."""
        return self._parts.setdefault("Track" if kind == "MultiTrack" else kind, _Path())

    def opened(self, tag: str, attributes: Any) -> None:
        if tag == "Placemark":
            self._parts = {}

    def closed(self, tag: str, text: str) -> None:
        parent = self.parents[-1] if self.parents else ""
        if tag in ("coordinates", "coord") and parent in _GEOMETRIES:
            self.add_points(tag, parent, text)
        elif tag == "altitudeMode" and parent in _GEOMETRIES:
            self._part(parent).mode = text
        elif tag == "when":
            self._part(parent if parent == "Track" else "Placemark").times.append(text)
        elif tag in ("begin", "end"):
            self._part("Placemark").span.append(text)
        elif tag == "name" and parent == "Placemark":
            self._part(parent).name = one_line(text)
        elif tag == "Placemark":
            self.finish()

    def add_points(self, tag: str, geometry: str, text: str) -> None:
        separator = "," if tag == "coord" else " "  # A gx:coord is one point, with spaces for commas.
        points = separator.join(text.split()).replace(" ,", ",").replace(", ", ",").split()
        self._count += len(points)
        if self._count > MAX_POINTS:
            raise too_many_points()
        self._part(geometry).points += points

    def finish(self, whole: bool = True) -> None:
        mark, pin = self._part("Placemark"), self._part("Point")
        path = self._part("Track") if self._part("Track").points else self._part("LineString")
        if path.points:
            name = mark.name or f"line {len(self.paths) + 1}"
            self.paths.append(replace(path, name=name, span=mark.span if whole else []))
        elif pin.points:
            self.pins.points.append(pin.points[0])
            self.pins.times.append((mark.times or mark.span or [""])[0])
            self.pins.mode = pin.mode
        self._parts = {}


def read(text: str, options: Options, found: Findings) -> Log:
    kml = _Kml()
    if (rest := kml.read(text, found)) is not None:
        if kml.parents[-2:] == ["LineString", "coordinates"]:
            kml.add_points("coordinates", "LineString", " ".join(rest.split()[:-1]))
        kml.finish(whole=False)
    paths = kml.paths
    # Beside a line, points are a track only if they have times; otherwise they mark its start and end.
    if len(kml.pins.points) > 1 and (not paths or sum(map(bool, kml.pins.times)) > 2):
        paths = [*paths, kml.pins]
    if not paths:
        raise InputError("The KML file has no line, track or series of points.")
    sizes = [len(path.points) for path in paths]
    timed = [i for i, path in enumerate(paths) if any(path.times) and 2 * sizes[i] >= max(sizes)]
    default = timed[0] if len(timed) == 1 else None
    path = paths[choose_track([p.name for p in paths], sizes, options.track, found, default)]

    cells = zip(*([*point.split(","), "", ""][:3] for point in path.points), strict=True)
    longitude, latitude, altitude = (to_numbers(list(column), decimal_comma=False) for column in cells)
    lifted = path.mode in _DATUMS or np.nan_to_num(altitude).any()
    heights = {"altitude [m]": Heights(altitude, _DATUMS.get(path.mode))} if lifted else {}
    if lifted and options.height is None and path.mode.startswith("clampTo"):
        found.note("The line is clamped to the ground, which tells KML readers to ignore its altitudes.")
        options = replace(options, height=OFF)
    elif lifted and options.height is None and path.mode not in _DATUMS and not any(path.times):
        ways = {"the flight's heights": {"height": "altitude [m]"}, "the ground's": {"height": OFF}}
        found.doubt("The line has no altitudeMode, so its altitudes may be those of the ground.", ways)
    seconds = _seconds(path, options, found)
    log = from_fields({"latitude": latitude, "longitude": longitude}, heights, seconds, options, found)
    return replace(log, corners_only=not any(path.times) and len(path.points) < _DRAWN_POINTS)


def _seconds(path: _Path, options: Options, found: Findings) -> Floats | None:
    count = len(path.points)
    if any(path.times):
        return seconds_of((path.times + [""] * count)[:count], options, found)
    if len(path.span) != 2 or count < _DRAWN_POINTS or not all(":" in time for time in path.span):
        return None
    found.note("The line has only a start and an end time; its points are spread evenly between them.")
    begin, end = np.sort(seconds_of(path.span, options, found))
    return np.linspace(begin, end, count)
