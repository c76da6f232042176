"""Choose the columns that hold the horizontal position."""

from dataclasses import dataclass, replace
from itertools import pairwise, permutations

import numpy as np

from noma_core.errors import InputError, shown
from noma_core.tracks.columns.cells import is_value, split_pair, to_angles
from noma_core.tracks.columns.clocks import is_date
from noma_core.tracks.columns.labels import ELSEWHERE, PLAIN
from noma_core.tracks.columns.table import Table
from noma_core.tracks.columns.times import holds_clocks
from noma_core.tracks.log import Findings
from noma_core.tracks.model import Floats
from noma_core.tracks.options import Options, choose_track, find

NODES = ("center", "edge", "uav")
_NOT_PLACES = {"q", "v", "a", "w", "b", "f", "m"}  # Quaternion, velocity, acceleration and the like.
_MAX_GROUPS = 50
_EPOCH_FLOOR = 1e9  # Seconds from 1970 to 2001.


@dataclass(frozen=True)
class Position:
    """Column indices. `east` and `north` are the same when one cell holds both coordinates."""

    east: int
    north: int
    geographic: bool
    up: int | None = None
    time: int | None = None
    name: str = ""


def is_ned(table: Table) -> bool:
    """Whether x, y and z point north, east and down: the labels say so, or they are an autopilot's."""
    said = any(label.role == "z" and "ned" in label.others for label in table.labels)
    return said or not {"xy_valid", "z_valid", "ref_alt"}.isdisjoint(table.names)


def node_groups(table: Table) -> list[Position]:
    """The three nodes of an exported trajectory, or nothing."""
    groups = {group.name: group for group in _groups(table, "x", "y") if group.up is not None}
    return [groups[name] for name in NODES] if groups.keys() == set(NODES) else []


def position_columns(table: Table, options: Options, found: Findings) -> Position:
    given = _given(table, options, found)
    local = _local_groups(table)
    geographic = _geographic(table, found, quiet=given is not None)
    if len(local) > 1 and not (given.geographic if given else geographic):
        return _one_of_several(table, local, given, options, found)
    if given:
        known = local if table.has_header else [p for p in [geographic or _by_values(table)] if p]
        same = (p for p in known if {p.east, p.north} == {given.east, given.north})
        return next((replace(given, up=p.up, time=p.time) for p in same), given)
    if geographic:
        return geographic
    if local:
        return _checked_local(table, local[0], options, found)
    if not table.has_header and (guess := _by_values(table)):
        roles = "latitude and longitude" if guess.geographic else "x and y"
        first, second = (guess.north, guess.east) if guess.geographic else (guess.east, guess.north)
        found.note(f"The table has no header; columns {first + 1} and {second + 1} are taken for {roles}.")
        if guess.geographic and np.nanmedian(np.abs(to_angles(table.sample[guess.east]))) <= 90:
            angles = {table.names[i]: to_angles(table.sample[i]) for i in (guess.north, guess.east)}
            doubt_order(angles, found)
        elif not guess.geographic and options.length_unit is None:
            _doubt_metres(table, guess, found)
        return guess
    listed = ", ".join(map(shown, table.names[:8])) + (", ..." if table.names[8:] else "")
    advice = "choose latitude and longitude, or x and y"
    raise found.ask("latitude", f"No position is recognised among the columns {listed}; {advice}.")


def _doubt_metres(table: Table, guess: Position, found: Findings) -> None:
    """Degrees that lie far apart, as on a route, also pass for a crawl in metres."""
    first, second = table.names[guess.east], table.names[guess.north]
    z = None if guess.up is None else table.sample_numbers(guess.up)
    ways = {"metres": {"x": first, "y": second}}
    for north, east in permutations((guess.east, guess.north)):
        if _like_degrees(table.sample_numbers(north), table.sample_numbers(east), z, longest_step=0.5):
            latitude, longitude = table.names[north], table.names[east]
            ways[f"degrees, latitude in {latitude}"] = {"latitude": latitude, "longitude": longitude}
    if len(ways) > 1:
        found.doubt("The file does not say whether its coordinates are metres or degrees.", ways)


def doubt_order(columns: dict[str, Floats], found: Findings) -> None:
    """Two unnamed columns of degrees, of which either could be the latitude. The likelier is first."""
    ways = {}
    for latitude, longitude in permutations(columns):
        north, east = (np.nanmedian(columns[name]) for name in (latitude, longitude))
        north_or_south, east_or_west = "S" if north < 0 else "N", "W" if east < 0 else "E"
        place = f"{abs(north):.1f}° {north_or_south}, {abs(east):.1f}° {east_or_west}"
        ways[f"{place} (latitude in {latitude})"] = {"latitude": latitude, "longitude": longitude}
    found.doubt("The file does not say which coordinate is the latitude and which the longitude.", ways)


def _given(table: Table, options: Options, found: Findings) -> Position | None:
    geographic = options.latitude is not None or options.longitude is not None
    roles = ("longitude", "latitude") if geographic else ("x", "y")
    wanted = {role: value for role in roles if (value := getattr(options, role)) is not None}
    if not wanted:
        return None
    columns = {role: find("column", value, table.names) for role, value in wanted.items()}
    found.chosen.update({role: table.names[i] for role, i in columns.items()})
    if len(columns) == 1:
        ((role, index),) = columns.items()
        (missing,) = set(roles) - {role}
        groups = _groups(table, *roles)
        partners = [g.north if role == roles[0] else g.east for g in groups if index in (g.east, g.north)]
        if geographic and _holds_pairs(table, index):
            columns[missing] = index
        elif partners and partners[0] != index:
            columns[missing] = partners[0]
        else:
            raise found.ask(missing, f"Choose the {missing} column to go with {shown(table.names[index])}.")
    if not geographic and columns["x"] == columns["y"]:
        raise InputError("x and y must be different columns.")
    return Position(columns[roles[0]], columns[roles[1]], geographic)


def _groups(table: Table, east: str, north: str) -> list[Position]:
    """Columns that differ only in the word for the axis."""
    axes: dict[tuple[str, ...], dict[str | None, int]] = {}
    for i, label in enumerate(table.labels):
        if label.role in (east, north) or (label.role == "z" and east == "x"):
            axes.setdefault(label.others, {}).setdefault(label.role, i)
    return [
        Position(group[east], group[north], east != "x", group.get("z"), name="_".join(words))
        for words, group in axes.items()
        if east in group and north in group
    ][:_MAX_GROUPS]


def _local_groups(table: Table) -> list[Position]:
    groups = [g for g in _groups(table, "x", "y") if np.isfinite(table.sample_numbers(g.east)).any()]
    if node_groups(table):
        return [group for group in groups if group.name in NODES]
    for test in (
        lambda label: PLAIN.issuperset(label.others),
        lambda label: not label.has(ELSEWHERE),
        lambda label: label.unit is not None,
        lambda label: not label.has(_NOT_PLACES),
    ):
        groups = [group for group in groups if test(table.labels[group.east])] or groups
    return groups


def _one_of_several(
    table: Table, groups: list[Position], given: Position | None, options: Options, found: Findings
) -> Position:
    names = [group.name or "position" for group in groups]
    spans = [{group.east, group.north} for group in groups]
    named = spans.index({given.east, given.north}) if given and {given.east, given.north} in spans else None
    default = names.index("uav") if node_groups(table) else None
    if given:
        default = named or 0
    index = choose_track(names, [len(table.rows)] * len(groups), options.track, found, default)
    if given and named in (None, index):
        if named is None:
            found.chosen["track"] = None
        return replace(given, up=None if named is None else groups[index].up)
    # When the user picks another track, the page still sends the previous track's columns.
    return groups[index]


def _holds_pairs(table: Table, index: int) -> bool:
    filled = [cell for cell in table.sample[index] if cell][-20:]
    return bool(filled) and 3 * sum(split_pair(cell) is not None for cell in filled) > len(filled)


def _geographic(table: Table, found: Findings, quiet: bool) -> Position | None:
    groups = _groups(table, "longitude", "latitude")
    loose = [[i for i, lb in enumerate(table.labels) if lb.role == r] for r in ("longitude", "latitude")]
    if not groups and all(loose):
        groups = [Position(loose[0][0], loose[1][0], True)]
    groups += [Position(i, i, True) for i in range(len(table.names)) if _holds_pairs(table, i)]

    def is_elsewhere(group: Position) -> bool:
        return table.labels[group.north].has(ELSEWHERE)

    def is_still(group: Position) -> bool:
        return len({cell for cell in table.sample[group.north] if is_value(cell)}) < 2

    def faults(group: Position) -> tuple[bool, bool, bool]:
        return is_elsewhere(group), is_still(group), not PLAIN.issuperset(table.labels[group.north].others)

    best = min(groups, key=faults, default=None)
    if best is None or ((is_elsewhere(best) or is_still(best)) and _local_groups(table)):
        return None
    if len(groups) > 1 and not quiet:
        name = shown(table.names[best.north])
        found.note(f"The file has {len(groups)} sets of coordinates; the one with {name} is used.")
    if table.has_header:
        return best
    numbers, _ = _numeric_columns(table)
    time = next((i for i in numbers if i < best.east and _rises(numbers[i])), None)
    return replace(best, time=time, up=best.east + 1 if best.east + 1 in numbers else None)


def _checked_local(table: Table, group: Position, options: Options, found: Findings) -> Position:
    label = table.labels[group.east]
    if is_ned(table) and label.key == "x":
        found.note("The axes are north, east and down, so y is read as east and x as north.")
        return replace(group, east=group.north, north=group.east)
    x, y = table.sample_numbers(group.east), table.sample_numbers(group.north)
    z = None if group.up is None else table.sample_numbers(group.up)
    if not (label.unit or options.length_unit) and label.key == "x" and _like_degrees(y, x, z):
        found.note("The values of x and y look like degrees, so they are read as longitude and latitude.")
        return replace(group, geographic=True)
    return group


def _like_degrees(
    latitude: Floats, longitude: Floats, height: Floats | None = None, longest_step: float = 0.005
) -> bool:
    """Far from zero, within range, and creeping by amounts that would be millimetres if they were metres."""
    points = np.column_stack((latitude, longitude))
    points = points[np.isfinite(points).all(axis=1) & points.any(axis=1)]
    if len(points) >= 20:
        near = np.abs(points - np.median(points, axis=0)).max(axis=1) < 0.5
        points = points[near] if near.mean() >= 0.95 else points  # Allow for a few faulty fixes.
    if len(points) < 2 or not (np.abs(points) <= (90, 180)).all() or not (points % 1).any(axis=0).all():
        return False
    # A hover measured in metres creeps too, but then by about as much upwards as sideways.
    heights = np.empty(0) if height is None else height[np.isfinite(height)]
    if heights.size and 0 < np.ptp(heights) < min(0.5, 20 * np.ptp(points, axis=0).max()):
        return False
    step = np.median(np.abs(np.diff(points, axis=0)).max(axis=1))
    return bool(np.abs(points[0]).max() > 3 and np.ptp(points, axis=0).max() < 0.5 and step < longest_step)


def _numeric_columns(table: Table) -> tuple[dict[int, Floats], bool]:
    """Samples of the columns of numbers, and whether another column holds dates or clock times."""
    numbers = {}
    clocks = False
    for i, cells in enumerate(table.sample[:40]):
        if holds_clocks(cells) or any(map(is_date, cells[:3])):
            clocks = True
            continue
        values = table.sample_numbers(i)
        values = values if np.isfinite(values).any() or _holds_pairs(table, i) else to_angles(cells)
        if 2 * np.isfinite(values).sum() > len(values):
            numbers[i] = values
    return numbers, clocks


def _by_values(table: Table) -> Position | None:
    """The usual order of a table without a header: time if any, two coordinates, then height if any."""
    numbers, clocks = _numeric_columns(table)
    order = list(numbers)
    time = None
    if not clocks and len(order) > 2:
        time = next((i for i in order if np.nanmedian(numbers[i]) > _EPOCH_FLOOR), None)
        a, b = (numbers[i] for i in order[:2])
        if time is None and _rises(a) and not (_like_degrees(a, b) or _like_degrees(b, a)):
            time = order[0]
    # A single column before the time is a row number.
    order = [i for i in order[1 if time in order[:2] else 0 :] if i != time]
    for place, (i, j) in enumerate(pairwise(order[:4])):
        up = order[place + 2] if order[place + 2 :] else None
        z = None if up is None else numbers[up]
        fitting = [(a, b) for a, b in ((i, j), (j, i)) if _like_degrees(numbers[a], numbers[b], z)]
        if fitting:
            north, east = min(fitting, key=lambda pair: _is_polar(numbers[pair[0]]))
            return Position(east, north, True, up, time)
    if len(order) < 2 or (len(order) > 3 and time is None and not clocks):
        return None
    return Position(order[0], order[1], False, order[2] if order[2:] else None, time)


def _is_polar(latitude: Floats) -> bool:
    """Beyond Cape Horn or the North Cape, where few fly."""
    return not -56 < np.nanmedian(latitude) < 72


def _rises(values: Floats) -> bool:
    """Counts up like a time; or down, if the numbers are too large to be anything else."""
    steps = np.diff(values[np.isfinite(values)])
    if np.nanmedian(values) > _EPOCH_FLOOR:
        return True
    return bool(2 * (steps > 0).sum() > steps.size and (steps < 0).sum() <= 0.02 * steps.size)
