"""The most that the edge user can send from one position, for each rate of the centre user."""

from functools import partial

import numpy as np

from noma_core.arrays import Array
from noma_core.channel.links import link_budget
from noma_core.exact.outage import performance
from noma_core.planning.coverage import fade_margin
from noma_core.planning.evolution import Bounds, Searches, Stage, evolve
from noma_core.planning.service import MOST_RATE, worst_loss
from noma_core.planning.settings import SETTING_GRID_DB, SETTING_LIMIT_DB, with_settings
from noma_core.scenario import Values, has_whole_shapes, with_whole_shapes
from noma_core.scenario.schemes import rules

_LEAST_RATE = 1e-7
_LOG_RATES = np.linspace(np.log(_LEAST_RATE), np.log(MOST_RATE), 17)
_BOUNDS = Bounds(
    np.array([_LOG_RATES[0], -SETTING_LIMIT_DB, -SETTING_LIMIT_DB]),
    np.array([_LOG_RATES[-1], SETTING_LIMIT_DB, SETTING_LIMIT_DB]),
)
_UNMET = 100.0
"""Scores from here up break the ceiling."""
REGION_POINTS = 17


def _score(values: Values, scheme: str, log_rate: Array, *settings: Array) -> Array:
    """Within the ceiling, a higher rate is better; outside it, a smaller excess."""
    tried = with_settings(values, settings) | {"rates.edge": np.exp(log_rate)}
    excess = np.log((worst_loss(performance(tried, scheme)) + 1e-300) / values["service.max_loss"])
    return np.where(excess <= 0, -log_rate, _UNMET + excess)


def most_edge_rates(values: Values, scheme: str, center_rates: Array, generations: int = 24) -> Array:
    """The highest edge rate that meets the ceiling beside each centre rate, in bit/s/Hz, or 0.

    Each rate that is returned was seen to meet it, with the powers chosen again.
    """

    def beside(of: Values, axes: int) -> Values:
        return of | {"rates.center": center_rates.reshape(-1, *[1] * axes)}

    def score(of: Values, points: Array) -> Array:
        return _score(beside(of, 1), scheme, *np.moveaxis(points, -1, 0))

    guide = with_whole_shapes(values)
    grid = _score(beside(guide, 3), scheme, *np.ix_(_LOG_RATES, SETTING_GRID_DB, SETTING_GRID_DB))
    rate, first, second = np.unravel_index(grid.reshape(len(grid), -1).argmin(axis=1), grid.shape[1:])
    searches = Searches.around(
        np.column_stack([_LOG_RATES[rate], SETTING_GRID_DB[first], SETTING_GRID_DB[second]]),
        np.array([1, 3, 3]),
    )
    searches = evolve(partial(score, guide), searches, _BOUNDS, Stage(None, generations, 60))
    if not has_whole_shapes(values):
        searches = Searches.around(searches.best, np.array([0.4, 1.5, 1.5]))
        searches = evolve(partial(score, values), searches, _BOUNDS, Stage(None, generations * 3 // 4, 30))
    return np.where(searches.score < _UNMET, np.minimum(np.exp(-searches.score), MOST_RATE), 0.0)


def rate_region(values: Values, scheme: str, at_goal_mbps: float) -> tuple[Array, Array]:
    """Centre rates from 0 to what its own link carries, and the most edge rate beside each, in Mbit/s.

    The centre rate that is asked for is among them, with the plan's own ``at_goal_mbps``.
    """
    slots, band = rules(scheme).slots, values["service.bandwidth_mhz"]
    alone = link_budget(with_settings(values, (0.0, 0.0))).center_at_fc1
    most = min(np.log2(1 + alone.snr * alone.link.path_gain * fade_margin(values)) / slots, MOST_RATE)
    # The curves bend most at low rates, and OMA's ends in a cliff.
    center = most * (1 - 1e-6) * np.linspace(0, 1, REGION_POINTS - 2) ** 1.5
    edge = np.append(most_edge_rates(values, scheme, center, generations=16) * band, [at_goal_mbps, 0])
    center = np.append(center, [min(values["rates.center"], most), most]) * 2 * band
    order = np.argsort(center, kind="stable")
    return center[order], edge[order]
