"""The subtitles that DJI drones write beside a video."""

import re
from dataclasses import replace

import numpy as np

from noma_core.errors import InputError
from noma_core.tracks.columns.cells import to_numbers
from noma_core.tracks.columns.clocks import DAY_S, unwrap
from noma_core.tracks.columns.positions import doubt_order
from noma_core.tracks.formats.fields import from_fields
from noma_core.tracks.log import GROUND, SEA, Findings, Heights, Log
from noma_core.tracks.model import Floats
from noma_core.tracks.options import Options

_CUE = re.compile(r"^ ?(\d{1,3}):(\d\d):(\d\d)[,.](\d{1,3}) ?--> ?", re.MULTILINE)
# Some files number their cues and give the time of day, with no time code.
_DATED_CUE = re.compile(r"(?m)^\d++[ \t]*+\n\d{4}[-.]\d\d[-.]\d\d (\d\d):(\d\d):(\d\d)(?:[,.](\d{3}))?")
_NUMBER = r"([-+]?\d{1,9}+(?:\.\d++)?)"
# The two numbers of GPS(8.5417,47.3769,16), whose order differs between models.
_FIRST = rf"(?:GPS|RTK) ?\( ?{_NUMBER}"
_SECOND = rf"(?:GPS|RTK) ?\([^,)]{{1,30}}+, ?{_NUMBER} ?[,)]"
_LATITUDE_FIRST = re.compile(r"GPS ?\([^)]{1,60}?M\)")
_LONGITUDE_FIRST = re.compile(r"HOME ?\(|\bH\.S |, D ?\d")
_HEIGHTS = {
    "rel_alt": (r"rel_alt ?: ?", GROUND),
    "H": (r"\bH[ :=] ?", GROUND),
    "barometer": (r"(?:BAROMETER|Hb) ?[:(] ?", GROUND),
    "abs_alt": (r"abs_alt ?: ?", SEA),
    "altitude": (r"\baltitude ?: ?", None),
}


def recognises(head: str) -> bool:
    return bool(_CUE.search(head[:200]) or _DATED_CUE.match(head))


def read(text: str, options: Options, found: Findings) -> Log:
    marks = list((_CUE if _CUE.search(text[:200]) else _DATED_CUE).finditer(text))
    hours, minutes, seconds, thousandths = np.array([mark.groups("0") for mark in marks], float).T
    ends = [mark.start() for mark in marks[1:]] + [len(text)]
    cues = [text[mark.end() : end].rstrip() for mark, end in zip(marks, ends, strict=True)]
    if len(cues) > 1 and _is_cut(cues[-1], cues[-2]):
        found.cut_off()
        cues[-1] = ""

    def numbers(pattern: str) -> Floats:
        search = re.compile(pattern).search
        return to_numbers([match[1] if (match := search(cue)) else "" for cue in cues], decimal_comma=False)

    heights = {
        f"{name} [m]": Heights(numbers(label + _NUMBER), above)
        for name, (label, above) in _HEIGHTS.items()
        if name in text or name == "barometer"
    }
    heights = {name: column for name, column in heights.items() if np.isfinite(column.metres).any()}
    if "latitude" in text:
        latitude, longitude = numbers(f"latitude ?: ?{_NUMBER}"), numbers(f"longt?itude ?: ?{_NUMBER}")
        # Some models write radians. As degrees, these would all lie in the open Atlantic.
        if "longtitude" in text and not ((np.abs(latitude) > np.pi / 2) | (np.abs(longitude) > np.pi)).any():
            found.note("The coordinates are read as radians.")
            latitude, longitude = np.degrees(latitude), np.degrees(longitude)
        position = {"latitude": latitude, "longitude": longitude}
    else:
        position = _ordered(numbers(_FIRST), numbers(_SECOND), text, options, found)
        if _LATITUDE_FIRST.search(text):
            # The barometer of these models counts from the take-off or from the sea.
            heights = {name: replace(column, above=None, likely=GROUND) for name, column in heights.items()}
    time = unwrap(hours * 3600 + minutes * 60 + seconds + thousandths / 1000, DAY_S, found)
    return from_fields(position, heights, time, options, found)


def _is_cut(last: str, before: str) -> bool:
    """Whether the last cue has fewer numbers than the one before, which also holds the last one's index."""
    return len(re.findall(_NUMBER, last)) < len(re.findall(_NUMBER, before)) - 1 and not last.endswith(">")


def _ordered(
    first: Floats, second: Floats, text: str, options: Options, found: Findings
) -> dict[str, Floats]:
    """The latitude, then the longitude, by their range or else by the habit of the model."""
    if np.isnan(first + second).all():
        raise InputError("The subtitles hold no positions in a form that DJI drones write.")
    first_is_large, second_is_large = (np.nanmedian(np.abs(values)) > 90 for values in (first, second))
    if second_is_large or (not first_is_large and _LATITUDE_FIRST.search(text)):
        return {"GPS value 1": first, "GPS value 2": second}
    columns = {"GPS value 2": second, "GPS value 1": first}
    if not (first_is_large or _LONGITUDE_FIRST.search(text) or options.latitude or options.longitude):
        doubt_order(columns, found)
    return columns
