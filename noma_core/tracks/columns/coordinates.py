"""Turn the position columns into metres or degrees."""

import re

import numpy as np

from noma_core.errors import InputError, shown
from noma_core.tracks.columns.cells import split_pair, to_angles, to_numbers, unit_in_cells
from noma_core.tracks.columns.positions import Position
from noma_core.tracks.columns.table import Table
from noma_core.tracks.log import Findings
from noma_core.tracks.model import MAX_METRES, Floats
from noma_core.tracks.projection import on_earth
from noma_core.tracks.units import ANGLE_UNITS, LENGTH_UNITS

_HEMISPHERES = {"N", "S", "E", "W", ""}


def to_metres(table: Table, cells: list[str], unit: str) -> Floats:
    values = to_numbers(cells, table.decimal_comma) * LENGTH_UNITS[unit]
    values[np.abs(values) > MAX_METRES] = np.nan
    return values


def length_unit(table: Table, index: int) -> str | None:
    """The unit that the label or the cells of a column name."""
    unit = table.labels[index].unit or unit_in_cells(table.sample[index])
    return unit if unit in LENGTH_UNITS else None


def local_xy(
    table: Table, cells: dict[int, list[str]], position: Position, unit: str | None, found: Findings
) -> Floats:
    """Shape (rows, 2), NaN where a row has no position."""
    columns = (position.east, position.north)
    first, second = (unit or length_unit(table, i) for i in columns)
    if not (first or second):
        found.note("The columns of x and y name no unit; they are read in m.")
    units = (first or second or "m", second or first or "m")
    found.chosen["length_unit"] = units[0] if units[0] == units[1] else None
    return np.column_stack([to_metres(table, cells[i], u) for i, u in zip(columns, units, strict=True)])


def hemisphere_column(table: Table, index: int) -> int | None:
    """The column of N/S or E/W letters that follows a coordinate."""
    letters = set(table.sample[index + 1]) if index + 1 < len(table.names) else set()
    return index + 1 if letters - {""} and letters <= _HEMISPHERES else None


def degrees(
    table: Table, cells: dict[int, list[str]], position: Position, found: Findings
) -> tuple[Floats, bool]:
    """Latitude and longitude with shape (rows, 2), NaN where missing; and whether they were integers."""
    columns = (position.north, position.east)
    if position.north == position.east:
        points = _pairs(table, position.north, cells[position.north], found)
    else:
        points = np.column_stack([to_angles(cells[i]) for i in columns])
        for axis, index in enumerate(columns):
            if (letters := hemisphere_column(table, index)) is not None:
                negative = np.array([cell.strip() in ("S", "W") for cell in cells[letters]], bool)
                points[negative, axis] = -np.abs(points[negative, axis])
    fixes = np.abs(points[np.isfinite(points).all(axis=1) & points.any(axis=1)])
    unit = table.labels[position.north].unit
    scaled = False
    if unit in ANGLE_UNITS and unit != "deg":
        points *= ANGLE_UNITS[unit]
    elif fixes.size and (size := np.median(fixes.max(axis=1))) > 360:
        if scaled := bool(size > 1e6 and not (fixes % 1).any()):
            # The FIT format of sports watches calls its coordinates position_lat and position_long.
            fit = table.names[position.east].lower().endswith("position_long")
            points *= ANGLE_UNITS["semicircles" if fit else "e7"]
            kind = "semicircles" if fit else "degrees times 10^7"
            found.note(f"The coordinates are large whole numbers; they are read as {kind}.")
        elif size <= 18_000 and (fixes % 100 < 60).all():
            points = np.trunc(points / 100) + np.fmod(points, 100) / 60
            found.note("The coordinates are read as degrees and minutes (ddmm.mmmm).")
    outside = ~on_earth(points) & np.isfinite(points.sum(axis=1))
    if 2 * outside.sum() > len(fixes):
        row = int(np.argmax(outside))
        example = " and ".join(shown(cells[i][row].strip()) for i in dict.fromkeys(columns))
        raise found.ask("latitude", f"{example} are not a latitude and a longitude; choose the columns.")
    return points, scaled or unit == "e7"


def _pairs(table: Table, index: int, cells: list[str], found: Findings) -> Floats:
    pairs = [split_pair(cell.strip()) or ("", "") for cell in cells]
    points = np.column_stack([to_angles([pair[axis] for pair in pairs]) for axis in (0, 1)])
    name = table.names[index]
    if np.isnan(points).all():
        raise InputError(f"The column {shown(name)} does not hold a latitude and a longitude in one cell.")
    swap = re.search("l(?:on|ng).*lat", name.lower()) or 2 * (np.abs(points[:, 0]) > 90).sum() > len(points)
    order = "longitude, then latitude" if swap else "latitude, then longitude"
    if not cells[-1].startswith("POINT"):
        found.note(f"The column {shown(name)} is read as {order}.")
    return points[:, ::-1].copy() if swap else points
