"""The subtitles that DJI drones write beside a video."""

import re
from dataclasses import replace

import numpy as np

from noma_core.errors import InputError
from noma_core.tracks.columns.cells import to_numbers
from noma_core.tracks.columns.positions import doubt_order
from noma_core.tracks.formats.fields import from_fields
from noma_core.tracks.log import GROUND, SEA, Findings, Heights, Log
from noma_core.tracks.model import Floats
from noma_core.tracks.options import Options

_CUE = re.compile(r"^ ?(\d{1,3}):(\d\d):(\d\d)[,.](\d{1,3}) ?--> ?", re.MULTILINE)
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
    return bool(_CUE.search(head[:200]))


def read(text: str, options: Options, found: Findings) -> Log:
    parts = _CUE.split(text)
    hours, minutes, seconds, thousandths = (np.array(parts[i::5], float) for i in range(1, 5))
    cues = [cue.rstrip().removesuffix("\n") for cue in parts[5::5]]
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
        position = {
            name: numbers(rf"{name[:3]}g?t?itude ?: ?{_NUMBER}") for name in ("latitude", "longitude")
        }
        # Some models write radians. As degrees, these would all lie in the open Atlantic.
        if "longtitude" in text and not ((np.pi / 2, np.pi) < np.abs(list(position.values())).T).any():
            found.note("The coordinates are read as radians.")
            position = {name: np.degrees(values) for name, values in position.items()}
    else:
        position = _ordered(numbers(_FIRST), numbers(_SECOND), text, options, found)
        if _LATITUDE_FIRST.search(text):
            # The barometer of these models counts from the take-off or from the sea.
            heights = {name: replace(column, above=None, likely=GROUND) for name, column in heights.items()}
    time = hours * 3600 + minutes * 60 + seconds + thousandths / 1000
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
    columns = {"GPS value 1": first, "GPS value 2": second}
    beyond = [bool(np.nanmedian(np.abs(values)) > 90) for values in (first, second)]
    latitude_first = beyond[1] or (not beyond[0] and bool(_LATITUDE_FIRST.search(text)))
    names = list(columns)[:: 1 if latitude_first else -1]
    if not (
        any(beyond)
        or latitude_first
        or _LONGITUDE_FIRST.search(text)
        or options.latitude
        or options.longitude
    ):
        doubt_order({name: columns[name] for name in names}, found)
    return {name: columns[name] for name in names}
