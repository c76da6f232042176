"""The ``.waypoints`` missions of Mission Planner and MAVProxy."""

import re

from noma_core.errors import InputError
from noma_core.tracks.columns.cells import to_numbers
from noma_core.tracks.formats.mission import ABOVE_SEA, WAYPOINT, Item, fly, is_located
from noma_core.tracks.log import Findings, Log
from noma_core.tracks.options import Options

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
            index, _, frame, command, first, second, _, _, latitude, longitude, altitude, _ = values
            items.append(Item(index, command, frame, first, second, (latitude, longitude, altitude)))
        elif number == len(lines):
            found.cut_off()
        else:
            raise InputError(f"Line {number} of the mission does not have the {_FIELDS} fields of a command.")
    home = None
    # ArduPilot keeps the home point as a waypoint numbered 0, above the sea.
    if items and (items[0].number, items[0].command) == (0, WAYPOINT) and items[0].frame in ABOVE_SEA:
        home = items.pop(0).place
    return fly(items, home if home and is_located(home) else None, None, options, found)
