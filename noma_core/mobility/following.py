"""Paths that follow a recorded track."""

from collections.abc import Mapping

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import unknown
from noma_core.mobility.walks import MAX_LEGS, MOVERS, Trajectories, walk_at
from noma_core.scenario import Scenario

Start = tuple[float | None, ...]


def follow_track(
    scenario: Scenario,
    time: Array,
    xyz: Array,
    node: str,
    start: Start = (None, None, None),
    others_move: bool = False,
    max_legs: int = MAX_LEGS,
) -> Trajectories:
    """Put ``node`` on a track; the other nodes stay put or follow their models at the track's times.

    ``start`` gives where the first point goes, east and north, and a height added to the track's. It
    defaults to the node's place in the scenario; the drone takes off from the ground. Nothing goes
    below the ground. A modelled drone keeps following an edge user who is on the track.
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


def track_path(
    scenario: Scenario,
    time: Array,
    recorded: Array | Mapping[str, Array],
    node: str | None = None,
    start: Start = (None, None, None),
    others_move: bool = False,
    max_legs: int = MAX_LEGS,
) -> Trajectories:
    """:func:`follow_track`, by default for the drone. A record of all three nodes plays as it is, or gives
    the path of the ``node`` that is named."""
    if isinstance(recorded, Mapping):
        if node is None:
            return Trajectories(time, recorded["center"], recorded["edge"], recorded["uav"])
        recorded = recorded.get(node, recorded["uav"])
    return follow_track(scenario, time, recorded, node or "uav", start, others_move, max_legs)
