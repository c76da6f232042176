"""A sweep as passes over the trials, so that no trial is drawn or decoded more often than it must be."""

from collections import OrderedDict, defaultdict
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from noma_core.arrays import Array, from_db
from noma_core.channel.links import Budget, link_budget
from noma_core.scenario import Values
from noma_core.scenario.schemes import Scheme
from noma_core.simulation.draws import CHUNK

BATCH = 4 * CHUNK
"""Trials decoded at a time: enough to hide the cost of a NumPy call, and few enough to stay in cache."""
_LEVEL_KEYS = ("power.pmax1_dbm", "power.pmax2_dbm", "power.noise_uav_dbm", "power.noise_fc_dbm")
_Kept = TypeVar("_Kept")

# Allocating and freeing 16 MB once makes glibc keep freed memory, instead of returning it to the system and
# asking again for every batch. On Linux this saves a third of the time of a simulated power curve.
np.empty(2**21)


class Pass(NamedTuple):
    """The points of a sweep that differ only by one factor on every power over noise."""

    budget: Budget
    points: Array
    """Their flat indices."""
    noise: Array
    """The noise at each, in units of the budget's, rising."""


class Recent:
    """The last few results of some work, by what they depend on. Threads may share it."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._kept: OrderedDict[Hashable, Any] = OrderedDict()

    def get(self, key: Hashable, compute: Callable[[], _Kept]) -> _Kept:
        """What is kept under ``key``, or else the result of ``compute``. Callers must not change it."""
        found = self._kept.pop(key, None)
        if found is None:
            found = compute()
        self._kept[key] = found
        if len(self._kept) > self._size:
            self._kept.popitem(last=False)
        return found


def decoding_passes(values: Values, shape: tuple[int, ...]) -> int:
    """How many times each trial is decoded for this sweep, which is what a simulation costs."""
    return len(_groups(_columns(values, shape)))


def passes_by_fading(values: Values, shape: tuple[int, ...], rule: Scheme) -> dict[Hashable, list[Pass]]:
    """The passes for each set of fading parameters, which is all that the draws depend on."""
    columns = _columns(values, shape)
    level_db = columns["power.pmax1_dbm"] - columns["power.noise_uav_dbm"]
    by_fading: dict[Hashable, list[Pass]] = defaultdict(list)
    for members in _groups(columns):
        first = values | {key: column[members[0]] for key, column in columns.items()}
        fading = tuple(float(value) for key, value in first.items() if key.startswith("fading."))
        noise = from_db(level_db[members[0]] - level_db[members])
        rising = noise.argsort()
        by_fading[fading].append(Pass(link_budget(first, rule), np.array(members)[rising], noise[rising]))
    return by_fading


def _columns(values: Values, shape: tuple[int, ...]) -> dict[str, Array]:
    return {
        key: np.broadcast_to(value, shape).ravel()
        for key, value in values.items()
        if key in _LEVEL_KEYS or isinstance(value, np.ndarray)
    }


def _groups(columns: dict[str, Array]) -> list[list[int]]:
    """The indices of the points that differ only in the level of all powers over the noise."""
    pmax1, pmax2, noise_uav, noise_fc = (columns[key] for key in _LEVEL_KEYS)
    others = [column for key, column in columns.items() if key not in _LEVEL_KEYS]
    groups = defaultdict(list)
    gaps_db = (pmax2 - pmax1).round(9), (noise_fc - noise_uav).round(9)
    for index, traits in enumerate(zip(*gaps_db, *others, strict=True)):
        groups[traits].append(index)
    return list(groups.values())
