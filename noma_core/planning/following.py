"""A plan that keeps up with moving nodes: the UAV is carried along, and only the powers are chosen again."""

from noma_core.planning.search import settle_tilts
from noma_core.planning.service import as_scenario, served_values, with_tilts
from noma_core.scenario import Scenario
from noma_core.scenario.sections import AXES, Position


def _path(scenario: Scenario) -> tuple[complex, complex]:
    """The edge user's place and the way from there to the mast, as points of the complex plane."""
    edge, mast = (complex(node.x, node.y) for node in (scenario.nodes.edge, scenario.nodes.fc))
    return edge, mast - edge if abs(mast - edge) > 1 else 1


def bearing(planned: Scenario) -> tuple[float, float, float]:
    """The UAV's place along and across the way from the edge user to the mast, as shares, and its height."""
    (edge, way), uav = _path(planned), planned.nodes.uav
    share = (complex(uav.x, uav.y) - edge) / way
    return share.real, share.imag, uav.z


def carried(
    scenario: Scenario,
    scheme: str,
    along: float,
    across: float,
    height: float,
    over: tuple[float, float] | None,
) -> Scenario:
    """The service's scenario with the UAV at this :func:`bearing`, or above ``over``, and good powers."""
    values, (edge, way), service = served_values(scenario), _path(scenario), scenario.service
    spot = complex(*over) if over else edge + way * complex(along, across)
    east, north = (min(max(at, AXES["x"].low), AXES["x"].high) for at in (spot.real, spot.imag))
    position = Position(east, north, min(max(height, service.min_height_m), service.max_height_m))
    values |= {f"nodes.uav.{axis}": at for axis, at in zip(AXES, position, strict=True)}
    return as_scenario(scenario, with_tilts(values, *settle_tilts(values, scheme)))
