"""Choose the height column and say what its label and its neighbours tell about it."""

import re

import numpy as np

from noma_core.errors import shown
from noma_core.tracks import log
from noma_core.tracks.columns.coordinates import length_unit, to_metres
from noma_core.tracks.columns.labels import ELSEWHERE, GROUND, PLAIN, SEA, TAKE_OFF, Label
from noma_core.tracks.columns.positions import Position, is_ned
from noma_core.tracks.columns.table import Table
from noma_core.tracks.log import Findings, Heights
from noma_core.tracks.options import OFF, Options, find
from noma_core.tracks.units import unit_ways

_IMPERIAL = re.compile(r"(?<![a-z])(?:ft|feet|mph|fpm)(?![a-z])")


def height_column(
    table: Table, position: Position, taken: set[int | None], options: Options, found: Findings
) -> int | None:
    if options.height == OFF:
        return None
    if options.height is not None:
        index = find("column", options.height, table.names)
        # The height of the track shown before comes back from a form with the newly chosen track.
        stale = options.track is not None and options.x not in (None, table.names[position.east])
        return position.up if stale and position.name and table.labels[index].role == "z" else index
    if position.up is not None and position.up not in taken:
        if not table.has_header:
            found.note(f"Column {position.up + 1} is taken for the height.")
        return position.up
    # On a radio transmitter, "Ele" beside "Ail" is the elevator stick.
    sticks = any(name.lower() == "ail" for name in table.names)
    ranks = {}
    for i, label in enumerate(table.labels):
        rank = _rank(label)
        if rank is not None and i not in taken and not (sticks and label.key == "ele"):
            values = table.sample_numbers(i)
            if np.isfinite(values).any():
                ranks[i] = (not np.nan_to_num(values).any(), rank, not PLAIN.issuperset(label.others))
    best = min(ranks, key=lambda i: ranks[i], default=None)
    if best is not None and len(ranks) > 1:
        found.note(f"Of {len(ranks)} columns with heights, {shown(table.names[best])} is used.")
    return best


def _rank(label: Label) -> int | None:
    """Lower is better: above take-off, plain height, above the ground, altitude, and last the terrain's."""
    if label.role == "z":
        return 4 if PLAIN.issuperset(label.others) and label.key not in ("u", "d") else None
    if label.role not in ("height", "altitude"):
        return None
    if label.has(TAKE_OFF) and label.has({"above", "rel", "relative", "relalt", "ato", "from", "over"}):
        return 0
    if label.has(ELSEWHERE | {"takeoff", "geoid"}):
        return None
    if label.has(GROUND):
        return 2 if label.has({"agl", "heightagl", "above"}) else 6
    if label.role == "height" and not label.has(SEA):
        return 1 if PLAIN.issuperset(label.others) else 2
    return 5 if label.key == "ele" else 3


def to_heights(
    table: Table,
    index: int,
    cells: list[str],
    position: Position,
    scaled: bool,
    options: Options,
    found: Findings,
) -> Heights:
    """`scaled` says that the coordinates were integers."""
    name = shown(table.names[index])
    label = table.labels[index]
    stated = options.height_unit or length_unit(table, index)
    unit = stated or _usual_unit(table, index, position.geographic, scaled, found)
    found.chosen["height_unit"] = unit or "m"
    metres = to_metres(table, cells, unit or "m")
    down = label.key in ("down", "pd") or (label.key == "d" and any(lb.key == "n" for lb in table.labels))
    if label.role == "z" and (down or is_ned(table)) and options.height_axis is None:
        found.note(f"The column {name} points down, so its sign is reversed.")
        metres = 0.0 - metres
    likely = log.GROUND if label.role in ("height", "z") else log.SEA
    return Heights(metres, _above(table, label, position.geographic), likely, unit_assumed=unit is None)


def _usual_unit(table: Table, index: int, geographic: bool, scaled: bool, found: Findings) -> str | None:
    """The unit that the rest of the file suggests for a column that names none."""
    name = shown(table.names[index])
    names = {text.lower() for text in table.names}
    values = table.sample_numbers(index)
    values = values[np.isfinite(values)]
    whole = not (values % 1).any()
    blackbox = table.labels[index].others == ("gps",) and any(lb.key == "coord" for lb in table.labels)
    # Of the two flight controllers that write these columns, only INAV logs the type of fix.
    if blackbox and whole and not any(re.search("fix.?type|nav.?state", text) for text in names):
        question = f"The column {name} names no unit; Betaflight 4 writes decimetres there, and INAV metres."
        found.doubt(question, unit_ways("height_unit", ["dm", "m"]))
        return "dm"
    if scaled and table.labels[index].key != "altitude" and whole and (values >= 1000).any():
        found.note(f"The column {name} is read in mm, as autopilots write it beside such coordinates.")
        return "mm"
    if geographic and values.any() and any(map(_IMPERIAL.search, names)):
        question = f"The column {name} names no unit, and other columns are in feet or miles."
        found.doubt(question, unit_ways("height_unit", ["m", "ft"]))
        return "m"
    found.note(f"The column {name} names no unit; it is read in {found.chosen['length_unit'] or 'm'}.")
    return found.chosen["length_unit"]


def _above(table: Table, label: Label, geographic: bool) -> str | None:
    if label.has(TAKE_OFF) or _rank(label) == 2 or (label.has(GROUND) and not label.has(SEA)):
        return log.GROUND
    if label.has(SEA):
        return log.SEA
    if not geographic:
        return log.GROUND
    if label.role == "altitude" and label.has({"gps", "gnss", "galt"}):
        return log.SEA
    # A file that has an altitude too means something else by height.
    beside = label.role == "height" and any(lb.role == "altitude" and _rank(lb) == 3 for lb in table.labels)
    return log.GROUND if beside and not label.has({"gps", "gnss"}) else None
