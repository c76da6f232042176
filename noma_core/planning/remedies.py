"""Single changes that turn a plan that is not met into one that is.

Each is found by a short search near the plan, which aims below the ceiling. The full search of the changed
scenario then has room to spare, so a remedy is sure, although a smaller change might also do. Where the
ground matters, the short search keeps the plan's place and varies only its height and settings.
"""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from functools import partial
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, from_db
from noma_core.exact.outage import performance
from noma_core.planning.evolution import Bounds, Searches, Stage, evolve
from noma_core.planning.ground import DRONE_LINKS, ground_matters
from noma_core.planning.plans import Deployment
from noma_core.planning.search import Candidate, guide_values, limits
from noma_core.planning.service import UNMET, ceiling_score, relay_path, served_values, worst_loss
from noma_core.planning.settings import SETTING_GRID_DB, SETTING_SPREAD_DB, best_on_grid, setting_count
from noma_core.scenario import PARAMETERS, Scenario, Values, flat
from noma_core.terrain.effects import terrain_values
from noma_core.terrain.model import Terrain

EDGE_RATE, CENTER_RATE = "service.edge_mbps", "service.center_mbps"
BOTH_POWERS = "service.both_db"
"""Stands for raising the phones' and the drone's limit by the same decibels."""
HEIGHT = "service.max_height_m"
_KEYS = (EDGE_RATE, CENTER_RATE, BOTH_POWERS, HEIGHT)
"""In the order in which they are offered. Each has one search, which is one row of every array here."""
_POWER_LIMITS = ("service.phone_dbm", "service.uav_dbm")
_STEPS_DB = np.array([0.5, 1, 2, 3, 4.5, 6, 8, 11, 14, 18, 23, 30])
"""The size of a change is in dB: of the cut in a rate, or of the rise in power or height."""
_AIM, _AIM_ON_TERRAIN = 0.95, 0.85
"""Shares of the ceiling. The full search is less certain on terrain, so it is left more room there."""
_ROUNDING = 1.02
"""A rounded remedy is checked again, and may exceed the aim by this factor."""
_PROFILE_HEIGHTS = 48
_SEARCH = Stage(None, generations=14, population=40)
_SEARCH_REAL_SHAPES = Stage(None, generations=8, population=20)


class Remedy(NamedTuple):
    """A new ``value`` for ``key``: ``EDGE_RATE``, ``CENTER_RATE``, ``BOTH_POWERS`` or ``HEIGHT``."""

    key: str
    value: float

    @property
    def beyond_limit(self) -> bool:
        """Whether it flies above the stated ceiling, which is often set by law."""
        return self.key == HEIGHT

    def changes(self, scenario: Scenario) -> dict[str, float]:
        """What to pass to ``scenario.replace``."""
        if self.key == BOTH_POWERS:
            return {key: round(flat(scenario)[key] + self.value, 9) for key in _POWER_LIMITS}
        return {self.key: self.value}


def remedies(unmet: Deployment, over: tuple[float, float] | None = None) -> list[Remedy]:
    """Changes of which any one makes ``plan`` meet the goal, with the same scheme, ``over`` and terrain.

    In order, and each only if one was found: a lower edge rate; a lower centre rate, if that is the smaller
    cut of the two; more power; a greater height. A plan that is met has none. All cost less than one plan.
    """
    if unmet.met:
        return []
    scenario, scheme, terrain = unmet.scenario, unmet.scheme, unmet.terrain
    aim = scenario.service.max_loss * (_AIM if terrain is None else _AIM_ON_TERRAIN)
    if ground_matters(flat(scenario), terrain):
        over = unmet.position.x, unmet.position.y
    sizes_db, candidates = _smallest_changes(flat(scenario), scheme, aim, over, terrain)
    found = {}
    for key, size_db, candidate in zip(_KEYS, sizes_db, candidates, strict=True):
        if np.isfinite(size_db):
            remedy = _rounded(scenario, key, size_db)
            changed = served_values(scenario.replace(remedy.changes(scenario)))
            changed = candidate.applied(changed, scheme)
            changed |= terrain_values(changed, terrain)
            if worst_loss(performance(changed, scheme)) <= _ROUNDING * aim:
                found[key] = remedy
    size_of = dict(zip(_KEYS, sizes_db, strict=True))
    if EDGE_RATE in found and size_of[EDGE_RATE] <= size_of[CENTER_RATE]:
        found.pop(CENTER_RATE, None)
    return list(found.values())


def _most_power_db(values: Values) -> int:
    return math.floor(min(PARAMETERS[key].high - values[key] for key in _POWER_LIMITS))


def _changed(values: Values, sizes_db: Array) -> Values:
    """Each row of ``sizes_db`` makes the change of its own key, and no other."""
    size = {key: np.where(np.array(_KEYS)[:, None] == key, sizes_db, 0.0) for key in _KEYS}
    more_power = np.minimum(size[BOTH_POWERS], _most_power_db(values))
    higher = values[HEIGHT] + (values[HEIGHT] + 1) * (from_db(size[HEIGHT]) - 1)
    return values | {
        "rates.edge": values["rates.edge"] / from_db(size[EDGE_RATE]),
        "rates.center": values["rates.center"] / from_db(size[CENTER_RATE]),
        **{key: values[key] + more_power for key in _POWER_LIMITS},
        HEIGHT: np.minimum(higher, PARAMETERS[HEIGHT].high),
    }


def _rounded(scenario: Scenario, key: str, size_db: float) -> Remedy:
    """Whole decibels or two digits, on the safe side."""
    values = flat(scenario)
    if key == BOTH_POWERS:
        return Remedy(key, float(min(math.ceil(size_db), _most_power_db(values))))
    if key == HEIGHT:
        height = min((values[key] + 1) * from_db(size_db) - 1, PARAMETERS[key].high)
        return Remedy(key, float(Context(prec=2, rounding=ROUND_CEILING).create_decimal(height)))
    rate = values[key] / from_db(size_db)
    return Remedy(key, float(Context(prec=2, rounding=ROUND_FLOOR).create_decimal(rate)))


def _terrain_by_height(values: Values, terrain: Terrain | None) -> Callable[[Values], Values]:
    """A function that sets the terrain's losses for any height above the plan's place, from a table."""
    if not ground_matters(values, terrain):
        return lambda tried: tried
    heights = (
        np.geomspace(values["service.min_height_m"] + 1, PARAMETERS[HEIGHT].high + 1, _PROFILE_HEIGHTS) - 1
    )
    heights = np.unique([*heights, values["nodes.uav.z"], values[HEIGHT]])
    table = terrain_values(values | {"nodes.uav.z": heights}, terrain, links=DRONE_LINKS)
    losses = [f"terrain.loss_{link}_db" for link in DRONE_LINKS]
    return lambda tried: tried | {key: np.interp(tried["nodes.uav.z"], heights, table[key]) for key in losses}


def _smallest_changes(
    values: Values, scheme: str, aim: float, over: tuple[float, float] | None, terrain: Terrain | None
) -> tuple[Array, list[Candidate]]:
    """For each key, the least change that was seen to do (infinite if none was), and with which candidate.

    A search's vector is a candidate's, followed by the size of the change.
    """
    count, with_terrain = setting_count(scheme), _terrain_by_height(values, terrain)
    lowest, highest = limits(values | {HEIGHT: PARAMETERS[HEIGHT].high}, scheme, over)
    bounds = Bounds(
        np.append(lowest.vectors(), _STEPS_DB[0] / 10), np.append(highest.vectors(), _STEPS_DB[-1])
    )
    is_height = np.array(_KEYS)[:, None] == HEIGHT

    def decoded(of: Values, vectors: Array) -> tuple[Values, Candidate]:
        changed, candidate = _changed(of, vectors[..., -1]), Candidate.from_vectors(vectors[..., :-1])
        # A greater height is only of use if the drone flies there.
        top = np.log1p(changed[HEIGHT])
        log_height = np.where(is_height, top, np.minimum(candidate.log_height, top))
        return changed, candidate._replace(log_height=log_height)

    def score(of: Values, vectors: Array) -> Array:
        changed, candidate = decoded(of, vectors)
        result = performance(with_terrain(candidate.applied(changed, scheme)), scheme)
        return ceiling_score(result, aim, vectors[..., -1])

    def from_best_step(of: Values, vectors: Array, spread: Array) -> Searches:
        best = score(of, vectors).argmin(axis=1)
        return Searches.around(vectors[np.arange(len(_KEYS)), best], spread)

    # Every search starts from the plan's position, at the best of some steps, each with its own settings.
    guide, steps = guide_values(values, scheme), np.tile(_STEPS_DB, (len(_KEYS), 1))
    here = Candidate(values["nodes.uav.x"], values["nodes.uav.y"], np.log1p(values["nodes.uav.z"]))
    changed, here = decoded(guide, np.stack(np.broadcast_arrays(*here.vectors(), steps), -1))
    settings, _ = best_on_grid(with_terrain(here.placed(changed)), scheme, [SETTING_GRID_DB] * count)
    starts = np.dstack([here.vectors(), settings.reshape(*steps.shape, count), steps])
    reach_m = abs(relay_path(values)[1]) / 12
    spread = np.append(Candidate(reach_m, reach_m, 0.2, (SETTING_SPREAD_DB,) * count).vectors(), 1.5)
    searches = evolve(partial(score, guide), from_best_step(guide, starts, spread), bounds, _SEARCH)
    if guide != values:
        starts = np.dstack([np.repeat(searches.best[:, None, :-1], len(_STEPS_DB), axis=1), steps])
        searches = from_best_step(values, starts, spread / 2)
        searches = evolve(partial(score, values), searches, bounds, _SEARCH_REAL_SHAPES)
    _, found = decoded(values, searches.best[:, None])
    sizes_db = np.where(searches.score < UNMET, searches.score, np.inf)
    return sizes_db, [Candidate.from_vectors(vector) for vector in found.vectors()[:, 0]]
