"""ADM beside its three rivals: the best fixed order, equal turns, and a scheduler that divides the band."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.exact.outage import evaluate
from noma_core.results import Performance
from noma_core.scenario import Scenario
from noma_core.scenario.schemes import FIXED_ORDERS, RULES
from noma_lab import words

_SHARES = np.linspace(0, 1, 41)
_ZOOMS = 3


class Rival(NamedTuple):
    name: str
    """As it stands inside a sentence."""
    scheme: str
    performance: Performance


@lru_cache(maxsize=8)
def scheduled_share(scenario: Scenario) -> float:
    """The ``band.center`` of most goodput at which the edge user loses no more than with ADM.

    Without that condition a scheduler could buy goodput by starving the edge user. A share of 0 always meets
    it, since the relay path then has ADM's band and none of its interference.
    """
    return float(scheduled_shares(scenario, {}))


def scheduled_shares(scenario: Scenario, vary: Mapping[str, Array]) -> Array:
    """:func:`scheduled_share` at each point of a sweep, from a grid that closes in on the best share."""
    ceiling = np.asarray(evaluate(scenario, "adm", vary).op_edge)
    grid = _SHARES.reshape(-1, *[1] * ceiling.ndim)
    best, reach = np.full(ceiling.shape, 0.5), 0.5
    for _ in range(1 + _ZOOMS):
        shares = np.clip(best + reach * (2 * grid - 1), 0, 1)
        found = evaluate(scenario, "fdma", {**vary, "band.center": shares})
        scores = np.where(found.op_edge <= ceiling + words.PRECISION, found.goodput, -1)
        best = np.take_along_axis(shares, scores.argmax(axis=0, keepdims=True), axis=0)[0]
        reach *= 2 / (len(_SHARES) - 1)
    return best


def best_fixed(results: Mapping[str, Performance]) -> str:
    return max(FIXED_ORDERS, key=lambda scheme: results[scheme].goodput)


def of_adm(scenario: Scenario, results: Mapping[str, Performance]) -> list[Rival]:
    """The three rivals, given the ``results`` of the fixed orders and equal turns at this scenario."""
    fixed = best_fixed(results)
    scheduled = evaluate(scenario, "fdma", {"band.center": scheduled_share(scenario)})
    return [
        Rival("the best fixed order", fixed, results[fixed]),
        Rival(RULES["oma"].short_name, "oma", results["oma"]),
        Rival("a scheduler", "fdma", scheduled),
    ]
