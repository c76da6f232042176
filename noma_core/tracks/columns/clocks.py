"""Times and dates written as text."""

import math
import re
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from noma_core.errors import InputError, shown
from noma_core.tracks.columns.cells import MAX_CELL
from noma_core.tracks.log import Findings
from noma_core.tracks.model import Floats
from noma_core.tracks.options import DATE_ORDERS

DAY_S = 86400.0

_CLOCK = re.compile(r"(?<![\d:])(\d{1,3}):(\d\d?)(?::(\d\d?))?(?:[.,:](\d++))?")
_PACKED = re.compile(r"(?<=^(?:19|20)\d{6})[T_ -]?([0-2]\d)([0-5]\d)([0-5]\d)(?:[.,](\d++))?(?!\d)")
_DOTTED = re.compile(r"(?<![\d.-])(\d\d?)[.-](\d\d)[.-](\d\d)(?:[.,](\d++))?(?=Z?$)")
_ZONE = re.compile(r"([-+])(\d\d?):?(\d\d)?(?!\d)")
_HALF_DAY = re.compile(r"(?<![a-z])([ap])\.? ?m(?![a-z])")
_HALF_DAY_HOURS = {"a": 0, "p": 12}
_DATE_PARTS = re.compile(r"\d++|[^\W\d_]{3,}")
_MONTH_NAMES = (
    "jan ene|feb fév|mar mär|apr avr abr|may mai|jun|jul|aug aoû ago|sep|oct okt|nov|dec dez déc dic"
)
_MONTHS = {name: n for n, names in enumerate(_MONTH_NAMES.split("|"), 1) for name in names.split()}
_MAX_DATES = 10_000
_SPREADSHEET_EPOCH = date(1899, 12, 30).toordinal()


@dataclass
class Clock:
    """Seconds into the day in UTC where a zone is given, and each row's place in `dates`."""

    seconds: Floats
    dates: list[str]
    date_of_row: NDArray[np.intp]
    two_fields: bool


def is_clock(cell: str) -> bool:
    return len(cell) <= MAX_CELL and bool(_CLOCK.search(cell) or _PACKED.search(cell) or _DOTTED.search(cell))


def is_date(cell: str) -> bool:
    return len(_DATE_PARTS.findall(cell[:MAX_CELL])) >= 3 and any(
        not math.isnan(_day(cell, order)) for order in DATE_ORDERS
    )


def read_clock(cells: list[str], dates: list[str] | None, last_field: str | None) -> Clock:
    """Split cells into date and time of day. `last_field` says whether 12:30 ends in "s" or "min"."""
    seconds = []
    date_of_row = []
    known_dates: dict[str, int] = {}
    # The text around the clock changes rarely, so it is interpreted once.
    contexts: dict[tuple[str, str, str], tuple[int, str, float, bool]] = {}
    two_fields = False
    for i, cell in enumerate(cells):
        cell = cell.strip() if len(cell) <= MAX_CELL else ""
        match = _CLOCK.search(cell) or _PACKED.search(cell) or _DOTTED.search(cell)
        if match is None:
            seconds.append(math.nan)
            date_of_row.append(0)
            continue
        key = (cell[: match.start()], cell[match.end() :], dates[i] if dates else "")
        if (context := contexts.get(key)) is None:
            day, half, offset = _context(*key)
            index = known_dates.setdefault(day, len(known_dates))
            if index > _MAX_DATES:
                raise InputError(f"The times fall on more than {_MAX_DATES:,} days, too many for one track.")
            context = contexts[key] = (index, half, offset, bool(half or (day and not key[2])))
        index, half, offset, of_day = context
        first, second, third, fraction = match.groups()
        if third is None:
            ambiguous = not (fraction or of_day)
            two_fields |= ambiguous
            if fraction or (ambiguous and last_field != "min"):
                first, second, third = "0", first, second
        hours = int(first) % 12 + _HALF_DAY_HOURS[half] if half else int(first)
        value = hours * 3600 + int(second) * 60 + float(f"{third or 0}.{fraction or 0}") - offset
        seconds.append(value)
        date_of_row.append(index)
    return Clock(np.array(seconds), list(known_dates) or [""], np.array(date_of_row, np.intp), two_fields)


def _context(before: str, after: str, other_column: str) -> tuple[str, str, float]:
    """The date, "a" or "p" or nothing, and the zone's offset in seconds."""
    half = _HALF_DAY.search(f"{before} {after}".lower())
    offset = 0.0
    if zone := _ZONE.search(after):
        sign, hours, minutes = zone.groups("0")
        offset = int(sign + hours) * 3600 + int(sign + minutes) * 60
        after = after[: zone.start()] + after[zone.end() :]
    day = f"{before} {after}"
    if not any(map(str.isdecimal, day)):
        day = _CLOCK.split(other_column[:MAX_CELL])[0]
    return day.strip(), half[1] if half else "", offset


def _day(text: str, order: str) -> float:
    """The day's ordinal, or NaN. `order` matters only where the text leaves it open."""
    parts = _DATE_PARTS.findall(text[:MAX_CELL].lower())
    digits = [part for part in parts if part.isdecimal()]
    month = next((_MONTHS[part[:3]] for part in reversed(parts) if part[:3] in _MONTHS), None)
    if len(digits) == 1 and len(digits[0]) == 5:
        return _SPREADSHEET_EPOCH + int(digits[0])
    if len(digits) == 1 and len(digits[0]) == 8:
        digits = [digits[0][:4], digits[0][4:6], digits[0][6:]]
    if month and len(digits) == 2:
        digits.insert(1, str(month))
        order = "dmy"
    if len(digits) != 3:
        return math.nan
    fields = dict(zip("ymd" if len(digits[0]) == 4 else order, map(int, digits), strict=True))
    year = fields["y"] + 2000 if fields["y"] < 100 else fields["y"]
    try:
        return date(year, fields["m"], fields["d"]).toordinal()
    except (ValueError, OverflowError):
        return math.nan


def add_dates(clock: Clock, order: str | None, found: Findings) -> Floats | None:
    """Seconds on one scale for all days, or None if the rows have no dates."""
    timed = np.isfinite(clock.seconds)
    days = {name: np.array([_day(text, name) for text in clock.dates]) for name in DATE_ORDERS}
    valid = {name: int(np.isfinite(day[clock.date_of_row][timed]).sum()) for name, day in days.items()}
    best = max(valid.values())
    if 2 * best <= timed.sum():
        if any(clock.dates):
            found.note(f"Dates such as {shown(max(clock.dates))} are not understood, and are ignored.")
        return None
    if order and valid[order] < best:
        example = clock.dates[int(np.argmax(np.isnan(days[order])))]
        raise InputError(f"The date {shown(example)} does not fit the date order {order}.")

    def elapsed(name: str) -> Floats:
        day = days[name][clock.date_of_row]
        return (day - np.sort(day[timed])[valid[name] // 2]) * DAY_S + clock.seconds

    options = {name: elapsed(name) for name in DATE_ORDERS if valid[name] == best}
    first = next(iter(options))
    if all(np.array_equal(days[name], days[first], equal_nan=True) for name in days):
        return options[first]
    if order is None and len(options) == 1:
        order = first
        found.note(f"Dates are read in the order {order}, the only one that fits them all.")
    elif order is None:
        if all(np.array_equal(times, options[first], equal_nan=True) for times in options.values()):
            return options[first]
        order = min(options, key=lambda name: np.nanmax(options[name]) - np.nanmin(options[name]))
        if np.nanmax(options[order]) - np.nanmin(options[order]) >= DAY_S:
            example, orders = shown(clock.dates[-1]), " or ".join(options)
            raise found.ask("date_order", f"Dates like {example} are ambiguous; give date_order ({orders}).")
        found.note(f"Dates are read in the order {order}, in which the log runs over one midnight.")
    found.chosen["date_order"] = order
    return options[order]


def from_hhmmss(numbers: Floats) -> Floats:
    return numbers // 10_000 * 3600 + numbers // 100 % 100 * 60 + numbers % 100


def unwrap(seconds: Floats, period: float, found: Findings) -> Floats:
    """Let a clock run on where it starts again from zero, in whichever direction the rows run."""
    timed = np.isfinite(seconds)
    steps = np.diff(seconds[timed])
    if not steps.size or np.ptp(seconds[timed]) >= period:
        return seconds
    small = steps[np.abs(steps) < period / 2]
    direction = -1 if (small < 0).sum() > (small > 0).sum() else 1
    wraps = direction * steps < -period / 2
    if wraps.any():
        moment = "midnight" if period == DAY_S else "the full hour"
        found.note(f"The clock passes {moment} and runs on.")
        seconds[timed] += direction * period * np.concatenate(([0], np.cumsum(wraps)))
    return seconds
