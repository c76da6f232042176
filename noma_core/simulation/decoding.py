"""The paper's Algorithm 1, applied to drawn channels, one array element a transmission.

A decoding step is recorded as its *margin*: the most noise it could bear, in units of the actual noise.
``SINR > threshold`` is the same as ``margin > 1``. Steps that must all succeed take the least margin.
Keeping the margin lets one pass over the trials answer for every power budget.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, Real, varied_columns
from noma_core.channel.links import Budget, Signal, link_budget
from noma_core.scenario import Values
from noma_core.scenario.schemes import WEIGHTS, Order, Scheme
from noma_core.simulation.draws import CHUNK, Draws, chunk_stream, draw
from noma_core.simulation.levels import levels_survived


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
    order: Order | Array
    """A rule, or the order itself: True in the trials where the centre user goes first."""

    def attempts(self, center_first: bool) -> tuple[Attempt, Attempt]:
        """The first signal with the second as noise, then the second after cancelling the first."""
        first, second = (self.center, self.edge) if center_first else (self.edge, self.center)
        if self.order is Order.ORTHOGONAL:
            return Attempt(first, 0.0), Attempt(second, 0.0)
        return Attempt(first, second.power), Attempt(second, first.residual)

    def center_first(self, for_center: bool) -> Array:
        """The order taken in each trial, by a receiver that wants the centre user's packet or the other."""
        if not isinstance(self.order, Order):
            return self.order
        if self.order in WEIGHTS:
            weights = WEIGHTS[self.order](self.center.signal.snr, self.edge.signal.snr)
            return self.center.gain >= self.edge.gain * (weights.edge / weights.center)
        if self.order is Order.TRY_BOTH:
            wanted_first, _ = self.attempts(center_first=for_center)
            return (wanted_first.margin > 1) == for_center
        fixed = for_center if self.order is Order.ORTHOGONAL else self.order is Order.CENTER_FIRST
        return np.full(self.center.power.shape, fixed)

    def margin(self, for_center: bool) -> Array:
        """The margin with which the centre user's packet, or the edge user's, is decoded."""
        return self._outcome(for_center, judge=lambda margin: margin)

    def levels_survived(self, noise: Array, for_center: bool) -> Array:
        """At how many of the rising ``noise`` levels each trial decodes that packet."""
        if len(noise) == 1:
            # Truth values combine faster than margins: this saves a quarter of a sweep of the drone's height.
            return self._outcome(for_center, judge=lambda margin: margin > noise[0])
        return levels_survived(self.margin(for_center), noise)

    def _outcome(self, for_center: bool, judge: Callable[[Array], Array]) -> Array:
        """Algorithm 1, on the margins or truth values that ``judge`` makes of each step's margin."""
        wanted, other = (self.center, self.edge) if for_center else (self.edge, self.center)
        bearable = wanted.bearable
        if self.order is Order.ORTHOGONAL or wanted.signal.always_decodes:
            return judge(bearable)
        going_first = judge(bearable - other.power)
        if self.order is (Order.CENTER_FIRST if for_center else Order.EDGE_FIRST):
            return going_first
        going_second = np.minimum(judge(other.bearable - wanted.power), judge(bearable - other.residual))
        if self.order is (Order.EDGE_FIRST if for_center else Order.CENTER_FIRST):
            return going_second
        if self.order is Order.TRY_BOTH:
            return np.maximum(going_first, going_second)
        goes_first = self.center_first(for_center) == for_center
        if going_first.dtype == bool:
            return (goes_first & going_first) | (~goes_first & going_second)
        return np.where(goes_first, going_first, going_second)


class Transmissions(NamedTuple):
    """What the receivers hear in the two phases."""

    center_in_phase1: Attempt
    uav: Receiver
    fc: Receiver
    """Applies when the drone forwards."""
    center_alone_in_phase2: Attempt
    """Applies when it stays silent."""

    def arrivals(self) -> Array:
        """Whether the edge user's packet and the centre user's two arrive: shape (3, trials)."""
        forwards = self.uav.margin(for_center=False) > 1
        edge = forwards & (self.fc.margin(for_center=False) > 1)
        center2 = np.where(forwards, self.fc.margin(for_center=True), self.center_alone_in_phase2.margin) > 1
        return np.array([edge, self.center_in_phase1.margin > 1, center2])


def hear(signal: Signal, gain: Array, unit_residual: Real = 0.0) -> Heard:
    """``signal`` through a channel of this gain. One that is never cancelled needs no residual."""
    return Heard(signal, gain, signal.snr * gain, signal.residual_mean * unit_residual)


def transmit(budget: Budget, rule: Scheme, draws: Draws) -> Transmissions:
    """Scale unit fading by the link budget."""
    cf = draws.cf * budget.center_at_fc1.link.path_gain
    center_at_fc2 = hear(budget.center_at_fc2, cf, draws.residual_cf)
    uav = Receiver(
        hear(budget.center_at_uav, draws.cu.gain(budget.center_at_uav.link), draws.residual_cu),
        # The drone has no use for the centre user's packet, so it never cancels the edge user's.
        hear(budget.edge_at_uav, draws.eu.gain(budget.edge_at_uav.link)),
        rule.at_uav,
    )
    relay = hear(budget.uav_at_fc, draws.uf.gain(budget.uav_at_fc.link), draws.residual_uf)
    fc = Receiver(center_at_fc2, relay, rule.at_fc)
    return Transmissions(Attempt(hear(budget.center_at_fc1, cf), 0.0), uav, fc, Attempt(center_at_fc2, 0.0))


def transmit_sweep(
    values: Values, shape: tuple[int, ...], rule: Scheme, trials: int, first: int = 0
) -> Iterator[tuple[int, Values, Transmissions]]:
    """For each chunk of trials and point of a sweep: the point's flat index, its values and what is heard."""
    varied = varied_columns(values, shape)
    points = [values | {key: column[n] for key, column in varied.items()} for n in range(math.prod(shape))]
    budgets = [link_budget(point, rule) for point in points]
    fadings = [[value for key, value in point.items() if key.startswith("fading.")] for point in points]
    for start in range(first, trials, CHUNK):
        for index, (point, budget) in enumerate(zip(points, budgets, strict=True)):
            if index == 0 or fadings[index] != fadings[index - 1]:
                rng = chunk_stream(values["simulation.seed"], start // CHUNK)
                draws = draw(rng, budget, min(CHUNK, trials - start))
            yield index, point, transmit(budget, rule, draws)
