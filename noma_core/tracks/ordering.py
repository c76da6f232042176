"""Put the rows in time order and decide which of them to keep."""

import numpy as np
from numpy.typing import NDArray

from noma_core.tracks.model import Findings, Floats

Rows = NDArray[np.intp]

_YEAR_S = 365 * 86400.0
_SOUND_M_S = 340.0


def in_time_order(rows: Rows, seconds: Floats, xy: Floats, found: Findings) -> Rows:
    """The rows to keep, such that their times, counted from the first, rise strictly."""
    rows = _keep(rows, np.isfinite(seconds[rows]), "no time", found)
    # A receiver reports 1970 or 1980 until it has heard the date.
    distance = np.abs(seconds[rows] - np.sort(seconds[rows])[len(rows) // 2])
    rows = _keep(rows, distance <= max(_YEAR_S, 100 * np.median(distance)), "time far from the others", found)
    steps = np.diff(seconds[rows])
    if (steps < 0).sum() > (steps > 0).sum():
        found.note("The rows run backwards in time, so they are reversed.")
        rows = rows[::-1]
    if (np.diff(seconds[rows]) < 0).any():
        rows = _untangle(rows, seconds, xy, found)
    return _keep(rows, rises(seconds[rows] - seconds[rows[0]]), "repeated time", found)


def rises(time: Floats) -> NDArray[np.bool_]:
    return np.concatenate(([True], np.diff(time) > 0))


def _keep(rows: Rows, keep: NDArray[np.bool_], reason: str, found: Findings) -> Rows:
    found.drop(reason, (~keep).sum())
    return rows[keep]


def _length(xy: Floats) -> float:
    return float(np.hypot(*np.diff(xy, axis=0).T).sum())


def _untangle(rows: Rows, seconds: Floats, xy: Floats, found: Findings) -> Rows:
    """Sort shuffled rows. After a restart of the clock, sorting would interleave and lengthen the path."""
    time = seconds[rows]
    ordered = rows[np.argsort(time, kind="stable")]
    shuffled = (np.diff(time) < 0).sum() > max(3, len(rows) / 10)
    if shuffled or _length(xy[ordered]) <= _length(xy[rows]) * (1 + 1e-9):
        found.note("The rows are not in time order, so they are sorted.")
        return ordered
    # One wrong time has neighbours that agree with each other.
    stray = np.zeros(len(time), bool)
    stray[1:-1] = (time[:-2] <= time[2:]) & ((time[1:-1] > time[2:]) | (time[1:-1] < time[:-2]))
    rows = _keep(rows, ~stray, "time out of order", found)
    time = seconds[rows]
    back = np.flatnonzero(np.diff(time) < -0.25 * np.ptp(time)) + 1
    if back.size:
        bounds = np.concatenate(([0], back, [len(rows)]))
        longest = int(np.argmax(np.diff(bounds)))
        found.note(f"The clock starts again; the longest of the {back.size + 1} stretches is used.")
        found.drop("another stretch of the clock", len(rows) - np.diff(bounds)[longest])
        rows = rows[bounds[longest] : bounds[longest + 1]]
        time = seconds[rows]
    return _keep(rows, time >= np.maximum.accumulate(time), "time out of order", found)


def note_oddities(time: Floats, xyz: Floats, found: Findings) -> None:
    """Point out what a wrong unit or a faulty fix looks like."""
    steps = np.diff(time)
    if steps.max() > max(10.0, 20 * np.median(steps)):
        found.note(f"The longest gap between two points is {steps.max():,.0f} s.")
    moves = np.linalg.norm(np.diff(xyz, axis=0), axis=1)
    if (moves > np.maximum(_SOUND_M_S * steps, 50)).any() or moves.sum() > _SOUND_M_S * time[-1]:
        found.note("The track moves faster than sound in places; check the units, and look for faulty fixes.")
