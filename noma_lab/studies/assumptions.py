"""What a scenario's results rest on, for the last slide of a talk."""

from collections.abc import Mapping
from typing import Any

from noma_core.scenario import PARAMETERS, Scenario, flat
from noma_core.scenario.presets import ENVIRONMENTS
from noma_lab import words


def _surroundings(scenario: Scenario, values: Mapping[str, Any], planned: bool) -> str:
    matching = (
        environment.label
        for environment in ENVIRONMENTS.values()
        if all(values[key] == value for key, value in environment.changes.items())
    )
    has_terrain = any(value for key, value in values.items() if key.startswith("terrain."))
    if planned:  # a plan reads the terrain from the site's map
        has_terrain = has_terrain or not scenario.site.is_flat
    ground = "with terrain" if has_terrain else "on flat ground"
    return f"{next(matching, 'Custom')}, {ground}"


def assumptions(scenario: Scenario, planned: bool) -> dict[str, str]:
    """Statements by topic. A ``planned`` scenario takes its powers and noise from the service's limits."""
    values = flat(scenario)

    def amount(key: str) -> str:
        return words.amount(PARAMETERS[key], float(f"{values[key]:.4g}"))

    def pair(first: str, second: str, names: tuple[str, str]) -> str:
        if amount(first) == amount(second):
            return amount(first)
        return f"{amount(first)} ({names[0]}) and {amount(second)} ({names[1]})"

    receivers = "drone", "mast"
    if planned:
        limits = (
            f"Phones {amount('service.phone_dbm')}, drone {amount('service.uav_dbm')}, flying at "
            f"{amount('service.min_height_m')} to {amount('service.max_height_m')}"
        )
        noise = (
            f"Noise figure {amount('service.noise_figure_db')}, margin {amount('service.margin_db')}, "
            f"{words.percent(scenario.service.efficiency)} of Shannon's rate"
        )
    else:
        budget = pair("power.pmax1_dbm", "power.pmax2_dbm", ("phase 1", "phase 2"))
        limits = f"Power budget {budget}"
        noise = f"Noise {pair('power.noise_uav_dbm', 'power.noise_fc_dbm', receivers)}"
    mast = "a tower" if scenario.propagation.mast == "tower" else "among the buildings"
    return {
        "Band": amount("propagation.carrier_ghz"),
        "Bandwidth": f"{amount('service.bandwidth_mhz')}, wherever a rate is in Mbit/s",
        "Antennas": (
            f"Phones {pair('gains_dbi.center', 'gains_dbi.edge', ('centre', 'edge'))}, "
            f"drone {amount('gains_dbi.uav')}, mast {amount('gains_dbi.fc')}"
        ),
        "Mast": f"{amount('nodes.fc.z')} high, {mast}",
        "Limits": limits,
        "Receivers": noise,
        "Left after cancelling": _residuals(scenario),
        "Surroundings": _surroundings(scenario, values, planned),
        "Users": "One centre user and one edge user, with no interference from other cells",
    }


def _residuals(scenario: Scenario) -> str:
    drone, mast = (f"{100 * share:.3g} %" for share in (scenario.sic.xi_uav, scenario.sic.xi_fc))
    return f"{drone} of a signal" if drone == mast else f"{drone} at the drone and {mast} at the mast"
