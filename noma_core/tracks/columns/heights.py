"""Choose the height column and say what its label and its neighbours tell about it."""

import re
from enum import IntEnum

import numpy as np

from noma_core.errors import shown
from noma_core.tracks import log
from noma_core.tracks.columns.coordinates import length_unit, to_metres
from noma_core.tracks.columns.labels import ELSEWHERE, GROUND, OWN_HEIGHT, PLAIN, SEA, TAKE_OFF, Label
from noma_core.tracks.columns.positions import Position, is_ned
from noma_core.tracks.columns.table import Table
from noma_core.tracks.log import Findings, Heights
from noma_core.tracks.options import OFF, Options, find
from noma_core.tracks.units import unit_ways

_IMPERIAL = re.compile(r"(?<![a-z])(?:ft|feet|mph|fpm|kts?|knots|callsign|squawk)(?![a-z])")
# Columns of satellite receivers and autopilots, whose protocols count in metres, and others in metres.
_RECEIVER = re.compile(r"[hp]dop|^ep[hv]$|accuracy|fix|^valid$|n/s|nsats|^(?:time_?us|time_boot_ms|field\.)")
_METRIC = re.compile(r"[\[(_]m(?:/s|ps|et(?:er|re)s)?[\])]?$")
_POINTS_DOWN = re.compile(r"(?<![a-z])(?:down|pd)(?![a-z])")
# Kinds of height, the best first. TERRAIN is the ground's own height, or a range sensor's distance to it.
_Rank = IntEnum("_Rank", "ABOVE_TAKE_OFF HEIGHT ABOVE_GROUND ALTITUDE Z ELEVATION TERRAIN")


def height_column(
    table: Table, position: Position, taken: set[int | None], options: Options, found: Findings
) -> int | None:
    if options.height == OFF:
        return None
    if options.height is not None:
        index = find("column", options.height, table.names)
        # When the user picks another track, the page still sends the previous track's height column.
        stale = options.track is not None and options.x not in (None, table.names[position.east])
        return position.up if stale and position.name and table.labels[index].role == "z" else index
    best = position.up if position.up not in (None, *taken) else _best_height(table, taken, found)
    if best is not None and not _is_surely_a_height(table, table.labels[best], position):
        ways = {"it is the height": {"height": table.names[best]}, "it is something else": {"height": OFF}}
        found.doubt(f"The file does not say that {shown(table.names[best])} is the vehicle's height.", ways)
    return best


def _is_surely_a_height(table: Table, label: Label, position: Position) -> bool:
    east = table.labels[position.east]
    if not table.has_header:
        return True  # What follows x and y is z. After degrees, it is doubted along with its unit.
    if label.key in ("up", "down"):  # Beside x and y, these may be the directions of range sensors.
        return position.geographic or east.key != "x"
    known_words = OWN_HEIGHT.union(east.others)
    return _rank(label) != _Rank.TERRAIN and all(
        word in known_words or word.isdecimal() for word in label.others
    )


def _best_height(table: Table, taken: set[int | None], found: Findings) -> int | None:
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


def _rank(label: Label) -> _Rank | None:
    if label.role == "z":
        return _Rank.Z if PLAIN.issuperset(label.others) and label.key not in ("u", "d") else None
    if label.role not in ("height", "altitude"):
        return None
    if label.has(TAKE_OFF) and label.has({"above", "rel", "relative", "relalt", "ato", "from", "over"}):
        return _Rank.ABOVE_TAKE_OFF
    if label.has(ELSEWHERE | {"takeoff", "geoid"}):
        return None
    if label.has(GROUND):
        return _Rank.ABOVE_GROUND if label.has({"agl", "heightagl", "above"}) else _Rank.TERRAIN
    if label.role == "height" and not label.has(SEA):
        return _Rank.HEIGHT if PLAIN.issuperset(label.others) else _Rank.ABOVE_GROUND
    return _Rank.ELEVATION if label.key == "ele" else _Rank.ALTITUDE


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
    unit = options.height_unit or length_unit(table, index)
    if unit is None and label.odd_unit:
        found.doubt(f"The unit of {name} is not known.", unit_ways("height_unit", ["m", "ft"]))
        unit = "m"
    elif unit is None and position.geographic:
        unit = _unit_beside_degrees(table, index, scaled, found)
    elif unit is None:
        unit = options.length_unit or _unit_beside_x(table, index, position, found)
    found.chosen["height_unit"] = unit or "m"
    metres = to_metres(table, cells, unit or "m")
    down = _POINTS_DOWN.search(name.lower()) or (
        label.key == "d" and any(lb.key == "n" for lb in table.labels)
    )
    if label.role == "z" and (down or is_ned(table)) and options.height_axis is None:
        found.note(f"The column {name} points down, so its sign is reversed.")
        found.chosen["height_axis"] = "down"
    # A receiver knows only the sea, whatever it calls its column.
    from_sea = position.geographic and (label.role not in ("height", "z") or _has_column(table, _RECEIVER))
    return Heights(
        metres,
        _above(table, label, position.geographic),
        likely=log.SEA if from_sea else log.GROUND,
        unit_assumed=unit is None,
        direction_assumed=label.role in ("z", None)
        and not (down or is_ned(table) or label.has({"up", "enu"})),
    )


def _has_column(table: Table, pattern: re.Pattern[str]) -> bool:
    return any(pattern.search(name.lower()) for name in table.names)


def _unit_beside_x(table: Table, index: int, position: Position, found: Findings) -> str | None:
    unit = length_unit(table, position.east) or length_unit(table, position.north)
    if unit not in (None, "m"):
        question = f"The column {shown(table.names[index])} names no unit, and the position is in {unit}."
        found.doubt(question, unit_ways("height_unit", [unit, "m"]))
    return unit


def _unit_beside_degrees(table: Table, index: int, scaled: bool, found: Findings) -> str | None:
    """The unit that the rest of the file shows for a column that names none, if it shows one."""
    unnamed, label = f"The column {shown(table.names[index])} names no unit", table.labels[index]
    whole = not (table.sample_numbers(index) % 1 > 0).any()
    blackbox = label.others == ("gps",) and any(lb.key == "coord" for lb in table.labels)
    from_receiver = _has_column(table, _RECEIVER)
    # Of the two flight controllers that write these columns, only INAV logs the type of fix.
    if blackbox and whole and not _has_column(table, re.compile("fix.?type|nav.?state")):
        question = f"{unnamed}; Betaflight 4 writes decimetres there, and INAV metres."
        found.doubt(question, unit_ways("height_unit", ["dm", "m"]))
    elif not table.has_header:
        ways = unit_ways("height_unit", ["m", "ft"]) | {"it is no height": {"height": OFF}}
        found.doubt(f"The table has no header to say what column {index + 1} holds.", ways)
    elif scaled and whole and label.key != "altitude" and from_receiver:
        found.note(f"{unnamed}; it is read in mm, as autopilots write it beside such coordinates.")
        return "mm"
    elif scaled and whole and (table.sample_numbers(index) >= 1000).any():
        found.doubt(f"{unnamed}, and holds large whole numbers.", unit_ways("height_unit", ["mm", "cm", "m"]))
    elif (from_receiver or _has_column(table, _METRIC)) and not _has_column(table, _IMPERIAL):
        found.note(f"{unnamed}; it is read in m, as the other columns show a logger that uses metres.")
        return "m"
    return found.chosen["height_unit"]


def _above(table: Table, label: Label, geographic: bool) -> str | None:
    if label.has(TAKE_OFF) or (label.has(GROUND) and not label.has(SEA)):
        return log.GROUND
    if label.has(SEA) or (label.role == "altitude" and label.has({"gps", "gnss", "galt"})):
        return log.SEA
    if not geographic and label.role != "altitude":
        return log.GROUND
    # A file that has an altitude too means something else by height.
    beside = label.role == "height" and any(_rank(other) == _Rank.ALTITUDE for other in table.labels)
    return log.GROUND if beside and not label.has({"gps", "gnss"}) else None
