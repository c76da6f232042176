"""Sweeps of one parameter, as the Compare page and the command line state them."""

from itertools import combinations

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import InputError, shown, unknown
from noma_core.optimize.placement import box_around
from noma_core.scenario import CHOICES, NUMERIC_KEYS, STATIC_KEYS, Scenario
from noma_core.scenario.parameter import Parameter
from noma_core.scenario.sections import SHORTHANDS
from noma_lab import words

BOTH_RATES = "rates.both"
_FIRST = ("power.pmax_dbm", BOTH_RATES, "sic.xi_db", "nodes.uav.z", "power.theta1", "power.theta2")
_DECLARED = NUMERIC_KEYS | {
    BOTH_RATES: Parameter(
        BOTH_RATES, 1, 0, 10, "bit/s/Hz", "Centre rate, edge rate in proportion", "Keeps their ratio."
    )
}
SWEEPS = {key: _DECLARED[key] for key in (*_FIRST, *STATIC_KEYS)}
_USUAL_RANGES = {
    "power.pmax": (0, 50),
    "power.noise": (-110, -50),
    "rates.edge": (0.01, 1),
    "rates.": (0.1, 5),
    "sic.xi_db": (-40, 0),
    "fading.m_": (0.5, 10.5),
    "propagation.carrier_ghz": (0.5, 30),
    "gains_dbi.": (-10, 20),
    "terrain.ground_": (0, 500),
    "terrain.loss_": (0, 40),
}


def declared(key: str) -> Parameter:
    if key in CHOICES:
        raise InputError(f"{key} cannot be swept: it is a choice of {CHOICES[key].allowed}, not a number.")
    if key not in SWEEPS:
        raise unknown("sweep key", key, SWEEPS)
    return SWEEPS[key]


def require_distinct(*keys: str) -> None:
    """Refuse axes that set the same value, since one would silently replace the other."""
    targets = {key: set(sets) for key, (_, sets) in SHORTHANDS.items()} | {
        BOTH_RATES: {"rates.center", "rates.edge"}
    }
    for one, other in combinations(keys, 2):
        if targets.get(one, {one}) & targets.get(other, {other}):
            raise InputError(f"{one} and {other} set the same value: vary only one of them.")


def usual_range(scenario: Scenario, key: str) -> tuple[float, float]:
    """A range in which this parameter usually has something to show."""
    if key.startswith("nodes."):
        box, axis = box_around(scenario), key[-1]
        return 0.0 if axis == "z" else getattr(box.low, axis), getattr(box.high, axis)
    if key == BOTH_RATES and scenario.rates.edge > scenario.rates.center > 0:
        end = 5 * scenario.rates.center / scenario.rates.edge
        return end / 50, end
    whole_range = (declared(key).low, declared(key).high)
    return next((span for prefix, span in _USUAL_RANGES.items() if key.startswith(prefix)), whole_range)


def points(key: str, start: float, stop: float, count: int, limit: int) -> Array:
    """``count`` even values of ``key``, or an error that names the limit they break."""
    parameter = declared(key)
    start, stop = parameter.check(start), parameter.check(stop)
    if not 2 <= count <= limit:
        raise InputError(f"A sweep of {key} cannot have {shown(count)} points: it takes 2 to {limit:,}.")
    if start >= stop:
        fault = "empty" if start == stop else "reversed"
        raise InputError(
            f"The sweep of {key} is {fault}: its start, {shown(start)}, must be below its end, {shown(stop)}."
        )
    return np.linspace(start, stop, count)


def vary(scenario: Scenario, key: str, values: Array) -> dict[str, Array]:
    """The ``vary`` argument that sweeps ``key``."""
    if key != BOTH_RATES:
        return {key: values}
    if scenario.rates.center == 0:
        raise InputError("rates.center is 0, so the rates have no ratio to keep: set it above 0.")
    with np.errstate(over="ignore"):  # an absurd ratio is refused by the range check
        return {"rates.center": values, "rates.edge": values * scenario.rates.edge / scenario.rates.center}


def result_range(name: str) -> Parameter:
    """The values that an end of a result's axis may take."""
    if words.is_rate(name):
        return Parameter(name, 0, 0, 1000, words.RATE_UNIT, "", "")
    return Parameter(name, 1, 0, 1, "", "", "", above_low=True)
