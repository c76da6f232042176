"""An evolution strategy that runs several searches in step, so that each generation is one call.

A plan's worst loss has ridges where two outages are equal. Adapting each search's covariance lets it follow
them, where a pattern search stalls.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array

Score = Callable[[Array], Array]
"""From points of shape (searches, population, dimensions) to their scores; lower is better."""
_LEARNING = 0.6


class Swarm(NamedTuple):
    """The state of each search."""

    mean: Array
    covariance: Array
    best: Array
    score: Array

    @classmethod
    def around(cls, points: Array, spread: Array) -> "Swarm":
        variances = np.broadcast_to(spread, points.shape) ** 2
        return cls(
            points, variances[..., None] * np.eye(points.shape[1]), points, np.full(len(points), np.inf)
        )

    def pick(self, which: Array) -> "Swarm":
        return Swarm(*(part[which] for part in self))

    def leading(self, count: int) -> "Swarm":
        return self.pick(np.argsort(self.score, kind="stable")[:count])


def evolve(score: Score, swarm: Swarm, bounds: Array, generations: int, population: int) -> Swarm:
    """Continue the searches within ``bounds``, the rows of lowest and highest values. It is repeatable."""
    rng = np.random.default_rng(population)
    weights = np.log(population // 5 + 1) - np.log(np.arange(1, population // 5 + 1))
    weights /= weights.sum()
    mean, covariance, best, lowest = swarm
    searches, size = np.arange(len(mean))[:, None], mean.shape[1]
    floor = np.diag((1e-9 * (bounds[1] - bounds[0]) + 1e-12) ** 2)
    for _ in range(generations):
        steps = rng.standard_normal((population, size)) @ np.linalg.cholesky(covariance + floor).mT
        points = np.clip(mean[:, None] + steps, *bounds)
        points[:, 0] = best
        scores = score(points)
        ranked = np.argsort(scores, axis=1, kind="stable")[:, : len(weights)]
        elite = points[searches, ranked]
        best, lowest = elite[:, 0], scores[searches, ranked][:, 0]
        moves = elite - mean[:, None]
        covariance = (1 - _LEARNING) * covariance + _LEARNING * (moves.mT * weights) @ moves
        covariance += 1e-10 * covariance * np.eye(size)  # keeps it positive definite through rounding
        mean = weights @ elite
    return Swarm(mean, covariance, best, lowest)
