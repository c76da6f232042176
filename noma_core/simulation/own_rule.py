"""A researcher's own decoding order: a function that each receiver asks, for arrays of trials."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import InputError, shown
from noma_core.results import OUTAGES
from noma_core.scenario import Values
from noma_core.scenario.schemes import Scheme
from noma_core.simulation.decoding import Receiver, transmit_sweep


class Channels(NamedTuple):
    """What a rule is told. The other signal is the edge user's, or the drone's relay of it."""

    center_gain: Array
    other_gain: Array
    """The channels' power gains, one element a trial."""
    center_snr: float
    other_snr: float
    """Transmit power over the receiver's noise power."""
    receiver: str
    """``"uav"`` or ``"fc"``."""


OwnRule = Callable[[Channels], Any]


def count_own_losses(
    values: Values, shape: tuple[int, ...], noma: Scheme, center_first: OwnRule, trials: int
) -> Array:
    """The packets lost, shape ``(3, *shape)``, when ``center_first`` replaces the orders of ``noma``.

    A rule may read the powers, so every point of a sweep asks it afresh.
    """
    lost = np.zeros((len(OUTAGES), math.prod(shape)), np.int64)
    for index, _point, sent in transmit_sweep(values, shape, noma, trials):
        uav, fc = _ordered(sent.uav, "uav", center_first), _ordered(sent.fc, "fc", center_first)
        lost[:, index] += np.count_nonzero(~sent._replace(uav=uav, fc=fc).arrivals(), axis=1)
    return lost.reshape(len(OUTAGES), *shape)


def _ordered(receiver: Receiver, name: str, center_first: OwnRule) -> Receiver:
    """``receiver`` with the rule's order. It is asked once, so a random rule gives both packets one order."""
    center, other = receiver.center, receiver.edge
    # The rule gets copies, so that adding errors to them in place cannot change the true channels.
    gains = center.gain.copy(), other.gain.copy()
    answer = center_first(Channels(*gains, float(center.signal.snr), float(other.signal.snr), name))
    try:
        order = np.asarray(answer)
    except ValueError:  # a ragged list
        order = np.asarray(None)
    if order.dtype != bool or order.shape not in ((), center.gain.shape):
        found = f"{order.dtype} values of shape {order.shape}" if order.ndim else shown(answer)
        raise InputError(
            f"The decoding rule returned {found}. It must return True where the centre user goes first and "
            f"False elsewhere: one value, or an array of the shape of heard.center_gain, {center.gain.shape}."
        )
    return receiver._replace(order=np.broadcast_to(order, center.gain.shape))
