"""The least change of one limit or rate that turns a plan that is not met into one that is."""

from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.exact.outage import performance
from noma_core.planning.search import search
from noma_core.planning.service import served_values, worst_loss
from noma_core.scenario import PARAMETERS, Scenario, flat

BOTH_POWERS = "service.both_db"
"""Stands for raising the phones' and the drone's limit by the same decibels, where either alone may not
do."""
_NAMES = ("max_height_m", "edge_mbps", "center_mbps", "both_db", "phone_dbm", "uav_dbm", "min_height_m")
REMEDY_KEYS = tuple(f"service.{name}" for name in _NAMES)
_TWO_DIGITS = np.array([float(f"{digits}e{power}") for power in range(-7, 4) for digits in range(10, 100)])
_DEEPEST_CUT = 1000


class Remedy(NamedTuple):
    key: str
    value: float

    def changes(self, scenario: Scenario) -> dict[str, float]:
        if self.key != BOTH_POWERS:
            return {self.key: self.value}
        return {key: flat(scenario)[key] + self.value for key in ("service.phone_dbm", "service.uav_dbm")}


def round_values(scenario: Scenario, key: str) -> Array:
    """Round values of ``key``, from the nearest to the farthest that asks less of the system."""
    if key == BOTH_POWERS:
        highest = max(scenario.service.phone_dbm, scenario.service.uav_dbm)
        return np.arange(1, np.floor(PARAMETERS["service.uav_dbm"].high - highest) + 1)
    now, declared = flat(scenario)[key], PARAMETERS[key]
    if key.endswith("_dbm"):
        return np.arange(np.floor(now) + 1, declared.high + 1)
    if key.endswith("_mbps"):
        return _TWO_DIGITS[(now > _TWO_DIGITS) & (now / _DEEPEST_CUT <= _TWO_DIGITS)][::-1]
    heights = np.append(np.arange(10.0), _TWO_DIGITS[(_TWO_DIGITS >= 10) & (declared.high >= _TWO_DIGITS)])
    return heights[heights > now] if key == "service.max_height_m" else heights[heights < now][::-1]


def remedy(
    scenario: Scenario, scheme: str, key: str, loss: float, over: tuple[float, float] | None = None
) -> Remedy | None:
    """The nearest step of the :func:`round_values` whose own plan is met, given the present worst ``loss``.

    There is none if the farthest step is not met.
    """
    steps, ceiling = round_values(scenario, key), scenario.service.max_loss

    def loss_at(step: int) -> float:
        values = served_values(scenario.replace(Remedy(key, steps[step]).changes(scenario)))
        return float(worst_loss(performance(search(values, scheme, over).applied(values), scheme)))

    if not len(steps) or (met_loss := loss_at(len(steps) - 1)) > ceiling:
        return None
    unmet, met, stride = -1, len(steps) - 1, 0
    while met - unmet > 1:
        # The loss is near a power law, so aim by its logarithm; every third try halves, in case it is not.
        stride += 1
        share = np.log(max(loss, ceiling) / ceiling) / np.log(
            max(loss, ceiling * 1.001) / max(met_loss, 1e-300)
        )
        step = int(
            np.clip(np.ceil(unmet + (met - unmet) * (share if stride % 3 else 0.5)), unmet + 1, met - 1)
        )
        if (found := loss_at(step)) <= ceiling:
            met, met_loss = step, found
        else:
            unmet, loss = step, found
    return Remedy(key, float(steps[met]))
