"""The ``.waypoints`` missions of Mission Planner and MAVProxy."""

import re

from noma_core.errors import InputError
from noma_core.tracks.columns.cells import to_numbers
from noma_core.tracks.formats.mission import ABOVE_SEA, TAKE_OFF, WAYPOINT, Item, Place, fly
from noma_core.tracks.log import Findings, Log
from noma_core.tracks.options import VEHICLES, Options

_FIELDS = 12


def recognises(head: str) -> bool:
    return head.lstrip('"').startswith("QGC WPL")


def read(text: str, options: Options, found: Findings) -> Log:
    lines = text.rstrip().split("\n")
    items = []
    for number, line in enumerate(lines[1:], 2):
        if not line.strip(" \t,;") or line.startswith("#"):
            continue
        cells = re.split(r"[\s;]++", line.strip(" \t;"))
        cells = cells if len(cells) >= _FIELDS else line.split(",")
        if len(cells) >= _FIELDS:
            values = to_numbers([cell.replace(",", ".") for cell in cells[:_FIELDS]], False).tolist()
            index, _, frame, command, param1, param2, _, _, latitude, longitude, altitude, _ = values
            items.append(Item(command, frame, Place(latitude, longitude, altitude), param1, param2, index))
        elif number == len(lines):
            found.cut_off()
        else:
            raise InputError(f"Line {number} of the mission does not have the {_FIELDS} fields of a command.")
    # Only ArduPilot keeps the home point in the mission, as a waypoint numbered 0, above the sea.
    if not (items and (items[0].number, items[0].command) == (0, WAYPOINT) and items[0].frame in ABOVE_SEA):
        return fly(items, Place(0, 0, 0), list(VEHICLES), options, found)
    # A take-off's first parameter is a plane's least pitch, which some planners set for copters too.
    pitched = any(item.command == TAKE_OFF and item.param1 > 0 for item in items)
    vehicles = ["ardupilot-plane", "ardupilot-copter"] if pitched else ["ardupilot-copter"]
    return fly(items[1:], items[0].place, vehicles, options, found)
