"""Ergodic rates, as the average of the logarithm over drawn channels."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.errors import unknown
from noma_core.results import ERGODIC, ErgodicRates, ergodic_rules, shaped
from noma_core.scenario import Scenario, Values
from noma_core.simulation.decoding import Receiver, transmit_sweep
from noma_core.simulation.estimates import resolve_run
from noma_core.tables import with_intervals

_Z95 = 1.959964


@dataclass(frozen=True, repr=False)
class ErgodicEstimate(ErgodicRates):
    """Simulated ergodic rates with their 95 % intervals: floats for one scenario, arrays for a sweep.

    Attributes:
        edge, center1, center2, total: In bit/s/Hz, as in :class:`ErgodicRates`.
        trials: The transmissions simulated for each point.

    :func:`simulate_ergodic_rates` has an example.
    """

    trials: int
    _errors: dict[str, Real] = field(compare=False)

    def interval(self, name: str) -> tuple[Real, Real]:
        """The 95 % interval of one rate, by the normal approximation.

        Args:
            name: ``"edge"``, ``"center1"``, ``"center2"`` or ``"total"``.

        Returns:
            ``(low, high)`` in bit/s/Hz, each with the shape of that rate.

        Raises:
            InputError: If there is no such rate.
        """
        if name not in ERGODIC:
            raise unknown("rate", name, ERGODIC)
        value, margin = getattr(self, name), _Z95 * self._errors[name]
        return shaped(np.maximum(value - margin, 0), np.shape(value)), value + margin

    def _columns(self) -> dict[str, Real]:
        return with_intervals(super()._columns(), self.interval)

    def _notes(self) -> dict[str, Any]:
        return {"trials": self.trials}


def simulate_ergodic_rates(
    scenario: Scenario,
    scheme: str = "adm",
    trials: int | None = None,
    seed: int | None = None,
    vary: Mapping[str, Any] | None = None,
) -> ErgodicEstimate:
    """The simulator's check of :func:`ergodic_rates`: the average of ``band share * log2(1 + SINR) / slots``.

    Args:
        scenario: The system.
        scheme: One of ``SCHEMES`` but ``try_both``.
        trials: Transmissions for each point, 1 to 1e9. The default is the scenario's.
        seed: The same seed gives the same draws; the scenario's by default.
        vary: Arrays by dotted key, as in :func:`evaluate`. Every point sees the same random numbers.

    Returns:
        An :class:`ErgodicEstimate` in bit/s/Hz: floats, or arrays of the broadcast shape of ``vary``.

    Raises:
        InputError: The scheme has no ergodic rates, or an argument is out of its range.

    Example:
        >>> import noma_core as nc
        >>> low, high = nc.simulate_ergodic_rates(nc.Scenario(), trials=50_000).interval("edge")
        >>> low < nc.ergodic_rates(nc.Scenario()).edge < high
        True
    """
    values, shape = resolve_run(scenario, vary, trials, seed)
    trials = values["simulation.trials"]
    return rate_estimate(rate_sums(values, shape, scheme, trials), trials)


def rate_sums(values: Values, shape: tuple[int, ...], scheme: str, trials: int, first: int = 0) -> Array:
    """Sums of the four rates and of their squares from trial ``first`` on: shape ``(2, 4, *shape)``."""
    rule = ergodic_rules(scheme)
    sums = np.zeros((2, len(ERGODIC), math.prod(shape)))
    for index, point, sent in transmit_sweep(values, shape, rule, trials, first):
        band = rule.band_shares(point)
        edge = band.edge * np.log1p(np.minimum(_sinr(sent.uav, False), _sinr(sent.fc, False)))
        center1 = band.center * np.log1p(sent.center_in_phase1.sinr)
        center2 = band.center * np.log1p(_sinr(sent.fc, True))
        rates = np.array([edge, center1, center2, edge + center1 + center2]) / (np.log(2) * rule.slots)
        sums[:, :, index] += rates.sum(axis=1), (rates**2).sum(axis=1)
    return sums.reshape(2, len(ERGODIC), *shape)


def _sinr(receiver: Receiver, for_center: bool) -> Array:
    going_first, _ = receiver.attempts(center_first=for_center)
    _, going_second = receiver.attempts(center_first=not for_center)
    return np.where(receiver.center_first(for_center) == for_center, going_first.sinr, going_second.sinr)


def rate_estimate(sums: Array, trials: int) -> ErgodicEstimate:
    means, squares = sums / trials
    # One trial says nothing of the spread, so its interval is as wide as its value.
    errors = np.sqrt(np.maximum(squares - means**2, 0) / (trials - 1)) if trials > 1 else means
    edge, center1, center2, _total = (shaped(mean, sums.shape[2:]) for mean in means)
    spread = {name: shaped(error, sums.shape[2:]) for name, error in zip(ERGODIC, errors, strict=True)}
    return ErgodicEstimate(edge, center1, center2, trials, spread)
