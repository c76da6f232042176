"""Monte Carlo estimates of the four results: the closed form's independent witness."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import special

from noma_core.arrays import Array, Real, from_db
from noma_core.channel.links import Budget, link_budget
from noma_core.errors import unknown
from noma_core.results import OUTAGES, RESULTS, Performance, from_outages, shaped
from noma_core.scenario import PARAMETERS, Scenario, Values, resolve
from noma_core.scenario.schemes import Scheme, rules
from noma_core.simulation.decoding import delivered, transmit
from noma_core.simulation.draws import draw

CHUNK = 8192
"""Trials drawn at a time. It fits the processor's cache, and the draws of a seed depend on it."""
_LEVEL_KEYS = ("power.pmax1_dbm", "power.pmax2_dbm", "power.noise_uav_dbm", "power.noise_fc_dbm")


@dataclass(frozen=True, repr=False)
class Estimate(Performance):
    """Simulated results, with their 95 % intervals."""

    trials: int
    _intervals: dict[str, tuple[Real, Real]] = field(repr=False, compare=False)

    def interval(self, name: str) -> tuple[Real, Real]:
        """``(low, high)`` for one result. It covers the truth at least 95 % of the time.

        Outages have Clopper-Pearson intervals, which hold at zero counts. Throughput takes the ends of
        all three together, so its interval is on the wide side.
        """
        if name not in RESULTS:
            raise unknown("result", name, RESULTS)
        return self._intervals[name]

    def _columns(self) -> dict[str, Real]:
        return {
            name + suffix: column
            for name, value in super()._columns().items()
            for suffix, column in zip(("", "_low", "_high"), (value, *self.interval(name)), strict=True)
        }

    def _notes(self) -> dict[str, Any]:
        return {"trials": self.trials}


def simulate(
    scenario: Scenario,
    scheme: str = "adm",
    trials: int | None = None,
    seed: int | None = None,
    vary: Mapping[str, Any] | None = None,
) -> Estimate:
    """Draw channels and decode them, trial by trial, in constant memory.

    ``trials`` and ``seed`` default to the scenario's. ``vary`` is as in :func:`evaluate`; every point
    sees the same random numbers.
    """
    values, shape = resolve(scenario, vary)
    for key, given in (("simulation.trials", trials), ("simulation.seed", seed)):
        if given is not None:
            values[key] = PARAMETERS[key].check(given)
    trials = values["simulation.trials"]
    return estimate(values, scheme, count_losses(values, shape, scheme, trials), trials)


def chunk_stream(seed: int, chunk: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(chunk,)))


def count_losses(
    values: Values,
    shape: tuple[int, ...],
    scheme: str,
    trials: int,
    first: int = 0,
) -> Array:
    """Lost packets of each kind, shape ``(3, *shape)``, in the trials from ``first`` up to ``trials``.

    Each chunk has its own random stream, so a run may be split at any multiple of ``CHUNK``.
    """
    rule = rules(scheme)
    arrived = np.zeros((len(OUTAGES), int(np.prod(shape))), dtype=np.int64)
    for passes in _passes(values, shape, rule):
        for start in range(first, trials, CHUNK):
            rng = chunk_stream(values["simulation.seed"], start // CHUNK)
            draws = draw(rng, passes[0][0], min(CHUNK, trials - start))
            for budget, points, noise in passes:
                arrived[:, points] += delivered(transmit(budget, rule, draws), noise)
    return (trials - first - arrived).reshape(len(OUTAGES), *shape)


def decoding_passes(values: Values, shape: tuple[int, ...]) -> int:
    """How many times each trial is decoded for this sweep, which is what a simulation costs."""
    return sum(map(len, _passes(values, shape, rules("adm"))))


def _passes(values: Values, shape: tuple[int, ...], rule: Scheme) -> list[list[tuple[Budget, Array, Array]]]:
    """For each set of fading parameters, the budgets to decode with the points and noise levels of each.

    Points that differ only by one factor on every power over noise share a pass.
    """
    columns = {key: np.broadcast_to(v, shape).ravel() for key, v in values.items() if np.ndim(v)}
    pmax1, pmax2, noise_uav, noise_fc = (np.broadcast_to(values[key], shape).ravel() for key in _LEVEL_KEYS)
    others = [column for key, column in columns.items() if key not in _LEVEL_KEYS]
    groups = defaultdict(list)
    for index, traits in enumerate(
        zip((pmax2 - pmax1).round(9), (noise_fc - noise_uav).round(9), *others, strict=True)
    ):
        groups[traits].append(index)

    level_db = pmax1 - noise_uav
    by_fading = defaultdict(list)
    for members in groups.values():
        first = values | {key: column[members[0]] for key, column in columns.items()}
        fading = tuple(float(value) for key, value in first.items() if key.startswith("fading."))
        noise = from_db(level_db[members[0]] - level_db[members])
        by_fading[fading].append((link_budget(first, rule.slots), np.array(members), noise))
    return list(by_fading.values())


def estimate(values: Values, scheme: str, losses: Array, trials: int) -> Estimate:
    """The estimate from the counts of :func:`count_losses`."""
    shape, rule = losses.shape[1:], rules(scheme)
    kept = trials - losses
    low = np.where(losses > 0, special.betaincinv(np.maximum(losses, 1), kept + 1, 0.025), 0.0)
    high = np.where(kept > 0, special.betaincinv(losses + 1, np.maximum(kept, 1), 0.975), 1.0)

    found, *ends = (
        from_outages(values, rule, *outages)._map(lambda column: shaped(column, shape))
        for outages in (losses / trials, low, high)
    )
    intervals = {
        name: tuple(
            shaped(pick(*(getattr(end, name) for end in ends)), shape) for pick in (np.minimum, np.maximum)
        )
        for name in RESULTS
    }
    return Estimate(**vars(found), trials=trials, _intervals=intervals)
