"""Ergodic rates, as the average of the logarithm over drawn channels."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.links import link_budget
from noma_core.errors import unknown
from noma_core.results import ERGODIC, ErgodicRates, ergodic_rules, shaped
from noma_core.scenario import Scenario, Values
from noma_core.simulation.decoding import Receiver, transmit
from noma_core.simulation.draws import draw
from noma_core.simulation.estimates import CHUNK, chunk_stream, resolve_run
from noma_core.tables import with_intervals

_Z95 = 1.959964


@dataclass(frozen=True, repr=False)
class ErgodicEstimate(ErgodicRates):
    """Simulated ergodic rates in bit/s/Hz, with the number of ``trials`` behind them."""

    trials: int
    _errors: dict[str, Real] = field(compare=False)

    def interval(self, name: str) -> tuple[Real, Real]:
        """``(low, high)`` at 95 %, by the normal approximation, for edge, center1, center2 or total."""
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
        trials: Transmissions a point; the scenario's by default.
        seed: The same seed gives the same draws; the scenario's by default.
        vary: Arrays by dotted key, as in :func:`evaluate`. Every point sees the same random numbers.

    Returns:
        The four rates in bit/s/Hz, shaped as those of :func:`ergodic_rates`, and ``interval(name)``.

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
    varied = {key: np.broadcast_to(value, shape).ravel() for key, value in values.items() if np.ndim(value)}
    points = [values | {key: column[n] for key, column in varied.items()} for n in range(math.prod(shape))]
    budgets = [link_budget(point, rule) for point in points]
    bands = [rule.band_shares(point) for point in points]
    laws = [[value for key, value in point.items() if key.startswith("fading.")] for point in points]
    sums = np.zeros((2, len(ERGODIC), len(points)))
    for start in range(first, trials, CHUNK):
        for n, (budget, band) in enumerate(zip(budgets, bands, strict=True)):
            if not n or laws[n] != laws[n - 1]:
                rng = chunk_stream(values["simulation.seed"], start // CHUNK)
                draws = draw(rng, budget, min(CHUNK, trials - start))
            sent = transmit(budget, rule, draws)
            edge = np.minimum(_sinr(sent.uav, False), _sinr(sent.fc, False))
            rates = np.log1p([edge, sent.center_in_phase1.sinr, _sinr(sent.fc, True)])
            rates *= [[band.edge], [band.center], [band.center]]
            rates = np.vstack([rates, rates.sum(axis=0)]) / (np.log(2) * rule.slots)
            sums[:, :, n] += rates.sum(axis=1), (rates**2).sum(axis=1)
    return sums.reshape(2, len(ERGODIC), *shape)


def _sinr(receiver: Receiver, for_center: bool) -> Array:
    leads = receiver.center_first(for_center) == for_center
    return np.where(leads, receiver.attempts(for_center)[0].sinr, receiver.attempts(not for_center)[1].sinr)


def rate_estimate(sums: Array, trials: int) -> ErgodicEstimate:
    means, squares = sums / trials
    # One trial says nothing of the spread, so its interval is as wide as its value.
    errors = np.sqrt(np.maximum(squares - means**2, 0) / (trials - 1)) if trials > 1 else means
    edge, center1, center2 = (shaped(mean, sums.shape[2:]) for mean in means[:3])
    spread = {name: shaped(error, sums.shape[2:]) for name, error in zip(ERGODIC, errors, strict=True)}
    return ErgodicEstimate(edge, center1, center2, trials, spread)
