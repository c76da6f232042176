"""Heights below sea level: dry land in a few basins, and elsewhere the sea's floor."""

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import InputError
from noma_core.terrain.model import HEIGHTS

_LOWEST_COAST_M = -15.0
"""Polders, deltas and the noise of a radar survey go this low."""
# Generous boxes of south, north, west and east around the land that lies deeper.
_DRY_BASINS = {
    "Jordan Rift": (30.3, 33.1, 35.1, 35.8),
    "Caspian and Karakum": (36.3, 50.0, 45.0, 59.5),
    "Qattara and Siwa": (28.5, 30.6, 24.3, 29.3),
    "Faiyum and Wadi Natrun": (28.9, 30.6, 30.0, 31.1),
    "Danakil": (12.9, 14.8, 39.9, 41.1),
    "Lake Assal": (11.55, 11.8, 42.25, 42.5),
    "Turpan": (42.3, 43.1, 88.4, 90.1),
    "Death Valley": (35.8, 36.8, -117.3, -116.6),
    "Salton Sink": (32.5, 33.9, -116.4, -115.2),
    "Lake Enriquillo": (18.3, 18.7, -71.9, -71.3),
    "Chotts": (33.5, 34.7, 5.8, 8.3),
    "Sebkhas of the western Sahara": (27.4, 27.8, -13.0, -12.6),
    "Lake Eyre": (-29.6, -27.7, 136.6, 138.0),
    "San Julián": (-49.8, -49.3, -68.7, -68.0),
    "Gualicho": (-40.6, -40.1, -65.7, -64.9),
}


def raise_sea_floor(heights_m: Array, latitude: float, longitude: float, below_sea: str | None) -> list[str]:
    """Raise the sea's floor to its surface, in place, and return a note on what was done, if anything.

    ``below_sea`` says what negative heights are, "sea" or "land". By default they are land if they are
    shallow or lie in a known basin.
    """
    lowest = float(np.fmin.reduce(heights_m, axis=None))
    if not lowest < 0:
        return []
    in_basin = any(
        south <= latitude <= north and west <= longitude <= east
        for south, north, west, east in _DRY_BASINS.values()
    )
    if below_sea is None:
        below_sea = "land" if in_basin or lowest >= _LOWEST_COAST_M else "sea"
    if below_sea == "sea":
        np.maximum(heights_m, 0, out=heights_m)
        return [f"Heights below 0, down to {lowest:,.1f} m, were taken as the sea's floor and raised to 0."]
    if lowest < HEIGHTS.low:
        raise InputError(
            f"The ground goes down to {lowest:,.0f} m, lower than any dry land. Use a model of the surface, "
            "with no depths of lakes or seas."
        )
    return [f"Heights below 0, down to {lowest:,.1f} m, were taken as dry land."]
