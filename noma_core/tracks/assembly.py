"""The one path from the rows of any format to a checked track."""

import numpy as np

from noma_core.arrays import evenly
from noma_core.errors import InputError, shown
from noma_core.tracks.heights import above_ground
from noma_core.tracks.jumps import note_oddities, without_position_jumps
from noma_core.tracks.log import Findings, Log
from noma_core.tracks.model import MAX_METRES, MAX_POINTS, Floats, Rows, Track, counted
from noma_core.tracks.options import OFF, Options
from noma_core.tracks.ordering import in_time_order, rises, without_rollovers
from noma_core.tracks.projection import on_earth, project

_MAX_SECONDS = 1e20


def assemble(log: Log, options: Options, found: Findings) -> Track:
    _require_distinct_columns(found)
    rows = _located(log, options, found)
    found.has_heights = _has_heights(log, rows)
    seconds = _usable_times(log, rows, options, found)
    if seconds is not None:
        xy = project(log.points, rows[0]) if log.geographic else log.points
        rows = _at_least_two(in_time_order(rows, seconds, xy, found), found)
        if log.geographic and not log.corners_only and options.jumps != "keep":
            rows = _at_least_two(without_position_jumps(rows, seconds, log.points, options, found), found)
    time = None if seconds is None else seconds[rows] - seconds[rows[0]]

    xy = project(log.points[rows], 0, found) if log.geographic else log.points[rows]
    found.has_heights = _has_heights(log, rows)
    if found.has_heights:
        z = above_ground(log, rows, time, xy, options, found)
    else:
        z = np.full(len(rows), _constant_height(options, found))
    xyz = np.column_stack((xy, z))

    if time is None:
        rows, time, xyz = _at_speed(log, rows, xyz, options, found)
    elif not log.corners_only:
        note_oddities(time, xyz, found)
    nodes = {name: path[rows] for name, path in log.nodes.items()}
    return Track(time, xyz, found.reading(len(rows), log.corners_only), nodes)


def _require_distinct_columns(found: Findings) -> None:
    uses: dict[str, str] = {}
    for role in ("x", "y", "latitude", "longitude", "time", "height"):
        column = found.chosen[role]
        if column in uses and role != "longitude":  # One cell may hold latitude and longitude.
            raise InputError(f"The column {shown(column)} cannot be both {uses[column]} and {role}.")
        if column not in (None, OFF):
            uses[column] = role


def _located(log: Log, options: Options, found: Findings) -> Rows:
    """The rows that have a position, by their own values and by the file's flags."""
    values = np.column_stack([log.points, *log.nodes.values()])
    rows = found.keep(np.arange(len(values)), np.isfinite(values.sum(axis=1)), "no position")
    size = np.abs(log.points).max(axis=1)
    if log.geographic:
        rows = found.keep(rows, size[rows] > 0, "no fix (0, 0)")
    within = on_earth(log.points) if log.geographic else size <= MAX_METRES
    rows = found.keep(rows, within[rows], "position out of range")
    if log.fixed is not None and options.fix != OFF:
        if log.fixed[rows].any():
            rows = found.keep(rows, log.fixed[rows], "flagged as having no fix")
        else:
            question = "The file flags every row as having no fix, so its positions may be false."
            found.doubt(question, {"use them all the same": {"fix": OFF}})
    if len(rows) > MAX_POINTS:
        found.note(f"The log is thinned evenly to {MAX_POINTS:,} of its {len(rows):,} points.")
        found.drop("thinned", len(rows) - MAX_POINTS)
        rows = rows[evenly(len(rows), MAX_POINTS)]
    return _at_least_two(rows, found)


def _at_least_two(rows: Rows, found: Findings) -> Rows:
    if len(rows) < 2:
        dropped = ", ".join(f"{reason}: {count:,}" for reason, count in found.dropped.items())
        raise InputError(
            f"A track needs at least 2 points, and the file has {counted(len(rows), 'usable point')}"
            + (f" (rows dropped for {dropped})." if dropped else ".")
        )
    return rows


def _has_heights(log: Log, rows: Rows) -> bool:
    return log.heights is not None and bool((np.abs(log.heights.metres[rows]) <= MAX_METRES).any())


def _usable_times(log: Log, rows: Rows, options: Options, found: Findings) -> Floats | None:
    if log.seconds is None:
        return None
    timed = rows[np.abs(log.seconds[rows]) < _MAX_SECONDS]
    seconds = np.full(len(log.seconds), np.nan)
    seconds[timed] = without_rollovers(log.seconds[timed], found)
    if 2 * len(timed) < len(rows) or len(timed) < 2:
        fault = f"it gives a time for {len(timed):,} of {len(rows):,} points"
    elif np.ptp(seconds[timed]) == 0:
        fault = "all its times are the same"
    else:
        if options.speed is not None:
            found.note("The speed is not used, since the file has times.")
        return seconds
    found.note(f"The column {shown(found.chosen['time'])} is not used: {fault}.")
    # Naming the column keeps another from being recognised when `chosen` is passed back.
    found.chosen.update(
        time=None if options.time is None else OFF, date=None, time_unit=None, date_order=None
    )
    return None


def _constant_height(options: Options, found: Findings) -> float:
    if found.chosen["height"] not in (None, OFF):
        found.note(f"The column {shown(found.chosen['height'])} has no number that can be a height.")
    found.chosen["altitude"] = options.altitude
    if options.altitude is None:
        found.warn("The track is read with no heights, so it lies at z = 0; give an altitude to lift it.")
    return options.altitude or 0.0


def _at_speed(
    log: Log, rows: Rows, xyz: Floats, options: Options, found: Findings
) -> tuple[Rows, Floats, Floats]:
    """The rows, times and positions of a flight at constant speed, with a plan's waits."""
    if options.speed is None:
        cause = next((f" {note}" for note in found.notes if " is not used: " in note), "")
        planned = f" The plan names {log.planned_speed:g} m/s." if log.planned_speed else ""
        raise found.ask("speed", f"The track has no usable times; give a speed in m/s.{planned}{cause}")
    found.chosen["speed"] = options.speed
    found.note(f"Times follow from a constant speed of {options.speed:g} m/s along the path.")
    steps = np.linalg.norm(np.diff(xyz, axis=0, prepend=xyz[:1]), axis=1) / options.speed
    if log.waits is not None and (stops := np.flatnonzero(log.waits[rows] > 0)).size:
        waits = log.waits[rows[stops]]
        found.note(f"The plan waits at {counted(len(stops), 'point')}, for {waits.sum():,g} s in all.")
        steps = np.insert(steps, stops + 1, waits)
        rows, xyz = np.insert(rows, stops, rows[stops]), np.insert(xyz, stops, xyz[stops], axis=0)
    time = np.cumsum(steps)
    moved = rises(time)
    return _at_least_two(found.keep(rows, moved, "repeated position"), found), time[moved], xyz[moved]
