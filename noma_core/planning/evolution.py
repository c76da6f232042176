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
_LEARNING_RATE = 0.6


class Bounds(NamedTuple):
    low: Array
    high: Array


class Stage(NamedTuple):
    """Some generations of the best ``searches`` so far. With None, all go on in their order."""

    searches: int | None
    generations: int
    population: int


class Searches(NamedTuple):
    """The state of the searches. Each field has a row for each."""

    mean: Array
    covariance: Array
    best: Array
    score: Array

    @classmethod
    def around(cls, points: Array, spread: Array) -> "Searches":
        variances = np.broadcast_to(spread, points.shape) ** 2
        covariance = variances[..., None] * np.eye(points.shape[1])
        return cls(points, covariance, points, np.full(len(points), np.inf))

    @classmethod
    def around_best(cls, points: Array, spread: Array, scores: Array, count: int) -> "Searches":
        """Start from the best points, leaving out any that a search from a better one would soon reach."""
        spread = np.broadcast_to(spread, points.shape)
        left, chosen = np.argsort(scores, kind="stable"), list[int]()
        while len(left) and len(chosen) < count:
            chosen.append(best := left[0])
            left = left[(np.abs(points[left] - points[best]) > 2.5 * spread[best] + 1e-9).any(axis=1)]
        return cls.around(points[chosen], spread[chosen])

    def leading(self, count: int) -> "Searches":
        kept = np.argsort(self.score, kind="stable")[:count]
        return Searches(*(field[kept] for field in self))


def evolve(score: Score, searches: Searches, bounds: Bounds, *stages: Stage) -> Searches:
    """Continue the searches through the stages. It is repeatable."""
    for count, generations, population in stages:
        mean, covariance, best, lowest = searches.leading(count) if count else searches
        rng = np.random.default_rng(population)
        weights = np.log(population // 5 + 1) - np.log(np.arange(1, population // 5 + 1))
        weights /= weights.sum()
        rows, size = np.arange(len(mean))[:, None], mean.shape[1]
        floor = np.diag((1e-9 * (bounds.high - bounds.low) + 1e-12) ** 2)
        for _ in range(generations):
            steps = rng.standard_normal((population, size)) @ np.linalg.cholesky(covariance + floor).mT
            points = np.clip(mean[:, None] + steps, *bounds)
            points[:, 0] = best
            scores = score(points)
            ranked = np.argsort(scores, axis=1, kind="stable")[:, : len(weights)]
            elite = points[rows, ranked]
            best, lowest = elite[:, 0], scores[rows, ranked][:, 0]
            moves = elite - mean[:, None]
            covariance = (1 - _LEARNING_RATE) * covariance + _LEARNING_RATE * (moves.mT * weights) @ moves
            covariance += 1e-10 * covariance * np.eye(size)  # keeps it positive definite through rounding
            mean = weights @ elite
        searches = Searches(mean, covariance, best, lowest)
    return searches
