"""A dense grid of positions and splits, which checks the placement search."""

from itertools import product

import numpy as np

from noma_core.optimize.goal import Goal, best_splits
from noma_core.optimize.placement import Box, at_spots
from noma_core.scenario import Scenario, flat, has_whole_shapes, with_whole_shapes

DENSE_GRID = (21, 21, 9)
"""Positions east, north and up."""
DENSE_SPLITS = 21
SHORTLIST = 10
"""With real fading shapes, the positions of a layer that count: the best for the nearest whole ones."""


def dense_layer(scenario: Scenario, scheme: str, goal: Goal, box: Box, layer: int) -> float:
    """The best :meth:`Goal.score` at one altitude of the grid."""
    east, north, _ = box.axes(DENSE_GRID)
    height = np.linspace(box.low.z, box.high.z, DENSE_GRID[2])[layer]
    values, grid = flat(scenario), np.linspace(0, 1, DENSE_SPLITS)[None]
    spots = np.array(list(product(east, north, [height])))
    scores = best_splits(at_spots(with_whole_shapes(values), spots), scheme, goal, grid, grid).score
    if not has_whole_shapes(values):
        shortlist = spots[np.argsort(-scores)[:SHORTLIST]]
        scores = best_splits(at_spots(values, shortlist), scheme, goal, grid, grid).score
    return float(scores.max())
