"""Where on terrain an edge user is served, found on a grid of places for that user."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.planning.areas import TerrainCoverage, where_positive
from noma_core.scenario import Values
from noma_core.terrain.effects import loss_between
from noma_core.terrain.model import Terrain

Margin = Callable[[Values, Real], Real]
"""From values with the edge user's places and their ground, and the terrain's loss from there, to what is
to spare in dB. It is positive where the user is served."""
_MOST_MARGIN_DB = 20.0
"""Margins are held within this, so that an outline does not jump to one side of a cell."""


class Detail(NamedTuple):
    places_a_side: int
    samples_a_path: int


FINE, COARSE = Detail(150, 128), Detail(64, 48)


def covered_area(
    values: Values,
    terrain: Terrain,
    receiver: str,
    bound: Margin,
    margin: Margin,
    detail: Detail,
    reach_m: float,
) -> TerrainCoverage:
    """Where the edge user's ``margin`` is positive, within ``reach_m`` each way of the node ``receiver``.

    ``bound`` is quick, is never below ``margin``, and falls as the terrain's loss rises. It rules most places
    out before their paths are sampled. Unknown ground, under a place or on its path, counts as not served.
    """
    around = (float(values[f"nodes.{receiver}.x"]), float(values[f"nodes.{receiver}.y"]))
    user, extent = (values["nodes.edge.x"], values["nodes.edge.y"]), terrain.extent

    def at(east: Array, north: Array) -> Values:
        ground = np.nan_to_num(terrain.height(east, north))
        return values | {"nodes.edge.x": east, "nodes.edge.y": north, "terrain.ground_edge_m": ground}

    def axes(east: Array, north: Array) -> tuple[Array, Array]:
        """On the map, and through the receiver and the user."""
        return (
            np.unique(np.clip([*east, around[0], user[0]], extent.west_m, extent.east_m)),
            np.unique(np.clip([*north, around[1], user[1]], extent.south_m, extent.north_m)),
        )

    # A first grid, whose steps grow with the distance, finds how far there is any hope.
    steps = np.geomspace(5, reach_m, 48)
    east, north = axes(around[0] + np.append(-steps, steps), around[1] + np.append(-steps, steps))
    hopeful = bound(at(*np.meshgrid(east, north)), 0.0) > 0
    if not hopeful.any():
        return TerrainCoverage(around, (), ())
    east, north = axes(
        np.linspace(*_just_beyond(east, hopeful.any(axis=0)), detail.places_a_side),
        np.linspace(*_just_beyond(north, hopeful.any(axis=1)), detail.places_a_side),
    )

    grid_east, grid_north = np.meshgrid(east, north)
    margins, loss_db = np.array(bound(at(grid_east, grid_north), 0.0)), np.zeros(grid_east.shape)
    left = margins > 0
    places = at(grid_east[left], grid_north[left])
    loss_db[left] = loss_between(places, terrain, "edge", receiver, detail.samples_a_path)
    # The user's own path is sampled as finely as for the verdict, so the two always agree.
    loss_db[np.ix_(north == user[1], east == user[0])] = loss_between(values, terrain, "edge", receiver)
    margins[np.isnan(loss_db)] = -_MOST_MARGIN_DB
    for judge in (bound, margin):
        if (left := margins > 0).any():
            margins[left] = judge(at(grid_east[left], grid_north[left]), loss_db[left])
    return where_positive(around, east, north, np.clip(margins, -_MOST_MARGIN_DB, _MOST_MARGIN_DB))


def _just_beyond(axis: Array, chosen: Array) -> tuple[float, float]:
    """The points of ``axis`` on either side of all the chosen ones."""
    indices = np.flatnonzero(chosen)
    return axis[max(indices[0] - 1, 0)], axis[min(indices[-1] + 1, len(axis) - 1)]
