"""Why packets are lost: an exact breakdown of one receiver's outage."""

from typing import NamedTuple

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
    clean = other._replace(xi=0.0)
    stages = (clean._replace(threshold=sinr_threshold(0.0, 2)), clean, other)
    totals = [loss_alone(wanted), *(loss_beside(wanted, x, order, wanted_is_center) for x in stages)]
    return Causes(*(max(float(now - before), 0.0) for before, now in zip([0, *totals], totals, strict=False)))
