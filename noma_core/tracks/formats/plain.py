"""A plain table: recognise its columns and read them."""

from dataclasses import replace

import numpy as np

from noma_core.errors import InputError, shown
from noma_core.tracks.columns.coordinates import degrees, hemisphere_column, length_unit, local_xy, to_metres
from noma_core.tracks.columns.flags import flag_columns, has_fix
from noma_core.tracks.columns.heights import height_column, to_heights
from noma_core.tracks.columns.positions import node_groups, position_columns
from noma_core.tracks.columns.table import Table
from noma_core.tracks.columns.times import clock_fields, time_columns, to_seconds
from noma_core.tracks.columns.vehicles import one_vehicle
from noma_core.tracks.log import Findings, Log
from noma_core.tracks.model import Flags, Floats
from noma_core.tracks.options import OFF, Options, choose_track, find
from noma_core.tracks.projection import on_earth, project


def read(table: Table, options: Options, found: Findings) -> Log:
    found.columns = table.names
    table = one_vehicle(table, options.track, found)
    if not table.rows:
        raise InputError("The table has no whole row.")
    if found.tracks:
        options = replace(options, track=None)
    position = position_columns(table, options, found)
    if options.track is not None and not found.tracks:
        choose_track(["track 1"], [len(table.rows)], options.track, found)

    # No column that has one role is recognised for another.
    given = (name for name in (options.time, options.height) if name is not None and name != OFF)
    taken: set[int | None] = {position.east, position.north, *(find("column", n, table.names) for n in given)}
    height = height_column(table, position, taken, options, found)
    time, date = time_columns(table, options, taken | {height})
    if time is None and options.time is None and position.time not in taken:
        time = position.time
    if time is not None and options.time is None and table.labels[time].role != "time":
        found.note(f"The column {shown(table.names[time])} is taken for the time.")
    east, north = ("longitude", "latitude") if position.geographic else ("x", "y")
    for role, index in {east: position.east, north: position.north, "height": height, "time": time}.items():
        if index is not None:
            found.chosen[role] = table.names[index]
    if height is not None and options.height is None and options.header is None and not found.doubts:
        _doubt_unnamed_cells(table, height, found)

    flags = flag_columns(table, position.geographic, options)
    nodes = {g.name: [i for i in (g.east, g.north, g.up) if i is not None] for g in node_groups(table)}
    cells = table.cells(
        [position.east, position.north, height, time, date, *clock_fields(table, time), *flags]
        + [hemisphere_column(table, i) for i in (position.east, position.north)]
        + [i for columns in nodes.values() for i in columns]
    )
    if position.geographic:
        points, scaled = degrees(table, cells, position, found)
        xy = np.where(np.abs(points).max(axis=1, keepdims=True) > 0, points, np.nan)
        xy = project(xy, np.argmax(on_earth(xy)))
    else:
        points = xy = local_xy(table, cells, position, options.length_unit, found)
        scaled = False
    heights = None
    if height is not None:
        heights = to_heights(table, height, cells[height], position, scaled, options, found)
    return Log(
        points,
        position.geographic,
        heights=heights,
        seconds=None if time is None else to_seconds(table, cells, (time, date), xy, options, found),
        fixed=_fixed({table.names[i]: cells[i] for i in flags}, found),
        nodes={name: _node(table, cells, columns, options) for name, columns in nodes.items()},
    )


def _doubt_unnamed_cells(table: Table, height: int, found: Findings) -> None:
    """The names that a short header lacks may belong before that of the height."""
    other = height + table.unnamed
    if height < other < len(table.names) and np.isfinite(table.sample_numbers(other)).any():
        ways = {f"height in column {i + 1}": {"height": table.names[i]} for i in (height, other)}
        found.doubt("The header is shorter than the rows, so the height may lie further right.", ways)


def _fixed(columns: dict[str, list[str]], found: Findings) -> Flags | None:
    """By the first column that tells some rows from others; failing that, by the first."""
    verdicts = {name: has_fix(name, cells) for name, cells in columns.items() if cells}
    if not verdicts:
        return None
    name = min(verdicts, key=lambda name: bool(verdicts[name].all() or not verdicts[name].any()))
    found.chosen["fix"] = name
    return verdicts[name]


def _node(table: Table, cells: dict[int, list[str]], columns: list[int], options: Options) -> Floats:
    given = (options.length_unit, options.length_unit, options.height_unit)
    units = [unit or length_unit(table, i) or "m" for i, unit in zip(columns, given, strict=True)]
    return np.column_stack([to_metres(table, cells[i], unit) for i, unit in zip(columns, units, strict=True)])
