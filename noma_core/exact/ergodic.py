"""Ergodic rates, as the integral over the rate of the chance of success at that rate."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Array, Real, varied_columns
from noma_core.channel.gains import gain_law
from noma_core.channel.links import Budget, Signal, link_budget, sinr_threshold
from noma_core.channel.propagation import AirLink
from noma_core.exact import piecewise
from noma_core.exact.receiver import loss_alone, loss_beside
from noma_core.results import ErgodicRates, ergodic_rules, shaped
from noma_core.scenario import Scenario, Values, resolve
from noma_core.scenario.schemes import Order, Scheme

_TOLERANCE = 2e-6
_BATCH = 500
_PACKETS = ("edge", "center1", "center2")


class Hop(NamedTuple):
    """One reception that a packet has to pass. The signals are named as in a :class:`Budget`."""

    wanted: str
    other: str | None
    order: Order
    wanted_is_center: bool


def ergodic_rates(
    scenario: Scenario, scheme: str = "adm", vary: Mapping[str, Any] | None = None
) -> ErgodicRates:
    """The exact mean of ``band share * log2(1 + SINR) / slots`` for each of the three packets.

    Each packet is sent at the rate that its SINR allows, so a cancellation always succeeds, up to its
    residual, and the drone always forwards. The scenario's target rates play no part.

    Args:
        scenario: The system.
        scheme: One of ``SCHEMES`` but ``try_both``, whose order depends on the target rates.
        vary: Arrays by dotted key, as in :func:`evaluate`.

    Returns:
        ``edge``, ``center1``, ``center2`` and ``total`` in bit/s/Hz, to about 1e-5: floats, or arrays of the
        broadcast shape of ``vary``.

    Raises:
        InputError: The scheme has no ergodic rates, or ``vary`` is not valid.

    Example:
        >>> import noma_core as nc
        >>> rates = nc.ergodic_rates(nc.Scenario())
        >>> print(f"{rates.edge:.4f} {rates.total:.4f}")
        0.1864 8.1050
    """
    values, shape = resolve(scenario, vary)
    return ErgodicRates(*(rates_of_schemes(values, shape, [scheme], packet)[0] for packet in _PACKETS))


def rates_of_schemes(values: Values, shape: tuple[int, ...], schemes: Sequence[str], name: str) -> list[Real]:
    """One of the four rates for each scheme, on unchecked values. Schemes share the hops that are alike."""
    nats: dict[tuple[tuple[Hop, ...], bool], Array] = {}

    def rate(rule: Scheme, packet: str) -> Array:
        hops, band = _hops(rule, packet), rule.band_shares(values)
        if (hops, rule.divides_band) not in nats:
            nats[hops, rule.divides_band] = _nats(values, shape, rule, hops)
        band_share = band.edge if packet == "edge" else band.center
        return band_share * nats[hops, rule.divides_band] / (np.log(2) * rule.slots)

    packets = _PACKETS if name == "total" else (name,)
    return [shaped(sum(rate(ergodic_rules(scheme), one) for one in packets), shape) for scheme in schemes]


def _hops(rule: Scheme, packet: str) -> tuple[Hop, ...]:
    if packet == "center1":
        return (Hop("center_at_fc1", None, Order.ORTHOGONAL, wanted_is_center=True),)
    if packet == "center2":
        return (Hop("center_at_fc2", "uav_at_fc", rule.at_fc, wanted_is_center=True),)
    return (
        Hop("edge_at_uav", "center_at_uav", rule.at_uav, wanted_is_center=False),
        Hop("uav_at_fc", "center_at_fc2", rule.at_fc, wanted_is_center=False),
    )


def _nats(values: Values, shape: tuple[int, ...], rule: Scheme, hops: tuple[Hop, ...]) -> Array:
    """:func:`_mean_nats` at every point of a sweep, a batch at a time."""
    count = math.prod(shape)
    varied = varied_columns(values, shape)

    def budget(first: int, rows: Array) -> Budget:
        return link_budget(values | {key: column[first + rows, None] for key, column in varied.items()}, rule)

    nats = np.empty(count)
    for first in range(0, count, _BATCH):
        nats[first : first + _BATCH] = _mean_nats(partial(budget, first), min(_BATCH, count - first), hops)
    return nats.reshape(shape)


def _mean_nats(budget_of: Callable[[Array], Budget], count: int, hops: tuple[Hop, ...]) -> Array:
    """The mean of ``ln(1 + SINR)`` at ``count`` points, where the SINR is the least of the hops'."""
    budget, ones = budget_of(np.arange(count)), np.ones((count, 1))
    most_nats = np.log1p(np.min([_highest_snr(getattr(budget, hop.wanted)) * ones for hop in hops], axis=0))
    # The chance of success bends where the two signals swap places: at equal gains, or equal powers.
    swaps = [getattr(budget, hop.wanted).snr / getattr(budget, hop.other).snr for hop in hops if hop.other]
    bends = [np.minimum(np.log1p(ratio) / most_nats, 1) for ratio in ([1.0, *swaps] if swaps else [])]
    edges = np.sort(np.hstack([0 * ones, ones / 2, ones, *bends]))

    def success(rows: Array, fraction: Array) -> Array:
        """The chance that every hop carries this fraction of the most nats."""
        part, chance = budget_of(rows), np.ones_like(fraction)
        needed = sinr_threshold(most_nats[rows] * fraction / np.log(2), 1)
        for hop in hops:
            signal = getattr(part, hop.wanted)._replace(threshold=needed)
            if hop.other is None:
                chance *= 1 - loss_alone(signal)
            else:
                beside = getattr(part, hop.other)._replace(threshold=sinr_threshold(0.0, 1))
                chance *= 1 - loss_beside(signal, beside, hop.order, hop.wanted_is_center)
        return chance[None]

    [integral] = piecewise.fit(success, edges, _TOLERANCE, integral_only=True).integral()
    return integral * most_nats.ravel()


def _highest_snr(signal: Signal) -> Real:
    """An SNR that is next to never exceeded, whichever of its fading parameters are swept."""
    widest = signal.link._replace(m=float(np.min(signal.link.m)))
    if not isinstance(widest, AirLink):
        widest = widest._replace(b=float(np.max(widest.b)), omega=float(np.max(widest.omega)))
    branches = gain_law(widest, signal.snr).branches
    return reduce(np.maximum, [branch.path_gain * branch.fading.ceiling for branch in branches])
