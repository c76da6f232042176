"""The paper's Algorithm 2 (numerical gradient ascent) and the brute-force search it is judged against.

As printed, the algorithm can leave the unit square and need not stop. Here each step is projected back
into the square, and the caller caps the steps.
"""

from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.exact.outage import performance
from noma_core.optimize.goal import Goal, Splits, best_splits
from noma_core.scenario import Scenario, Values, flat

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


class Ascent(NamedTuple):
    """The points visited by several runs, which may be continued from ``theta[-1]``."""

    theta: Array
    """Shape (steps + 1, runs, 2). A run that has stopped repeats its last point."""
    throughput: Array
    status: Array
    """For each run, a key of ``STOP_REASONS``."""


def ascend(values: Values, scheme: str, start: Array, steps: int, step_size: Real = STEP_SIZE) -> Ascent:
    """Take up to ``steps`` steps from each row of ``start``. Varied ``values`` have shape ``(runs, 1)``."""
    theta = np.array(start, dtype=float)
    status = np.full(len(theta), RUNNING)
    level, sizes = np.zeros(len(theta)), np.broadcast_to(step_size, len(theta))
    path, levels = [], []
    for taken in range(steps + 1):
        live = np.flatnonzero(status == RUNNING)
        if not len(live):
            break
        here = theta[live]
        level[live], gradient = _gradient(
            {k: v[live] if np.ndim(v) else v for k, v in values.items()}, scheme, here
        )
        path.append(theta.copy())
        levels.append(level.copy())
        moved = np.clip(here + sizes[live, None] * gradient, 0.0, 1.0)
        outward = ((here == 0) & (gradient < 0)) | ((here == 1) & (gradient > 0))
        status[live[np.linalg.norm(gradient * ~outward, axis=1) < TOLERANCE]] = AT_EDGE
        status[live[np.linalg.norm(gradient, axis=1) < TOLERANCE]] = FLAT
        if taken < steps:
            theta[live] = np.where((status[live] == RUNNING)[:, None], moved, here)
    return Ascent(np.array(path), np.array(levels), status)


def _gradient(values: Values, scheme: str, theta: Array) -> tuple[Array, Array]:
    """Throughput and its one-sided differences, which point inward at the edges of the square."""
    nudge = np.where(theta > 0, theta / 1000, 1e-4)
    nudge = np.where(theta + nudge > 1, -nudge, nudge)
    probes = {
        "power.theta1": theta[:, :1] + nudge[:, :1] * [0, 1, 0],
        "power.theta2": theta[:, 1:] + nudge[:, 1:] * [0, 0, 1],
    }
    rate = performance(values | probes, scheme).throughput
    return rate[:, 0], (rate[:, 1:] - rate[:, :1]) / nudge


def brute_force(values: Values, scheme: str, points: int = BRUTE_FORCE_POINTS) -> Splits:
    """The highest throughput on an even ``points`` by ``points`` grid."""
    grid = np.linspace(0, 1, points)[None]
    return best_splits(values, scheme, Goal(), grid, grid)


def study_setup(scenario: Scenario) -> tuple[Values, Array]:
    """The paper's comparison over UAV positions: the values at each, and seeded random starts.

    The paper does not list its positions. These circle the fusion centre through the UAV's own.
    """
    uav, fc = scenario.nodes.uav, scenario.nodes.fc
    turns = np.exp(2j * np.pi * np.arange(STUDY_POSITIONS) / STUDY_POSITIONS)[:, None]
    ring = complex(fc.x, fc.y) + complex(uav.x - fc.x, uav.y - fc.y) * turns
    starts = np.random.default_rng(scenario.simulation.seed).random((STUDY_POSITIONS, 2))
    return flat(scenario) | {"nodes.uav.x": ring.real, "nodes.uav.y": ring.imag}, starts
