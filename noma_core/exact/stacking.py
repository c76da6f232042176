"""Several small blocks of points as one, since for few points the cost is the number of NumPy calls."""

import math
from collections.abc import Iterable, Sequence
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

    def join(numbers: Iterable[Real]) -> Array:
        joined = np.empty(parts[-1].stop)
        for number, part, shape in zip(numbers, parts, shapes, strict=True):
            joined[part].reshape(shape)[...] = number
        return joined

    def join_lines(lines: Sequence[Line]) -> Line:
        return Line(join(line.intercept for line in lines), join(line.slope for line in lines))

    def join_laws(laws: Sequence[GainLaw]) -> GainLaw:
        """Every law has a first branch of any fading, and what chance that leaves is Rayleigh."""
        chances, path_gains, fadings = zip(*(law.branches[0] for law in laws), strict=True)
        scales, ceilings = join(one.scale for one in fadings), join(one.ceiling for one in fadings)
        fading: Any = Fadings(fadings, parts, scales, ceilings)
        first = Branch(join(chances), join(path_gains), fading)
        rest = Branch(1 - first.probability, join(law.branches[-1].path_gain for law in laws), RAYLEIGH)
        return GainLaw((first, rest))

    wanted, other, decodable, other_first, residual_mean = zip(*contests, strict=True)
    lines = join_lines(decodable), join_lines(other_first)
    return Contest(join_laws(wanted), join_laws(other), *lines, join(residual_mean)), parts
