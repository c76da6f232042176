"""Results along a path."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import InputError, shown, unknown
from noma_core.exact.outage import performance, performances
from noma_core.mobility.following import Start, track_path
from noma_core.mobility.means import time_weights
from noma_core.mobility.walks import MOVERS, Trajectories, values_along
from noma_core.optimize.goal import Goal, split_grid
from noma_core.optimize.power import refined_splits
from noma_core.results import STORED, Performance, shaped
from noma_core.scenario import Scenario, Values, flat
from noma_core.scenario.schemes import rules
from noma_core.scenario.sections import AXES
from noma_core.tables import Table
from noma_core.tracks import Track

REOPTIMIZE_POINTS = 55
"""Splits of each phase that re-optimising tries at one position."""
_BATCH, _REOPTIMIZED_BATCH = 20_000, 1000


@dataclass(frozen=True, repr=False)
class Replay(Table):
    """The exact results along a path.

    Attributes:
        path: Where the nodes were, as :class:`Trajectories`.
        performance: The results at each step, as arrays of shape ``(n,)``.
        mean: Their means, with each step weighted by the time that it stands for.
        time: Seconds from the start, shape ``(n,)``.

    :func:`replay` has an example.
    """

    path: Trajectories
    performance: Performance

    @property
    def time(self) -> Array:
        return self.path.time

    @property
    def mean(self) -> Performance:
        weights = time_weights(self.time)
        return self.performance._map(lambda series: float(series @ weights))

    def _columns(self) -> dict[str, Array]:
        return self.path._columns() | self.performance._columns()

    def _notes(self) -> dict[str, float]:
        return {f"mean {name}": value for name, value in self.mean._columns().items()}


def replay(
    scenario: Scenario,
    track: Track | Trajectories,
    scheme: str = "adm",
    *,
    node: str | None = None,
    start: Sequence[float] | None = None,
    others_move: bool = False,
    reoptimize: bool = False,
) -> Replay:
    """The exact results at each step of a recorded or modelled path, and their means.

    Args:
        scenario: The system, which also places the nodes that the track does not move.
        track: What :func:`read_track` or :func:`trajectories` returns. A mission's legs are filled in.
        scheme: One of ``SCHEMES``.
        node: Who follows a recorded track: "uav", "edge" or "center". By default the drone, or all three if
            the file has them.
        start: Where a recorded track begins, in metres east and north, and optionally a height to add. By
            default the node's place in the scenario; the drone takes off from the ground. Points below the
            ground are held on it.
        others_move: Whether the other nodes follow their mobility models beside a recorded track.
        reoptimize: Whether each step takes its own split of most throughput.

    Returns:
        A :class:`Replay`: ``time``, ``path``, ``performance`` with arrays of shape ``(n,)``, and ``mean``.

    Raises:
        InputError: An argument is not valid, or places a recorded track although ``track`` is modelled.

    Example:
        >>> import noma_core as nc
        >>> scenario = nc.preset("paper-mobility")
        >>> walk = nc.replay(scenario, nc.trajectories(scenario))
        >>> walk.performance.op_edge.shape, round(walk.mean.goodput, 2)
        ((1000,), 1.02)
    """
    flat(scenario)  # refuses anything but a scenario
    if isinstance(track, Track):
        if node is not None and node not in MOVERS:
            raise unknown("node", node, MOVERS)
        track = track.filled()
        path = track_path(scenario, track.time, track.nodes or track.xyz, node, _start(start), others_move)
    elif not isinstance(track, Trajectories):
        raise InputError(f"track cannot be {shown(track)}: give what read_track or trajectories returns.")
    elif node is not None or start is not None or others_move:
        raise InputError(
            "node, start and others_move place a recorded track; trajectories are already placed."
        )
    else:
        path = _checked(track)
    return replay_schemes(scenario, path, [scheme], reoptimize)[scheme]


def _start(start: Any) -> Start:
    if start is None:
        return None, None, None
    if not isinstance(start, list | tuple | np.ndarray) or len(start) not in (2, 3):
        raise InputError(f"start cannot be {shown(start)}: it takes metres east, north and optionally up.")
    given = [
        axis.named(f"start's {axis.label}").check(at) for axis, at in zip(AXES.values(), start, strict=False)
    ]
    return tuple(given) if len(given) == 3 else (*given, None)


def _checked(path: Trajectories) -> Trajectories:
    """A path may have been put together by hand."""
    try:
        time, *nodes = (np.asarray(getattr(path, name), dtype=float) for name in ("time", *MOVERS))
        good = time.ndim == 1 and len(time) > 0 and all(xyz.shape == (len(time), 3) for xyz in nodes)
    except (TypeError, ValueError):
        good = False
    if not good or not all(np.isfinite(part).all() for part in (time, *nodes)) or (np.diff(time) <= 0).any():
        raise InputError("Trajectories need n rising times, and n finite positions of three numbers a node.")
    center, edge, uav = nodes
    return Trajectories(time, center, edge, uav)


def replay_schemes(
    scenario: Scenario, path: Trajectories, schemes: Iterable[str], reoptimize: bool = False
) -> dict[str, Replay]:
    """:func:`replay` of several schemes, which share what work they can."""
    schemes, size = list(schemes), _REOPTIMIZED_BATCH if reoptimize else _BATCH
    parts = [path._part(slice(first, first + size)) for first in range(0, len(path.time), size)]
    found = [_along(scenario, part, schemes, reoptimize) for part in parts]
    joined = {}
    for scheme in schemes:
        columns = (np.concatenate([getattr(part[scheme], name) for part in found]) for name in STORED)
        joined[scheme] = Replay(path, Performance(*columns, slots=rules(scheme).slots))
    return joined


def _along(
    scenario: Scenario, path: Trajectories, schemes: list[str], reoptimize: bool
) -> dict[str, Performance]:
    values = values_along(scenario, path.center[:, None], path.edge[:, None], path.uav[:, None])
    if reoptimize:
        results = {scheme: _at_best_splits(values, scheme) for scheme in schemes}
    else:
        results = performances(values, schemes)
    shape = (len(path.time), 1)
    return {name: found._map(lambda column: shaped(column, shape)[:, 0]) for name, found in results.items()}


def _at_best_splits(values: Values, scheme: str) -> Performance:
    """The scenario's own split is among those tried, so this is never worse."""
    best = refined_splits(values, scheme, Goal(), split_grid(21), widths=(0.05, 0.0125), count=9)
    splits = {"power.theta1": best.theta1[:, None], "power.theta2": best.theta2[:, None]}
    return performance(values | splits, scheme)
