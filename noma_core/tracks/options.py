"""Check the reader's arguments, and look up the columns and tracks that they name."""

import numbers
from collections.abc import Collection
from dataclasses import dataclass, fields
from typing import Any

from noma_core.errors import InputError, shown, unknown
from noma_core.scenario.parameter import Parameter
from noma_core.scenario.typed import parse_number
from noma_core.tracks.log import Findings
from noma_core.tracks.model import MAX_TRACKS, counted
from noma_core.tracks.units import LENGTH_UNITS, TIME_UNITS, unit_named

DATE_ORDERS = ("dmy", "mdy", "ymd")
OFF = "none"
SWITCHES = ("time", "date", "height", "fix")
"""The columns that may be `OFF`."""
VEHICLES = {
    "ardupilot-copter": "an ArduPilot copter",
    "px4-copter": "a PX4 copter",
    "ardupilot-plane": "an ArduPilot plane",
    "px4-plane": "a PX4 plane",
}
WORDS = {
    "height_above": ("ground", "sea"),
    "height_axis": ("up", "down"),
    "header": ("left", "right"),
    "jumps": ("mend", "keep"),
    "vehicle": tuple(VEHICLES),
}


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `read_track`, checked."""

    time: str | int | None
    date: str | int | None
    x: str | int | None
    y: str | int | None
    latitude: str | int | None
    longitude: str | int | None
    height: str | int | None
    fix: str | int | None
    time_unit: str | None
    length_unit: str | None
    height_unit: str | None
    height_above: str | None
    height_axis: str | None
    date_order: str | None
    header: str | None
    jumps: str | None
    vehicle: str | None
    track: str | int | None
    speed: float | None
    altitude: float | None


ARGUMENTS = tuple(f.name for f in fields(Options))


def check_options(given: dict[str, Any]) -> Options:
    for name in given.keys() - ARGUMENTS:
        raise unknown("argument", name, ARGUMENTS)
    # An empty field of a form means "not given".
    values = {k: v for k, v in given.items() if v is not None and not (isinstance(v, str) and not v.strip())}
    checked: dict[str, Any] = dict.fromkeys(ARGUMENTS)
    for name, value in values.items():
        if name == "speed":
            checked[name] = _number(name, value, 0.001, 10_000, "m/s")
        elif name == "altitude":
            checked[name] = _number(name, value, 0, 100_000, "m")
        elif name == "date_order" or name in WORDS:
            checked[name] = _word(name, value, WORDS.get(name, DATE_ORDERS))
        elif name.endswith("_unit"):
            checked[name] = _word(name, value, TIME_UNITS if name == "time_unit" else LENGTH_UNITS)
        else:
            checked[name] = _reference(name, value)
    if values.keys() & {"x", "y"} and values.keys() & {"latitude", "longitude"}:
        raise InputError("Choose either x and y, or latitude and longitude, not both.")
    if OFF in (checked[role] for role in ("x", "y", "latitude", "longitude")):
        raise InputError("A track needs a position; only time, date, height and fix can be none.")
    return Options(**checked)


def _number(name: str, value: Any, low: float, high: float, unit: str) -> float:
    if isinstance(value, str):
        return parse_number(Parameter(name, low, low, high, unit, name, ""), value)
    number: Any = value
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not low <= number <= high:
        raise InputError(f"{name} must be a number from {low:g} to {high:,g} {unit}, not {_quoted(value)}.")
    return float(value)


def _word(name: str, value: Any, valid: Collection[str]) -> str:
    word = (unit_named(value) or value.strip().lower()) if isinstance(value, str) else ""
    if word not in valid:
        raise InputError(f"{name} must be one of {', '.join(valid)}, not {_quoted(value)}.")
    return word


def _reference(name: str, value: Any) -> str | int:
    if isinstance(value, str):
        return OFF if name != "track" and value.strip().lower() == OFF else value
    whole = isinstance(value, numbers.Integral) or (isinstance(value, float) and value.is_integer())
    if not whole or isinstance(value, bool) or value < 1:
        raise InputError(f"{name} must be a name or a number from 1 up, not {_quoted(value)}.")
    return int(value)


def _quoted(value: Any) -> str:
    plain = isinstance(value, str | int | float)
    return shown(value) if plain else f"a value of type {type(value).__name__}"


def find(kind: str, wanted: str | int, names: list[str]) -> int:
    """The index of a column or track, from its name or its 1-based number."""
    if isinstance(wanted, str):
        if wanted in names:
            return names.index(wanted)
        typed = wanted.strip().casefold()
        folded = [name.casefold() for name in names]
        if typed in folded:
            return folded.index(typed)
        if not (typed.isdecimal() and len(typed) < 10):
            raise unknown(kind, wanted, names)
        wanted = int(typed)
    if not 1 <= wanted <= len(names):
        raise InputError(f"There is no {kind} {shown(wanted)}; the file has {counted(len(names), kind)}.")
    return wanted - 1


def choose_track(
    names: list[str], sizes: list[int], wanted: str | int | None, found: Findings, default: int | None = None
) -> int:
    """The index of the track to read. Asks when several have points and there is no default."""
    if len(names) > MAX_TRACKS:
        raise InputError(f"The file has more than {MAX_TRACKS:,} tracks; export the one you need.")
    labels = [f"{name} ({counted(size, 'point')})" for name, size in zip(names, sizes, strict=True)]
    found.tracks = labels if len(labels) > 1 else []
    filled = [i for i, size in enumerate(sizes) if size]
    if wanted is not None:
        index = find("track", wanted, labels if wanted in labels else names)
    elif default is not None or len(filled) <= 1:
        index = max(filled, default=0) if default is None else default
        if found.tracks:
            found.note(f"Of the {len(names)} tracks, {shown(names[index])} is used.")
    else:
        listed = "; ".join(f"{i + 1}: {labels[i]}" for i in filled[:8]) + ("; ..." if filled[8:] else "")
        raise found.ask("track", f"The file has {len(filled)} tracks with points; choose a track ({listed}).")
    found.chosen["track"] = index + 1 if found.tracks else None
    if found.tracks and sizes[index] < 2:
        raise found.ask("track", f"The track {labels[index]} is too short; choose another track.")
    return index
