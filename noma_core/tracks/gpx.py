"""Stream the points of a GPX 1.0 or 1.1 file into a table."""

import re
from itertools import islice
from typing import Any
from xml.sax import SAXException, SAXParseException
from xml.sax.handler import ContentHandler

from defusedxml import DefusedXmlException
from defusedxml.sax import make_parser

from noma_core.errors import InputError, shown
from noma_core.tracks.model import MAX_POINTS, MAX_TRACKS, Findings, counted, one_line, too_many_points
from noma_core.tracks.options import choose_track
from noma_core.tracks.table import Table

_COLUMNS = ("latitude", "longitude", "elevation [m]", "time")
_POINT_TAG = re.compile(r"<(?:\w{1,20}:)?(?:trkpt|rtept|wpt)[\s/>]")
_NO_ENTITIES = "The file declares XML entities or defaults, which are refused; remove its DOCTYPE."
_MAX_DEPTH = 100


class _Path:
    def __init__(self, name: str) -> None:
        self.name = name
        self.rows: list[str] = []
        self.segments = 0


class _Collector(ContentHandler):
    """Keeps one tab-separated row for each point, and no tree."""

    def __init__(self) -> None:
        super().__init__()
        self.paths: list[_Path] = []
        self.waypoints = _Path("waypoints")
        self._open: list[str] = []
        self._point: dict[str, str] = {}
        self._text: list[str] | None = None

    def startElement(self, name: str, attrs: Any) -> None:
        tag = name.rpartition(":")[2]
        depth = len(self._open)
        if depth == 0 and tag != "gpx":
            raise InputError(f"The file is XML of the kind {shown(tag)}, not GPX; convert it to GPX or CSV.")
        if depth > _MAX_DEPTH:
            raise InputError(f"The GPX file nests its elements more than {_MAX_DEPTH} deep.")
        self._open.append(tag)
        if tag in ("ele", "time", "name"):
            self._text = []
        elif tag in ("trkpt", "rtept", "wpt"):
            self._point = {"lat": attrs.get("lat", ""), "lon": attrs.get("lon", "")}
        elif tag in ("trk", "rte") and depth == 1:
            if len(self.paths) == MAX_TRACKS:
                raise InputError(f"The file has more than {MAX_TRACKS:,} tracks; export the one you need.")
            self.paths.append(_Path(f"{'track' if tag == 'trk' else 'route'} {len(self.paths) + 1}"))
        elif tag == "trkseg" and self.paths:
            self.paths[-1].segments += 1

    def characters(self, content: str) -> None:
        if self._text is not None:
            self._text.append(content)

    def endElement(self, name: str) -> None:
        tag = self._open.pop()
        if self._text is not None:
            text, self._text = "".join(self._text), None
            if tag == "name" and self._open[1:] in (["trk"], ["rte"]):
                self.paths[-1].name = one_line(text.strip()) or self.paths[-1].name
            elif self._open and self._open[-1] in ("trkpt", "rtept", "wpt"):
                self._point[tag] = text
        elif tag == "wpt":
            self.waypoints.rows.append(self._row())
        elif tag in ("trkpt", "rtept") and self.paths:
            self.paths[-1].rows.append(self._row())

    def _row(self) -> str:
        cells = [self._point.get(key, "").strip() for key in ("lat", "lon", "ele", "time")]
        return "\t".join([cell.replace("\t", " ") for cell in cells]).replace('"', "")


def read_gpx(text: str, wanted: str | int | None, found: Findings) -> Table:
    """The chosen track or route; the waypoints if the file has neither."""
    if next(islice(_POINT_TAG.finditer(text), MAX_POINTS, None), None):
        raise too_many_points()
    # Default attributes multiply text much as entities do, and defusedxml lets them pass.
    if "<!ATTLIST" in text:
        raise InputError(_NO_ENTITIES)
    collector = _Collector()
    parser = make_parser()
    parser.setContentHandler(collector)
    try:
        parser.feed(text)
    except DefusedXmlException:
        raise InputError(_NO_ENTITIES) from None
    except SAXParseException as error:
        line = error.getLineNumber()
        raise InputError(f"The XML is damaged on line {line}: {error.getMessage()}.") from None
    try:
        parser.close()
    except SAXException:
        found.note("The file stops before its end; the points up to there are used.")

    found.columns = list(_COLUMNS)
    paths = collector.paths
    if not any(path.rows for path in paths):
        if not collector.waypoints.rows:
            raise InputError("The GPX file has no track points, route points or waypoints.")
        paths = [collector.waypoints]
        found.note("The file has no track or route, so its waypoints are joined in order.")
    elif collector.waypoints.rows:
        found.note(f"Ignored {counted(len(collector.waypoints.rows), 'waypoint')} outside the tracks.")
    path = paths[choose_track([p.name for p in paths], [len(p.rows) for p in paths], wanted, found)]
    if path.segments > 1:
        found.note(f"The track's {path.segments} segments are joined by straight lines.")
    return Table(list(_COLUMNS), path.rows, "\t")
