"""A service in the model's own terms: noise, rates, and the loss that a plan is judged by."""

import numpy as np

from noma_core.arrays import Real, to_db
from noma_core.errors import InputError
from noma_core.results import Performance
from noma_core.scenario import PARAMETERS, Scenario, Values, flat
from noma_core.scenario.schemes import PHASES, rules

_THERMAL_DBM_PER_HZ = -174.0
PLANNED_KEYS = tuple(
    key for key in PARAMETERS if key.startswith(("nodes.uav.", "power.", "rates.", "terrain."))
)
"""What every plan sets. See also :func:`planned_keys`."""
MOST_RATE = PARAMETERS["rates.edge"].high
UNMET = 100.0
"""A :func:`ceiling_score` from here up breaks the ceiling."""
_TIE_WEIGHT = 1e-6
_NEGLIGIBLE_LOSS = 1e-15


def planned_keys(scheme: str) -> tuple[str, ...]:
    """The keys that a plan for this scheme sets, and so does not read."""
    return (*PLANNED_KEYS, "band.center") if rules(scheme).divides_band else PLANNED_KEYS


def usable_mhz(values: Values) -> Real:
    """Mbit/s for each bit/s/Hz of the model, which assumes ideal coding."""
    return values["service.bandwidth_mhz"] * values["service.efficiency"]


def served_values(scenario: Scenario) -> Values:
    """The scenario's values with the noise and rates of its service, and with no terrain yet.

    The service is checked in its own units.
    """
    values, service = flat(scenario), scenario.service
    band, usable = service.bandwidth_mhz, usable_mhz(values)
    if service.min_height_m > service.max_height_m:
        raise InputError(
            f"The heights are reversed: the lowest, {service.min_height_m:,g} m, is above the highest, "
            f"{service.max_height_m:,g} m."
        )
    for user, mbps, packets in (("edge", service.edge_mbps, 1), ("centre", service.center_mbps, PHASES)):
        if mbps > MOST_RATE * packets * usable:
            modems = f" at an efficiency of {service.efficiency:g}" if service.efficiency < 1 else ""
            raise InputError(
                f"{mbps:,g} Mbit/s for the {user} user is beyond the band: {band:,g} MHz holds "
                f"{MOST_RATE * packets * usable:,g} Mbit/s at most{modems}. Lower the rate or widen the band."
            )
    noise = _THERMAL_DBM_PER_HZ + to_db(band * 1e6) + service.noise_figure_db + service.margin_db
    if noise > (most := PARAMETERS["power.noise_fc_dbm"].high):
        raise InputError(
            f"The bandwidth, noise figure and margin add up to {noise:.1f} dBm of noise, and the model goes "
            f"up to {most:g} dBm. Lower one of them."
        )
    return values | {
        **{key: 0.0 for key in values if key.startswith("terrain.")},
        "power.noise_uav_dbm": float(noise),
        "power.noise_fc_dbm": float(noise),
        "rates.edge": min(service.edge_mbps / usable, MOST_RATE),
        "rates.center": min(service.center_mbps / (PHASES * usable), MOST_RATE),
    }


def ground_point(values: Values, node: str) -> complex:
    """Metres east and north of a node, as a complex number."""
    return complex(values[f"nodes.{node}.x"], values[f"nodes.{node}.y"])


def relay_path(values: Values) -> tuple[complex, complex]:
    """The edge user's :func:`ground_point`, and the step from there to the mast, of at least a metre."""
    edge, mast = ground_point(values, "edge"), ground_point(values, "fc")
    return edge, mast - edge if abs(mast - edge) > 1 else 1 + 0j


def as_scenario(scenario: Scenario, values: Values) -> Scenario:
    """``scenario`` with what a plan sets taken from ``values``."""
    return scenario.replace({key: float(values[key]) for key in (*PLANNED_KEYS, "band.center")})


def worst_loss(result: Performance) -> Real:
    return np.maximum(np.maximum(result.op_edge, result.op_center1), result.op_center2)


def loss_score(result: Performance) -> Real:
    """What a search lowers: the logarithm of the worst loss, with ties going to the edge user."""
    worst = worst_loss(result) + _NEGLIGIBLE_LOSS
    return np.log(worst) + _TIE_WEIGHT * result.op_edge / worst


def ceiling_score(result: Performance, ceiling: float, cost: Real) -> Real:
    """For a search under a ceiling on loss: ``cost`` within it, and above it ``UNMET`` plus the excess."""
    excess = np.log((worst_loss(result) + _NEGLIGIBLE_LOSS) / ceiling)
    return np.where(excess <= 0, cost, UNMET + excess)
