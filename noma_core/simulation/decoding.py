"""The paper's Algorithm 1, applied to drawn channels, one array element a transmission.

A decoding step is recorded as its *margin*: the most noise it could bear, in units of the actual noise.
``SINR > threshold`` is the same as ``margin > 1``. Steps that must all succeed take the least margin.
Keeping the margin lets one pass over the trials answer for every power budget.
"""

from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.links import Budget, Signal
from noma_core.scenario.schemes import Order, Scheme
from noma_core.simulation.draws import Draws


class Heard(NamedTuple):
    """One signal at a receiver. Powers are in units of the noise."""

    signal: Signal
    gain: Array
    power: Array
    residual: Real


class Attempt(NamedTuple):
    """One try at decoding a signal against some interference."""

    heard: Heard
    interference: Real

    @property
    def sinr(self) -> Array:
        return self.heard.power / (self.interference + 1)

    @property
    def margin(self) -> Array:
        if self.heard.signal.always_decodes:
            return np.full_like(self.heard.power, np.inf)
        return self.heard.power / self.heard.signal.threshold - self.interference


class Receiver(NamedTuple):
    """A receiver that hears the centre user together with the edge user's packet."""

    center: Heard
    edge: Heard
    order: Order

    def attempts(self, center_first: bool) -> tuple[Attempt, Attempt]:
        """The first signal with the second as noise, then the second after cancelling the first."""
        first, second = (self.center, self.edge) if center_first else (self.edge, self.center)
        if self.order is Order.SEPARATE_SLOTS:
            return Attempt(first, 0.0), Attempt(second, 0.0)
        return Attempt(first, second.power), Attempt(second, first.residual)

    def center_first(self, for_center: bool) -> Array:
        """The order taken in each trial, by a receiver that wants the centre user's packet or the other."""
        if self.order is Order.STRONGER_CHANNEL:
            return self.center.gain >= self.edge.gain
        if self.order is Order.STRONGER_SIGNAL:
            return self.center.power >= self.edge.power
        if self.order is Order.TRY_BOTH:
            return (self.attempts(for_center)[0].margin > 1) == for_center
        fixed = for_center if self.order is Order.SEPARATE_SLOTS else self.order is Order.CENTER_FIRST
        return np.full(self.center.power.shape, fixed)

    def margin(self, for_center: bool) -> Array:
        """The margin with which the centre user's packet, or the edge user's, is decoded."""
        leading = self.attempts(for_center)[0]
        if leading.heard.signal.always_decodes:
            return leading.margin
        other, following = self.attempts(not for_center)
        after_cancelling = np.minimum(other.margin, following.margin)
        if self.order is Order.TRY_BOTH:
            return np.maximum(leading.margin, after_cancelling)
        # This is np.where without its mispredicted branches, which cost five times as much on random data.
        gate = ((self.center_first(for_center) == for_center) - 0.5) * np.inf
        return np.maximum(np.minimum(leading.margin, gate), np.minimum(after_cancelling, -gate))


class Transmissions(NamedTuple):
    """What the receivers hear in the two phases."""

    center_in_phase1: Attempt
    uav: Receiver
    fc: Receiver
    """Applies when the UAV forwards."""
    center_alone_in_phase2: Attempt
    """Applies when it stays silent."""


def transmit(budget: Budget, rule: Scheme, draws: Draws) -> Transmissions:
    """Scale unit fading by the link budget."""

    def hear(signal: Signal, gain: Array, unit_residual: Real = 0.0) -> Heard:
        return Heard(signal, gain, signal.snr * gain, signal.residual_mean * unit_residual)

    cf = draws.cf * budget.center_at_fc1.link.path_gain
    center_at_fc2 = hear(budget.center_at_fc2, cf, draws.residual_cf)
    uav = Receiver(
        hear(budget.center_at_uav, draws.cu.gain(budget.center_at_uav.link), draws.residual_cu),
        # The UAV has no use for the centre user's packet, so it never cancels the edge user's.
        hear(budget.edge_at_uav, draws.eu.gain(budget.edge_at_uav.link)),
        rule.at_uav,
    )
    relay = hear(budget.uav_at_fc, draws.uf.gain(budget.uav_at_fc.link), draws.residual_uf)
    fc = Receiver(center_at_fc2, relay, rule.at_fc)
    return Transmissions(Attempt(hear(budget.center_at_fc1, cf), 0.0), uav, fc, Attempt(center_at_fc2, 0.0))


def delivered(sent: Transmissions, noise: Array) -> Array:
    """How many edge, phase 1 and phase 2 centre packets arrive at each relative ``noise``: shape (3, n)."""

    def decoded(margin: Array) -> Array:
        if len(noise) > 8:
            # Single precision sorts twice as fast, and is exact unless rounding makes a tie.
            with np.errstate(over="ignore"):
                ranked, levels = np.sort(margin.astype(np.float32)), noise.astype(np.float32)
            below = ranked.searchsorted(levels)
            if (ranked.take(below, mode="clip") != levels).all():
                return len(margin) - below
        return np.array([np.count_nonzero(margin > level) for level in noise])

    forwards = sent.uav.margin(for_center=False)
    alone = sent.center_alone_in_phase2.margin
    edge = decoded(np.minimum(forwards, sent.fc.margin(for_center=False)))
    beside_relay = decoded(np.minimum(forwards, sent.fc.margin(for_center=True)))
    while_silent = decoded(alone) - decoded(np.minimum(forwards, alone))
    return np.array([edge, decoded(sent.center_in_phase1.margin), beside_relay + while_silent])
