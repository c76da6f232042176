"""Where to fly: a joint search over the drone's position and the power split."""

from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import InputError, shown
from noma_core.optimize.goal import Goal, UnreachableCeilingError, best_splits, split_grid, window
from noma_core.optimize.power import Optimum, optimize_power, refined_splits
from noma_core.scenario import PARAMETERS, Scenario, Values, flat, has_whole_shapes, with_whole_shapes
from noma_core.scenario.sections import AXES, Position

_COARSE_GRID = (9, 9, 4)
_CLIMBERS, _FINALISTS, _ROUNDS = 6, 2, 18
_TIE = 1e-13
_MOVES = np.array(list(product((0, -1, 1), repeat=3)))
_COMPASS = _MOVES[np.abs(_MOVES).sum(axis=1) <= 1]
_SIDES = (("west", "east"), ("south", "north"), ("bottom", "top"))


@dataclass(frozen=True)
class Box:
    """The space in which the drone may fly. An axis with equal ends is held there."""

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

    @classmethod
    def of(cls, ranges: Any) -> "Box":
        """From ``((x0, x1), (y0, y1), (z0, z1))``."""
        try:
            low, high = zip(*ranges, strict=True)
            corners = Position(*low), Position(*high)
        except (TypeError, ValueError):
            form = "((x0, x1), (y0, y1), (z0, z1))"
            raise InputError(f"box cannot be {shown(ranges)}: it takes {form}, in metres.") from None
        return cls(*corners)

    @property
    def ranges(self) -> tuple[tuple[float, float], ...]:
        return tuple(zip(self.low, self.high, strict=True))

    def sides_at(self, position: Position) -> tuple[str, ...]:
        """The sides that ``position`` lies on, of the axes that are not held."""
        return tuple(
            name
            for names, (low, high), at in zip(_SIDES, self.ranges, position, strict=True)
            for name, end in zip(names, (low, high), strict=True)
            if low < high and abs(at - end) <= 1e-4 * (high - low)
        )

    @property
    def cell(self) -> Array:
        """The spacing of the coarse grid."""
        return (np.array(self.high) - self.low) / (np.array(_COARSE_GRID) - 1)

    def axes(self, counts: tuple[int, int, int]) -> list[Array]:
        return [np.unique(np.linspace(*ends)) for ends in zip(self.low, self.high, counts, strict=True)]


@dataclass(frozen=True, repr=False)
class Placement(Optimum):
    """The best place for the drone, with the best split there.

    Attributes:
        position: ``x``, ``y`` and ``z``, in metres east, north and up.
        sides: The sides of the box that it lies on, such as ``("top",)``. A wider box may do better.
        theta1: The centre user's share of the power in phase 1, from 0 to 1.
        theta2: The same in phase 2.
        performance: The exact results there, as a :class:`Performance`.

    :func:`optimize_placement` has an example.
    """

    position: Position
    sides: tuple[str, ...]

    def _columns(self) -> dict[str, Any]:
        return {f"uav_{axis}": at for axis, at in zip(AXES, self.position, strict=True)} | super()._columns()

    def _notes(self) -> dict[str, str]:
        return {"on the box's": ", ".join(self.sides)} if self.sides else {}


def box_around(scenario: Scenario) -> Box:
    """A square over the ground nodes with a margin, from 5 m up to twice the width of the layout."""
    ground = np.array([scenario.nodes.center, scenario.nodes.edge, scenario.nodes.fc])
    width = max(float(np.ptp(ground[:, :2], axis=0).max()), 10.0)
    middle = (ground.min(axis=0) + ground.max(axis=0)) / 2
    west, south, _ = np.maximum(np.floor(middle - 0.9 * width), AXES["x"].low).tolist()
    east, north, _ = np.minimum(np.ceil(middle + 0.9 * width), AXES["x"].high).tolist()
    top = float(min(round(2 * width), AXES["z"].high))
    return Box(Position(west, south, 5.0), Position(east, north, top))


def optimize_placement(
    scenario: Scenario,
    scheme: str = "adm",
    objective: str = "throughput",
    max_op_edge: float | None = None,
    box: Any = None,
) -> Placement:
    """The drone position and power split that are best together.

    It scans a coarse grid, climbs from the best points with a shrinking pattern, then settles the split with
    :func:`optimize_power`. This is a search, not a proof.

    Args:
        scenario: The system. Where position makes no difference, its drone stays.
        scheme: One of ``SCHEMES``.
        objective: "throughput" for the most, or "op_edge" for the least.
        max_op_edge: A ceiling on the edge user's outage, from 0 to 1.
        box: Where the drone may fly, as ``((x0, x1), (y0, y1), (z0, z1))`` in metres. By default a square
            over the ground nodes with a margin, from 5 m up to twice their spread.

    Returns:
        A :class:`Placement`: ``position``, ``theta1``, ``theta2``, ``performance`` and ``sides``.

    Raises:
        InputError: An argument is not valid, or no position meets the ceiling. That error has the lowest
            edge outage as ``best_op_edge``, and the placement that gives it as ``best``.

    Example:
        >>> import noma_core as nc
        >>> box = (-30, 10), (-30, 10), (5, 20)
        >>> spot = nc.optimize_placement(nc.Scenario(), objective="op_edge", box=box)
        >>> spot.position.z, spot.sides
        (20.0, ('top',))
    """
    values, goal = flat(scenario), Goal(objective, max_op_edge)
    space = box_around(scenario) if box is None else Box.of(box)
    guide = with_whole_shapes(values)
    climbers = _climb(guide, scheme, goal, space, _scan(scenario, guide, scheme, goal, space), _MOVES)
    if not has_whole_shapes(values):
        # The nearest whole shapes, which are quick, have found the peaks. The true shapes refine them.
        spots = climbers.spot[_spread_best(climbers.spot, climbers.score, space.cell / 4)]
        climbers = _starts(values, scheme, goal, spots)
        climbers = climbers.take(np.argsort(-climbers.score)[:_FINALISTS])
        climbers = _climb(values, scheme, goal, space, climbers, _COMPASS)
    return _settle(scenario, scheme, goal, space, climbers)


class _Climbers(NamedTuple):
    """Pattern searches that run side by side, one row each."""

    spot: Array
    theta1: Array
    theta2: Array
    score: Array
    stride: Array
    """In cells of the coarse grid."""

    def take(self, rows: Array | list[int]) -> "_Climbers":
        return _Climbers(*(column[rows] for column in self))


def _starts(values: Values, scheme: str, goal: Goal, spots: Array) -> _Climbers:
    found = refined_splits(at_spots(values, spots), scheme, goal, split_grid(11), widths=(0.1,), count=7)
    return _Climbers(spots, found.theta1, found.theta2, found.score, np.full(len(spots), 0.5))


def _scan(scenario: Scenario, values: Values, scheme: str, goal: Goal, box: Box) -> _Climbers:
    nodes, (east, north, heights) = scenario.nodes, box.axes(_COARSE_GRID)
    # Peaks over a node can be narrower than the grid, so those columns are always tried.
    over_nodes = [(n.x, n.y, z) for n in (nodes.edge, nodes.center, nodes.fc, nodes.uav) for z in heights]
    spots = np.unique(
        np.clip([*product(east, north, heights), *over_nodes, nodes.uav], box.low, box.high), axis=0
    )
    found = _starts(values, scheme, goal, spots)
    # Where position makes no difference, the drone may as well stay.
    nearness = -_TIE * np.linalg.norm(spots - nodes.uav, axis=1) / (1 + np.ptp(spots))
    return found.take(_spread_best(spots, found.score + nearness, box.cell))


def _climb(values: Values, scheme: str, goal: Goal, box: Box, climbers: _Climbers, moves: Array) -> _Climbers:
    """Move each climber to the best of its neighbours, and shorten its stride when it stays."""
    bonus_for_staying = np.where(moves.any(axis=1), 0.0, _TIE)
    for _ in range(_ROUNDS):
        spots, theta1, theta2, _score, stride = climbers
        tried = np.clip(spots[:, None] + moves * box.cell * stride[:, None, None], box.low, box.high)
        tried = tried.reshape(-1, 3)
        thetas = (np.repeat(window(theta, 0.2 * stride, 7), len(moves), axis=0) for theta in (theta1, theta2))
        found = best_splits(at_spots(values, tried), scheme, goal, *thetas)
        scores = found.score.reshape(len(spots), -1) + bonus_for_staying
        best = np.arange(len(spots)) * len(moves) + scores.argmax(axis=1)
        stride = np.where((tried[best] == spots).all(axis=1), stride * 0.4, stride)
        climbers = _Climbers(tried[best], found.theta1[best], found.theta2[best], found.score[best], stride)
    return climbers


def _settle(scenario: Scenario, scheme: str, goal: Goal, box: Box, climbers: _Climbers) -> Placement:
    """The best climber's position, with the globally best split there."""
    tied = climbers.spot[climbers.score >= climbers.score.max() - _TIE]
    position = Position(*tied[np.linalg.norm(tied - scenario.nodes.uav, axis=1).argmin()].tolist())

    def placed(split: Optimum) -> Placement:
        return Placement(split.theta1, split.theta2, split.performance, position, box.sides_at(position))

    try:
        there = scenario.replace({"nodes.uav": position})
        return placed(optimize_power(there, scheme, goal.objective, goal.max_op_edge))
    except UnreachableCeilingError as error:
        raise UnreachableCeilingError(
            goal.max_op_edge or 0, placed(error.best), "position in the box"
        ) from None


def at_spots(values: Values, spots: Array) -> Values:
    return values | {f"nodes.uav.{axis}": spots[:, index, None] for index, axis in enumerate(AXES)}


def _spread_best(spots: Array, score: Array, cell: Array) -> list[int]:
    """The best spots that are not neighbours of a better one."""
    chosen: list[int] = []
    for index in np.argsort(-score):
        if len(chosen) == _CLIMBERS:
            break
        if (np.abs(spots[chosen] - spots[index]) > 1.01 * cell).any(axis=1).all():
            chosen.append(index)
    return chosen
