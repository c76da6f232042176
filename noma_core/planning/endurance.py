"""The flight from the mast to the hover point, and how long a battery lasts there."""

import math
from typing import NamedTuple

from noma_core.scenario import Scenario


class Flight(NamedTuple):
    """The drone starts at the mast, and flies straight at ``service.cruise_mps``. The climb is left out."""

    distance_m: float
    """From the mast, over the ground."""
    bearing_deg: float
    """From the mast, clockwise from north, from 0 up to 360."""
    travel_min: float
    """There and back."""
    on_station_min: float
    """What is left of ``service.flight_min``; 0 if the spot cannot be reached."""
    drones: int | None
    """For unbroken service; None if the spot cannot be reached."""

    @property
    def reachable(self) -> bool:
        return self.on_station_min > 0


def flight(planned: Scenario) -> Flight:
    uav, mast, service = planned.nodes.uav, planned.nodes.fc, planned.service
    east, north = uav.x - mast.x, uav.y - mast.y
    distance = math.hypot(east, north)
    bearing = (math.degrees(math.atan2(east, north)) + 360) % 360
    travel = 2 * distance / service.cruise_mps / 60
    on_station = service.flight_min - travel
    if on_station <= 0:
        return Flight(distance, bearing, travel, 0.0, None)
    # One drone hovers while the others fly to and fro or have their batteries changed.
    drones = 1 + math.ceil((travel + service.swap_min) / on_station)
    return Flight(distance, bearing, travel, on_station, drones)
