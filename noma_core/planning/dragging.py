"""A quick plan for while a node is dragged: the UAV moves with the nodes, and only powers are chosen."""

from typing import NamedTuple

from noma_core.planning.service import as_scenario, relay_path, served_values
from noma_core.planning.settings import quick_settings, with_settings
from noma_core.scenario import Scenario, flat
from noma_core.scenario.sections import AXES


class RelativePosition(NamedTuple):
    """The UAV's place along and across the path from the edge user to the mast, in lengths of that path."""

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
    """The service's scenario with good powers, and the UAV placed as in the last plan, or above ``over``."""
    values, service = served_values(scenario), scenario.service
    edge, path = relay_path(values)
    spot = complex(*over) if over else edge + path * complex(last.along, last.across)
    values |= {
        "nodes.uav.x": min(max(spot.real, AXES["x"].low), AXES["x"].high),
        "nodes.uav.y": min(max(spot.imag, AXES["y"].low), AXES["y"].high),
        "nodes.uav.z": min(max(last.height_m, service.min_height_m), service.max_height_m),
    }
    return as_scenario(scenario, with_settings(values, scheme, quick_settings(values, scheme)))
