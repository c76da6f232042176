"""The most that the edge user can send from one position, for each rate of the centre user."""

from functools import partial

import numpy as np

from noma_core.arrays import Array, from_db
from noma_core.channel.propagation import ground_link, spans
from noma_core.exact.outage import performance
from noma_core.planning.coverage import fade_margin
from noma_core.planning.evolution import Bounds, Searches, Stage, evolve
from noma_core.planning.search import guide_values
from noma_core.planning.service import MOST_RATE, UNMET, ceiling_score, usable_mhz
from noma_core.planning.settings import (
    SETTING_GRID_DB,
    SETTING_LIMIT_DB,
    SETTING_SPREAD_DB,
    setting_count,
    with_settings,
)
from noma_core.scenario import Values
from noma_core.scenario.schemes import PHASES, rules

_LEAST_RATE = 1e-7
_LOG_RATES = np.linspace(np.log(_LEAST_RATE), np.log(MOST_RATE), 17)
REGION_POINTS = 17


def _score(values: Values, scheme: str, log_rate: Array, *settings: Array) -> Array:
    tried = with_settings(values, scheme, settings) | {"rates.edge": np.exp(log_rate)}
    return ceiling_score(performance(tried, scheme), values["service.max_loss"], -log_rate)


def most_edge_rates(values: Values, scheme: str, center_rates: Array, generations: int = 24) -> Array:
    """The highest edge rate that meets the ceiling beside each centre rate, in bit/s/Hz, or 0.

    Each rate that is returned was seen to meet it, with the settings chosen again. There is one search for
    each centre rate, and its vector is the logarithm of the edge rate followed by the settings.
    """

    def beside_center(of: Values, axes: int) -> Values:
        return of | {"rates.center": center_rates.reshape(-1, *[1] * axes)}

    def score(of: Values, vectors: Array) -> Array:
        return _score(beside_center(of, 1), scheme, *np.moveaxis(vectors, -1, 0))

    count, guide = setting_count(scheme), guide_values(values, scheme)
    grids = [_LOG_RATES, *[SETTING_GRID_DB] * count]
    scores = _score(beside_center(guide, len(grids)), scheme, *np.ix_(*grids))
    best = np.unravel_index(scores.reshape(len(scores), -1).argmin(axis=1), scores.shape[1:])
    starts = np.column_stack([grid[index] for grid, index in zip(grids, best, strict=True)])
    spread, limit = np.array([1, *[SETTING_SPREAD_DB] * count]), np.full(count, SETTING_LIMIT_DB)
    bounds = Bounds(np.append(_LOG_RATES[0], -limit), np.append(_LOG_RATES[-1], limit))
    searches = evolve(
        partial(score, guide), Searches.around(starts, spread), bounds, Stage(None, generations, 60)
    )
    if guide != values:
        searches = Searches.around(searches.best, spread / 2)
        searches = evolve(partial(score, values), searches, bounds, Stage(None, generations * 3 // 4, 30))
    return np.where(searches.score < UNMET, np.minimum(np.exp(-searches.score), MOST_RATE), 0.0)


def rate_region(values: Values, scheme: str, at_goal_mbps: float) -> tuple[Array, Array]:
    """Centre rates from 0 to what its own link carries, and the most edge rate beside each, in Mbit/s.

    ``values`` are a plan's. The centre rate that is asked for is among them, with its ``at_goal_mbps``.
    """
    band = usable_mhz(values)
    full_power = from_db(values["service.phone_dbm"] - values["power.noise_fc_dbm"])
    snr = full_power * ground_link(values, spans(values)["cf"]).path_gain * fade_margin(values)
    most = min(np.log2(1 + snr) / rules(scheme).slots, MOST_RATE)
    # The curves bend most at low rates, and OMA's ends in a cliff.
    center = most * (1 - 1e-6) * np.linspace(0, 1, REGION_POINTS - 2) ** 1.5
    edge = np.append(most_edge_rates(values, scheme, center, generations=16) * band, [at_goal_mbps, 0])
    center = np.append(center, [min(values["rates.center"], most), most]) * PHASES * band
    order = np.argsort(center, kind="stable")
    return center[order], edge[order]
