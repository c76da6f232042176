"""The paper's Algorithm 1, applied to drawn channels, one array element a transmission.

A decoding step is recorded as its *margin*: the most noise it could bear, in units of the actual noise.
``SINR > threshold`` is the same as ``margin > 1``. Steps that must all succeed take the least margin.
Keeping the margin lets one pass over the trials answer for every power budget.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.links import Budget, Signal
from noma_core.scenario.schemes import WEIGHTS, Order, Scheme
from noma_core.simulation.draws import Draws, choose
from noma_core.simulation.levels import survived


class Heard(NamedTuple):
    """One signal at a receiver. Powers are in units of the noise."""

    signal: Signal
    gain: Array
    power: Array
    residual: Real

    @property
    def bearable(self) -> Array:
        """The most interference plus noise at which it decodes."""
        if self.signal.always_decodes:
            return np.full_like(self.power, np.inf)
        return self.power / self.signal.threshold


class Attempt(NamedTuple):
    """One try at decoding a signal against some interference."""

    heard: Heard
    interference: Real

    @property
    def sinr(self) -> Array:
        return self.heard.power / (self.interference + 1)

    @property
    def margin(self) -> Array:
        return self.heard.bearable - self.interference


class Receiver(NamedTuple):
    """A receiver that hears the centre user together with the edge user's packet."""

    center: Heard
    edge: Heard
    order: Order

    def attempts(self, center_first: bool) -> tuple[Attempt, Attempt]:
        """The first signal with the second as noise, then the second after cancelling the first."""
        first, second = (self.center, self.edge) if center_first else (self.edge, self.center)
        if self.order is Order.ORTHOGONAL:
            return Attempt(first, 0.0), Attempt(second, 0.0)
        return Attempt(first, second.power), Attempt(second, first.residual)

    def center_first(self, for_center: bool) -> Array:
        """The order taken in each trial, by a receiver that wants the centre user's packet or the other."""
        if self.order in WEIGHTS:
            center, edge = WEIGHTS[self.order](self.center.signal.snr, self.edge.signal.snr)
            return self.center.gain >= (
                self.edge.gain if np.array_equal(center, edge) else self.edge.gain * (edge / center)
            )
        if self.order is Order.TRY_BOTH:
            return (self.attempts(for_center)[0].margin > 1) == for_center
        fixed = for_center if self.order is Order.ORTHOGONAL else self.order is Order.CENTER_FIRST
        return np.full(self.center.power.shape, fixed)

    def margin(self, for_center: bool) -> Array:
        """The margin with which the centre user's packet, or the edge user's, is decoded."""
        return self._outcomes([for_center], np.asarray)[0]

    def survived(self, for_center: Sequence[bool], noise: Array) -> list[Array]:
        """For each packet wanted, at how many of the rising ``noise`` levels each trial decodes it."""
        if len(noise) == 1:
            return self._outcomes(for_center, lambda margin: survived(margin, noise))
        return [survived(margin, noise) for margin in self._outcomes(for_center, np.asarray)]

    def _outcomes(self, for_center: Sequence[bool], judge: Callable[[Array], Array]) -> list[Array]:
        """``judge(self.margin(wanted))`` for each packet wanted, sharing the steps that they have in common.

        ``judge`` must keep the order of margins, as a comparison with the noise does. It is applied to each
        step, since truth values are quicker to combine than numbers.
        """
        heard, order = (self.edge, self.center), self.order
        bearable = [one.bearable for one in heard]
        if order is Order.ORTHOGONAL:
            return [judge(bearable[int(wanted)]) for wanted in for_center]
        may_lead = [1] if order is Order.CENTER_FIRST else [0] if order is Order.EDGE_FIRST else [0, 1]
        leading = {first: judge(bearable[first] - heard[1 - first].power) for first in may_lead}

        def outcome(wanted: int) -> Array:
            other = 1 - wanted
            if heard[wanted].signal.always_decodes:
                return judge(bearable[wanted])
            if other not in leading:
                return leading[wanted]
            after_cancelling = np.minimum(leading[other], judge(bearable[wanted] - heard[other].residual))
            if wanted not in leading:
                return after_cancelling
            if order is Order.TRY_BOTH:
                return np.maximum(leading[wanted], after_cancelling)
            cases = (leading[wanted], after_cancelling) if wanted else (after_cancelling, leading[wanted])
            return choose(self.center_first(bool(wanted)), *cases)

        return [outcome(int(wanted)) for wanted in for_center]


class Transmissions(NamedTuple):
    """What the receivers hear in the two phases."""

    center_in_phase1: Attempt
    uav: Receiver
    fc: Receiver
    """Applies when the UAV forwards."""
    center_alone_in_phase2: Attempt
    """Applies when it stays silent."""


def hear(signal: Signal, gain: Array, unit_residual: Real = 0.0) -> Heard:
    """``signal`` through a channel of this gain. One that is never cancelled needs no residual."""
    return Heard(signal, gain, signal.snr * gain, signal.residual_mean * unit_residual)


def transmit(budget: Budget, rule: Scheme, draws: Draws) -> Transmissions:
    """Scale unit fading by the link budget."""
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
