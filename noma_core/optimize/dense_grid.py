"""A dense grid of positions and splits, which checks the placement search."""

from itertools import product

import numpy as np

from noma_core.arrays import Array
from noma_core.optimize.goal import Goal, best_splits
from noma_core.optimize.placement import Box, at_spots
from noma_core.scenario import Scenario, Values, flat, has_whole_shapes, with_whole_shapes

DENSE_GRID = (21, 21, 9)
"""Positions east, north and up."""
DENSE_SPLITS = 21
SHORTLIST = 10
"""With real fading shapes, the positions of a layer that count: the best for the nearest whole ones."""


def dense_best(scenario: Scenario, scheme: str, goal: Goal, box: Box) -> float:
    """The best :meth:`Goal.score` on the grid."""
    east, north, heights = box.axes(DENSE_GRID)
    layers = (np.array(list(product(east, north, [height]))) for height in heights)
    return max(_best_of_layer(flat(scenario), scheme, goal, spots) for spots in layers)


def _best_of_layer(values: Values, scheme: str, goal: Goal, spots: Array) -> float:
    grid = np.linspace(0, 1, DENSE_SPLITS)[None]
    scores = best_splits(at_spots(with_whole_shapes(values), spots), scheme, goal, grid, grid).score
    if not has_whole_shapes(values):
        shortlist = spots[np.argsort(-scores)[:SHORTLIST]]
        scores = best_splits(at_spots(values, shortlist), scheme, goal, grid, grid).score
    return float(scores.max())
