"""The paper's Algorithm 2 (numerical gradient ascent) and the brute-force search it is judged against.

As printed, the algorithm can leave the unit square and need not stop. Here each step is projected back
into the square, and the caller caps the steps.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.errors import InputError, shown
from noma_core.exact.outage import evaluate
from noma_core.optimize.goal import Goal, Splits, best_splits
from noma_core.optimize.surface import Surface
from noma_core.results import Performance
from noma_core.scenario import Scenario, Values, flat
from noma_core.scenario.parameter import Parameter
from noma_core.tables import Table

STEP_SIZE = 0.05
TOLERANCE = 2.5e-3
MAX_STEPS = 1500
BRUTE_FORCE_POINTS = 101
STUDY_POSITIONS = 100
EVALUATIONS_PER_STEP = 3
RUNNING, FLAT, AT_EDGE = 0, 1, 2
STOP_REASONS = {
    RUNNING: "reached the step limit",
    FLAT: "gradient below tolerance",
    AT_EDGE: "held at the edge of the square",
}


STEP = Parameter("step_size", STEP_SIZE, 0, 10, "", "Step size", "The paper's τ.", above_low=True)
_STEPS = Parameter("max_steps", MAX_STEPS, 1, 10**6, "", "Step limit", "", whole=True)
_START = Parameter("start", 0.5, 0, 1, "", "Start", "")


@dataclass(frozen=True, repr=False)
class Ascent(Table):
    """One run of the paper's Algorithm 2.

    Attributes:
        path: The splits visited, shape ``(steps + 1, 2)``, from the start.
        throughput: The paper's measure at each, in bit/s/Hz, shape ``(steps + 1,)``.
        stopped: Why it ended: "gradient below tolerance", "held at the edge of the square" or "reached the
            step limit".
        performance: The exact results where it ended.
        theta1: The phase 1 split where it ended.
        theta2: The phase 2 split where it ended.
        steps: How many steps it took.

    Example:
        >>> import noma_core as nc
        >>> run = nc.gradient_ascent(nc.Scenario(), max_steps=20)
        >>> run.steps, run.path[0].tolist()
        (20, [0.5, 0.5])
    """

    path: Array
    throughput: Array
    stopped: str
    performance: Performance

    @property
    def theta1(self) -> float:
        return float(self.path[-1, 0])

    @property
    def theta2(self) -> float:
        return float(self.path[-1, 1])

    @property
    def steps(self) -> int:
        return len(self.path) - 1

    def _columns(self) -> dict[str, Array]:
        theta1, theta2 = self.path.T
        return {
            "step": np.arange(len(theta1)),
            "theta1": theta1,
            "theta2": theta2,
            "throughput": self.throughput,
        }

    def _notes(self) -> dict[str, str]:
        return {"ended at": f"{self.theta1:.6g}, {self.theta2:.6g}", "stopped": self.stopped}


def gradient_ascent(
    scenario: Scenario,
    scheme: str = "adm",
    start: tuple[float, float] = (0.5, 0.5),
    step_size: float = STEP_SIZE,
    max_steps: int = MAX_STEPS,
) -> Ascent:
    """The paper's Algorithm 2: climb the throughput along its numerical gradient in the two splits.

    Each step is projected back into the unit square. It finds a local peak at best, and may zigzag across a
    ridge without settling; :func:`optimize_power` finds the global optimum. It climbs on polynomials that
    are within 1e-9 of the analysis, or 1e-4 for real fading shapes.

    Args:
        scenario: The system. Its own splits are ignored.
        scheme: One of ``SCHEMES``.
        start: The first θ₁ and θ₂, each from 0 to 1.
        step_size: The paper's τ, above 0 and at most 10.
        max_steps: The most steps to take, up to a million.

    Returns:
        An :class:`Ascent`: the path, and why it stopped.

    Raises:
        InputError: The scheme is unknown, or an argument is out of its range.

    Example:
        >>> import noma_core as nc
        >>> run = nc.gradient_ascent(nc.Scenario(), max_steps=20)
        >>> run.path.shape, run.stopped
        ((21, 2), 'reached the step limit')
    """
    first = _START.check_array(start)
    if first.shape != (2,):
        raise InputError(f"start cannot be {shown(start)}: it takes two splits, each from 0 to 1.")
    steps, size = int(_STEPS.check(max_steps)), STEP.check(step_size)
    run = ascend(Surface(flat(scenario), scheme), first[None], steps, size)
    path = run.theta[:, 0]
    end = evaluate(scenario.replace({"power.theta1": path[-1, 0], "power.theta2": path[-1, 1]}), scheme)
    return Ascent(path, run.throughput[:, 0], STOP_REASONS[run.status[0]], end)


class Runs(NamedTuple):
    """The points visited by several runs, which may be continued from ``theta[-1]``."""

    theta: Array
    """Shape (steps + 1, runs, 2). A run that has stopped repeats its last point."""
    throughput: Array
    status: Array
    """For each run, a key of ``STOP_REASONS``."""


def ascend(surface: Surface, start: Array, steps: int, step_size: Real = STEP_SIZE) -> Runs:
    """Take up to ``steps`` steps from each row of ``start``."""
    here = np.array(start, dtype=float)
    path, levels = np.empty((steps + 1, *here.shape)), np.empty((steps + 1, len(here)))
    status, live = np.full(len(here), RUNNING), np.arange(len(here))
    sizes = np.broadcast_to(step_size, len(here))[:, None]
    for taken in range(steps + 1):
        level, gradient = _gradient(surface, live, here)
        path[taken, live], levels[taken, live] = here, level
        # What points out of the square at its edge is no slope to follow.
        edge_ahead = np.where(gradient > 0, 1.0, 0.0)
        inward = np.where(here == edge_ahead, 0, gradient)
        here = np.minimum(np.maximum(here + sizes * gradient, 0), 1)
        if (stops := np.vecdot(inward, inward) < TOLERANCE**2).any():
            ended = live[stops]
            status[ended] = np.where(np.hypot(*gradient[stops].T) < TOLERANCE, FLAT, AT_EDGE)
            path[taken:, ended], levels[taken:, ended] = path[taken, ended], levels[taken, ended]
            live, here, sizes = live[~stops], here[~stops], sizes[~stops]
            if not len(live):
                break
    return Runs(path[: taken + 1], levels[: taken + 1], status)


def _gradient(surface: Surface, runs: Array, theta: Array) -> tuple[Array, Array]:
    """Throughput and its one-sided differences, which point inward at the edges of the square."""
    nudge = np.where(theta > 0, theta / 1000, 1e-4)
    nudge = np.where(theta + nudge > 1, -nudge, nudge)
    rate = surface.throughput(runs, np.stack([theta, theta + nudge], axis=-1))
    here, theta1_nudged, theta2_nudged = rate[:, 0, 0], rate[:, 1, 0], rate[:, 0, 1]
    return here, np.column_stack([theta1_nudged - here, theta2_nudged - here]) / nudge


def brute_force(values: Values, scheme: str, points: int = BRUTE_FORCE_POINTS) -> Splits:
    """The highest throughput on an even ``points`` by ``points`` grid."""
    grid = np.linspace(0, 1, points)[None]
    return best_splits(values, scheme, Goal(), grid, grid)


class Study(NamedTuple):
    """For each drone position: where the ascent ended, why, and the best of brute force, as throughputs."""

    ascended: Array
    status: Array
    best: Array


def study(scenario: Scenario, scheme: str, steps: int = MAX_STEPS, step_size: float = STEP_SIZE) -> Study:
    """The paper's comparison of the two searches over drone positions, from seeded random starts.

    The paper does not list its positions. These circle the mast through the drone's own, so they
    differ only in phase 1.
    """
    uav, fc = scenario.nodes.uav, scenario.nodes.fc
    turns = np.exp(2j * np.pi * np.arange(STUDY_POSITIONS) / STUDY_POSITIONS)[:, None]
    ring = complex(fc.x, fc.y) + complex(uav.x - fc.x, uav.y - fc.y) * turns
    surface = Surface(flat(scenario), scheme, {"nodes.uav.x": ring.real, "nodes.uav.y": ring.imag})
    starts = np.random.default_rng(scenario.simulation.seed).random((STUDY_POSITIONS, 2))
    run = ascend(surface, starts, steps, step_size)
    grid = np.tile(np.linspace(0, 1, BRUTE_FORCE_POINTS), (STUDY_POSITIONS, 2, 1))
    best = surface.throughput(np.arange(STUDY_POSITIONS), grid).max(axis=(1, 2))
    return Study(run.throughput[-1], run.status, best)
