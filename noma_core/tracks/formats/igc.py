"""IGC, the format of gliders' flight recorders."""

import re

import numpy as np

from noma_core.errors import InputError
from noma_core.tracks.columns.clocks import DAY_S, unwrap
from noma_core.tracks.formats.fields import from_fields
from noma_core.tracks.log import SEA, Findings, Heights, Log
from noma_core.tracks.model import MAX_POINTS, too_many_points
from noma_core.tracks.options import Options

_FIX = re.compile(
    r"^B(\d\d)(\d\d)(\d\d)(\d\d)(\d{5})([NS])(\d{3})(\d{5})([EW])([AV])([-\d]\d{4})([-\d]\d{4})",
    re.MULTILINE | re.ASCII,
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
    cells = np.array(records).T
    hours, minutes, seconds, lat, lat_minutes, lon, lon_minutes, pressure, gnss = (
        cells[i].astype(float) for i in (0, 1, 2, 3, 4, 6, 7, 10, 11)
    )
    position = {
        "latitude": (lat + lat_minutes / 60_000) * np.where(cells[5] == "S", -1, 1),
        "longitude": (lon + lon_minutes / 60_000) * np.where(cells[8] == "W", -1, 1),
    }
    heights = {"GNSS altitude [m]": Heights(gnss, SEA), "pressure altitude [m]": Heights(pressure, SEA)}
    time = unwrap(hours * 3600 + minutes * 60 + seconds, DAY_S, found)
    return from_fields(position, heights, time, options, found, fixed=cells[9] == "A")
