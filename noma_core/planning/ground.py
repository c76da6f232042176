"""The ground under a plan: which map a scenario means, and the terrain's effects at many drone positions."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.propagation import has_tower
from noma_core.errors import InputError, shown
from noma_core.scenario import Scenario, Values
from noma_core.scenario.sections import AXES
from noma_core.terrain.effects import terrain_values
from noma_core.terrain.model import Extent, Terrain
from noma_core.terrain.paths import SEARCH_SAMPLES
from noma_core.terrain.tiles import tiles_advice
from noma_core.terrain.valley import valley

RELAY_LINKS = ("eu", "uf")
DRONE_LINKS = (*RELAY_LINKS, "cu")
_GROUND_NODES = ("edge", "center", "fc")
_SURVEY_PLACES = 7_000
"""They are 80 m apart for a user 4 km from the mast."""
_SURVEY_BEYOND_M = 2_000.0
"""The best spot is often a kilometre or more off the straight line."""
_SURVEY_READS = (
    *(f"nodes.{node}.{axis}" for node in _GROUND_NODES for axis in AXES),
    *(f"propagation.{name}" for name in ("carrier_ghz", "mast", "roofs_m")),
    "service.min_height_m",
    "service.max_height_m",
)


def site_terrain(scenario: Scenario, terrain: Terrain | None = None) -> Terrain | None:
    """``terrain`` if there is one, else the built-in map that ``site`` names, or None for flat ground.

    Raises:
        InputError: ``site`` names a place on the Earth, and there is no ``terrain``.
    """
    site = scenario.site
    if terrain is not None:
        if not isinstance(terrain, Terrain):
            raise InputError(f"Expected a Terrain, not {shown(terrain)}; read one with read_terrain.")
        return terrain
    if site.is_flat:
        return None
    if site.map == "valley":
        return valley()
    raise InputError(
        "This site is a real place, so its plan needs the terrain there. "
        + tiles_advice(site.latitude, site.longitude)
    )


def ground_matters(values: Values, terrain: Terrain | None) -> bool:
    """Even flat ground, with its roofs and the Earth's bulge, can block the drone's link to a tower."""
    return terrain is not None or has_tower(values)


def flying_area(terrain: Terrain | None) -> Extent:
    """Where a scenario allows the drone, and the map has ground."""
    low, high = AXES["x"].low, AXES["x"].high
    return Extent(low, high, low, high) if terrain is None else Extent(*np.clip(terrain.extent, low, high))


def on_ground(
    values: Values, terrain: Terrain | None, samples: int | None = None, links: tuple[str, ...] = DRONE_LINKS
) -> tuple[Values, Real]:
    """``values`` with the terrain's effects on the drone's links, and whether all their ground is known.

    Where it is not, the effects are 0 and mean nothing. Without ``samples`` the sampling is fine.
    """
    if not ground_matters(values, terrain):
        return values, True
    effects = terrain_values(values, terrain, samples, links)
    known = np.isfinite(sum(effects.values()))
    return values | {key: np.nan_to_num(effect) for key, effect in effects.items()}, known


class Survey(NamedTuple):
    """Drone positions on a grid around the nodes, with all their ground known."""

    columns: dict[str, Array]
    """The keys of the drone's position and of the terrain, each a flat array with a value a position."""
    spacing_m: float


def survey(values: Values, terrain: Terrain) -> Survey:
    """It is remembered, since it is the same for every scheme, rate and power on one site."""
    return _survey(tuple(values[key] for key in _SURVEY_READS), terrain)


@lru_cache(maxsize=4)
def _survey(read: tuple[Real, ...], terrain: Terrain) -> Survey:
    values, area = dict(zip(_SURVEY_READS, read, strict=True)), flying_area(terrain)

    def ends(axis: str, low: float, high: float) -> Array:
        nodes = [values[f"nodes.{node}.{axis}"] for node in _GROUND_NODES]
        return np.clip([min(nodes) - _SURVEY_BEYOND_M, max(nodes) + _SURVEY_BEYOND_M], low, high)

    west_m, east_m = ends("x", area.west_m, area.east_m)
    south_m, north_m = ends("y", area.south_m, area.north_m)
    width, depth = east_m - west_m, north_m - south_m
    spacing = max(np.sqrt(width * depth / _SURVEY_PLACES), max(width, depth) / 500, 1.0)
    east = np.linspace(west_m, east_m, int(width / spacing) + 2)
    north = np.linspace(south_m, north_m, int(depth / spacing) + 2)
    lowest, highest = values["service.min_height_m"], values["service.max_height_m"]
    heights = np.unique([lowest, lowest + (highest - lowest) / 3, highest])
    grid = {"nodes.uav.x": east[:, None, None], "nodes.uav.y": north[:, None], "nodes.uav.z": heights}
    found, known = on_ground(values | grid, terrain, SEARCH_SAMPLES)
    columns = {key: np.broadcast_to(found[key], known.shape)[known] for key in found if key not in values}
    return Survey(columns, float(spacing))
