"""The path that the Mobility page or command plays, modelled or recorded, and its CSV form."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from noma_core.arrays import Array, evenly
from noma_core.errors import InputError
from noma_core.mobility.following import track_path
from noma_core.mobility.walks import MAX_LEGS, MOVERS, Trajectories, around_own_places, step_times, walk_at
from noma_core.results import RESULTS, STORED, Performance
from noma_core.scenario import Scenario
from noma_core.scenario.sections import AXES, Mobility, Nodes
from noma_core.tracks import Track

_FARTHEST = 1e11


def track_table(track: Track) -> Array:
    """Rows of time and position; for the product's own CSV, the positions of all three nodes."""
    return np.column_stack(
        [track.time, *([track.nodes[name] for name in MOVERS] if track.nodes else [track.xyz])]
    )


def thinned(table: Array, most: int) -> Array:
    """At most ``most`` of the rows, evenly spread, with the first and the last."""
    return table[evenly(len(table), most)]


@lru_cache(maxsize=2)
def _walk(nodes: Nodes, mobility: Mobility, seed: int, max_legs: int) -> Trajectories:
    """The modelled walks. They are cached, since no radio setting changes them."""
    scenario = Scenario(nodes=nodes, mobility=mobility)
    return walk_at(scenario, step_times(scenario), seed, max_legs)


def path_of(
    scenario: Scenario, table: Array | None, options: Mapping[str, Any], max_legs: int = MAX_LEGS
) -> Trajectories:
    """The modelled walks, or with a :func:`track_table`, that track placed as the ``track.`` options say."""
    if table is None:
        path = _walk(scenario.nodes, scenario.mobility, scenario.simulation.seed, max_legs)
        return around_own_places(scenario, path) if options.get("play.around") == "placed" else path
    time, node = table[:, 0], options["track.node"]
    if (
        table.shape[1] not in (4, 10)
        or time[0] != 0
        or (np.diff(time) <= 0).any()
        or np.abs(table).max() > _FARTHEST
    ):
        raise InputError(
            "A track is rows of a time, rising from 0, and a position in metres, all below 1e11."
        )
    groups = np.split(table[:, 1:], table.shape[1] // 3, axis=1)
    recorded = groups[0] if len(groups) == 1 else dict(zip(MOVERS, groups, strict=True))
    start = (options["track.x"], options["track.y"], options["track.z"])
    named, others_move = None if node == "auto" else node, options["track.others"] == "move"
    return track_path(scenario, time, recorded, named, start, others_move, max_legs)


def grounding(path: Trajectories) -> str:
    """A warning if part of a track had to be lifted to the ground."""
    count = f"{path._grounded:,} of {len(path.time):,} points"
    return (
        f"{count} lie below the ground and are held on it; add height to lift them." if path._grounded else ""
    )


def _result_columns(schemes: list[Any]) -> list[tuple[Any, str]]:
    """The scheme and result of each column. Newer results come last, so that released columns stay put."""
    groups = [STORED, *([name] for name in RESULTS if name not in STORED)]
    return [(scheme, name) for group in groups for scheme in schemes for name in group]


def csv_header(schemes: list[str]) -> str:
    positions = [f"{node}_{axis}_m" for node in MOVERS for axis in AXES]
    results = [f"{scheme}_{name}" for scheme, name in _result_columns(schemes)]
    return ",".join(["time_s", *positions, *results]) + "\n"


def csv_rows(path: Trajectories, results: list[Performance]) -> Iterator[str]:
    """Every digit is kept, so that importing the file gives the same results."""
    columns = list(path._columns().values())
    columns += [getattr(result, name) for result, name in _result_columns(results)]
    return (",".join(map(repr, row)) + "\n" for row in np.column_stack(columns).tolist())
