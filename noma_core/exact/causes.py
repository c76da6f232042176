"""Why packets are lost: an exact breakdown of one receiver's outage."""

from typing import NamedTuple

import numpy as np

from noma_core.channel.links import Signal, sinr_threshold
from noma_core.exact.receiver import loss_alone, loss_beside
from noma_core.scenario.schemes import Order


class Causes(NamedTuple):
    """Disjoint causes, whose probabilities add up to the chance of loss."""

    too_weak: float
    """It would fail even alone."""
    drowned: float
    """It went first, and the other signal was too strong."""
    blocked: float
    """The other signal went first and did not decode."""
    residual: float
    """The other signal was cancelled, and what stayed was too strong."""


def loss_causes(wanted: Signal, other: Signal, order: Order, wanted_is_center: bool) -> Causes:
    """Bring in one impairment at a time; each cause is the loss that it adds."""
    no_residual = other._replace(xi=0.0)
    always_cancelled = no_residual._replace(threshold=sinr_threshold(0.0, 1))
    beside = [
        loss_beside(wanted, one, order, wanted_is_center) for one in (always_cancelled, no_residual, other)
    ]
    added = np.diff([0.0, loss_alone(wanted), *beside])
    return Causes(*np.maximum(added, 0.0).tolist())
