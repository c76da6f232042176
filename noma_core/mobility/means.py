"""Mean throughput of moving nodes: over their joint positions, by the paper's formula, and over time."""

from functools import cache
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.channel.links import link_budget
from noma_core.channel.propagation import LINK_ENDS, Span
from noma_core.exact.outage import PhaseOne, combine, performance, phase_one, phase_two
from noma_core.mobility.distances import DistanceLaw, distance_laws, exact_planar
from noma_core.mobility.walks import Trajectories, place, stationary_legs, values_along, walkers
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import rules

_REPLICATES = 8
_TARGET_ERROR = 1e-4


class Mean(NamedTuple):
    value: float
    error: float
    """Four standard errors of the value."""


def mean_throughput(scenario: Scenario, scheme: str = "adm") -> float:
    """The paper's throughput, averaged over the stationary positions of all three moving nodes.

    Args:
        scenario: The system, whose ``mobility`` section gives the discs. Speeds make no difference.
        scheme: One of ``SCHEMES``.

    Returns:
        The mean in bit/s/Hz, to 2e-4. The mean goodput is twice that, or four times for ``oma``.

    Raises:
        InputError: The scheme is unknown.

    Example:
        >>> import noma_core as nc
        >>> round(nc.mean_throughput(nc.preset("paper-mobility")), 3)
        0.511
    """
    return joint_mean(scenario, scheme).value


def joint_mean(scenario: Scenario, scheme: str, max_points: int = 2**21) -> Mean:
    """Average over scrambled Sobol points, doubling them until independent scramblings agree."""
    from scipy.stats import qmc  # slow to import, and only needed here

    flat(scenario)  # refuses anything but a scenario
    engines = [qmc.Sobol(6, rng=index) for index in range(_REPLICATES)]
    totals, count = np.zeros(_REPLICATES), 0
    while True:
        batch = max(count, 512)
        for index, engine in enumerate(engines):
            pairs = engine.random(batch).T.reshape(3, 2, batch)
            offsets = (
                walker.radius * np.interp(radial, *_radial_quantiles()) * np.exp(2j * np.pi * turn)
                for walker, (radial, turn) in zip(walkers(scenario), pairs, strict=True)
            )
            values = values_along(scenario, *place(scenario, *offsets))
            totals[index] += performance(values, scheme).throughput.sum()
        count += batch
        error = 4 * float(np.std(totals / count, ddof=1)) / _REPLICATES**0.5
        if error < _TARGET_ERROR or 2 * count * _REPLICATES > max_points:
            return Mean(float(totals.mean() / count), error)


@cache
def _radial_quantiles() -> tuple[Array, Array]:
    """The CDF of a walker's distance from the centre of the unit disc, and the distances."""
    radius = np.linspace(0, 1, 8193)
    middle = (radius[1:] + radius[:-1]) / 2
    mass = np.concatenate([[0], np.cumsum(middle * exact_planar(middle**2))])
    return mass / mass[-1], radius


def chebyshev_mean(scenario: Scenario, scheme: str, nodes: int = 32, exact_laws: bool = False) -> float:
    """The paper's Gauss-Chebyshev mean, which takes the four distances to be independent.

    With ``exact_laws``, that assumption is the only approximation left.
    """
    laws, rule, values = distance_laws(scenario, exact_laws), rules(scheme), flat(scenario)
    geometry, weights = {}, {}
    for name in LINK_ENDS:
        distance, weights[name] = _chebyshev_rule(laws[name], nodes)
        geometry[name] = Span(distance[:, None] if name in ("cf", "cu") else distance, laws[name].rise)
    budget = link_budget(values, rule, geometry)
    # Throughput is linear in the chance of silence, which alone depends on CU and EU, so the fourfold
    # sum is two double sums.
    first = phase_one(budget, rule)
    silent = np.sum(weights["cu"][:, None] * weights["eu"] * first.uav_silent)
    result = combine(values, rule, PhaseOne(first.center_lost, silent), phase_two(budget, rule))
    return float(np.sum(weights["cf"][:, None] * weights["uf"] * result.throughput))


def _chebyshev_rule(law: DistanceLaw, nodes: int) -> tuple[Array, Array]:
    """Distances and weights, scaled to add to one so that a constant throughput comes out exactly."""
    if law.fixed:
        return np.array([law.low]), np.ones(1)
    angles = np.pi * (np.arange(nodes) + 0.5) / nodes
    distance = (law.high + law.low + (law.high - law.low) * np.cos(angles)) / 2
    weights = np.sin(angles) * law.pdf(distance)
    return distance, weights / weights.sum()


def stationary_samples(scenario: Scenario, count: int, seed: int) -> Trajectories:
    """Independent snapshots of the walks, drawn from legs and so independent of the density formulas."""
    rng = np.random.default_rng(seed)
    offsets = (walker.radius * stationary_legs(rng, count)[0] for walker in walkers(scenario))
    center, edge, uav = place(scenario, *offsets)
    return Trajectories(np.arange(count), center, edge, uav)


def time_weights(time: Array) -> Array:
    """Each position's share of the duration: half the gap on either side of it."""
    if len(time) < 2:
        return np.ones(len(time))
    gaps = np.diff(time) / (time[-1] - time[0])
    return (np.append(gaps, 0) + np.append(0, gaps)) / 2


def running_mean(series: Array, weights: Array) -> Array:
    """The time average up to each step."""
    return np.cumsum(series * weights) / np.cumsum(weights)


class Summary(NamedTuple):
    mean: float
    p5: float
    p95: float
    deviation: float


def summarize(series: Array, weights: Array) -> Summary:
    """Time-weighted mean, 5th and 95th percentiles, and standard deviation."""
    mean = float(np.average(series, weights=weights))
    p5, p95 = np.quantile(series, [0.05, 0.95], weights=weights, method="inverted_cdf").tolist()
    return Summary(mean, p5, p95, float(np.average((series - mean) ** 2, weights=weights)) ** 0.5)
