"""Choose the time column and turn it into seconds."""

import math

import numpy as np

from noma_core.errors import shown
from noma_core.tracks.columns.cells import to_numbers, unit_in_cells
from noma_core.tracks.columns.clocks import (
    DAY_S,
    add_dates,
    from_hhmmss,
    is_clock,
    is_date,
    read_clock,
    unwrap,
)
from noma_core.tracks.columns.table import Table, spread
from noma_core.tracks.log import Findings
from noma_core.tracks.model import Floats
from noma_core.tracks.options import OFF, Options, find
from noma_core.tracks.units import TIME_UNITS, unit_named, unit_ways

_SUBSECOND = ("s", "ms", "us", "ns")
_EPOCH_S = (6e8, 4.2e9)  # The years 1989 to 2103.
_SERIAL_DAYS = (30_000, 80_000)  # The years 1982 to 2119 in a spreadsheet.
_PLAUSIBLE_STEP_S = (0.002, 3600)
_TYPICAL_SPEED = 2.0  # m/s
_PLAUSIBLE_SPEED = (0.05, 50.0)


def holds_clocks(cells: list[str]) -> bool:
    filled = [cell for cell in spread(cells, 40) if cell] or [cell for cell in cells if cell][:40]
    return bool(filled) and 2 * sum(map(is_clock, filled)) >= len(filled)


def time_columns(table: Table, options: Options, taken: set[int | None]) -> tuple[int | None, int | None]:
    """The time column and the date column that goes with it."""
    if options.time == OFF:
        return None, None
    free = [i for i in range(len(table.names)) if i not in taken]
    time = _best_time(table, free) if options.time is None else find("column", options.time, table.names)
    if time is None or options.date == OFF:
        return time, None
    if options.date is not None:
        return time, find("column", options.date, table.names)
    neighbours = [i for i in free if abs(i - time) == 1 and any(map(is_date, table.sample[i][:5]))]
    dates = [i for i in free if i in neighbours or (i != time and table.labels[i].role == "date")]
    return time, min(dates, key=lambda i: abs(i - time), default=None)


def _best_time(table: Table, free: list[int]) -> int | None:
    """A wall clock if there is one, unless another column resolves the rows much more finely."""
    clocks = {i for i in free if holds_clocks(table.sample[i])}
    named = [i for i in free if table.labels[i].role == "time" and (i in clocks or _runs_one_way(table, i))]
    if seconds := [i for i in free if clock_fields(table, i)]:
        return seconds[0]
    ranked = sorted(named, key=lambda i: (i not in clocks, len(table.labels[i].others) > 1))
    ranked += sorted(clocks.difference(named))[:4]
    ranked += [
        i for i in free if table.labels[i].role == "date" and i not in clocks and _runs_one_way(table, i)
    ]
    # Rows in any order still have a time column if its label leaves no doubt.
    ranked = ranked[:12] or [i for i in free if table.labels[i].role == "time"][:1]
    if len(ranked) < 2:
        return ranked[0] if ranked else None
    middle = max(0, len(table.rows) // 2 - 500)
    stretch = Table(table.names, table.rows[middle : middle + 1000], table.delimiter).cells(ranked)
    distinct = {i: len(set(stretch[i])) for i in ranked}
    return next(i for i in ranked if 3 * distinct[i] >= 2 * max(distinct.values()))


def _runs_one_way(table: Table, index: int) -> bool:
    values = table.sample_numbers(index)
    steps = np.diff(values[np.isfinite(values)])
    up, down = (steps > 0).sum(), (steps < 0).sum()
    return bool(up + down and min(up, down) <= 0.2 * (up + down))


def clock_fields(table: Table, time: int | None) -> dict[int, float]:
    """Columns that complete one of seconds (hours, minutes, nanoseconds), with the seconds in their unit."""
    if time is None or (table.labels[time].role, table.labels[time].unit) != ("time", "s"):
        return {}
    fields = {}
    for index in range(max(time - 2, 0), time):
        if (unit := unit_named(table.names[index])) in ("h", "min") and unit_named(table.names[time]):
            fields[index] = TIME_UNITS[unit]
    if time + 1 < len(table.names) and (unit := table.labels[time + 1].unit) in _SUBSECOND[1:]:
        fraction = table.sample_numbers(time + 1) * TIME_UNITS[unit]
        whole = not (table.sample_numbers(time) % 1 > 0).any()
        if table.labels[time + 1].role == "time" and whole and not (fraction >= 1).any():
            fields[time + 1] = TIME_UNITS[unit]
    return fields


def to_seconds(
    table: Table,
    cells: dict[int, list[str]],
    columns: tuple[int, int | None],
    xy: Floats,
    options: Options,
    found: Findings,
) -> Floats:
    """Seconds from an arbitrary zero for each row, NaN where there are none."""
    time = columns[0]
    if holds_clocks(cells[time]):
        return _from_clocks(table, cells, columns, options, found)
    name = shown(table.names[time])
    values = to_numbers(cells[time], table.decimal_comma)
    if fields := clock_fields(table, time):
        for index, scale in fields.items():
            values += to_numbers(cells[index], table.decimal_comma) * scale
        others = " and ".join(shown(table.names[index]) for index in fields)
        found.note(f"The time is the sum of {name} and {others}.")
        return unwrap(values, DAY_S, found) if min(fields) < time else values
    finite = values[np.isfinite(values)]
    if np.unique(finite).size < 2:
        return values
    labelled = table.labels[time].unit or unit_in_cells(cells[time])
    unit = options.time_unit or (labelled if labelled in TIME_UNITS else None)
    if unit is None and _is_hhmmss(finite):
        found.note(f"The numbers in {name} are read as hours, minutes and seconds (hhmmss).")
        return unwrap(from_hhmmss(values), DAY_S, found)
    if unit is None:
        (unit, *rivals), reason = _guess_unit(values, xy)
        if rivals:
            found.doubt(f"The column {name} names no unit of time.", unit_ways("time_unit", [unit, *rivals]))
        else:
            found.note(f"The column {name} names no unit; it is read in {unit}{reason}.")
    found.chosen["time_unit"] = unit
    if unit == "d" and finite.max() <= 1:
        return unwrap(values * DAY_S, DAY_S, found)
    # The zero moves first, so that large counts keep their last digits.
    zero = finite[0] if np.median(finite) > 1e4 and finite[0] > np.median(finite) / 2 else 0.0
    return (values - zero) * TIME_UNITS[unit]


def _from_clocks(
    table: Table,
    cells: dict[int, list[str]],
    columns: tuple[int, int | None],
    options: Options,
    found: Findings,
) -> Floats:
    time, date = columns
    name = shown(table.names[time])
    last_field = options.time_unit or ("s" if date is None else "min")
    clock = read_clock(cells[time], None if date is None else cells[date], last_field)
    if date is not None:
        found.chosen["date"] = table.names[date]
    if clock.two_fields:
        found.chosen["time_unit"] = "min" if last_field == "min" else "s"
        if options.time_unit is None and date is None:
            ways = {"minutes:seconds": {"time_unit": "s"}, "hours:minutes": {"time_unit": "min"}}
            found.doubt(f"The times in {name} have two fields, and do not say which.", ways)
        else:
            form = "hours:minutes" if last_field == "min" else "minutes:seconds"
            found.note(f"The times in {name} are read as {form}.")
    # Spreadsheets save precise times as mm:ss.0, which loses the hour but not the date.
    hourless = all(cell.count(":") < 2 for cell in spread(cells[time], 40))
    hours_and_minutes = clock.two_fields and last_field == "min"
    if hourless and not hours_and_minutes and (date is not None or clock.dates == [""]):
        return unwrap(clock.seconds, 3600, found)
    seconds = add_dates(clock, options.date_order, found)
    return unwrap(clock.seconds, DAY_S, found) if seconds is None else seconds


def _is_hhmmss(values: Floats) -> bool:
    """hhmmss shows itself by skipping from 59 to 100 at every minute."""
    if values.min() < 0 or values.max() >= 240_000 or (values % 100 >= 60).any():
        return False
    steps = np.abs(np.diff(values))
    return bool((values // 100 % 100 < 60).all() and np.median(steps) <= 5 and steps.max() > 40)


def _guess_unit(values: Floats, xy: Floats) -> tuple[list[str], str]:
    """The units that fit bare numbers, the likeliest first, and the reason as the end of a sentence."""
    finite = values[np.isfinite(values)]
    size = float(np.median(finite))
    step = float(np.median(np.diff(np.unique(finite))))
    for unit in _SUBSECOND:
        if _EPOCH_S[0] < size * TIME_UNITS[unit] < _EPOCH_S[1] and step * TIME_UNITS[unit] < 1000:
            return [unit], ", counted from 1970"
    if (_SERIAL_DAYS[0] < size < _SERIAL_DAYS[1] and step < 0.002) or (0 < size < 1 and step < 2e-4):
        return ["d"], ", as spreadsheets count days"
    low, high = _PLAUSIBLE_STEP_S
    units = [unit for unit in _SUBSECOND if low <= step * TIME_UNITS[unit] <= high]
    if not units or step < 10:
        return ["s"], ""
    pace = np.nansum(np.hypot(*np.diff(xy, axis=0).T)) / np.ptp(finite)
    if step <= 600 and (finite.size < 20 or (finite % 1).any()):
        best, reason = "s", ""
    elif pace > 0:
        best = min(units, key=lambda unit: abs(math.log(pace / TIME_UNITS[unit] / _TYPICAL_SPEED)))
        reason = ", which gives the most plausible speed"
    else:
        best, reason = units[-1], ", which gives a plausible logging rate"
    slow, fast = _PLAUSIBLE_SPEED
    rivals = [
        unit for unit in units if unit != best and (not pace or slow <= pace / TIME_UNITS[unit] <= fast)
    ]
    return [best, *rivals], reason


def seconds_of(cells: list[str], options: Options, found: Findings) -> Floats:
    """Seconds from the times that a format such as GPX writes as text."""
    table = Table(["time"], cells, "\t")
    return to_seconds(table, {0: cells}, (0, None), np.zeros((len(cells), 2)), options, found)
