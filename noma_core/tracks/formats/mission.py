"""Fly a MAVLink mission on paper: from its commands to the corners of its path."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from noma_core.errors import InputError
from noma_core.tracks.formats.fields import from_fields
from noma_core.tracks.log import GROUND, SEA, Findings, Heights, Log
from noma_core.tracks.model import MAX_POINTS, too_many_points
from noma_core.tracks.options import Options

WAYPOINT, LAND = 16, 21
_LOITER_FOREVER, _LOITER_TURNS, _RETURN, _DELAY, _JUMP, _SET_SPEED = 17, 18, 20, 93, 177, 178
_LANDINGS = {LAND, 85}
_WAITING = {WAYPOINT, 19, 82}  # Also a timed loiter and a spline waypoint.
_MOVES = {*_WAITING, *_LANDINGS, _LOITER_FOREVER, _LOITER_TURNS, 22, 31, 84}  # Also take-offs and a spiral.
ABOVE_SEA, ABOVE_HOME, _ABOVE_TERRAIN = (0, 5), (3, 6), (10, 11)
_LONGEST_WAIT_S = 1e7

Place = tuple[float, float, float]


@dataclass(frozen=True)
class Item:
    """A command with its first two parameters, and its latitude, longitude and altitude; NaN where unset."""

    number: float
    command: float
    frame: float
    first: float
    second: float
    place: Place


def is_located(place: Place) -> bool:
    return math.isfinite(place[0] + place[1]) and place[:2] != (0, 0)


def fly(items: list[Item], home: Place | None, speed: float | None, options: Options, found: Findings) -> Log:
    """The path from the home point, if there is one, with heights above it."""
    moves = [item for item in items if item.command in _MOVES]
    if any(
        item.frame not in ABOVE_SEA + ABOVE_HOME + _ABOVE_TERRAIN for item in moves if is_located(item.place)
    ):
        raise InputError("The mission has waypoints in a local frame; only latitude and longitude are read.")
    start = next((item.place for item in moves if is_located(item.place)), None)
    if start is None:
        raise InputError("The mission has no waypoints.")
    from_sea = {item.frame in ABOVE_SEA for item in moves if item.place[2] and item.command not in _LANDINGS}
    if home is None and len(from_sea) > 1:
        raise InputError("The mission mixes heights above the sea and above home, and has no home point.")
    if any(item.frame in _ABOVE_TERRAIN for item in moves):
        found.note("Heights above the terrain are flown over flat ground.")
    if any(item.command in (_LOITER_FOREVER, _LOITER_TURNS) for item in moves):
        found.note("Loiters without a set time count as plain waypoints.")

    unanchored = home is None and True in from_sea
    latitude, longitude = base = (home or start)[:2]
    ground = start[2] if unanchored else 0.0
    corners = [[latitude, longitude, ground, 0.0]]
    for item in _in_order(items, found):
        height = corners[-1][2]
        if item.command == _RETURN:
            corners += [[*base, height, 0.0], [*base, ground, 0.0]]
            break
        if item.command in _MOVES:
            latitude, longitude = item.place[:2] if is_located(item.place) else corners[-1][:2]
            if item.command in _LANDINGS:
                corners.append([latitude, longitude, height, 0.0])
                height = ground
            elif math.isfinite(item.place[2]) and (item.place[2] or is_located(item.place)):
                height = item.place[2] - (home[2] if home and item.frame in ABOVE_SEA else 0.0)
            corners.append([latitude, longitude, height, 0.0])
        if item.command in (*_WAITING, _DELAY) and 0 < item.first < _LONGEST_WAIT_S:
            corners[-1][3] += item.first

    latitudes, longitudes, heights, waits = np.array(corners).T
    position = {"latitude": latitudes, "longitude": longitudes}
    log = from_fields(
        position, {"height [m]": Heights(heights, SEA if unanchored else GROUND)}, None, options, found
    )
    speed = next((item.second for item in items if item.command == _SET_SPEED and item.second > 0), speed)
    return replace(log, corners_only=True, waits=waits, planned_speed=speed)


def _in_order(items: list[Item], found: Findings) -> Iterator[Item]:
    """The commands as they are carried out, with jumps followed as often as they say."""
    places = {item.number: i for i, item in enumerate(items)}
    taken = [0] * len(items)
    at = 0
    for _ in range(MAX_POINTS):
        if at == len(items):
            return
        item = items[at]
        yield item
        if item.command == _JUMP and item.first in places:
            target = places[item.first]
            if item.second < 0 and target <= at:
                found.note("The mission repeats without end; it is flown once.")
                return
            if item.second < 0 or taken[at] < item.second:
                taken[at] += 1
                at = target - 1
        at += 1
    raise too_many_points()
