"""Choose the height column and turn it into metres above the start."""

import numpy as np

from noma_core.errors import shown
from noma_core.tracks.coordinates import length_unit, to_metres
from noma_core.tracks.labels import ELSEWHERE, GROUND, PLAIN, SEA, TAKE_OFF, Label
from noma_core.tracks.model import Findings, Floats, counted
from noma_core.tracks.options import OFF, Options, find
from noma_core.tracks.positions import Position, is_ned
from noma_core.tracks.table import Table

# Drones are held below 120 m nearly everywhere, so a "height" that never gets under this is from the sea.
_NEVER_LOW_M = 150.0


def height_column(table: Table, position: Position, options: Options, found: Findings) -> int | None:
    if options.height == OFF:
        return None
    if options.height is not None:
        index = find("column", options.height, table.names)
        # The height of the track shown before comes back from a form with the newly chosen track.
        stale = options.track is not None and options.x not in (None, table.names[position.east])
        return position.up if stale and position.name and table.labels[index].role == "z" else index
    if position.up is not None:
        if not table.has_header:
            found.note(f"Column {position.up + 1} is taken for the height.")
        return position.up
    # On a radio transmitter, "Ele" beside "Ail" is the elevator stick.
    sticks = any(name.lower() == "ail" for name in table.names)
    ranks = {}
    for i, label in enumerate(table.labels):
        rank = _rank(label)
        if rank is not None and not (sticks and label.key == "ele"):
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
    table: Table, index: int, cells: list[str], scaled: bool, options: Options, found: Findings
) -> Floats:
    """Metres upwards for each row. `scaled` says that the coordinates were integers."""
    name = shown(table.names[index])
    label = table.labels[index]
    unit = options.height_unit or length_unit(table, index)
    if unit is None:
        values = table.sample_numbers(index)
        values = values[np.isfinite(values)]
        mavlink = scaled and label.key != "altitude" and not (values % 1).any() and (values >= 1000).any()
        unit = "mm" if mavlink else found.chosen["length_unit"] or "m"
        reason = ", as autopilots write it beside such coordinates" if mavlink else ""
        found.note(f"The column {name} names no unit; it is read in {unit}{reason}.")
    found.chosen["height_unit"] = unit
    heights = to_metres(table, cells, unit)
    down = label.key in ("down", "pd") or (label.key == "d" and any(lb.key == "n" for lb in table.labels))
    if label.role == "z" and (down or is_ned(table)):
        found.note(f"The column {name} points down, so its sign is reversed.")
        return 0.0 - heights
    return heights


def settle(
    table: Table, index: int, heights: Floats, time: Floats, geographic: bool, found: Findings
) -> Floats:
    """Fill the gaps, and measure an altitude above the sea from the first point."""
    name = shown(table.names[index])
    label = table.labels[index]
    known = np.isfinite(heights)
    if not known.all():
        heights = np.where(known, heights, np.interp(time, time[known], heights[known]))
        found.note(f"The height is interpolated at {counted((~known).sum(), 'point')} without one.")
    if label.has(TAKE_OFF) or _rank(label) == 2 or (label.has(GROUND) and not label.has(SEA)):
        from_sea = False
    elif label.has(SEA) or not geographic:
        from_sea = label.has(SEA)
    else:
        from_sea = label.role not in ("height", "z") or heights.min() > _NEVER_LOW_M
    if from_sea:
        found.note(
            f"The column {name} is taken for altitude above sea level, so heights are measured from the "
            f"first point ({heights[0]:.6g} m)."
        )
        return heights - heights[0]
    if table.has_header and label.role != "z" and not label.has(TAKE_OFF):
        found.note(f"The column {name} is taken for height above the ground at the start, and kept as it is.")
    if np.median(heights) < -1:
        found.note(f"Most heights in {name} are negative; check that its axis points up.")
    return heights
