"""What a plan chooses at one position of the UAV: a power back-off for each phase, in dB.

Raising both powers of a phase together helps, so one transmitter is at its limit. A positive back-off turns
the edge user or the UAV down, and a negative one the centre user.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real, from_db, to_db
from noma_core.exact.outage import performance
from noma_core.planning.service import loss_score
from noma_core.scenario import Values

SETTING_LIMIT_DB = 80.0
SETTING_SPREAD_DB = 3.0
"""How widely a search first looks around a setting of the grid."""
SETTING_GRID_DB = np.array(
    [-60, -45, -36, -29, -23, -18, -13, -9, -6, -3, 0, 3, 6, 9, 13, 18, 23, 29, 36, 45, 60.0]
)
_BOTH_FULL_DB = 0.5
"""A back-off this near zero leaves both transmitters at their limits, so a search can land exactly there."""


class Powers(NamedTuple):
    """What each device transmits, in dBm."""

    edge: Real
    uav: Real
    center1: Real
    center2: Real


def powers_dbm(values: Values, settings: Sequence[Real]) -> Powers:
    phone, uav = values["service.phone_dbm"], values["service.uav_dbm"]
    first, second = settings
    return Powers(
        edge=phone - _reduction_db(first),
        uav=uav - _reduction_db(second),
        center1=phone - _reduction_db(-first),
        center2=phone - _reduction_db(-second),
    )


def _reduction_db(backoff_db: Real) -> Real:
    return np.maximum(backoff_db - _BOTH_FULL_DB, 0)


def with_settings(values: Values, settings: Sequence[Real]) -> Values:
    """``values`` with the budgets and splits that these settings stand for."""
    edge, uav, center1, center2 = map(from_db, powers_dbm(values, settings))
    return values | {
        "power.pmax1_dbm": to_db(center1 + edge),
        "power.theta1": center1 / (center1 + edge),
        "power.pmax2_dbm": to_db(center2 + uav),
        "power.theta2": center2 / (center2 + uav),
    }


def best_on_grid(values: Values, scheme: str, grids: Sequence[Array]) -> tuple[Array, Array]:
    """For each row of ``values``, whose arrays are flat, the best settings on the grids and their score."""
    rows = {
        key: np.reshape(value, (-1, *[1] * len(grids))) for key, value in values.items() if np.ndim(value)
    }
    scores = loss_score(performance(with_settings(values | rows, np.ix_(*grids)), scheme))
    combinations = np.stack(np.meshgrid(*grids, indexing="ij"), axis=-1).reshape(-1, len(grids))
    scores = scores.reshape(-1, len(combinations))
    return combinations[scores.argmin(axis=1)], scores.min(axis=1)


def quick_settings(values: Values, scheme: str) -> Array:
    """Good settings at the position in ``values``, from a coarse grid and two finer ones."""
    (settings,), _ = best_on_grid(values, scheme, [SETTING_GRID_DB] * 2)
    for reach_db in (5.0, 0.8):
        grids = [setting + np.linspace(-reach_db, reach_db, 13) for setting in settings]
        (settings,), _ = best_on_grid(values, scheme, grids)
    return np.asarray(settings)
