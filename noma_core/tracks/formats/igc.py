"""IGC, the format of gliders' flight recorders."""

import re

import numpy as np

from noma_core.errors import InputError
from noma_core.tracks.columns.clocks import DAY_S, from_hhmmss, unwrap
from noma_core.tracks.formats.fields import from_fields
from noma_core.tracks.log import SEA, Findings, Heights, Log
from noma_core.tracks.model import MAX_POINTS, too_many_points
from noma_core.tracks.options import Options

_FIX = re.compile(
    r"^B(\d{6})(\d\d)(\d{5})([NS])(\d{3})(\d{5})([EW])([AV])([-\d]\d{4})([-\d]\d{4})", re.MULTILINE | re.ASCII
)


def recognises(head: str) -> bool:
    return bool(re.search(r"(?m)^HFDTE", head) or _FIX.search(head))


def read(text: str, options: Options, found: Findings) -> Log:
    records = _FIX.findall(text)
    if not records:
        raise InputError("The IGC file has no fixes (B records).")
    if len(records) > MAX_POINTS:
        raise too_many_points()
    last = text.rstrip().rpartition("\n")[2]
    if last.startswith("B") and not _FIX.match(last):
        found.cut_off()
    clock, lat, lat_minutes, north, lon, lon_minutes, east, validity, pressure, gnss = np.array(records).T
    position = {
        "latitude": (lat.astype(float) + lat_minutes.astype(float) / 60_000) * np.where(north == "N", 1, -1),
        "longitude": (lon.astype(float) + lon_minutes.astype(float) / 60_000) * np.where(east == "E", 1, -1),
    }
    altitudes = {"GNSS altitude [m]": gnss, "pressure altitude [m]": pressure}
    heights = {name: Heights(cells.astype(float), SEA) for name, cells in altitudes.items()}
    time = unwrap(from_hhmmss(clock.astype(float)), DAY_S, found)
    return from_fields(position, heights, time, options, found, fixed=validity == "A")
