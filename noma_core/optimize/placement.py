"""Where to fly: a joint search over the UAV's position and the power split."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import InputError, shown
from noma_core.optimize.goal import Goal, UnreachableCeilingError, best_splits, split_grid, window
from noma_core.optimize.power import optimize_power, refined_splits
from noma_core.results import Performance
from noma_core.scenario import PARAMETERS, Scenario, Values, flat
from noma_core.scenario.sections import AXES, Position

DENSE_GRID = (21, 21, 9)
"""Positions east, north and up in the grid that checks a search."""
DENSE_SPLITS = 21
_COARSE_GRID = (9, 9, 4)
CLIMBERS = 6
ROUNDS = 18
_TIE = 1e-13
_MOVES = np.array(list(product((0, -1, 1), repeat=3)))


@dataclass(frozen=True)
class Box:
    """The space in which the UAV may fly. An axis with equal ends is held there."""

    low: Position
    high: Position

    def __post_init__(self) -> None:
        for axis, low, high in zip(AXES, self.low, self.high, strict=True):
            declared = PARAMETERS[f"nodes.uav.{axis}"]
            if declared.check(low) > declared.check(high):
                raise InputError(
                    f"The box's {AXES[axis].label} range is reversed: its start, {shown(low)}, must be at "
                    f"most its end, {shown(high)}."
                )

    @property
    def cell(self) -> Array:
        """The spacing of the coarse grid."""
        return (np.array(self.high) - self.low) / (np.array(_COARSE_GRID) - 1)

    def axes(self, counts: tuple[int, int, int]) -> list[Array]:
        return [np.unique(np.linspace(*ends)) for ends in zip(self.low, self.high, counts, strict=True)]


class Placement(NamedTuple):
    position: Position
    theta1: float
    theta2: float
    performance: Performance


def box_around(scenario: Scenario) -> Box:
    """A square over the ground nodes with a margin, from 5 m up to twice the width of the layout."""
    ground = np.array([scenario.nodes.center, scenario.nodes.edge, scenario.nodes.fc])
    width = max(float(np.ptp(ground[:, :2], axis=0).max()), 10.0)
    middle = (ground.min(axis=0) + ground.max(axis=0)) / 2
    low = np.maximum(np.floor(middle - 0.9 * width), AXES["x"].low).tolist()
    high = np.minimum(np.ceil(middle + 0.9 * width), AXES["x"].high).tolist()
    return Box(
        Position(low[0], low[1], 5.0),
        Position(high[0], high[1], float(min(round(2 * width), AXES["z"].high))),
    )


def optimize_placement(
    scenario: Scenario, scheme: str, goal: Goal, box: Box, on_round: Callable[[], object] = lambda: None
) -> Placement:
    """Scan a coarse grid, climb from its best points with a shrinking pattern, then settle the split.

    This is a search, not a proof: :func:`dense_layer` checks it.
    """
    climbers = scan(scenario, scheme, goal, box)
    for _ in range(ROUNDS):
        climbers = climb(scenario, scheme, goal, box, climbers, 1)
        on_round()
    return settle(scenario, scheme, goal, climbers)


def scan(scenario: Scenario, scheme: str, goal: Goal, box: Box) -> Array:
    """The climbers, as rows of x, y, z, theta1, theta2, score, and stride in cells of the coarse grid."""
    nodes, axes = scenario.nodes, box.axes(_COARSE_GRID)
    # Peaks over a node can be narrower than the grid, so those columns are always tried.
    over_nodes = [(n.x, n.y, z) for n in (nodes.edge, nodes.center, nodes.fc, nodes.uav) for z in axes[2]]
    spots = np.unique(np.clip([*product(*axes), *over_nodes, nodes.uav], box.low, box.high), axis=0)
    found = refined_splits(_at(flat(scenario), spots), scheme, goal, split_grid(11), widths=(0.1,), count=7)
    # Where position makes no difference, the UAV may as well stay.
    nearness = -_TIE * np.linalg.norm(spots - nodes.uav, axis=1) / (1 + np.ptp(spots))
    chosen = np.resize(_spread_best(spots, found.score + nearness, box.cell), CLIMBERS)
    return np.column_stack([spots, *found, np.full(len(spots), 0.5)])[chosen]


def climb(scenario: Scenario, scheme: str, goal: Goal, box: Box, climbers: Array, rounds: int) -> Array:
    """Move each climber to the best of its neighbours, and shorten its stride when it stays."""
    for _ in range(rounds):
        spots, splits, stride = climbers[:, :3], climbers[:, 3:5].T, climbers[:, 6]
        tried = np.clip(
            spots[:, None] + _MOVES * box.cell * stride[:, None, None], box.low, box.high
        ).reshape(-1, 3)
        thetas = (np.repeat(window(theta, 0.2 * stride, 7), len(_MOVES), axis=0) for theta in splits)
        found = best_splits(_at(flat(scenario), tried), scheme, goal, *thetas)
        picked = np.arange(len(spots)) * len(_MOVES) + (
            found.score.reshape(len(spots), -1) + _TIE * ~_MOVES.any(axis=1)
        ).argmax(axis=1)
        stride = np.where((tried[picked] == spots).all(axis=1), stride * 0.4, stride)
        climbers = np.column_stack([np.column_stack([tried, *found])[picked], stride])
    return climbers


def settle(scenario: Scenario, scheme: str, goal: Goal, climbers: Array) -> Placement:
    """The best climber's position, with the globally best split there."""
    tied = climbers[climbers[:, 5] >= climbers[:, 5].max() - _TIE, :3]
    position = Position(*tied[np.linalg.norm(tied - scenario.nodes.uav, axis=1).argmin()].tolist())
    try:
        split = optimize_power(
            scenario.replace({"nodes.uav": position}), scheme, goal.objective, goal.max_op_edge
        )
    except UnreachableCeilingError as error:
        raise UnreachableCeilingError(
            goal.max_op_edge or 0, error.best_op_edge, "position in the box"
        ) from None
    return Placement(position, split.theta1, split.theta2, split.performance)


def dense_layer(scenario: Scenario, scheme: str, goal: Goal, box: Box, layer: int) -> float:
    """The best :meth:`Goal.score` at one altitude of the dense grid."""
    east, north, _ = box.axes(DENSE_GRID)
    height = np.linspace(box.low.z, box.high.z, DENSE_GRID[2])[layer]
    grid = np.linspace(0, 1, DENSE_SPLITS)[None]
    values = _at(flat(scenario), np.array(list(product(east, north, [height]))))
    return float(best_splits(values, scheme, goal, grid, grid).score.max())


def _at(values: Values, spots: Array) -> Values:
    return values | {f"nodes.uav.{axis}": spots[:, index, None] for index, axis in enumerate(AXES)}


def _spread_best(spots: Array, score: Array, cell: Array) -> list[int]:
    """The best spots that are not neighbours of a better one."""
    chosen: list[int] = []
    for index in np.argsort(-score):
        if len(chosen) == CLIMBERS:
            break
        if (np.abs(spots[chosen] - spots[index]) > 1.01 * cell).any(axis=1).all():
            chosen.append(index)
    return chosen
