"""From a file to a `Track`."""

import os
import re
import stat
import warnings
from collections import Counter
from dataclasses import replace
from typing import IO, Any

import numpy as np

from noma_core.errors import InputError, shown
from noma_core.text import decode_text
from noma_core.tracks.coordinates import degrees, hemisphere_column, length_unit, local_xy, project, to_metres
from noma_core.tracks.gpx import read_gpx
from noma_core.tracks.heights import height_column, settle, to_heights
from noma_core.tracks.model import MAX_BYTES, Findings, Floats, Track, counted, one_line
from noma_core.tracks.options import ARGUMENTS, OFF, Options, check_options, choose_track
from noma_core.tracks.ordering import Rows, in_time_order, note_oddities, rises
from noma_core.tracks.positions import node_groups, position_columns
from noma_core.tracks.table import Table, read_table
from noma_core.tracks.times import clock_fields, time_columns, to_seconds

Source = str | os.PathLike[str] | bytes | IO[bytes]

_NO_HEIGHTS = "The track has no heights, so it lies at z = 0; give an altitude to lift it."
_TRACK_COLUMN = re.compile(
    r"(?:track|flight|drone|uav|vehicle|node|device|agent)[ _]?(?:id|fid|name|no|number)"
    r"|id|drone|uav|vehicle|node|agent|callsign"
)
_OTHER_FORMATS = {
    re.compile(r'\{\s*+"|\[\s*+[{\[]'): "JSON",
    re.compile(r"\$G[A-Z]{4},"): "a stream of NMEA sentences",
    re.compile(r"FMT, ?\d"): "an ArduPilot log with mixed messages",
}


def read_track(
    source: Source,
    *,
    time: str | int | None = None,
    date: str | int | None = None,
    x: str | int | None = None,
    y: str | int | None = None,
    latitude: str | int | None = None,
    longitude: str | int | None = None,
    height: str | int | None = None,
    time_unit: str | None = None,
    length_unit: str | None = None,
    height_unit: str | None = None,
    date_order: str | None = None,
    track: str | int | None = None,
    speed: float | None = None,
    altitude: float | None = None,
) -> Track:
    """Read a flight log or GPS track from a text table or a GPX file.

    Whatever is not given is recognised from the file, and `Track.reading` says how.

    Parameters
    ----------
    source
        A path, the file's bytes, or a file opened in binary mode.
    time, date, x, y, latitude, longitude, height
        A label from `Reading.columns` or a 1-based number. "none" switches off time, date or height.
        The same column for latitude and longitude means that one cell holds both.
    time_unit, length_unit, height_unit
        A name from `TIME_UNITS` or `LENGTH_UNITS`. `length_unit` is that of x and y.
    date_order
        "dmy", "mdy" or "ymd".
    track
        The name or 1-based number of one of several tracks.
    speed
        In m/s along the path, for a file without usable times.
    altitude
        The constant height in m for a file without heights. If absent, z = 0 with a `UserWarning`.

    Raises
    ------
    NeedsChoice
        If the file can be read once one more argument is given.
    InputError
        For any other file or argument that cannot be used.
    """
    arguments = {name: value for name, value in locals().items() if name != "source"}
    result = inspect_track(source, **arguments)
    if _NO_HEIGHTS in result.reading.notes:
        warnings.warn(_NO_HEIGHTS, UserWarning, stacklevel=2)
    return result


def inspect_track(source: Source, **arguments: Any) -> Track:
    """`read_track` without the Python warning, whose filters are shared by all threads of a server."""
    options = check_options(arguments)
    text, encoding = decode_text(_load(source))
    start = text.lstrip()
    if not start:
        raise InputError("The file is empty.")
    for pattern, kind in _OTHER_FORMATS.items():
        if pattern.match(start):
            raise InputError(f"The file is {kind}, not a table or GPX; convert it to CSV or GPX first.")
    is_xml = start.startswith("<")
    found = Findings("GPX" if is_xml else "table", encoding, dict.fromkeys(ARGUMENTS))
    found.chosen.update({role: OFF for role in ("time", "date", "height") if getattr(options, role) == OFF})
    if not encoding.startswith("utf"):
        found.note(f"The file is not Unicode; it is read as {encoding}, which affects names only.")
    if is_xml:
        table = read_gpx(start, options.track, found)
    else:
        table = read_table(text, found)
        found.columns = table.names
        table = _one_vehicle(table, options, found)
    del text, start
    if found.tracks:
        options = replace(options, track=None)
    return _build(table, options, found)


def _load(source: Any) -> bytes:
    too_large = InputError(f"The file is larger than {MAX_BYTES // 2**20} MB; cut it or thin it out first.")
    if isinstance(source, str | os.PathLike):
        try:
            status = os.stat(source)
            if not (stat.S_ISREG(status.st_mode) and status.st_size > MAX_BYTES):
                with open(source, "rb") as file:
                    return _load(file)
        except InputError:
            raise
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or "not a valid path"
            raise InputError(f"Cannot read {shown(os.fspath(source))}: {cause}.") from None
        raise too_large
    data = source
    if callable(getattr(source, "read", None)):
        data = bytearray()
        try:
            # A pipe or a socket may hand over less than was asked for.
            while len(data) <= MAX_BYTES and (chunk := source.read(MAX_BYTES + 1 - len(data))):
                data += chunk
        except (OSError, ValueError, TypeError):
            raise InputError(
                "Cannot read the file object; it must be open for reading in binary mode."
            ) from None
    if not isinstance(data, bytes | bytearray | memoryview):
        raise InputError(f"The track must be a path, bytes or a binary file, not {type(source).__name__}.")
    if len(data) > MAX_BYTES:
        raise too_large
    return bytes(data)


def _one_vehicle(table: Table, options: Options, found: Findings) -> Table:
    """The rows of one track, where a column such as drone_id tells several apart."""
    for index in [i for i, name in enumerate(table.names) if _TRACK_COLUMN.fullmatch(name.lower())][:3]:
        cells = [cell.strip() for cell in table.cells([index])[index]]
        sizes = Counter(cell for cell in cells if cell and cell != table.names[index])
        if 1 < len(sizes) <= min(100, len(cells) // 3):
            keys = list(sizes)
            names = [one_line(f"{table.names[index]} {key}" if key.isdecimal() else key) for key in keys]
            key = keys[choose_track(names, list(sizes.values()), options.track, found)]
            found.drop("another track", len(cells) - sizes[key])
            return replace(
                table, rows=[row for row, cell in zip(table.rows, cells, strict=True) if cell == key]
            )
    return table


def _build(table: Table, options: Options, found: Findings) -> Track:
    position = position_columns(table, options, found)
    if options.track is not None and not found.tracks and found.format == "table":
        choose_track(["track 1"], [len(table.rows)], options.track, found)
    east, north = ("longitude", "latitude") if position.geographic else ("x", "y")
    height = height_column(table, position, options, found)
    time, date = time_columns(table, options, {position.east, position.north})
    if time is None and options.time is None and position.time is not None:
        time = position.time
    if time is not None and options.time is None and table.labels[time].role != "time":
        found.note(f"The column {shown(table.names[time])} is taken for the time.")
    for role, index in {east: position.east, north: position.north, "height": height, "time": time}.items():
        if index is not None:
            found.chosen[role] = table.names[index]

    groups = node_groups(table)
    node_columns = {g.name: [i for i in (g.east, g.north, g.up) if i is not None] for g in groups}
    cells = table.cells(
        [position.east, position.north, height, time, date, *clock_fields(table, time)]
        + [hemisphere_column(table, i) for i in (position.east, position.north)]
        + [i for columns in node_columns.values() for i in columns]
    )
    if position.geographic:
        fixes, scaled = degrees(table, cells, position, found)
        xy = project(fixes)
    else:
        xy, scaled = local_xy(table, cells, position, options.length_unit, found), False
    usable = ~np.isnan(xy).any(axis=1)
    nodes = {name: _node(table, cells, columns, options) for name, columns in node_columns.items()}
    for path in nodes.values():
        whole = ~np.isnan(path).any(axis=1)
        found.drop("no position", (usable & ~whole).sum())
        usable &= whole
    rows = np.flatnonzero(usable)
    _require_two(rows, found)

    z = None if height is None else to_heights(table, height, cells[height], scaled, options, found)
    found.has_heights = z is not None and bool(np.isfinite(z[rows]).any())
    seconds = None if time is None else to_seconds(table, cells, (time, date), xy, options, found)
    del cells
    if seconds is not None and (fault := _fault(seconds[rows])):
        found.note(f"The column {shown(found.chosen['time'])} is not used: {fault}.")
        found.chosen.update(time=None, date=None, time_unit=None, date_order=None)
        # Naming the column keeps another from being recognised when `chosen` is passed back.
        found.chosen["time"] = OFF if options.time is not None else None
        seconds = None
    if seconds is not None:
        rows = in_time_order(rows, seconds, xy, found)
        _require_two(rows, found)
        if options.speed is not None:
            found.note("The speed is not used, since the file has times.")

    xyz = np.zeros((len(rows), 3))
    xyz[:, :2] = project(fixes[rows], found) if position.geographic else xy[rows]
    found.has_heights = z is not None and bool(np.isfinite(z[rows]).any())
    if found.has_heights and z is not None and height is not None:
        along = np.arange(len(rows), dtype=float) if seconds is None else seconds[rows]
        xyz[:, 2] = settle(table, height, z[rows], along, position.geographic, found)
        if options.altitude is not None:
            found.note("The altitude is not used, since the file has heights.")
    else:
        xyz[:, 2] = _constant_height(options, found)

    if seconds is None:
        elapsed = _at_speed(xyz, options, found)
        moved = rises(elapsed)
        found.drop("repeated position", (~moved).sum())
        rows, elapsed, xyz = rows[moved], elapsed[moved], xyz[moved]
        _require_two(rows, found)
    else:
        elapsed = seconds[rows] - seconds[rows[0]]
        note_oddities(elapsed, xyz, found)
    return Track(elapsed, xyz, found.reading(len(rows)), {name: path[rows] for name, path in nodes.items()})


def _node(table: Table, cells: dict[int, list[str]], columns: list[int], options: Options) -> Floats:
    given = (options.length_unit, options.length_unit, options.height_unit)
    units = [unit or length_unit(table, i) or "m" for i, unit in zip(columns, given, strict=True)]
    return np.column_stack([to_metres(table, cells[i], unit) for i, unit in zip(columns, units, strict=True)])


def _require_two(rows: Rows, found: Findings) -> None:
    if len(rows) < 2:
        dropped = ", ".join(f"{reason}: {count:,}" for reason, count in found.dropped.items())
        raise InputError(
            f"A track needs at least 2 points, and the file has {counted(len(rows), 'usable point')}"
            + (f" (rows dropped for {dropped})." if dropped else ".")
        )


def _fault(seconds: Floats) -> str | None:
    """Why these times cannot be used, if they cannot."""
    timed = seconds[np.isfinite(seconds)]
    if 2 * len(timed) < len(seconds) or len(timed) < 2:
        return f"it gives a time for {len(timed):,} of {len(seconds):,} points"
    return "all its times are the same" if np.ptp(timed) == 0 else None


def _constant_height(options: Options, found: Findings) -> float:
    if found.chosen["height"] not in (None, OFF):
        found.note(f"The column {shown(found.chosen['height'])} holds no heights.")
    found.chosen["altitude"] = options.altitude
    if options.altitude is None:
        found.note(_NO_HEIGHTS)
    return options.altitude or 0.0


def _at_speed(xyz: Floats, options: Options, found: Findings) -> Floats:
    if options.speed is None:
        cause = next((f" {note}" for note in found.notes if " is not used: " in note), "")
        raise found.ask("speed", f"The track has no usable times; give a speed in m/s.{cause}")
    found.chosen["speed"] = options.speed
    found.note(f"Times follow from a constant speed of {options.speed:g} m/s along the path.")
    moves = np.linalg.norm(np.diff(xyz, axis=0), axis=1)
    return np.concatenate(([0.0], np.cumsum(moves))) / options.speed
