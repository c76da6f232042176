"""Several small blocks of points as one, since for few points the cost is the number of NumPy calls."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.fading import RAYLEIGH, GammaMixture
from noma_core.channel.gains import Branch, GainLaw
from noma_core.exact.boundaries import Contest, Line


class Fadings(NamedTuple):
    """Stands for a fading law where each part of a block has its own."""

    laws: tuple[GammaMixture, ...]
    parts: list[slice]
    scale: Array
    ceiling: Array


def stack(contests: Sequence[Contest], shapes: Sequence[tuple[int, ...]]) -> tuple[Contest, list[slice]]:
    """The contests, each flattened from its shape, as one, and where each lies in it."""
    parts = [slice(*ends) for ends in pairwise(accumulate(map(math.prod, shapes), initial=0))]
    columns = [
        (*_numbers(one.wanted), *_numbers(one.other), *one.decodable, *one.other_first, one.residual_mean)
        for one in contests
    ]
    table = np.empty((len(columns[0]), parts[-1].stop))
    for numbers, part, shape in zip(columns, parts, shapes, strict=True):
        rows = table[:, part].reshape(len(table), *shape)
        for index, number in enumerate(numbers):
            rows[index] = number

    def law(rows: Array, laws: list[GainLaw]) -> GainLaw:
        fadings: Any = Fadings(tuple(one.branches[0].fading for one in laws), parts, rows[3], rows[4])
        return GainLaw((Branch(rows[0], rows[1], fadings), Branch(1 - rows[0], rows[2], RAYLEIGH)))

    wanted = law(table[:5], [one.wanted for one in contests])
    other = law(table[5:10], [one.other for one in contests])
    return Contest(wanted, other, Line(table[10], table[11]), Line(table[12], table[13]), table[14]), parts


def _numbers(law: GainLaw) -> tuple[Real, ...]:
    """Every law has a first branch of any fading, and what chance that leaves is Rayleigh."""
    first, last = law.branches[0], law.branches[-1]
    return first.probability, first.path_gain, last.path_gain, first.fading.scale, first.fading.ceiling
