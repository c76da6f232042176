"""Ergodic rates, as the integral over the rate of the chance of success at that rate."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.gains import gain_law
from noma_core.channel.links import Budget, Signal, link_budget, sinr_threshold
from noma_core.exact import piecewise
from noma_core.exact.receiver import loss_alone, loss_beside
from noma_core.results import ErgodicRates, ergodic_rules, shaped
from noma_core.scenario import Scenario, Values, resolve
from noma_core.scenario.schemes import Order

_TOLERANCE = 2e-6
_BATCH = 500
_PACKETS = ("edge", "center1", "center2")
Hop = tuple[str, str | None, Order, bool]
"""The wanted and other signal by their names in a budget, the order, and whether the wanted is C's."""


def ergodic_rates(
    scenario: Scenario, scheme: str = "adm", vary: Mapping[str, Any] | None = None
) -> ErgodicRates:
    """The exact mean of ``log2(1 + SINR) / slots`` for each of the three packets.

    Each packet is sent at the rate that its SINR allows, so a cancellation always succeeds, up to its
    residual, and the UAV always forwards. The scenario's target rates play no part.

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
    nats = cache(partial(_nats, values, shape))
    packets = _PACKETS if name == "total" else (name,)
    return [
        shaped(
            sum(nats(_hops(scheme, one)) for one in packets) / (np.log(2) * ergodic_rules(scheme).slots),
            shape,
        )
        for scheme in schemes
    ]


def _hops(scheme: str, packet: str) -> tuple[Hop, ...]:
    rule = ergodic_rules(scheme)
    hops: dict[str, tuple[Hop, ...]] = {
        "edge": (
            ("edge_at_uav", "center_at_uav", rule.at_uav, False),
            ("uav_at_fc", "center_at_fc2", rule.at_fc, False),
        ),
        "center1": (("center_at_fc1", None, Order.ORTHOGONAL, True),),
        "center2": (("center_at_fc2", "uav_at_fc", rule.at_fc, True),),
    }
    return hops[packet]


def _nats(values: Values, shape: tuple[int, ...], hops: tuple[Hop, ...]) -> Array:
    count = math.prod(shape)
    varied = {key: np.broadcast_to(value, shape).ravel() for key, value in values.items() if np.ndim(value)}
    nats = np.empty(count)
    for first in range(0, count, _BATCH):

        def budget(rows: Array, first: int = first) -> Budget:
            return link_budget(values | {key: column[first + rows, None] for key, column in varied.items()})

        nats[first : first + _BATCH] = _mean_nats(budget, min(_BATCH, count - first), hops)
    return nats.reshape(shape)


def _mean_nats(budget: Callable[[Array], Budget], count: int, hops: tuple[Hop, ...]) -> Array:
    """The mean of ``ln(1 + SINR)``, where the SINR is the least of the hops'."""
    whole, ones = budget(np.arange(count)), np.ones((count, 1))
    top = np.log1p(np.min([_highest_snr(getattr(whole, hop[0])) * ones for hop in hops], axis=0))
    # The chance of success bends where the two signals swap places: at equal gains, or equal powers.
    swaps = [getattr(whole, wanted).snr / getattr(whole, other).snr for wanted, other, *_ in hops if other]
    bends = [np.minimum(np.log1p(ratio) / top, 1) for ratio in ([1.0, *swaps] if swaps else [])]
    edges = np.sort(np.hstack([0 * ones, ones / 2, ones, *bends]))

    def success(rows: Array, share: Array) -> Array:
        part, chance = budget(rows), np.ones_like(share)
        needed = sinr_threshold(top[rows] * share / np.log(2), 1)
        for wanted, other, order, is_center in hops:
            signal = getattr(part, wanted)._replace(threshold=needed)
            if other is None:
                chance *= 1 - loss_alone(signal)
            else:
                beside = getattr(part, other)._replace(threshold=sinr_threshold(0.0, 1))
                chance *= 1 - loss_beside(signal, beside, order, is_center)
        return chance[None]

    return piecewise.fit(success, edges, _TOLERANCE, integral_only=True).integral()[0] * top[:, 0]


def _highest_snr(signal: Signal) -> Real:
    """An SNR that is next to never exceeded, whichever of its fading parameters are swept."""
    link = signal.link
    if hasattr(link, "p_los"):
        widest = link._replace(m=float(np.min(link.m)))
    else:
        widest = link._replace(
            m=float(np.min(link.m)), b=float(np.max(link.b)), omega=float(np.max(link.omega))
        )
    first, *others = (b.path_gain * b.fading.ceiling for b in gain_law(widest, signal.snr).branches)
    return np.maximum(first, others[0]) if others else first
