"""Monte Carlo estimates of the results: the closed form's independent witness."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.errors import InputError, unknown
from noma_core.results import RESULTS, Performance, from_outages, shaped
from noma_core.scenario import PARAMETERS, Scenario, Values, resolve
from noma_core.scenario.schemes import rules
from noma_core.simulation.draws import CHUNK as CHUNK
from noma_core.simulation.draws import chunk_stream as chunk_stream
from noma_core.simulation.importance import ImportanceTrials
from noma_core.simulation.intervals import clopper_pearson
from noma_core.simulation.own_rule import OwnRule, count_own_losses
from noma_core.simulation.passes import BATCH, Recent, passes_by_fading
from noma_core.simulation.plain import PlainTrials
from noma_core.tables import with_intervals

Sampler = type[PlainTrials] | type[ImportanceTrials]
METHODS: dict[str, Sampler] = {"plain": PlainTrials, "importance": ImportanceTrials}


@dataclass(frozen=True, repr=False, eq=False)
class Estimate(Performance):
    """Simulated results with their 95 % intervals: floats for one scenario, arrays for a sweep.

    Attributes:
        op_edge, op_center1, op_center2, throughput, goodput: As in :class:`Performance`. An outage of 0
            means that no loss was seen; its interval then gives the upper bound.
        trials: The transmissions simulated for each point.
        method: How they were drawn, ``"plain"`` or ``"importance"``.

    Example:
        >>> import noma_core as nc
        >>> found = nc.simulate(nc.Scenario(), trials=10_000, vary={"power.pmax_dbm": [20, 60]})
        >>> found.op_center1
        array([0.0205, 0.    ])
        >>> low, high = found.interval("op_center1")
        >>> high.round(5)
        array([0.02347, 0.00037])
        >>> list(found.to_dict())[:3]
        ['op_edge', 'op_edge_low', 'op_edge_high']
    """

    trials: int
    _intervals: dict[str, tuple[Real, Real]] = field(repr=False, compare=False)
    method: str = field(default="plain", kw_only=True)

    def interval(self, name: str) -> tuple[Real, Real]:
        """The 95 % interval of one result.

        Plain outages have Clopper-Pearson intervals, which cover the truth at least 95 % of the time, even
        at zero counts. Importance sampling takes the interval of the plain run that would be as precise,
        which covers it about 95 % of the time or more. Throughput and goodput take the ends of all three
        outages together, so their intervals are on the wide side.

        Args:
            name: ``"op_edge"``, ``"op_center1"``, ``"op_center2"``, ``"throughput"`` or ``"goodput"``.

        Returns:
            ``(low, high)``, each with the unit and the shape of that result. An outage's lie within 0 to 1.

        Raises:
            InputError: If there is no such result.

        Example:
            >>> import noma_core as nc
            >>> low, high = nc.simulate(nc.Scenario()).interval("op_edge")
            >>> low < nc.evaluate(nc.Scenario()).op_edge < high
            True
        """
        if name not in RESULTS:
            raise unknown("result", name, RESULTS)
        return self._intervals[name]

    def _columns(self) -> dict[str, Real]:
        return with_intervals(super()._columns(), self.interval)

    def _notes(self) -> dict[str, Any]:
        return {"trials": self.trials, "method": self.method}


def resolve_run(
    scenario: Scenario, vary: Mapping[str, Any] | None, trials: int | None, seed: int | None
) -> tuple[Values, tuple[int, ...]]:
    """:func:`resolve`, with the trials and the seed that replace the scenario's."""
    values, shape = resolve(scenario, vary)
    for key, given in (("simulation.trials", trials), ("simulation.seed", seed)):
        if given is not None:
            values[key] = PARAMETERS[key].check(given)
    return values, shape


def simulate(
    scenario: Scenario,
    scheme: str | OwnRule = "adm",
    trials: int | None = None,
    seed: int | None = None,
    vary: Mapping[str, Any] | None = None,
    method: str = "plain",
) -> Estimate:
    """Draw channels and decode them by the paper's Algorithm 1, trial by trial, in constant memory.

    With :func:`evaluate` it shares only the link budget, the orders' weights and the goodput formula, so each
    checks the other.

    Args:
        scenario: The system to simulate.
        scheme: One of ``SCHEMES``, or your own decoding order for NOMA. That is a function of one argument,
            which each receiver calls for a few thousand trials at a time, at each point of a sweep. The
            argument has ``center_gain`` and ``other_gain`` (the channels' power gains, one element a trial),
            ``center_snr`` and ``other_snr`` (transmit power over noise), and ``receiver`` (``"uav"`` or
            ``"fc"``). The function returns True where the centre user is decoded first: an array like the
            gains, or one value for all. It needs plain trials, and ``seed`` does not reach its own draws.
        trials: Transmissions for each point, 1 to 1e9. The default is the scenario's.
        seed: A whole number from 0; the same seed gives the same results. The default is the scenario's.
        vary: Dotted keys with arrays, in the keys' own units, that replace the scenario's values and
            broadcast together. Every point sees the same random numbers, so their errors are related.
        method: ``"plain"`` counts lost packets, and so sees outages down to about ``10 / trials``.
            ``"importance"`` draws deep fades, large residuals, rare paths and near ties often, and weights
            each trial by how likely it really is. With 100,000 trials it measures outages down to 1e-9
            within 25 %; above about 1e-2, plain is the more precise. With under 8,192 trials its intervals
            are kept wide, since so few may miss a cause of loss.

    Returns:
        An :class:`Estimate`: floats, or arrays of the broadcast shape of ``vary``, with 95 % intervals.

    Raises:
        InputError: For an unknown scheme, method or key, a value out of range, arrays that do not
            broadcast, or a function that returns anything else.

    Example:
        >>> import noma_core as nc
        >>> quiet = nc.Scenario().replace({"power.pmax_dbm": 60, "power.noise_dbm": -100})
        >>> nc.simulate(quiet).op_center1
        0.0
        >>> rare = nc.simulate(quiet, method="importance")
        >>> print(f"{rare.op_center1:.1e} simulated, {nc.evaluate(quiet).op_center1:.1e} exact")
        2.5e-09 simulated, 2.4e-09 exact
        >>> def stronger_channel_first(heard):
        ...     return heard.center_gain >= heard.other_gain
        >>> nc.simulate(nc.Scenario(), stronger_channel_first) == nc.simulate(nc.Scenario(), "adm")
        True
    """
    values, shape = resolve_run(scenario, vary, trials, seed)
    trials = values["simulation.trials"]
    if callable(scheme):
        if sampler(method) is not PlainTrials:
            raise InputError(
                'A function as the scheme needs method="plain": rare outages cannot be sought for it.'
            )
        # Everything but the order is as in ADM.
        return estimate(values, "adm", count_own_losses(values, shape, rules("adm"), scheme, trials), trials)
    tally = count_losses(values, shape, scheme, trials, method=method)
    return estimate(values, scheme, tally, trials, method)


def sampler(method: str) -> Sampler:
    """The kind of trials that the method of this name draws."""
    if not isinstance(method, str) or method not in METHODS:
        raise unknown("method", method, METHODS)
    return METHODS[method]


def count_losses(
    values: Values,
    shape: tuple[int, ...],
    scheme: str,
    trials: int,
    first: int = 0,
    method: str = "plain",
    before: Array | None = None,
    kept: Recent | None = None,
) -> Array:
    """The method's tally, shape ``(ROWS, *shape)``, of the trials from ``first`` up to ``trials``.

    A run may be split at any multiple of the method's ``GRAIN``. Handing each part the tally ``before`` it
    gives the whole run's to the last bit. Batches that are in ``kept`` are not drawn again.
    """
    rule, kind, seed = rules(scheme), sampler(method), values["simulation.seed"]
    size = (kind.ROWS, math.prod(shape))
    tally = np.zeros(size, kind.DTYPE) if before is None else before.astype(kind.DTYPE).reshape(size)

    for fading, passes in passes_by_fading(values, shape, rule).items():
        for start in range(first, trials, BATCH):
            stop = min(start + BATCH, trials)
            fresh = partial(kind, seed, passes[0].budget, start, stop)
            batch: Any = kept.get((method, seed, fading, start, stop), fresh) if kept else fresh()
            for budget, points, noise in passes:
                tally[:, points] += batch.tally(budget, rule, noise)
            del batch  # Only one batch is in memory at a time.
    return tally.reshape(kind.ROWS, *shape)


def estimate(values: Values, scheme: str, tally: Array, trials: int, method: str = "plain") -> Estimate:
    """The estimate from the tally of :func:`count_losses`."""
    shape, rule, counts = tally.shape[1:], rules(scheme), sampler(method).counts(tally, trials)

    def results(outages: Array) -> Performance:
        return from_outages(values, rule, *outages)._map(lambda column: shaped(column, shape))

    found = results(counts.outages)
    best, worst = map(results, clopper_pearson(counts.losses, counts.trials))
    intervals = {}
    for name in RESULTS:
        ends = getattr(best, name), getattr(worst, name)
        intervals[name] = shaped(np.minimum(*ends), shape), shaped(np.maximum(*ends), shape)
    return Estimate(**vars(found), trials=trials, _intervals=intervals, method=method)
