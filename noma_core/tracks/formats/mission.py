"""Follow the commands of a MAVLink mission, to find the corners of its path."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from noma_core.errors import InputError
from noma_core.tracks.formats.fields import from_corners
from noma_core.tracks.log import GROUND, SEA, Findings, Log
from noma_core.tracks.model import MAX_POINTS, too_many_points
from noma_core.tracks.options import VEHICLES, Options

# The numbers and names are those of MAV_CMD and MAV_FRAME in MAVLink's common.xml.
WAYPOINT, LAND, TAKE_OFF, VTOL_LAND = 16, 21, 22, 85
_LOITER_FOREVER, _LOITER_TIME, _RETURN, _SPLINE, _VTOL_TAKE_OFF, _DELAY = 17, 19, 20, 82, 84, 93
_JUMP, _CHANGE_SPEED, _TAG, _JUMP_TO_TAG = 177, 178, 600, 601
_FLOWN_STRAIGHT = {
    18: "NAV_LOITER_TURNS", 30: "NAV_CONTINUE_AND_CHANGE_ALT", 31: "NAV_LOITER_TO_ALT",
    36: "NAV_ARC_WAYPOINT", _SPLINE: "NAV_SPLINE_WAYPOINT", 94: "NAV_PAYLOAD_PLACE",
}  # fmt: skip
_NOT_FLOWN = {
    23: "NAV_LAND_LOCAL", 24: "NAV_TAKEOFF_LOCAL", 25: "NAV_FOLLOW", 32: "DO_FOLLOW", 34: "DO_ORBIT",
    35: "DO_FIGURE_EIGHT", 81: "NAV_PATHPLANNING", 83: "NAV_ALTITUDE_WAIT", 92: "NAV_GUIDED_ENABLE",
    _DELAY: "NAV_DELAY until a time of day", 112: "CONDITION_DELAY", 113: "CONDITION_CHANGE_ALT",
    176: "DO_SET_MODE", 179: "DO_SET_HOME", 185: "DO_FLIGHTTERMINATION", 186: "DO_CHANGE_ALTITUDE",
    190: "DO_RALLY_LAND", 191: "DO_GO_AROUND", 192: "DO_REPOSITION", 193: "DO_PAUSE_CONTINUE",
    208: "DO_PARACHUTE", 224: "DO_SET_MISSION_CURRENT", 252: "OVERRIDE_GOTO", 262: "DO_SET_STANDARD_MODE",
    30001: "PAYLOAD_PREPARE_DEPLOY", 42702: "NAV_SCRIPT_TIME", 42703: "NAV_ATTITUDE_TIME",
    **{31000 + i: f"WAYPOINT_USER_{i + 1}" for i in range(5)},
}  # fmt: skip
_TAKE_OFFS, _LANDINGS = {TAKE_OFF, _VTOL_TAKE_OFF}, {LAND, VTOL_LAND}
_MOVES = {WAYPOINT, _LOITER_FOREVER, _LOITER_TIME, *_TAKE_OFFS, *_LANDINGS, *_FLOWN_STRAIGHT}
_KNOWN = {*_MOVES, *_NOT_FLOWN, _RETURN, _JUMP, _TAG, _JUMP_TO_TAG}
SEA_FRAME, HOME_FRAME = 0, 3
ABOVE_SEA, _ABOVE_HOME, _ABOVE_TERRAIN = (SEA_FRAME, 5), (HOME_FRAME, 6), (10, 11)
_AIR_OR_GROUND_SPEED = (0, 1)
_LONGEST_WAIT_S = 1e7


class Place(NamedTuple):
    """Degrees and metres, NaN where unset. MAVLink also leaves a position unset by writing (0, 0)."""

    latitude: float
    longitude: float
    altitude: float

    @property
    def located(self) -> bool:
        return math.isfinite(self.latitude + self.longitude) and (self.latitude, self.longitude) != (0, 0)


@dataclass(frozen=True)
class Item:
    """A command of a mission. `number` is what a jump calls it."""

    command: float
    frame: float
    place: Place
    param1: float = 0.0
    param2: float = 0.0
    number: float = math.nan


def fly(items: list[Item], home: Place, vehicles: list[str], options: Options, found: Findings) -> Log:
    """The path from home, if that is set. `vehicles` are those that the file may be for, likeliest first."""
    moves = [item for item in items if item.command in _MOVES]
    located = [item for item in moves if item.place.located]
    if not located:
        raise InputError("The mission has no waypoint with a latitude and a longitude.")
    if any(item.frame not in ABOVE_SEA + _ABOVE_HOME + _ABOVE_TERRAIN for item in located):
        raise InputError("The mission has waypoints in a local frame; only latitude and longitude are read.")
    if any(item.frame in _ABOVE_TERRAIN for item in moves):
        found.note("Heights above the terrain are flown over flat ground.")
    if others := ", ".join(
        sorted({f"{item.command:g}" for item in items if item.command not in _KNOWN})[:50]
    ):
        found.note(f"These commands are taken to leave the path and its one speed as they are: {others}.")

    in_the_air = [item for item in moves if item.place.altitude and item.command not in _LANDINGS]
    from_sea = [] if home.located else [item for item in in_the_air if item.frame in ABOVE_SEA]
    if 0 < len(from_sea) < len(in_the_air):
        raise InputError("The mission mixes heights above the sea and above home, and has no home point.")
    start = home if home.located else located[0].place
    start = start._replace(altitude=from_sea[0].place.altitude if from_sea else 0.0)
    commands = list(_until_the_end(_in_order(items, found), found))
    paths: dict[str, list[list[float]]] = {}
    for vehicle in [options.vehicle] if options.vehicle else vehicles:
        path = _corners(commands, start, home.altitude if home.located else 0.0, vehicle)
        if path not in paths.values():
            paths[vehicle] = path
    found.chosen["vehicle"] = vehicle = next(iter(paths))
    if len(paths) > 1:
        question = "The mission does not say what flies it, and these vehicles would fly it differently."
        found.doubt(question, {VEHICLES[name]: {"vehicle": name} for name in paths})
    speeds = (i.param2 for i in items if i.command == _CHANGE_SPEED and i.param1 in _AIR_OR_GROUND_SPEED)
    log = from_corners(paths[vehicle], SEA if from_sea else GROUND, options, found)
    return replace(log, planned_speed=next((speed for speed in speeds if speed > 0), None))


def _corners(commands: list[Item], start: Place, home_altitude: float, vehicle: str) -> list[list[float]]:
    """The latitude, longitude, height and wait of each corner. `start` lies on the ground."""
    ardupilot, plane = vehicle.startswith("ardupilot"), vehicle.endswith("plane")
    corners = [[*start, 0.0]]
    for item in commands:
        latitude, longitude, height, _ = corners[-1]
        command, place = item.command, start if item.command == _RETURN else item.place
        climbs_in_place = ardupilot and (command == _VTOL_TAKE_OFF or (command == TAKE_OFF and not plane))
        if place.located and command != _DELAY and not climbs_in_place:
            latitude, longitude = place.latitude, place.longitude
        # An altitude of 0 means "unchanged" without a position, and to ArduCopter with one too.
        keeps_height = place.altitude == 0 and (not place.located or (ardupilot and not plane))
        if command in (*_LANDINGS, _RETURN):
            if not (plane and command == LAND):  # A plane glides down; all else lands vertically.
                corners.append([latitude, longitude, height, 0.0])
            height = start.altitude
        elif command != _DELAY and math.isfinite(place.altitude) and not keeps_height:
            height = place.altitude - (home_altitude if item.frame in ABOVE_SEA else 0.0)
        waits = command in (_LOITER_TIME, _DELAY) or (command in (WAYPOINT, _SPLINE) and not plane)
        wait = item.param1 if waits and 0 < item.param1 < _LONGEST_WAIT_S else 0.0
        corners.append([latitude, longitude, height, wait])
    return corners


def _in_order(items: list[Item], found: Findings) -> Iterator[Item]:
    """The commands as they are carried out, with jumps followed as often as they say."""
    targets = {(_JUMP, item.number): i for i, item in enumerate(items)}
    for i, item in enumerate(items):
        if item.command == _TAG:
            targets.setdefault((_JUMP_TO_TAG, item.param1), i)
    taken = [0] * len(items)
    at = 0
    for _ in range(MAX_POINTS):
        if at == len(items):
            return
        item = items[at]
        endless = item.param2 < 0
        if item.command not in (_JUMP, _JUMP_TO_TAG):
            yield item
        elif endless or taken[at] < item.param2:
            target = targets.get((int(item.command), item.param1))
            if target is None:
                found.warn(f"The mission ends at a DO_JUMP to {item.param1:g}, which it does not contain.")
                return
            if endless and target <= at:
                found.note("The mission repeats without end; it is flown once.")
                return
            taken[at] += 1
            at = target - 1
        at += 1
    raise too_many_points()


def _until_the_end(commands: Iterator[Item], found: Findings) -> Iterator[Item]:
    """The commands that move or hold the vehicle, up to the end of its flight. The others are reported."""
    previous = math.nan
    for item in commands:
        command = item.command
        if command in _MOVES or command == _RETURN:
            if previous == _RETURN or (previous in _LANDINGS and command not in _TAKE_OFFS):
                found.note("The flight ends with its landing; the commands after that are not flown.")
                return
            previous = command
            yield item
        elif command == _DELAY and item.param1 >= 0:
            yield item
        elif command in _NOT_FLOWN:
            found.warn(f"The command {_NOT_FLOWN[int(command)]} is not flown.")
        if command in _FLOWN_STRAIGHT:
            found.warn(f"The command {_FLOWN_STRAIGHT[int(command)]} is flown only as a straight leg.")
        elif command == _RETURN:
            found.note("The return is flown level and lands at home; an autopilot may be set to climb first.")
        elif command == _LOITER_FOREVER:
            found.warn("The flight ends at NAV_LOITER_UNLIM, where the vehicle would wait without end.")
            return
