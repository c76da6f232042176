"""The search for the position and settings with the least worst loss."""

from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.links import link_budget
from noma_core.errors import InputError
from noma_core.exact.outage import performance
from noma_core.exact.receiver import loss_alone
from noma_core.planning.evolution import Bounds, Searches, Stage, evolve
from noma_core.planning.ground import DRONE_LINKS, RELAY_LINKS, flying_area, ground_matters, on_ground, survey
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
from noma_core.terrain.model import Terrain
from noma_core.terrain.paths import SEARCH_SAMPLES

# The surface has several basins, so many searches start and few finish.
_STARTS = 12
_EXPLORE = (Stage(_STARTS, generations=7, population=40), Stage(5, generations=9, population=60))
_FINISH = (Stage(2, generations=18, population=100),)
_RECHECK = Stage(6, generations=3, population=25)
_FINISH_EXACTLY = (Stage(3, generations=6, population=40), Stage(1, generations=20, population=60))
# Without interference only the two hops matter, so there are few basins and fewer settings.
_ORTHOGONAL = (Stage(5, generations=5, population=30), Stage(2, generations=15, population=60))
_SHORTLIST = 1_000
_NO_KNOWN_GROUND = (
    "No place was found for the drone with known ground all the way to both users and the mast. "
    "Use an elevation model without voids, or add the neighbouring tiles."
)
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
        """``values`` with the drone here. At a limit the height is exactly that limit."""
        low, high = values["service.min_height_m"], values["service.max_height_m"]
        height: Real = np.where(self.log_height <= np.log1p(low), low, np.expm1(self.log_height))
        height = np.where(self.log_height >= np.log1p(high), high, height)
        return values | {"nodes.uav.x": self.east_m, "nodes.uav.y": self.north_m, "nodes.uav.z": height}

    def applied(self, values: Values, scheme: str) -> Values:
        """``values`` with the drone here and with these settings."""
        return with_settings(self.placed(values), scheme, self.settings)


def limits(
    values: Values, scheme: str, over: tuple[float, float] | None, terrain: Terrain | None = None
) -> tuple[Candidate, Candidate]:
    """The lowest and the highest value of each field."""
    area, count = flying_area(terrain), setting_count(scheme)
    south_west, north_east = over or (area.west_m, area.south_m), over or (area.east_m, area.north_m)
    return (
        Candidate(*south_west, np.log1p(values["service.min_height_m"]), (-SETTING_LIMIT_DB,) * count),
        Candidate(*north_east, np.log1p(values["service.max_height_m"]), (SETTING_LIMIT_DB,) * count),
    )


def guide_values(values: Values, scheme: str) -> Values:
    """What a search starts with: whole fading shapes, where interference makes real ones slow."""
    return with_whole_shapes(values) if rules(scheme).shares_channel else values


def search(
    values: Values, scheme: str, over: tuple[float, float] | None = None, terrain: Terrain | None = None
) -> Candidate:
    """The best candidate, or the best above the place ``over``.

    ``values`` already hold the terrain's effects on the centre user's link to the mast.
    """
    lowest, highest = limits(values, scheme, over, terrain)
    bounds, shares_channel = Bounds(lowest.vectors(), highest.vectors()), rules(scheme).shares_channel
    # The centre user's link to the drone matters as interference, and as ground that has to be known.
    has_gaps = terrain is not None and np.isnan(terrain.heights_m).any()
    links = DRONE_LINKS if shares_channel or has_gaps else RELAY_LINKS

    def score(of: Values, samples: int | None, vectors: Array) -> Array:
        tried, known = on_ground(Candidate.from_vectors(vectors).applied(of, scheme), terrain, samples, links)
        return np.where(known, loss_score(performance(tried, scheme)), np.inf)

    guide = guide_values(values, scheme)
    rough, exact = partial(score, guide, SEARCH_SAMPLES), partial(score, values, None)
    if terrain is None or over:
        starts = _starts_near_path(guide, scheme, lowest, highest, terrain)
    else:
        starts = _starts_from_survey(guide, scheme, terrain)
    if guide == values and not ground_matters(values, terrain):
        stages = (*_EXPLORE, *_FINISH) if shares_channel else _ORTHOGONAL
        return Candidate.from_vectors(evolve(exact, starts, bounds, *stages).leading(1).best[0])

    # Whole shapes and coarse paths find the basins. The true ones lie a little aside, so the searches widen
    # again. The starts compete once more, since a search on coarse paths may have strayed across a void.
    explored = evolve(rough, starts, bounds, *_EXPLORE)
    explored = explored._replace(covariance=explored.covariance + starts.covariance.mean(axis=0) / 10)
    searches = Searches(*map(np.concatenate, zip(explored, starts, strict=True)))
    searches = searches._replace(score=exact(searches.best))
    if terrain is not None:
        searches = evolve(exact, _with_fresh_settings(searches, values, scheme, terrain), bounds, _RECHECK)
    searches = evolve(exact, searches, bounds, *_FINISH_EXACTLY)
    if np.isinf(searches.score).all():
        raise InputError(_NO_KNOWN_GROUND)
    return Candidate.from_vectors(searches.leading(1).best[0])


def _with_fresh_settings(searches: Searches, values: Values, scheme: str, terrain: Terrain) -> Searches:
    """A coarse path can be decibels off, and so can the settings that were chosen for it."""
    spots = Candidate.from_vectors(searches.best)
    at_spots, known = on_ground(spots.placed(values), terrain)
    settings, scores = best_on_grid(at_spots, scheme, [SETTING_GRID_DB] * setting_count(scheme))
    better = known & (scores < searches.score)
    best = np.where(better[:, None], spots._replace(settings=tuple(settings.T)).vectors(), searches.best)
    return Searches(best, searches.covariance, best, np.where(better, scores, searches.score))


def _best_starts(spots: Candidate, at_spots: Values, scheme: str, spread: Candidate) -> Searches:
    """The best spots that are not neighbours, each with its best settings."""
    count = setting_count(scheme)
    settings, scores = best_on_grid(at_spots, scheme, [SETTING_GRID_DB] * count)
    points = spots._replace(settings=tuple(settings.T)).vectors()
    spreads = spread._replace(settings=(SETTING_SPREAD_DB,) * count).vectors()
    return Searches.around_best(points, spreads, scores, _STARTS)


def _starts_from_survey(values: Values, scheme: str, terrain: Terrain) -> Searches:
    """The survey is ranked by the two hops alone, which is cheap, and the scheme judges a shortlist."""
    columns, spacing_m = survey(values, terrain)
    count = len(columns["nodes.uav.x"])
    if not count:
        raise InputError(_NO_KNOWN_GROUND)
    at_limits = with_settings(values | columns, scheme, (0.0,) * setting_count(scheme))
    budget = link_budget(at_limits, rules(scheme))
    first, second = loss_alone(budget.edge_at_uav), loss_alone(budget.uav_at_fc)
    # Where every packet is lost, or none, the weaker hop's SNR still tells the better spots.
    weaker_snr = np.minimum(budget.edge_at_uav.mean_snr, budget.uav_at_fc.mean_snr)
    ranked = np.lexsort((-weaker_snr, np.round(first + second - first * second, 12)))
    # Interference may favour a spot that is poor without it, so the list thins out but does not stop.
    shortlist = ranked[np.unique(np.geomspace(1, count, _SHORTLIST).astype(int)) - 1]
    listed = {key: column[shortlist] for key, column in columns.items()}
    spots = Candidate(listed["nodes.uav.x"], listed["nodes.uav.y"], np.log1p(listed["nodes.uav.z"]))
    spread = Candidate(spacing_m, spacing_m, np.ptp(np.log1p(columns["nodes.uav.z"])) / 4)
    return _best_starts(spots, values | listed, scheme, spread)


def _starts_near_path(
    values: Values, scheme: str, lowest: Candidate, highest: Candidate, terrain: Terrain | None
) -> Searches:
    """From a grid along the relay's path and rings around the nodes."""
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
    at_spots, _ = on_ground(spots.placed(values), terrain, SEARCH_SAMPLES)
    return _best_starts(spots, at_spots, scheme, Candidate(reach[kept], reach[kept], log_range / 6))
