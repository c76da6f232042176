"""The plan for a service."""

from dataclasses import InitVar, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import InputError, shown
from noma_core.exact.outage import evaluate
from noma_core.planning.areas import Coverage
from noma_core.planning.coverage import coverage, mast_coverage, mast_serves
from noma_core.planning.endurance import Flight, flight
from noma_core.planning.ground import site_terrain
from noma_core.planning.link_table import LinkTable, link_table, loss_if_blocked
from noma_core.planning.rate_region import most_edge_rates
from noma_core.planning.search import search
from noma_core.planning.service import as_scenario, served_values, usable_mhz, worst_loss
from noma_core.planning.settings import Powers, powers_dbm
from noma_core.results import Performance
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import rules
from noma_core.scenario.sections import AXES, Position
from noma_core.tables import Table, coordinates
from noma_core.terrain.effects import on_terrain, require_ground, terrain_values
from noma_core.terrain.model import Terrain

AT_LIMIT = 0.02
"""Metres or decibels within which a limit counts as reached."""


@dataclass(frozen=True)
class Deployment:
    """Where the drone hovers and how all transmit: a :class:`Plan` without what takes further searches."""

    scheme: str
    scenario: Scenario
    performance: Performance
    powers_dbm: Powers
    if TYPE_CHECKING:
        terrain: Terrain | None = field(default=None, kw_only=True)
    else:
        # An attribute but not a field, so that comparing, printing and `asdict` leave the map out.
        terrain: InitVar[Terrain | None] = field(default=None, kw_only=True)

        def __post_init__(self, terrain: Terrain | None) -> None:
            object.__setattr__(self, "terrain", terrain)

    @property
    def worst_loss(self) -> float:
        return float(worst_loss(self.performance))

    @property
    def met(self) -> bool:
        return self.worst_loss <= self.scenario.service.max_loss

    @property
    def position(self) -> Position:
        return self.scenario.nodes.uav

    @property
    def edge_mbps(self) -> float:
        return float(self.scenario.service.edge_mbps * (1 - self.performance.op_edge))

    @property
    def center_mbps(self) -> float:
        lost = (self.performance.op_center1 + self.performance.op_center2) / 2
        return float(self.scenario.service.center_mbps * (1 - lost))

    @property
    def binding(self) -> tuple[str, ...]:
        service, powers = self.scenario.service, self.powers_dbm
        gaps = {
            "max_height_m": service.max_height_m - self.position.z,
            "min_height_m": self.position.z - service.min_height_m,
            "phone_dbm": service.phone_dbm - max(powers.edge, powers.center1, powers.center2),
            "uav_dbm": service.uav_dbm - powers.uav,
        }
        return tuple(f"service.{name}" for name, gap in gaps.items() if gap < AT_LIMIT)

    @property
    def links(self) -> LinkTable:
        return link_table(flat(self.scenario), self.scheme, self.powers_dbm)

    @property
    def loss_if_blocked(self) -> dict[str, float]:
        return loss_if_blocked(flat(self.scenario), self.scheme)

    @property
    def mast_serves(self) -> bool:
        return mast_serves(flat(self.scenario), self.terrain)

    @property
    def mast_coverage(self) -> Coverage:
        return mast_coverage(flat(self.scenario), self.terrain)

    @property
    def flight(self) -> Flight:
        return flight(self.scenario)


@dataclass(frozen=True, repr=False)
class Plan(Table, Deployment):
    """The drone position and transmit powers with the least worst loss.

    Attributes:
        met: Whether ``worst_loss`` is within ``service.max_loss``.
        worst_loss: The largest of the three outages.
        scheme: The scheme that was planned for.
        scenario: An ordinary scenario with the plan's position, noise, rates, budgets, splits and terrain
            keys, and its ``band.center`` if the scheme divides the band.
        performance: Its exact results.
        position: Where the drone hovers, in metres east, north and up.
        powers_dbm: ``edge``, ``uav``, and the centre user's ``center1`` and ``center2``.
        edge_mbps: The edge user's rate that arrives, in Mbit/s.
        center_mbps: The centre user's, likewise.
        max_edge_mbps: The most that the edge user could send from there within the ceiling, with the powers
            or the shares of the band chosen again; 0 if nothing.
        coverage: Where else the edge user could stand: ``polygons``, ``rings`` and ``area_km2``.
        mast_coverage: Likewise where a phone gets the same service from the mast alone.
        mast_reach_m: The farthest of those places, in metres from the mast.
        mast_serves: Whether the mast alone serves the edge user, who then needs no drone.
        binding: The keys of the limits that the plan runs against, such as ``service.max_height_m``.
        links: The link budget in decibels: ``rows``, one for each link, and ``to_dict()``.
        loss_if_blocked: For each relay hop that has a line of sight less than 90 % of the time, by its name
            in ``links``, the worst loss if it stays blocked. ``worst_loss`` averages over clear and blocked.
        flight: ``distance_m`` and ``bearing_deg`` from the mast, ``travel_min``, ``on_station_min``, the
            ``drones`` for unbroken service, and whether the spot is ``reachable``. ``met`` ignores it.
        terrain: The ground that was planned on, or None for flat ground.
    """

    max_edge_mbps: float
    coverage: Coverage
    mast_reach_m: float

    def _columns(self) -> dict[str, Any]:
        names = ("edge_mbps", "center_mbps", "max_edge_mbps")
        return {
            "scheme": self.scheme,
            "met": self.met,
            "worst_loss": self.worst_loss,
            **{name: float(at) for name, at in coordinates("uav_", self.position).items()},
            **{f"{name}_dbm": power for name, power in self.powers_dbm._asdict().items()},
            **{name: getattr(self, name) for name in names},
            "coverage_km2": self.coverage.area_km2,
            "mast_reach_m": self.mast_reach_m,
            **self.performance._columns(),
            "center_band_share": rules(self.scheme).band_shares(flat(self.scenario)).center,
            "mast_serves": self.mast_serves,
            "on_station_min": self.flight.on_station_min,
        }


def plan(
    scenario: Scenario,
    scheme: str = "adm",
    over: tuple[float, float] | None = None,
    terrain: Terrain | None = None,
) -> Plan:
    """Where to hover, and each device's power, so that the largest of the three outages is least.

    Among ties the edge user is served best. The search is repeatable, and is no proof: on flat ground it
    comes within 1 % of a far longer one. On terrain it looks up to 2 km beyond the nodes, keeps to known
    ground, and reports what :func:`on_terrain` gives for its position. The model knows no buildings.

    Args:
        scenario: The ground nodes, the propagation, and in ``service`` what is wanted (Mbit/s, MHz, the
            ceiling on loss) and allowed (dBm, metres). Its drone position, powers, noise, rates and
            ``terrain`` keys are ignored.
        scheme: One of ``SCHEMES``.
        over: Metres east and north at which the drone has to hover. By default it may go anywhere.
        terrain: The ground, from :func:`read_terrain`; heights are above it. Without it the ground is flat,
            or the made-up valley if ``site.map`` says so. The ``site`` keys are left as they are.

    Returns:
        A :class:`Plan`. If the service cannot be met, it is the best that can be had and ``met`` is false.

    Raises:
        InputError: The service contradicts itself, as with heights reversed or a rate beyond the band;
            ``site`` names a real place and there is no ``terrain``; or a node is off the map or on a void.

    Example:
        >>> import noma_core as nc
        >>> village = nc.plan(nc.preset("village"))
        >>> village.met, round(village.worst_loss, 4), village.position.z
        (True, 0.0287, 120.0)
    """
    return complete(deploy(scenario, scheme, over, terrain))


def deploy(
    scenario: Scenario,
    scheme: str = "adm",
    over: tuple[float, float] | None = None,
    terrain: Terrain | None = None,
) -> Deployment:
    """The part of :func:`plan` that says whether the goal is met, and from where."""
    rules(scheme)
    values, terrain = served_values(scenario), site_terrain(scenario, terrain)
    over = None if over is None else _place(over)
    if terrain is not None:
        require_ground(values, terrain, [("edge", "edge"), ("center", "fc")])
        if over:
            require_ground(values | {"nodes.uav.x": over[0], "nodes.uav.y": over[1]}, terrain)
    values |= terrain_values(values, terrain, links=["cf"])
    best = search(values, scheme, over, terrain)
    planned = on_terrain(as_scenario(scenario, best.applied(values, scheme)), terrain)
    powers = Powers(*map(float, powers_dbm(values, scheme, best.settings)))
    return Deployment(scheme, planned, evaluate(planned, scheme), powers, terrain=terrain)


def max_edge_mbps(found: Deployment) -> float:
    """``Plan.max_edge_mbps``, for a caller who needs no coverage."""
    values = flat(found.scenario)
    (rate,) = most_edge_rates(values, found.scheme, np.array([values["rates.center"]]))
    most = float(rate * usable_mhz(values))
    return max(most, found.scenario.service.edge_mbps) if found.met else most


def complete(found: Deployment) -> Plan:
    """Add the most edge rate and the coverage."""
    values = flat(found.scenario)
    return Plan(
        found.scheme,
        found.scenario,
        found.performance,
        found.powers_dbm,
        max_edge_mbps(found),
        coverage(values, found.scheme, found.terrain),
        found.mast_coverage.reach_m,
        terrain=found.terrain,
    )


def _place(over: Any) -> tuple[float, float]:
    place: Array = AXES["x"].named("over").check_array(over)
    if place.shape != (2,):
        raise InputError(f"over cannot be {shown(over)}: it takes metres east and north.")
    return float(place[0]), float(place[1])
