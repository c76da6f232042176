"""Results along a path, and paths that follow a recorded track."""

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import unknown
from noma_core.exact.outage import performance
from noma_core.mobility.walks import MAX_LEGS, MOVERS, Trajectories, values_along, walk_at
from noma_core.optimize.goal import Goal, split_grid
from noma_core.optimize.power import refined_splits
from noma_core.results import Performance, shaped
from noma_core.scenario import Scenario

REOPTIMIZE_POINTS = 55
"""Splits of each phase that :func:`reoptimize_along` tries at one position."""


def performance_along(
    scenario: Scenario, scheme: str, path: Trajectories, part: slice = slice(None)
) -> Performance:
    """The four results at each step of ``path[part]``."""
    result = performance(values_along(scenario, path.center[part], path.edge[part], path.uav[part]), scheme)
    return result._map(lambda column: shaped(column, path.time[part].shape))


def reoptimize_along(scenario: Scenario, scheme: str, path: Trajectories, part: slice) -> Performance:
    """The results with the split of highest throughput at each step, never worse than the scenario's own."""
    values = values_along(scenario, path.center[part, None], path.edge[part, None], path.uav[part, None])
    best = refined_splits(values, scheme, Goal(), split_grid(21), widths=(0.05, 0.0125), count=9)
    result = performance(
        values | {"power.theta1": best.theta1[:, None], "power.theta2": best.theta2[:, None]}, scheme
    )
    return result._map(lambda column: column[:, 0])


def follow_track(
    scenario: Scenario,
    time: Array,
    xyz: Array,
    node: str,
    start: tuple[float | None, float | None, float | None] = (None, None, None),
    others_move: bool = False,
    max_legs: int = MAX_LEGS,
) -> Trajectories:
    """Put ``node`` on a track; the other nodes stay put or follow their models at the track's times.

    ``start`` gives where the first point goes, east and north, and a height added to the track's. It
    defaults to the node's place in the scenario; the UAV takes off from the ground. Nothing goes
    below the ground. A modelled UAV keeps following an edge user who is on the track.
    """
    if node not in MOVERS:
        raise unknown("node", node, MOVERS)
    home = getattr(scenario.nodes, node)
    defaults = (home.x, home.y, 0.0 if node == "uav" else home.z)
    origin = [default if given is None else given for given, default in zip(start, defaults, strict=True)]
    placed = xyz - [xyz[0, 0], xyz[0, 1], 0.0] + origin
    grounded = int((placed[:, 2] < 0).sum())
    placed[:, 2] = np.maximum(placed[:, 2], 0.0)
    if others_move:
        model = walk_at(scenario, time, max_legs=max_legs)
        at = {name: getattr(model, name) for name in MOVERS}
        if node == "edge":
            at["uav"][:, :2] += (placed - model.edge)[:, :2]
    else:
        at = {name: np.tile(getattr(scenario.nodes, name), (len(time), 1)) for name in MOVERS}
    at[node] = placed
    return Trajectories(time, at["center"], at["edge"], at["uav"], _tracked=node, _grounded=grounded)
