"""The search for the position and settings with the least worst loss."""

from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.exact.outage import performance
from noma_core.planning.evolution import Bounds, Searches, Stage, evolve
from noma_core.planning.service import ground_point, loss_score, relay_path
from noma_core.planning.settings import (
    SETTING_GRID_DB,
    SETTING_LIMIT_DB,
    SETTING_SPREAD_DB,
    best_on_grid,
    setting_count,
    with_settings,
)
from noma_core.scenario import Values, with_whole_shapes
from noma_core.scenario.schemes import rules
from noma_core.scenario.sections import AXES

# The surface has several basins, so many searches start and few finish.
_STARTS = 12
_EXPLORE = (Stage(_STARTS, generations=7, population=40), Stage(5, generations=9, population=60))
_FINISH = (Stage(2, generations=18, population=100),)
_FINISH_REAL_SHAPES = (Stage(3, generations=6, population=40), Stage(1, generations=20, population=60))
# Without interference only the two hops matter, so there are few basins and fewer settings.
_ORTHOGONAL = (Stage(5, generations=5, population=30), Stage(2, generations=15, population=60))
_ALONG = (-0.5, -0.25, -0.1, 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.15, 1.4)
_ACROSS = (-0.4, -0.15, 0, 0.15, 0.4)


class Candidate(NamedTuple):
    """What a search varies. The fields may be arrays that broadcast."""

    east_m: Real
    north_m: Real
    log_height: Real
    """The logarithm of one plus the height in metres."""
    settings: tuple[Real, ...] = ()

    @classmethod
    def from_vectors(cls, vectors: Array) -> "Candidate":
        east, north, log_height, *settings = np.moveaxis(vectors, -1, 0)
        return cls(east, north, log_height, tuple(settings))

    def vectors(self) -> Array:
        return np.stack(np.broadcast_arrays(self.east_m, self.north_m, self.log_height, *self.settings), -1)

    def placed(self, values: Values) -> Values:
        """``values`` with the UAV here. At a limit the height is exactly that limit."""
        low, high = values["service.min_height_m"], values["service.max_height_m"]
        height = np.where(self.log_height <= np.log1p(low), low, np.expm1(self.log_height))
        height = np.where(self.log_height >= np.log1p(high), high, height)
        return values | {"nodes.uav.x": self.east_m, "nodes.uav.y": self.north_m, "nodes.uav.z": height}

    def applied(self, values: Values, scheme: str) -> Values:
        """``values`` with the UAV here and with these settings."""
        return with_settings(self.placed(values), scheme, self.settings)


def limits(values: Values, scheme: str, over: tuple[float, float] | None) -> tuple[Candidate, Candidate]:
    """The lowest and the highest value of each field."""
    south_west, north_east = (over, over) if over else ((AXES["x"].low,) * 2, (AXES["x"].high,) * 2)
    count = setting_count(scheme)
    return (
        Candidate(*south_west, np.log1p(values["service.min_height_m"]), (-SETTING_LIMIT_DB,) * count),
        Candidate(*north_east, np.log1p(values["service.max_height_m"]), (SETTING_LIMIT_DB,) * count),
    )


def guide_values(values: Values, scheme: str) -> Values:
    """What a search starts with: whole fading shapes, where interference makes real ones slow."""
    return with_whole_shapes(values) if rules(scheme).shares_channel else values


def search(values: Values, scheme: str, over: tuple[float, float] | None = None) -> Candidate:
    """The best candidate, or the best above the place ``over``."""
    lowest, highest = limits(values, scheme, over)
    bounds = Bounds(lowest.vectors(), highest.vectors())

    def score(of: Values, vectors: Array) -> Array:
        return loss_score(performance(Candidate.from_vectors(vectors).applied(of, scheme), scheme))

    guide = guide_values(values, scheme)
    starts = _starts(guide, scheme, lowest, highest)
    if not rules(scheme).shares_channel:
        searches = evolve(partial(score, values), starts, bounds, *_ORTHOGONAL)
    elif guide == values:
        searches = evolve(partial(score, values), starts, bounds, *_EXPLORE, *_FINISH)
    else:
        searches = evolve(partial(score, guide), starts, bounds, *_EXPLORE)
        # Whole shapes have found the basins. The true ones lie a little aside, so the searches widen again.
        wider = searches.covariance + starts.covariance.mean(axis=0) / 10
        searches = searches._replace(covariance=wider, score=score(values, searches.best))
        searches = evolve(partial(score, values), searches, bounds, *_FINISH_REAL_SHAPES)
    return Candidate.from_vectors(searches.leading(1).best[0])


def _starts(values: Values, scheme: str, lowest: Candidate, highest: Candidate) -> Searches:
    """The best spots that are not neighbours, of a grid along the relay's path and rings around the nodes."""
    (edge, path), mast = relay_path(values), ground_point(values, "fc")
    log_range = highest.log_height - lowest.log_height
    log_heights = np.unique(np.linspace(lowest.log_height, highest.log_height, 4 if log_range > 2.5 else 3))
    directions = np.exp(1j * (np.angle(edge - ground_point(values, "center")) + np.arange(4) * np.pi / 2))
    rows = []
    for log_height in log_heights:
        rise = np.expm1(log_height) + 1
        rows += [(edge + path * complex(*at), log_height, abs(path) / 12) for at in product(_ALONG, _ACROSS)]
        for node, radius in product((edge, mast), (rise, 3 * rise)):
            rows += [(spot, log_height, radius / 2) for spot in node + radius * directions]
        rows += [(edge, log_height, rise / 2), (mast, log_height, rise / 2)]
    place, log_height, reach = map(np.array, zip(*rows, strict=True))
    east = np.clip(place.real, lowest.east_m, highest.east_m)
    north = np.clip(place.imag, lowest.north_m, highest.north_m)
    distinct, kept = np.unique(Candidate(east, north, log_height).vectors(), axis=0, return_index=True)
    spots = Candidate.from_vectors(distinct)

    settings, scores = best_on_grid(spots.placed(values), scheme, [SETTING_GRID_DB] * setting_count(scheme))
    points = spots._replace(settings=tuple(settings.T)).vectors()
    spread = Candidate(
        reach[kept], reach[kept], log_range / 6, (SETTING_SPREAD_DB,) * setting_count(scheme)
    ).vectors()
    return Searches.around_best(points, spread, scores, _STARTS)
