"""NMEA 0183: the position sentences of any satellite system."""

import re
from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache, reduce
from operator import xor

import numpy as np

from noma_core.errors import InputError
from noma_core.tracks.columns.cells import to_numbers
from noma_core.tracks.columns.clocks import DAY_S, from_hhmmss, unwrap
from noma_core.tracks.formats.fields import from_fields
from noma_core.tracks.log import SEA, Findings, Heights, Log
from noma_core.tracks.model import MAX_POINTS, Floats, too_many_points
from noma_core.tracks.options import Options

_SENTENCE = re.compile(r"\$([A-Z]{2}(GGA|RMC|GLL|GNS),[^$*\n]{0,200}+)(?:\*([0-9A-Fa-f]{2}))?")
_LAYOUTS = {
    "GGA": ("time", "latitude", "ns", "longitude", "ew", "quality", "", "", "altitude"),
    "GNS": ("time", "latitude", "ns", "longitude", "ew", "mode", "", "", "altitude"),
    "RMC": ("time", "status", "latitude", "ns", "longitude", "ew", "", "", "date"),
    "GLL": ("latitude", "ns", "longitude", "ew", "time", "status"),
}


def recognises(head: str) -> bool:
    """A sentence at the start of a line, or after a logger's own time stamp."""
    return bool(re.search(r"(?m)^(?:\$G[A-Z]{4},|[^\n$]{0,40}+\$[A-Z]{2}(?:GGA|RMC|GLL|GNS),)", head))


def read(text: str, options: Options, found: Findings) -> Log:
    # A receiver tells of one moment in several sentences.
    moments: list[dict[str, str]] = []
    for fields in _sentences(text, found):
        if moments and _same_time(moments[-1].get("time", ""), fields.get("time", "")):
            moments[-1] = fields | moments[-1]
        elif len(moments) == MAX_POINTS:
            raise too_many_points()
        else:
            moments.append(fields)
    if not moments:
        raise InputError("The NMEA file has no whole position sentence (GGA, RMC, GLL or GNS).")

    def numbers(name: str) -> Floats:
        return to_numbers([moment.get(name, "") for moment in moments], decimal_comma=False)

    position = {}
    for name, side, negative in (("latitude", "ns", "S"), ("longitude", "ew", "W")):
        degrees, minutes = np.divmod(numbers(name), 100)
        position[name] = (degrees + minutes / 60) * [-1 if m.get(side) == negative else 1 for m in moments]
    fixed = np.array([_has_fix(moment) for moment in moments])
    of_day = from_hhmmss(numbers("time"))
    days = np.where(fixed, [_day(moment.get("date", "")) for moment in moments], np.nan)
    heights = {"altitude [m]": Heights(numbers("altitude"), SEA)}
    return from_fields(position, heights, _dated(of_day, days, found), options, found, fixed)


def _sentences(text: str, found: Findings) -> Iterator[dict[str, str]]:
    sentences = _SENTENCE.findall(text)
    sound = [bool(check) and int(check, 16) == reduce(xor, body.encode()) for body, _, check in sentences]
    # Some programs write no checksums, or edit sentences and leave them stale.
    checked = 2 * sum(sound) > len(sound)
    if not checked and any(check for _, _, check in sentences):
        found.note("Most checksums are wrong, so none is heeded.")
    if checked and not re.search(r"\*\w\w", text.rstrip().rpartition("\n")[2]):
        found.cut_off()
    for (body, kind, _), is_sound in zip(sentences, sound, strict=True):
        cells = body.split(",")[1:]
        if (checked and not is_sound) or len(cells) < len(_LAYOUTS[kind]):
            found.drop("damaged sentence", 1)
        else:
            yield {name: cell.strip() for name, cell in zip(_LAYOUTS[kind], cells, strict=False) if cell}


def _has_fix(fields: dict[str, str]) -> bool:
    return (
        fields.get("quality") != "0" and fields.get("status") != "V" and set(fields.get("mode", "")) != {"N"}
    )


def _same_time(first: str, second: str) -> bool:
    return first[:6] == second[:6] and first[7:].rstrip("0") == second[7:].rstrip("0")


@lru_cache(maxsize=16)
def _day(text: str) -> float:
    try:
        return datetime.strptime(text, "%d%m%y").toordinal()
    except ValueError:
        return np.nan


def _dated(of_day: Floats, days: Floats, found: Findings) -> Floats:
    """Seconds on one scale. A moment without a date takes that of the last one before it that has one."""
    running = unwrap(of_day.copy(), DAY_S, found)
    dated = np.flatnonzero(np.isfinite(days + of_day))
    if not dated.size:
        return running
    offsets = ((days - days[dated[0]]) * DAY_S + (of_day - running).round())[dated]
    return running + offsets[np.maximum(np.searchsorted(dated, np.arange(len(days)), "right") - 1, 0)]
