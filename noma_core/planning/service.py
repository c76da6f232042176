"""A service in the model's own terms: noise, rates, and the powers that the devices' limits allow."""

import numpy as np

from noma_core.arrays import Real, from_db, to_db
from noma_core.errors import InputError
from noma_core.results import Performance
from noma_core.scenario import PARAMETERS, Scenario, Values, flat

_THERMAL_DBM_PER_HZ = -174.0
PLANNED_KEYS = tuple(key for key in PARAMETERS if key.startswith(("nodes.uav.", "power.", "rates.")))
MOST_RATE = PARAMETERS["rates.edge"].high
MOST_TILT_DB = 80.0
_BOTH_FULL_DB = 0.5
"""Tilts this near zero leave both transmitters at their limits, so that a search can land exactly there."""


def served_values(scenario: Scenario) -> Values:
    """The scenario's values with the noise and rates of its service, which is checked in its own units."""
    values, service = flat(scenario), scenario.service
    band = service.bandwidth_mhz
    if service.min_height_m > service.max_height_m:
        raise InputError(
            f"The heights are reversed: the lowest, {service.min_height_m:,g} m, is above the highest, "
            f"{service.max_height_m:,g} m."
        )
    for user, mbps, packets in (("edge", service.edge_mbps, 1), ("centre", service.center_mbps, 2)):
        if mbps > MOST_RATE * packets * band:
            raise InputError(
                f"{mbps:,g} Mbit/s for the {user} user is beyond the band: {band:,g} MHz holds "
                f"{MOST_RATE * packets * band:,g} Mbit/s at most. Lower the rate or widen the band."
            )
    noise = _THERMAL_DBM_PER_HZ + to_db(band * 1e6) + service.noise_figure_db + service.margin_db
    if noise > (most := PARAMETERS["power.noise_fc_dbm"].high):
        raise InputError(
            f"The bandwidth, noise figure and margin add up to {noise:.1f} dBm of noise, and the model goes "
            f"up to {most:g} dBm. Lower one of them."
        )
    return values | {
        "power.noise_uav_dbm": float(noise),
        "power.noise_fc_dbm": float(noise),
        "rates.edge": min(service.edge_mbps / band, MOST_RATE),
        "rates.center": min(service.center_mbps / (2 * band), MOST_RATE),
    }


def phase_powers(values: Values, phase: int, tilt_db: Real) -> tuple[Real, Real]:
    """The dBm of the centre user and of the other transmitter.

    Raising both helps, so one is at its limit. A positive tilt turns the other down, a negative one the
    centre user.
    """
    turned_down = np.maximum(np.abs(tilt_db) - _BOTH_FULL_DB, 0)
    limit = values["service.phone_dbm" if phase == 1 else "service.uav_dbm"]
    return values["service.phone_dbm"] - turned_down * (tilt_db < 0), limit - turned_down * (tilt_db > 0)


def with_tilts(values: Values, tilt1_db: Real, tilt2_db: Real) -> Values:
    """The budgets and splits that give the powers of :func:`phase_powers`."""
    changes = {}
    for phase, tilt in ((1, tilt1_db), (2, tilt2_db)):
        center, other = map(from_db, phase_powers(values, phase, tilt))
        changes[f"power.pmax{phase}_dbm"] = to_db(center + other)
        changes[f"power.theta{phase}"] = center / (center + other)
    return values | changes


def as_scenario(scenario: Scenario, values: Values) -> Scenario:
    """``scenario`` with what a plan sets taken from ``values``."""
    return scenario.replace({key: float(values[key]) for key in PLANNED_KEYS})


def worst_loss(result: Performance) -> Real:
    return np.maximum(np.maximum(result.op_edge, result.op_center1), result.op_center2)
