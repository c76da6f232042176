"""Columns that say whether the receiver had a fix."""

import re

import numpy as np

from noma_core.tracks.columns.cells import to_numbers
from noma_core.tracks.columns.table import Table
from noma_core.tracks.model import Flags, Floats
from noma_core.tracks.options import OFF, Options, find

# These match a label's letters, without its case, spaces and punctuation.
_OWNER = r"(?:field|osd|gps|gnss|position|pos|is|has)*+"
_FIX = re.compile(
    _OWNER + r"(?:fix(?:type|status|mode|quality|valid|ok)?|valid(?:ity)?|statusstatus)"
    r"|(?:gps|gnss)(?:status|quality|qual|lock)"
)
_SATELLITES = re.compile(
    _OWNER + r"(?:n|num|numberof)?(?:sats?|satellites?|svs?)(?:used|visible|count|num)?|(?:osd)?gpsnum"
)
_NO_FIX = re.compile(r"no.?(?:fix|gps|soln|solution|lock|signal).*|none|no|n|v|void|invalid|false|f")
_FEWEST_SATELLITES = 3


def _letters(name: str) -> str:
    return re.sub(r"[(\[].*|[^a-z]", "", name.lower())


def flag_columns(table: Table, geographic: bool, options: Options) -> list[int]:
    """The columns that may flag a fix, the most telling first."""
    if options.fix is not None:
        return [] if options.fix == OFF else [find("column", options.fix, table.names)]
    names = [_letters(name) for name in table.names]
    if not geographic:
        return [i for i, name in enumerate(names) if name in ("xyvalid", "valid", "positionvalid")][:1]
    counts = [i for i, name in enumerate(names) if _SATELLITES.fullmatch(name)]
    flags = [i for i, name in enumerate(names) if _FIX.fullmatch(name)]
    # A bare "status" may be anything, except among a receiver's other figures or with its letters.
    autopilot = {"Lat", "Lng"} <= set(table.names)
    of_receiver = counts or autopilot or not {"hdop", "gms", "gwk", "timeus"}.isdisjoint(names)
    flags += [
        i
        for i, name in enumerate(names)
        if name in ("status", "quality") and (of_receiver or set(table.sample[i]) <= {"A", "V"})
    ]
    return flags[:3] + counts[:1]


def by_fix_type(types: Floats) -> Flags:
    """An autopilot's scale: 0 and 1 are no fix, 2 is a rough one without height, and 3 or more a full one."""
    return ~(types < (3 if (types >= 3).any() else 2))


def has_fix(name: str, cells: list[str]) -> Flags:
    """False where a cell says that there is no fix. An empty cell says nothing."""
    letters = _letters(name)
    kinds, kind_of_row = np.unique([cell.strip().lower()[:20] for cell in cells], return_inverse=True)
    values = to_numbers(kinds.tolist(), decimal_comma=True)
    full_fix = values >= 3 if letters.endswith(("status", "type")) else values == 3
    if _SATELLITES.fullmatch(letters):
        # A logger that does not count satellites writes zero throughout.
        good = ~(values < _FEWEST_SATELLITES) | ~(values >= _FEWEST_SATELLITES).any()
    elif letters.endswith("statusstatus") or (values < 0).any():
        good = ~(values < 0)  # ROS counts from -1.
    elif "qual" not in letters and full_fix.any():
        good = by_fix_type(values)
    else:
        good = values != 0  # NMEA's 1 is a plain fix.
    return (good & [not _NO_FIX.fullmatch(kind) for kind in kinds])[kind_of_row]
