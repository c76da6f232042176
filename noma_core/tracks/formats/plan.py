"""QGroundControl's ``.plan`` missions."""

import json
import math
import re
from collections.abc import Iterator
from typing import Any

from noma_core.errors import InputError, shown
from noma_core.tracks.formats.mission import (
    ABOVE_HOME,
    ABOVE_SEA,
    LAND,
    WAYPOINT,
    Item,
    Place,
    fly,
    is_located,
)
from noma_core.tracks.log import Findings, Log
from noma_core.tracks.options import Options

_FIXED_WING = 1


def recognises(text: str) -> bool:
    return text.startswith("{") and bool(re.search(r'"fileType"\s*+:\s*+"Plan"|"plannedHomePosition"', text))


def read(text: str, options: Options, found: Findings) -> Log:
    try:
        plan = json.loads(text)
        mission = plan.get("mission", plan)
        items = [item for entry in mission["items"] for item in _items(entry)]
        home = _place(mission.get("plannedHomePosition") or [0, 0, 0])
        speed = _number(
            mission.get("cruiseSpeed" if mission.get("vehicleType") == _FIXED_WING else "hoverSpeed")
        )
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"The plan is damaged or cut off on line {error.lineno}; save it again.") from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError):
        raise InputError(
            "The plan's mission is not laid out as QGroundControl saves it; save it again."
        ) from None
    return fly(items, home if is_located(home) else None, speed if speed > 0 else None, options, found)


def _number(value: Any) -> float:
    return math.nan if value is None else float(value)


def _place(values: Any) -> Place:
    latitude, longitude, altitude = map(_number, values)
    return latitude, longitude, altitude


def _items(entry: dict[str, Any]) -> Iterator[Item]:
    """A survey or a corridor scan carries its own waypoints, and a landing pattern its two ends."""
    if "command" in entry:
        first, second = map(_number, entry["params"][:2])
        place = _place(entry.get("coordinate") or entry["params"][4:7])
        yield Item(
            _number(entry.get("doJumpId")),
            float(entry["command"]),
            float(entry["frame"]),
            first,
            second,
            place,
        )
    elif "Items" in entry.get("TransectStyleComplexItem", {}):
        for inner in entry["TransectStyleComplexItem"]["Items"]:
            yield from _items(inner)
    elif "landCoordinate" in entry:
        frame = (ABOVE_HOME if entry.get("altitudesAreRelative", True) else ABOVE_SEA)[0]
        approach = entry.get("landingApproachCoordinate") or entry["loiterCoordinate"]
        for command, place in ((WAYPOINT, approach), (WAYPOINT, entry["landCoordinate"]), (LAND, (0, 0, 0))):
            yield Item(math.nan, command, frame, 0, 0, _place(place))
    else:
        raise InputError(
            f"The plan's {shown(entry.get('complexItemType'))} pattern is saved without its waypoints; "
            "upload the plan to a vehicle, download it again and save that."
        )
