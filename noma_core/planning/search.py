"""The search for the position and powers with the least worst loss.

A point is five numbers: metres east and north, the logarithm of the height, and the two phases' tilts.
"""

from functools import partial
from itertools import product

import numpy as np

from noma_core.arrays import Array
from noma_core.exact.outage import performance
from noma_core.planning.evolution import Swarm, evolve
from noma_core.planning.service import MOST_TILT_DB, with_tilts, worst_loss
from noma_core.results import Performance
from noma_core.scenario import Values, has_whole_shapes, with_whole_shapes
from noma_core.scenario.sections import AXES

TILTS = np.array([-60, -45, -36, -29, -23, -18, -13, -9, -6, -3, 0, 3, 6, 9, 13, 18, 23, 29, 36, 45, 60.0])
_TIE_WEIGHT = 1e-6
_STAGES = ((12, 7, 40), (5, 9, 60), (2, 18, 100))
"""Searches kept, generations and population. The surface has several basins, so many start and few finish."""
_REAL_STAGES = ((3, 6, 40), (1, 20, 60))
_ALONG = (-0.5, -0.25, -0.1, 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.15, 1.4)
_ACROSS = (-0.4, -0.15, 0, 0.15, 0.4)


def _score(result: Performance) -> Array:
    """The log of the worst loss, with ties going to the edge user."""
    worst = worst_loss(result) + 1e-15
    return np.log(worst) + _TIE_WEIGHT * result.op_edge / worst


def values_at(values: Values, points: Array) -> Values:
    """The values for points of shape ``(..., 5)``."""
    east, north, lift, *tilts = np.moveaxis(points, -1, 0)
    low, high = values["service.min_height_m"], values["service.max_height_m"]
    height = np.where(lift >= np.log1p(high), high, np.where(lift <= np.log1p(low), low, np.expm1(lift)))
    return with_tilts(values, *tilts) | {"nodes.uav.x": east, "nodes.uav.y": north, "nodes.uav.z": height}


def best_tilts(values: Values, scheme: str, tilts1: Array, tilts2: Array) -> tuple[Array, Array]:
    """The best pair for each row of the varied values, of shape ``(rows, 1, 1)``, and its score."""
    scores = _score(performance(with_tilts(values, tilts1[..., None], tilts2[..., None, :]), scheme))
    scores = scores.reshape(-1, tilts1.shape[-1] * tilts2.shape[-1])
    first, second = np.divmod(scores.argmin(axis=1), tilts2.shape[-1])
    return np.column_stack([tilts1[first], tilts2[second]]), scores.min(axis=1)


def settle_tilts(values: Values, scheme: str) -> Array:
    """Good tilts at the position in ``values``, from a coarse grid and two finer ones."""
    tilts = best_tilts(values, scheme, TILTS, TILTS)[0][0]
    for reach in (5.0, 0.8):
        tilts = best_tilts(values, scheme, *(tilt + np.linspace(-reach, reach, 13) for tilt in tilts))[0][0]
    return tilts


def search(values: Values, scheme: str, over: tuple[float, float] | None = None) -> Array:
    """The best point, or the best above the place ``over``."""
    lifts = np.log1p([values["service.min_height_m"], values["service.max_height_m"]])
    ground = np.transpose([[AXES["x"].low, AXES["x"].high]] * 2) if over is None else np.array([over, over])
    bounds = np.column_stack([ground, lifts, *[[-MOST_TILT_DB, MOST_TILT_DB]] * 2])

    def score(of: Values, points: Array) -> Array:
        return _score(performance(values_at(of, points), scheme))

    guide = with_whole_shapes(values)
    swarm = _starts(guide, scheme, bounds)
    spread = swarm.covariance.mean(axis=0)
    whole = has_whole_shapes(values)
    for count, generations, population in _STAGES if whole else _STAGES[:2]:
        swarm = evolve(partial(score, guide), swarm.leading(count), bounds, generations, population)
    if not whole:
        # Whole shapes have found the basins. The true ones lie a little aside, so the searches widen again.
        swarm = swarm._replace(covariance=swarm.covariance + spread / 10, score=score(values, swarm.best))
        for count, generations, population in _REAL_STAGES:
            swarm = evolve(partial(score, values), swarm.leading(count), bounds, generations, population)
    return swarm.leading(1).best[0]


def _starts(values: Values, scheme: str, bounds: Array) -> Swarm:
    """The best spots that are not neighbours, of a grid along the relay's path and rings around the nodes."""
    edge, mast, center = (
        complex(values[f"nodes.{node}.x"], values[f"nodes.{node}.y"]) for node in ("edge", "fc", "center")
    )
    lifts = np.unique(np.linspace(bounds[0, 2], bounds[1, 2], 3 + int(np.ptp(bounds[:, 2]) > 2.5)))
    span = mast - edge if abs(mast - edge) > 1 else 1 + 0j
    rows = []
    for lift in lifts:
        rise = np.expm1(lift) + 1
        rows += [(edge + span * complex(*at), lift, abs(span) / 12) for at in product(_ALONG, _ACROSS)]
        away = np.exp(1j * (np.angle(edge - center) + np.arange(4) * np.pi / 2))
        for node, radius in product((edge, mast), (1, 3)):
            rows += [(spot, lift, rise * radius / 2) for spot in node + rise * radius * away]
        rows += [(edge, lift, rise / 2), (mast, lift, rise / 2)]
    place, lift, reach = map(np.array, zip(*rows, strict=True))
    spots, first = np.unique(
        np.clip(np.column_stack([place.real, place.imag, lift]), *bounds[:, :3]), axis=0, return_index=True
    )
    at_spots = values_at(values, np.pad(spots, ((0, 0), (0, 2)))[:, None, None])
    tilts, scores = best_tilts(at_spots, scheme, TILTS, TILTS)
    points = np.column_stack([spots, tilts])
    reach = reach[first]
    spread = np.column_stack([reach, reach, *np.tile([[np.ptp(lifts) / 6], [3], [3]], len(reach))])

    chosen: list[int] = []
    for index in np.argsort(scores, kind="stable"):
        if (np.abs(points[chosen] - points[index]) > 2.5 * spread[chosen] + 1e-9).any(axis=1).all():
            chosen.append(index)
        if len(chosen) == _STAGES[0][0]:
            break
    return Swarm.around(points[chosen], spread[chosen])
