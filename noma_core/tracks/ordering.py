"""Put the rows in time order and decide which of them to keep."""

import numpy as np

from noma_core.tracks.log import Findings
from noma_core.tracks.model import Flags, Floats, Rows

_YEAR_S = 365 * 86400.0
_WEEK_S = 7 * 86400.0
# Each counter's period, how near to it a leap must be, and whether the leap may go forwards.
_ROLLOVERS = {
    "The GPS week number rolls over": (1024 * _WEEK_S, 86400.0, True),
    "The GPS week ends": (_WEEK_S, 600.0, False),
    "The microsecond counter overflows": (2**32 / 1e6, 5.0, False),
}


def without_rollovers(seconds: Floats, found: Findings) -> Floats:
    """Let the time run on where it leaps by the period of a counter."""
    for event, (period, slack, forwards) in _ROLLOVERS.items():
        steps = np.diff(seconds)
        turns = np.round(steps / period)
        rest = steps - turns * period
        leaps = (np.abs(rest) < slack) & ((turns != 0) if forwards else (turns == -1) & (rest >= 0))
        # Shuffled rows leap by any amount, but then most of them do.
        if leaps.any() and (forwards or (steps[~leaps] >= 0).all()):
            found.note(f"{event} within the log; the time runs on.")
            seconds = seconds - period * np.concatenate(([0], np.cumsum(turns * leaps)))
    return seconds


def in_time_order(rows: Rows, seconds: Floats, xy: Floats, found: Findings) -> Rows:
    """The rows to keep, such that their times, counted from the first, rise strictly."""
    rows = found.keep(rows, np.isfinite(seconds[rows]), "no time")
    # A receiver reports 1970 or 1980 until it has heard the date.
    distance = np.abs(seconds[rows] - np.sort(seconds[rows])[len(rows) // 2])
    rows = found.keep(rows, distance <= max(_YEAR_S, 100 * np.median(distance)), "time far from the others")
    steps = np.diff(seconds[rows])
    if (steps < 0).sum() > (steps > 0).sum():
        found.note("The rows run backwards in time, so they are reversed.")
        rows = rows[::-1]
    if (np.diff(seconds[rows]) < 0).any():
        rows = _sort_or_drop(rows, seconds, xy, found)
    return found.keep(rows, rises(seconds[rows] - seconds[rows[0]]), "repeated time")


def rises(time: Floats) -> Flags:
    return np.concatenate(([True], np.diff(time) > 0))


def _length(xy: Floats) -> float:
    return float(np.hypot(*np.diff(xy, axis=0).T).sum())


def _sort_or_drop(rows: Rows, seconds: Floats, xy: Floats, found: Findings) -> Rows:
    """Sort shuffled rows. If sorting lengthens the path, the clock is at fault, and rows are dropped."""
    time = seconds[rows]
    ordered = rows[np.argsort(time, kind="stable")]
    shuffled = (np.diff(time) < 0).sum() > max(3, len(rows) / 10)
    if shuffled or _length(xy[ordered]) <= _length(xy[rows]) * (1 + 1e-9):
        found.note("The rows are not in time order, so they are sorted.")
        return ordered
    # One wrong time has neighbours that agree with each other.
    stray = np.zeros(len(time), bool)
    stray[1:-1] = (time[:-2] <= time[2:]) & ((time[1:-1] > time[2:]) | (time[1:-1] < time[:-2]))
    rows = found.keep(rows, ~stray, "time out of order")
    time = seconds[rows]
    back = np.flatnonzero(np.diff(time) < -0.25 * np.ptp(time)) + 1
    if back.size:
        bounds = np.concatenate(([0], back, [len(rows)]))
        longest = int(np.argmax(np.diff(bounds)))
        found.note(f"The clock starts again; the longest of the {back.size + 1} stretches is used.")
        found.drop("another stretch of the clock", len(rows) - np.diff(bounds)[longest])
        rows = rows[bounds[longest] : bounds[longest + 1]]
        time = seconds[rows]
    return found.keep(rows, time >= np.maximum.accumulate(time), "time out of order")
