"""Random waypoint (RWM) walks for the users, and reference-point group mobility (RPGM) for the drone."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import InputError
from noma_core.scenario import PARAMETERS, Scenario, Values, flat
from noma_core.scenario.sections import AXES
from noma_core.tables import Table, coordinates

MOVERS = ("center", "edge", "uav")
MAX_LEGS = 10**8
_MEAN_LEG = 128 / (45 * np.pi)
"""Mean distance between two points of the unit disc."""
_LEGS_TO_FORGET = 8
"""A step that outlasts this many of the longest possible legs leaves no trace of the last position."""
_WAYPOINTS_KEPT = 2048


@dataclass(frozen=True, repr=False)
class Trajectories(Table):
    """Where the three moving nodes are.

    Attributes:
        time: Seconds from the start, shape ``(n,)``.
        center: The centre user, in metres east, north and up, shape ``(n, 3)``.
        edge: The edge user, likewise.
        uav: The drone, likewise.

    Example:
        >>> import noma_core as nc
        >>> path = nc.trajectories(nc.Scenario(), seed=1)
        >>> path.time[:3].tolist(), path.edge.shape
        ([0.0, 0.25, 0.5], (1000, 3))
    """

    time: Array
    center: Array
    edge: Array
    uav: Array
    _waypoints: dict[str, Array] = field(default_factory=dict, repr=False)
    _tracked: str | None = field(default=None, repr=False)
    """The node that was put on a recorded track."""
    _grounded: int = field(default=0, repr=False)
    """How many of that track's points lay below the ground."""

    def _columns(self) -> dict[str, Array]:
        columns = {"time_s": self.time}
        for name in MOVERS:
            columns |= coordinates(f"{name}_", getattr(self, name))
        return columns

    def _part(self, steps: slice | Array) -> "Trajectories":
        return Trajectories(self.time[steps], self.center[steps], self.edge[steps], self.uav[steps])


class Walker(NamedTuple):
    """A random-waypoint walker in a disc around the origin. Points of the plane are complex numbers."""

    radius: float
    speed_min: float
    speed_max: float

    def forgets_between(self, time: Array) -> bool:
        """Whether the positions at these times are independent. With no room to move, they are."""
        return bool(np.diff(time).min(initial=1e9) * self.speed_min >= _LEGS_TO_FORGET * 2 * self.radius)

    def expected_legs(self, time: Array) -> float:
        """About how many legs :meth:`walk` has to generate."""
        if self.forgets_between(time):
            return 0.0
        spread = np.log(self.speed_max) - np.log(self.speed_min)
        speed = (self.speed_max - self.speed_min) / spread if spread > 1e-9 else self.speed_max
        return float(time[-1]) * float(speed) / (_MEAN_LEG * self.radius)

    def walk(self, rng: np.random.Generator, time: Array) -> tuple[Array, Array]:
        """Positions at the rising times, and the first waypoints as rows of (arrival, x, y)."""
        if self.forgets_between(time):
            return self.radius * stationary_legs(rng, len(time))[0], np.empty((0, 3))
        points = self.radius * np.concatenate(stationary_legs(rng, 1))
        # Slow legs last longer, so the speed found at a random moment has density proportional to 1/v.
        share = rng.random()
        speeds = np.array([self.speed_min ** (1 - share) * self.speed_max**share])
        positions, waypoints = np.empty(len(time), complex), []
        clock, done, block = 0.0, 0, 64
        while done < len(time):
            with np.errstate(over="ignore"):  # a leg at a vanishing speed never ends
                arrivals = np.cumsum(np.concatenate([[clock], np.abs(np.diff(points)) / speeds]))
            reached = int(np.searchsorted(time, arrivals[-1], side="right"))
            positions[done:reached] = np.interp(time[done:reached], arrivals, points)
            if block <= _WAYPOINTS_KEPT:
                waypoints.append(np.column_stack([arrivals, points.real, points.imag])[1:])
            clock, done, block = arrivals[-1], reached, min(2 * block, 65_536)
            points = np.concatenate([points[-1:], self.radius * _in_disc(rng, block)])
            speeds = rng.uniform(self.speed_min, self.speed_max, block)
        return positions, np.concatenate(waypoints)


def _in_disc(rng: np.random.Generator, count: int) -> Array:
    """Uniform points of the unit disc. They are the points of a square that fall inside it."""
    points = np.empty(0, complex)
    while len(points) < count:
        square = rng.uniform(-1, 1, 2 * int(1.3 * count + 8)).view(complex)
        points = np.concatenate([points, square[square.real**2 + square.imag**2 < 1]])
    return points[:count]


def stationary_legs(rng: np.random.Generator, count: int) -> tuple[Array, Array]:
    """Independent stationary positions in the unit disc, and the waypoint each is heading for.

    A leg is met in proportion to its length, and the position is uniform along it.
    """
    here, target = np.empty((2, count), complex)
    done = 0
    while done < count:
        block = min(3 * (count - done), 65_536)
        start, end = _in_disc(rng, block), _in_disc(rng, block)
        kept = np.flatnonzero(2 * rng.random(block) < np.abs(end - start))[: count - done]
        here[done : done + len(kept)] = start[kept] + rng.random(len(kept)) * (end - start)[kept]
        target[done : done + len(kept)] = end[kept]
        done += len(kept)
    return here, target


def walkers(scenario: Scenario) -> tuple[Walker, Walker, Walker]:
    """The walks of the centre user, of the edge user, and of the drone's offset from the edge user."""
    mobility = scenario.mobility
    user = Walker(mobility.radius_m, mobility.speed_min, mobility.speed_max)
    return user, user, Walker(mobility.uav_radius_m, mobility.uav_speed_min, mobility.uav_speed_max)


def trajectories(scenario: Scenario, seed: int | None = None) -> Trajectories:
    """``mobility.steps`` positions of the three moving nodes, started in the stationary state.

    The centre user roams around the mast and the edge user around ``nodes.edge``. The drone is
    at the edge user's position plus its own offset. All keep their heights.

    Args:
        scenario: The system, whose ``mobility`` section gives the discs, the speeds and the steps. More
            steps extend the same walk.
        seed: The same seed gives the same walks; the scenario's by default.

    Returns:
        :class:`Trajectories`: ``time`` in seconds, shape ``(n,)``, and ``center``, ``edge`` and ``uav`` in
        metres, shape ``(n, 3)``.

    Raises:
        InputError: The seed is not valid, or the walks need over 10⁸ waypoints.

    Example:
        >>> import noma_core as nc
        >>> nc.trajectories(nc.preset("paper-mobility")).uav.shape
        (1000, 3)
    """
    return walk_at(scenario, step_times(scenario), seed)


def step_times(scenario: Scenario) -> Array:
    values = flat(scenario)
    return np.arange(values["mobility.steps"]) * values["mobility.step_s"]


def expected_legs(scenario: Scenario, time: Array) -> float:
    """About how many legs the three walks need to cover ``time``."""
    return sum(walker.expected_legs(time) for walker in walkers(scenario))


def walk_at(
    scenario: Scenario, time: Array, seed: int | None = None, max_legs: int = MAX_LEGS
) -> Trajectories:
    """The same walks at any rising times from 0."""
    seed = scenario.simulation.seed if seed is None else int(PARAMETERS["simulation.seed"].check(seed))
    legs = expected_legs(scenario, time)
    if legs > max_legs:
        raise InputError(
            f"These speeds and radii need about {legs:.2g} waypoints, and the limit is {max_legs:,}: "
            "lower mobility.steps, mobility.step_s or the speeds."
        )
    streams = np.random.default_rng(seed).spawn(len(MOVERS))
    walks = (walker.walk(rng, time) for walker, rng in zip(walkers(scenario), streams, strict=True))
    offsets, (center_waypoints, edge_waypoints, _) = zip(*walks, strict=True)
    center, edge, uav = place(scenario, *offsets)
    nodes = scenario.nodes
    waypoints = {
        "center": np.add(center_waypoints, [0, nodes.fc.x, nodes.fc.y]),
        "edge": np.add(edge_waypoints, [0, nodes.edge.x, nodes.edge.y]),
    }
    return Trajectories(time, center, edge, uav, waypoints)


def place(scenario: Scenario, center: Array, edge: Array, uav: Array) -> list[Array]:
    """Turn the three walkers' offsets into positions."""
    nodes = scenario.nodes
    center = center + complex(nodes.fc.x, nodes.fc.y)
    edge = edge + complex(nodes.edge.x, nodes.edge.y)
    placed = zip((center, edge, edge + uav), (nodes.center, nodes.edge, nodes.uav), strict=True)
    return [np.array([xy.real, xy.imag, np.full(len(xy), node.z)]).T for xy, node in placed]


def around_own_places(scenario: Scenario, path: Trajectories) -> Trajectories:
    """The same walks, with the centre user and the drone each around its own place in the scenario."""
    nodes = scenario.nodes
    shift = np.array([nodes.center.x - nodes.fc.x, nodes.center.y - nodes.fc.y, 0])
    uav = path.uav.copy()
    uav[:, :2] += nodes.uav[:2] - path.edge[:, :2]
    waypoints = path._waypoints | {"center": path._waypoints["center"] + [0, *shift[:2]]}
    return Trajectories(path.time, path.center + shift, path.edge, uav, waypoints)


def values_along(scenario: Scenario, center: Array, edge: Array, uav: Array) -> Values:
    """The scenario's values with the moving nodes at these positions, each of shape ``(..., 3)``."""
    moving = zip(MOVERS, (center, edge, uav), strict=True)
    return flat(scenario) | {
        f"nodes.{name}.{axis}": xyz[..., index] for name, xyz in moving for index, axis in enumerate(AXES)
    }
