"""QGroundControl's ``.plan`` missions."""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from noma_core.errors import InputError, shown
from noma_core.tracks.formats import mission
from noma_core.tracks.formats.mission import Item, Place
from noma_core.tracks.log import Findings, Log
from noma_core.tracks.options import VEHICLES, Options

# By their numbers in MAVLink's MAV_AUTOPILOT and MAV_TYPE. A VTOL aircraft flies its legs as a plane.
_AUTOPILOTS = {3: "ardupilot", 12: "px4"}
_AIRFRAMES = dict.fromkeys((1, *range(19, 26)), "plane") | dict.fromkeys((2, 3, 4, 13, 14, 15, 29), "copter")


def recognises(text: str) -> bool:
    return text.startswith("{") and bool(re.search(r'"fileType"\s*+:\s*+"Plan"|"plannedHomePosition"', text))


def read(text: str, options: Options, found: Findings) -> Log:
    try:
        plan = json.loads(text)
        plan = plan.get("mission", plan)
        items = [item for entry in plan["items"] for item in _items(entry)]
        home = _place(plan.get("plannedHomePosition") or [0, 0, 0])
        autopilot = _AUTOPILOTS.get(plan.get("firmwareType"), "")
        has_landing_pattern = any("landCoordinate" in entry for entry in plan["items"])
        airframe = _AIRFRAMES.get(plan.get("vehicleType"), "plane" if has_landing_pattern else "")
        speed = _number(plan.get("cruiseSpeed" if airframe == "plane" else "hoverSpeed"))
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"The plan is damaged or cut off on line {error.lineno}; save it again.") from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError):
        raise InputError(
            "The plan's mission is not laid out as QGroundControl saves it; save it again."
        ) from None
    vehicles = [name for name in VEHICLES if name.startswith(autopilot) and name.endswith(airframe)]
    log = mission.fly(items, home, vehicles, options, found)
    return replace(log, planned_speed=log.planned_speed or (speed if speed > 0 else None))


def _number(value: Any) -> float:
    return math.nan if value is None else float(value)


def _place(values: Any) -> Place:
    return Place(*map(_number, values))


def _items(entry: dict[str, Any]) -> Iterator[Item]:
    """A survey or a corridor scan carries its own waypoints, and a landing pattern its two ends."""
    if "command" in entry:
        param1, param2 = map(_number, entry["params"][:2])
        place = _place(entry.get("coordinate") or entry["params"][4:7])
        number = _number(entry.get("doJumpId"))
        yield Item(float(entry["command"]), float(entry["frame"]), place, param1, param2, number)
    elif "Items" in entry.get("TransectStyleComplexItem", {}):
        for inner in entry["TransectStyleComplexItem"]["Items"]:
            yield from _items(inner)
    elif "landCoordinate" in entry:
        frame = mission.HOME_FRAME if entry.get("altitudesAreRelative", True) else mission.SEA_FRAME
        approach = entry.get("landingApproachCoordinate") or entry["loiterCoordinate"]
        landing = mission.VTOL_LAND if entry.get("complexItemType") == "vtolLandingPattern" else mission.LAND
        yield Item(mission.WAYPOINT, frame, _place(approach))
        yield Item(landing, frame, _place(entry["landCoordinate"]))
    else:
        raise InputError(
            f"The plan's {shown(entry.get('complexItemType'))} pattern is saved without its waypoints; "
            "upload the plan to a vehicle, download it again and save that."
        )
