"""What a page has to say of a scenario that came from a plan: its terrain, its limits and what has moved."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from noma_core.arrays import to_db
from noma_core.errors import InputError
from noma_core.mobility.walks import MOVERS
from noma_core.planning.service import served_values
from noma_core.scenario import Scenario
from noma_core.scenario.sections import NODE_LABELS, TerrainEffects
from noma_core.terrain.effects import on_terrain
from noma_core.terrain.valley import valley
from noma_lab import words
from noma_lab.state.handover import terrain_checksums

_SAME_FIGURE = 0.1
"""Metres or decibels. The valley's preset is rounded to this."""
_AT_LIMIT = 0.05
"""Metres or decibels past a limit that would not show in print."""
_FIGURES = "The terrain's heights and losses"


class TerrainNote(NamedTuple):
    text: str
    is_outdated: bool = False
    update: dict[str, float] | None = None
    """The figures for the present positions, if they differ and the map is at hand."""


def terrain_note(scenario: Scenario, stamp: str, held: str) -> TerrainNote | None:
    """A caution on the ``terrain`` section. None on flat ground, and where it fits and no node is moved.

    Args:
        scenario: What the page shows.
        stamp: The option ``plan.terrain_stamp``, which a file does not have.
        held: Ends "They are held fixed while ..." for what moves a node on this page. It may be empty.
    """
    while_moving = f" They are held fixed while {held}." if held else ""
    fitting = TerrainNote(f"{_FIGURES} are held fixed while {held}.") if held else None
    if scenario.site.map == "valley":
        used, fresh = (one.to_dict()["terrain"] for one in (scenario, on_terrain(scenario, valley())))
        if all(abs(used[name] - fresh[name]) <= _SAME_FIGURE for name in used):
            return fitting
        update = {f"terrain.{name}": value for name, value in fresh.items()}
        return TerrainNote(f"{_FIGURES} belong to other positions or settings.{while_moving}", True, update)
    if scenario.terrain == TerrainEffects():
        if scenario.site.is_flat:
            return None
        return TerrainNote(
            "This page takes the site's ground as flat. “Use this plan” on Plan brings its hills."
        )

    now = terrain_checksums(scenario)
    then = dict(zip(now, stamp.split("-"), strict=False))
    if len(then) < len(now) or then["figures"] != now["figures"]:
        return TerrainNote(
            f"{_FIGURES} hold only for the positions that they were set for, and this page has no map to "
            f"check them.{while_moving}"
        )
    changes = []
    if moved := [f"the {label.lower()}" for node, label in NODE_LABELS.items() if then[node] != now[node]]:
        changes.append(f"{words.listed(moved)} moved")
    if then["radio"] != now["radio"]:
        changes.append("the carrier, the roofs or the kind of mast changed")
    if not changes:
        return fitting
    return TerrainNote(
        f"{_FIGURES} date from before {' and '.join(changes)}; Plan works them out again.{while_moving}", True
    )


def changes_terrain(keys: Iterable[str]) -> bool:
    """Whether the terrain's figures depend on any of these keys."""
    return any(key.startswith(("nodes.", "propagation.carrier_ghz", "propagation.roofs_m")) for key in keys)


def is_planned(scenario: Scenario) -> bool:
    """Whether the receivers have the noise of the scenario's service, as a plan leaves them.

    Only then do the service's limits say anything of the scenario. This holds in a file as in a link.
    """
    try:
        noise_dbm = served_values(scenario)["power.noise_fc_dbm"]
    except InputError:
        return False
    return scenario.power.noise_fc_dbm == scenario.power.noise_uav_dbm == noise_dbm


def limits_warning(scenario: Scenario) -> str:
    """Where a planned scenario's powers or height go beyond the limits of its service."""
    if not is_planned(scenario):
        return ""
    power, service, height = scenario.power, scenario.service, scenario.nodes.uav.z
    senders = [
        ("the centre user in phase 1", power.pmax1_dbm, power.theta1, service.phone_dbm),
        ("the edge user", power.pmax1_dbm, 1 - power.theta1, service.phone_dbm),
        ("the centre user in phase 2", power.pmax2_dbm, power.theta2, service.phone_dbm),
        ("the drone", power.pmax2_dbm, 1 - power.theta2, service.uav_dbm),
    ]
    beyond = [
        f"{who} sends {sent:.1f}\u00a0dBm (limit {limit:g})"
        for who, budget, share, limit in senders
        if share > 0 and (sent := budget + to_db(share)) > limit + _AT_LIMIT
    ]
    if not service.min_height_m - _AT_LIMIT <= height <= service.max_height_m + _AT_LIMIT:
        allowed = f"{service.min_height_m:,g} to {service.max_height_m:,g}"
        beyond.append(f"the drone flies at {height:,.1f}\u00a0m (limits {allowed})")
    return f"This breaks the plan's limits: {words.listed(beyond)}." if beyond else ""


def displacement(scenario: Scenario, modelled: Iterable[str] = MOVERS) -> str:
    """Which of the ``modelled`` nodes the paper's motion keeps away from their places in the scenario."""
    nodes, motion = scenario.nodes, scenario.mobility
    drone_m, center_m = math.dist(nodes.uav[:2], nodes.edge[:2]), math.dist(nodes.center[:2], nodes.fc[:2])
    moved = []
    if "uav" in modelled and drone_m > motion.uav_radius_m:
        moved.append(f"the drone {_metres(drone_m)} to follow the edge user")
    if "center" in modelled and center_m > motion.radius_m:
        moved.append(f"the centre user {_metres(center_m)} to roam around the mast")
    return f"The paper's motion has moved {', and '.join(moved)}." if moved else ""


def _metres(distance: float) -> str:
    return f"{words.number(distance, 2)}\u00a0m"
