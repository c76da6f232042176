"""What a plan chooses at one position of the drone. These *settings* are in dB, and depend on the scheme.

* On a shared channel, a power back-off for each phase. Raising both powers of a phase together helps, so one
  transmitter is at its limit. A positive back-off turns the edge user or the drone down, a negative one the
  centre user.
* On a divided band, the centre user's share over the edge user's. Nothing interferes, so all send at their
  limits.
* With separate slots, nothing.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real, from_db, to_db
from noma_core.exact.outage import performance
from noma_core.planning.service import loss_score
from noma_core.scenario import Values
from noma_core.scenario.schemes import PHASES, rules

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


def setting_count(scheme: str) -> int:
    rule = rules(scheme)
    if rule.shares_channel:
        return PHASES
    return 1 if rule.divides_band else 0


def powers_dbm(values: Values, scheme: str, settings: Sequence[Real]) -> Powers:
    phone, uav = values["service.phone_dbm"], values["service.uav_dbm"]
    first, second = settings if rules(scheme).shares_channel else (0.0, 0.0)
    return Powers(
        edge=phone - _reduction_db(first),
        uav=uav - _reduction_db(second),
        center1=phone - _reduction_db(-first),
        center2=phone - _reduction_db(-second),
    )


def _reduction_db(backoff_db: Real) -> Real:
    return np.maximum(backoff_db - _BOTH_FULL_DB, 0)


def with_settings(values: Values, scheme: str, settings: Sequence[Real]) -> Values:
    """``values`` with the budgets, splits and share of the band that these settings stand for."""
    edge, uav, center1, center2 = map(from_db, powers_dbm(values, scheme, settings))
    if rules(scheme).divides_band:
        (ratio_db,) = settings
        values = values | {"band.center": 1 / (1 + from_db(-ratio_db))}
    return values | {
        "power.pmax1_dbm": to_db(center1 + edge),
        "power.theta1": center1 / (center1 + edge),
        "power.pmax2_dbm": to_db(center2 + uav),
        "power.theta2": center2 / (center2 + uav),
    }


def best_on_grid(values: Values, scheme: str, grids: Sequence[Array]) -> tuple[Array, Array]:
    """The best settings on the grids, and their score: a row for each point of the arrays in ``values``."""
    arrays = {key: value for key, value in values.items() if isinstance(value, np.ndarray)}
    shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    rows = {
        key: np.broadcast_to(array, shape).reshape(-1, *[1] * len(grids)) for key, array in arrays.items()
    }
    scores = loss_score(performance(with_settings(values | rows, scheme, np.ix_(*grids)), scheme))
    combinations = np.array(list(product(*grids)))
    scores = np.reshape(scores, (-1, len(combinations)))
    return combinations[scores.argmin(axis=1)], scores.min(axis=1)


def quick_settings(values: Values, scheme: str) -> tuple[float, ...]:
    """Good settings at the position in ``values``, from a coarse grid and finer ones."""
    (settings,), _ = best_on_grid(values, scheme, [SETTING_GRID_DB] * setting_count(scheme))
    # The loss is far steeper in a share of the band than in a power.
    for reach_db in (5.0, 0.8) if rules(scheme).shares_channel else (5.0, 0.8, 0.13, 0.02):
        grids = [setting + np.linspace(-reach_db, reach_db, 13) for setting in settings]
        (settings,), _ = best_on_grid(values, scheme, grids)
    return tuple(settings)
