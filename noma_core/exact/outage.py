"""End-to-end outage and throughput, from the loss probabilities of the two phases."""

import math
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.links import Budget, link_budget
from noma_core.channel.propagation import Span
from noma_core.exact.receiver import Pairing, loss_alone, loss_beside, losses_beside
from noma_core.results import STORED, Performance, from_outages, shaped
from noma_core.scenario import Scenario, Values, resolve
from noma_core.scenario.schemes import Scheme, rules

_BATCH = 32_768
"""Larger sweeps are computed in batches, so that memory beyond the results stays constant."""


class PhaseOne(NamedTuple):
    """Loss probabilities that depend on theta1 and not on theta2."""

    center_lost: Real
    uav_silent: Real


class PhaseTwo(NamedTuple):
    """Loss probabilities that depend on theta2 and not on theta1."""

    relay_lost: Real
    center_lost_beside: Real
    center_lost_alone: Real


def evaluate(scenario: Scenario, scheme: str = "adm", vary: Mapping[str, Any] | None = None) -> Performance:
    """The exact outage probabilities, goodput and throughput.

    Whole fading shapes have a closed form, good to 1e-6 of each outage; real ones are integrated, to 1e-4.

    Args:
        scenario: The system.
        scheme: One of ``SCHEMES``.
        vary: Arrays by dotted key, in each key's own unit. They replace the scenario's values and broadcast
            together. A position such as ``nodes.uav`` takes shape ``(..., 3)``.

    Returns:
        A :class:`Performance` of floats, or of arrays of the broadcast shape of ``vary``.

    Raises:
        InputError: The scheme or a key is unknown, a value is out of range, or the arrays do not broadcast.

    Example:
        >>> import noma_core as nc
        >>> nc.evaluate(nc.Scenario(), vary={"nodes.uav.z": [10, 20, 40]}).op_edge.round(3)
        array([0.36 , 0.114, 0.078])
    """
    values, shape = resolve(scenario, vary)
    if _receptions(values) <= _BATCH:
        result = performance(values, scheme)
        return result._map(lambda column: shaped(column, shape))
    varied = {key: np.broadcast_to(value, shape) for key, value in values.items() if np.ndim(value)}
    table = np.empty((len(STORED), math.prod(shape)))
    for start in range(0, table.shape[1], _BATCH):
        batch = slice(start, start + _BATCH)
        result = performance(values | {key: array.flat[batch] for key, array in varied.items()}, scheme)
        for row, name in zip(table, STORED, strict=True):
            row[batch] = getattr(result, name)
    return Performance(*table.reshape(len(STORED), *shape), slots=rules(scheme).slots)


def _receptions(values: Values) -> int:
    """The points that the larger phase has to compute."""
    shapes = {key: value.shape for key, value in values.items() if isinstance(value, np.ndarray)}
    return max(
        math.prod(np.broadcast_shapes(*(shape for key, shape in shapes.items() if key != unused)))
        for unused in ("power.theta1", "power.theta2")
    )


def performance(values: Values, scheme: str, geometry: Mapping[str, Span] | None = None) -> Performance:
    """:func:`evaluate` on unchecked values. Each result has only the axes that it depends on."""
    rule = rules(scheme)
    budget = link_budget(values, rule, geometry)
    return combine(values, rule, *phases(budget, rule))


def performances(values: Values, schemes: Iterable[str]) -> dict[str, Performance]:
    """:func:`performance` of several schemes. Those that decode alike at a receiver share its work."""
    firsts: dict[Hashable, PhaseOne] = {}
    seconds: dict[Hashable, PhaseTwo] = {}
    budgets: dict[Hashable, Budget] = {}
    results = {}
    for scheme in schemes:
        rule = rules(scheme)
        shares = rule.slots, rule.divides_band
        if shares not in budgets:
            budgets[shares] = link_budget(values, rule)
        if (shares, rule.at_uav) not in firsts:
            firsts[shares, rule.at_uav] = phase_one(budgets[shares], rule)
        if (shares, rule.at_fc) not in seconds:
            seconds[shares, rule.at_fc] = phase_two(budgets[shares], rule)
        results[scheme] = combine(values, rule, firsts[shares, rule.at_uav], seconds[shares, rule.at_fc])
    return results


def sweep_with_map(
    values: Values, scheme: str, sweep: Mapping[str, Array], theta: Array
) -> tuple[Performance, Performance]:
    """The results along a flat ``sweep`` of powers, and on the ``theta`` grid (θ₂ by θ₁), in one pass.

    At these sizes a pass costs the same whatever its length, so this saves a third of a drag's physics.
    """
    rule, count = rules(scheme), len(next(iter(sweep.values())))
    joined = {key: np.append(column, np.full(len(theta), values[key])) for key, column in sweep.items()}
    joined |= {key: np.append(np.full(count, values[key]), theta) for key in ("power.theta1", "power.theta2")}
    budget = link_budget(values | joined, rule)
    first, second = map(np.array, phases(budget, rule))
    return (
        combine(values, rule, PhaseOne(*first[:, :count]), PhaseTwo(*second[:, :count])),
        combine(values, rule, PhaseOne(*first[:, count:]), PhaseTwo(*second[:, count:, None])),
    )


def phases(budget: Budget, rule: Scheme) -> tuple[PhaseOne, PhaseTwo]:
    """Both phases, which is quicker than one after the other."""
    uav_silent, relay_lost, center_lost = losses_beside([_at_uav(budget, rule), *_at_fc(budget, rule)])
    return (
        PhaseOne(loss_alone(budget.center_at_fc1), uav_silent),
        PhaseTwo(relay_lost, center_lost, loss_alone(budget.center_at_fc2)),
    )


def phase_one(budget: Budget, rule: Scheme) -> PhaseOne:
    return PhaseOne(loss_alone(budget.center_at_fc1), loss_beside(*_at_uav(budget, rule)))


def phase_two(budget: Budget, rule: Scheme) -> PhaseTwo:
    relay_lost, center_lost = losses_beside(_at_fc(budget, rule))
    return PhaseTwo(relay_lost, center_lost, loss_alone(budget.center_at_fc2))


def _at_uav(budget: Budget, rule: Scheme) -> Pairing:
    return Pairing(budget.edge_at_uav, budget.center_at_uav, rule.at_uav, wanted_is_center=False)


def _at_fc(budget: Budget, rule: Scheme) -> list[Pairing]:
    center, relay = budget.center_at_fc2, budget.uav_at_fc
    return [
        Pairing(relay, center, rule.at_fc, wanted_is_center=False),
        Pairing(center, relay, rule.at_fc, wanted_is_center=True),
    ]


def combine(values: Values, rule: Scheme, first: PhaseOne, second: PhaseTwo) -> Performance:
    """Join the phases. They broadcast only here, so an N by N map of the splits costs 2N receptions."""
    forwards = 1 - first.uav_silent
    op_edge = first.uav_silent + forwards * second.relay_lost
    op_center2 = forwards * second.center_lost_beside + first.uav_silent * second.center_lost_alone
    return from_outages(values, rule, op_edge, first.center_lost, op_center2)
