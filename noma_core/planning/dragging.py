"""A quick plan for while a node is dragged: the drone's position is not searched, only the settings."""

from typing import NamedTuple

import numpy as np

from noma_core.planning.ground import site_terrain
from noma_core.planning.service import as_scenario, relay_path, served_values
from noma_core.planning.settings import quick_settings, with_settings
from noma_core.scenario import Scenario, flat
from noma_core.scenario.sections import AXES, Position
from noma_core.terrain.effects import on_terrain
from noma_core.terrain.model import Terrain


class RelativePosition(NamedTuple):
    """The drone's place along and across the path from the edge user to the mast, in lengths of that path."""

    along: float
    across: float
    height_m: float


def relative_position(planned: Scenario) -> RelativePosition:
    (edge, path), uav = relay_path(flat(planned)), planned.nodes.uav
    share = (complex(uav.x, uav.y) - edge) / path
    return RelativePosition(share.real, share.imag, uav.z)


def preview(
    scenario: Scenario, scheme: str, last: RelativePosition, over: tuple[float, float] | None = None
) -> Scenario:
    """For flat ground: :func:`preview_at` with the drone placed as in the last plan, or above ``over``."""
    edge, path = relay_path(flat(scenario))
    spot = complex(*over) if over else edge + path * complex(last.along, last.across)
    return preview_at(scenario, scheme, Position(spot.real, spot.imag, last.height_m))


def preview_at(
    scenario: Scenario, scheme: str, position: Position, terrain: Terrain | None = None
) -> Scenario:
    """The service's scenario with the drone at ``position``, its terrain keys set, and good powers.

    On terrain, pass the last plan's position: its hilltop does not move with the nodes. ``terrain`` is as in
    ``plan``. Then ``coverage`` and ``mast_coverage`` take the result's values, with ``coarse=True``.
    """
    service = scenario.service
    allowed = {
        "nodes.uav.x": np.clip(position.x, AXES["x"].low, AXES["x"].high),
        "nodes.uav.y": np.clip(position.y, AXES["y"].low, AXES["y"].high),
        "nodes.uav.z": np.clip(position.z, service.min_height_m, service.max_height_m),
    }
    placed = as_scenario(scenario, served_values(scenario) | allowed)
    values = flat(on_terrain(placed, site_terrain(scenario, terrain)))
    return as_scenario(scenario, with_settings(values, scheme, quick_settings(values, scheme)))
