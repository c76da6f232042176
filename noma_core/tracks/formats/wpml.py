"""DJI's missions (WPML): the ``waylines.wpml`` or ``template.kml`` of a KMZ, with a folder for each route."""

import re
from dataclasses import replace

from noma_core.errors import InputError
from noma_core.tracks.columns.cells import to_numbers
from noma_core.tracks.formats.fields import from_corners
from noma_core.tracks.formats.markup import Elements
from noma_core.tracks.log import GROUND, SEA, Findings, Log
from noma_core.tracks.options import Options, choose_track

_SETTINGS = ("executeHeightMode", "heightMode", "finishAction", "autoFlightSpeed")


class _Wpml(Elements):
    namespaces = re.compile(r"/wpmz/|^wpml$")

    def __init__(self) -> None:
        super().__init__()
        self.routes: list[tuple[list[list[float]], dict[str, str]]] = []
        self._corners: list[list[float]] = []
        self._latest: dict[str, str] = {}  # The text that each tag had last.
        self._wait = 0.0

    def closed(self, tag: str, text: str) -> None:
        latest = self._latest
        latest[tag] = text
        if tag == "hoverTime":
            self._wait += max(0.0, to_numbers([text], False)[0])
        elif tag == "Placemark" and latest.pop("Point", None) is not None:
            longitude, latitude, *_ = [*latest.get("coordinates", "").split(","), ""]
            own_height = latest.pop("height", "")
            planned = latest.get("globalHeight", "") if latest.get("useGlobalHeight") == "1" else own_height
            cells = [latitude, longitude, latest.pop("executeHeight", planned)]
            self._corners.append([*to_numbers(cells, False), self._wait])
            self._wait = 0.0
        elif tag == "Folder" and self._corners:
            self.routes.append((self._corners, {name: latest.get(name, "") for name in _SETTINGS}))
            self._corners = []


def recognises(text: str) -> bool:
    return "xmlns:wpml=" in text and ("<wpml:index>" in text or "<wpml:missionConfig>" in text)


def read(text: str, options: Options, found: Findings) -> Log:
    wpml = _Wpml()
    if wpml.read(text, found) is not None or not wpml.routes:
        raise InputError("The DJI mission is cut off or lists no waypoints; use the whole KMZ of the route.")
    names = [f"route {i + 1}" for i in range(len(wpml.routes))]
    sizes = [len(corners) for corners, _ in wpml.routes]
    corners, settings = wpml.routes[choose_track(names, sizes, options.track, found)]
    mode = settings["executeHeightMode"] or settings["heightMode"]
    if mode in ("realTimeFollowSurface", "aboveGroundLevel"):
        found.note("Heights above the terrain are flown over flat ground.")
    if (finish := settings["finishAction"]) == "gotoFirstWaypoint":
        corners.append([*corners[0][:3], 0.0])
    elif finish == "autoLand" and mode == "relativeToStartPoint":
        corners.append([*corners[-1][:2], 0.0, 0.0])
    elif finish in ("goHome", "autoLand"):
        found.warn(f"The closing action {finish} is not flown, as the route does not give the home point.")
    log = from_corners(corners, SEA if mode in ("WGS84", "EGM96") else GROUND, options, found)
    (speed,) = to_numbers([settings["autoFlightSpeed"]], False).tolist()
    return replace(log, planned_speed=speed if speed > 0 else None)
