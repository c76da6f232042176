"""A ground node's place as the Plan page's fields take it and show it."""

import math
from typing import Any

from noma_core.errors import InputError
from noma_core.scenario import PARAMETERS, Scenario
from noma_core.terrain.model import to_degrees, to_metres
from noma_core.terrain.places import Offset, Place, parse_place, parse_position
from noma_core.terrain.valley import ORIGIN
from noma_lab.state.terrain import place_of

SAME_SITE_M = 3_000
"""A mast that is moved less than this leaves the edge user in place. Any farther, and the site moves."""


def origin_of(scenario: Scenario) -> Place | None:
    return Place(*ORIGIN) if scenario.site.map == "valley" else place_of(scenario)


def typed_place(scenario: Scenario, node: str, text: str) -> dict[str, Any]:
    """The changes that put ``node`` at typed coordinates, or a user at a distance and bearing."""
    origin, mast = origin_of(scenario), scenario.nodes.fc
    if node != "fc":
        changes = _moved(node, *parse_position(text, origin, (mast.x, mast.y)))
    else:
        changes = _moved_mast(scenario, origin, parse_place(text))
    for key, metres in changes.items():
        if key.startswith("nodes.") and abs(metres) > PARAMETERS[key].high:
            raise InputError(
                f"That is too far: a site reaches {PARAMETERS[key].high / 1000:g} km east, west, north and "
                f"south of its middle, and this needs {math.ceil(abs(metres) / 100) / 10:,g} km."
            )
    return changes


def _moved_mast(scenario: Scenario, origin: Place | None, place: Place) -> dict[str, Any]:
    mast = scenario.nodes.fc
    # Metres on the origin's plane mean nothing for the far side of the Earth.
    if origin and abs(place.latitude - origin.latitude) < 1:
        east_m, north_m = to_metres(*place, *origin)
        if math.hypot(east_m - mast.x, north_m - mast.y) < SAME_SITE_M:
            return _moved("fc", east_m, north_m) | _center_kept_near(scenario, east_m, north_m)
    changes = {"site.map": "earth", "site.latitude": place.latitude, "site.longitude": place.longitude}
    for node in ("fc", "edge", "center"):
        position = getattr(scenario.nodes, node)
        changes |= _moved(node, position.x - mast.x, position.y - mast.y)
    return changes


def _center_kept_near(scenario: Scenario, mast_east_m: float, mast_north_m: float) -> dict[str, Any]:
    """The centre user goes along with a mast that would otherwise end up over twice as far from it."""
    center, mast = scenario.nodes.center, scenario.nodes.fc
    east_m, north_m = center.x - mast.x, center.y - mast.y
    if math.hypot(center.x - mast_east_m, center.y - mast_north_m) <= 2 * math.hypot(east_m, north_m):
        return {}
    return _moved("center", mast_east_m + east_m, mast_north_m + north_m)


def _moved(node: str, east_m: float, north_m: float) -> dict[str, Any]:
    return {f"nodes.{node}.x": round(east_m, 2), f"nodes.{node}.y": round(north_m, 2)}


def place_text(scenario: Scenario, node: str) -> str:
    """Coordinates on real ground, and otherwise a user's distance and bearing from the mast."""
    position, mast = getattr(scenario.nodes, node), scenario.nodes.fc
    if origin := place_of(scenario):
        return "{:z.5f}, {:z.5f}".format(*to_degrees(position.x, position.y, *origin))
    if node == "fc":
        return ""
    offset = Offset(position.x - mast.x, position.y - mast.y)
    return f"{offset.distance_m:.0f} m at {round(offset.bearing_deg) % 360}°"
