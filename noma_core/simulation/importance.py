"""Importance sampling: draw rare channels often, decode them by Algorithm 1, and weight each trial.

A weight is the physical density of a trial's draws over the density that they were drawn from. The two
receivers hear independent channels, so each is weighted by its own draws only, and every trial of one is in
effect paired with every trial of the other.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.channel.links import Budget, Signal
from noma_core.scenario.schemes import Order, Scheme
from noma_core.simulation.decoding import Receiver, hear
from noma_core.simulation.draws import chunk_stream
from noma_core.simulation.intervals import Counts
from noma_core.simulation.levels import survived
from noma_core.simulation.passes import BATCH, Recent
from noma_core.simulation.proposals import Gains, WideAir, WideGround, drawn_as
from noma_core.simulation.residuals import WideResidual
from noma_core.simulation.ties import Tie, center_moves

_TIED_ONE_IN = 3
_LEAST_DENSITY = 1e-35
_WIDENING, _CAUTION = 1.1, 2.0
"""Factors on the variance, for intervals and further for tests: a run that falls short on its heaviest
weights underrates its variance too. benchmarks/rare.py measures the coverage and the false alarms."""
_RESOLUTION = {1: 0.01, 100: 3.0, 1000: 1e3, 8192: 1e10, 50_000: 1e12}
"""By trials, the most plain trials that they may stand for. Few may have missed a whole cause of loss."""


class _TiedPair(NamedTuple):
    """The two gains at a receiver, some of each moved next to a tie."""

    gains: tuple[Array, Array]
    physical: list[Callable[[Any], Array]]
    """For each link, the density of its moved gains."""
    drawn: Array


class ImportanceTrials:
    """One batch of trials. A link or receiver that a change of budget leaves alone is not worked again."""

    ROWS = 20
    """A tally holds the four :func:`_sums` of each of five decoding steps."""
    DTYPE = np.float64
    MOST = 1e6
    """More than one trial can add to a row: no weight reaches 1,000."""
    GRAIN = BATCH
    """A run may be split at any multiple of this."""

    def __init__(self, seed: int, budget: Budget, start: int, stop: int) -> None:
        rng, count = chunk_stream(seed, start // BATCH), stop - start
        self._fading: dict[str, WideAir | WideGround] = {
            "cf": WideGround(rng, budget.center_at_fc1.link, count),
            "cu": WideAir(rng, budget.center_at_uav.link, count),
            "eu": WideAir(rng, budget.edge_at_uav.link, count),
            "uf": WideAir(rng, budget.uav_at_fc.link, count),
        }
        self._residuals = {name: WideResidual(rng, count) for name in ("cu", "cf", "uf")}
        self._ties = rng.random(count // _TIED_ONE_IN)
        self._links, self._factors, self._steps = Recent(5), Recent(3), Recent(12)
        self._tied, self._pairs = Recent(2), Recent(3)

    def tally(self, budget: Budget, rule: Scheme, noise: Array) -> Array:
        """The sums at each relative ``noise``: shape (ROWS, n)."""
        levels, recall = noise.tobytes(), self._steps.get

        def alone(signal: Signal) -> Array:
            def sums() -> Array:
                gain, physical, drawn = self._link("cf", signal.link)
                return _sums(survived(hear(signal, gain).bearable, noise), physical / drawn, len(noise))

            return recall((signal, levels), sums)

        def at_uav() -> list[Array]:
            return self._receive(("cu", "eu"), budget.center_at_uav, budget.edge_at_uav, rule.at_uav, noise)

        def at_fc() -> list[Array]:
            return self._receive(("cf", "uf"), budget.center_at_fc2, budget.uav_at_fc, rule.at_fc, noise)

        forwards = recall((budget.center_at_uav, budget.edge_at_uav, rule.at_uav, levels), at_uav)
        at_fc2 = recall((budget.center_at_fc2, budget.uav_at_fc, rule.at_fc, levels), at_fc)
        return np.concatenate([alone(budget.center_at_fc1), *forwards, *at_fc2, alone(budget.center_at_fc2)])

    @staticmethod
    def counts(tally: Array, trials: int) -> Counts:
        """Join the steps as Algorithm 1 does, and find the plain counts that would be as precise."""
        chances, variances = _chances(tally.reshape(5, 4, *tally.shape[1:]).swapaxes(0, 1), trials)
        first, silent, relay, beside, alone = chances
        of_first, of_silent, of_relay, of_beside, of_alone = variances
        forwards = 1 - silent
        outages = np.array([silent + forwards * relay, first, forwards * beside + silent * alone]).clip(0, 1)
        variance = np.array(
            [
                (1 - relay) ** 2 * of_silent + (forwards**2 + of_silent) * of_relay,
                of_first,
                # The centre user's two cases share their draws, so their errors may add up in full.
                (forwards * np.sqrt(of_beside) + silent * np.sqrt(of_alone)) ** 2
                + ((beside - alone) ** 2 + of_beside + of_alone) * of_silent,
            ]
        )
        resolution = np.exp(np.interp(np.log(trials), *np.log(list(_RESOLUTION.items())).T))
        # An estimate that its own error has carried up to 1 still says that successes are that rare.
        successes = np.maximum(1 - outages, np.sqrt(variance) * (outages > 0.5))
        one_loss = _WIDENING * variance / np.maximum(outages * successes, 1e-100)
        # Near an outage of 1, claim no more than a plain run would: rare successes are not sought as hard.
        effective = 1 / np.maximum(np.maximum(one_loss, outages / trials), 1 / resolution)
        return Counts(outages, outages * effective, effective, _CAUTION)

    def _receive(
        self, names: tuple[str, str], center: Signal, edge: Signal, order: Order, noise: Array
    ) -> list[Array]:
        """The sums for the edge user's packet at a receiver, then for the centre user's if it is wanted."""
        center_gain, edge_gain, weight = self._pair(names, center, edge, order)
        heard, weights = [hear(center, center_gain), hear(edge, edge_gain)], []
        # A packet meets only the other's residual, and only if that can go first.
        for index, never_first in enumerate((Order.EDGE_FIRST, Order.CENTER_FIRST)):
            if names[index] not in self._residuals:
                continue
            weights.append(weight)
            if order not in (never_first, Order.ORTHOGONAL) and (cancelled := heard[index].signal).xi:
                # A rare success at the UAV can be the one way to lose the centre user's second packet.
                residual = self._residuals[names[index]].facing(heard[1 - index], cancelled, names[0] == "cu")
                left = np.multiply(residual.value, cancelled.residual_mean, dtype=float)
                heard[index], weights[-1] = (
                    heard[index]._replace(residual=left),
                    weight / residual.oversampled,
                )
        found = Receiver(heard[0], heard[1], order).survived([False, True][: len(weights)], noise)
        return [_sums(outcome, each, len(noise)) for outcome, each in zip(found, weights, strict=True)]

    def _link(self, name: str, link: Any) -> Gains:
        return self._links.get((name, link), lambda: self._fading[name].gains(link))

    def _pair(
        self, names: tuple[str, str], center: Signal, edge: Signal, order: Order
    ) -> tuple[Array, Array, Array]:
        """The gains of the centre user's packet and of the edge user's at a receiver, and their weight."""
        tie, tied, links = Tie.of(center, edge, order), len(self._ties), (center.link, edge.link)

        def weigh() -> tuple[Array, Array, Array]:
            one, other = map(self._link, names, links)
            weight = one.physical * other.physical
            if not (tie and tied):
                return one.gain, other.gain, weight / (one.drawn * other.drawn + _LEAST_DENSITY)
            # The first trials move the centre user's gain next to the tie, and the next the edge user's.
            split = round(tied * center_moves(*links))
            first, second = slice(split), slice(split, tied)
            key = names, *map(drawn_as, links), tie, split
            pair = self._tied.get(key, lambda: self._near_tie(names, links, tie, first, second))
            weight[first] = pair.physical[0](center.link) * other.physical[first]
            weight[second] = one.physical[second] * pair.physical[1](edge.link)
            weight /= pair.drawn
            return *pair.gains, weight

        return self._pairs.get((names, *links, tie), weigh)

    def _near_tie(
        self, names: tuple[str, str], links: tuple[Any, Any], tie: Tie, first: slice, second: slice
    ) -> _TiedPair:
        one, other = map(self._link, names, links)
        ratios = tie.ratio * self._factors.get((tie.below, tie.above), lambda: tie.factors(self._ties))
        gains, apart = (one.gain.copy(), other.gain.copy()), (one.drawn.copy(), other.drawn.copy())
        gains[0][first] = other.gain[first] / ratios[first]
        gains[1][second] = one.gain[second] * ratios[second]
        physical = []
        for name, link, gain, density, moved in zip(names, links, gains, apart, (first, second), strict=True):
            own, density[moved] = self._fading[name].assess(gain[moved], link)
            physical.append(own)
        # Any pair might have come from any of the three ways to draw one.
        split, tied, count = first.stop, second.stop, len(one.gain)
        drawn = tie.density(*gains)
        drawn *= split / count * apart[1] + (tied - split) / count * apart[0]
        drawn += (1 - tied / count) * apart[0] * apart[1]
        drawn += _LEAST_DENSITY
        return _TiedPair(gains, physical, drawn)


def _sums(survivals: Array, weight: Array, levels: int) -> Array:
    """The weights, and their squares, summed over the trials lost and those decoded: shape (4, levels)."""
    if levels == 1:
        kept = weight * survivals.astype(weight.dtype)
        parts = np.array([weight - kept, kept], float)
        # Not `@`, whose threads would round differently from one machine to the next.
        return np.array([np.einsum("ij->i", parts), np.einsum("ij,ij->i", parts, parts)]).T.reshape(4, 1)
    survivals, weight = survivals.astype(np.intp), weight.astype(float)
    bins = np.array([np.bincount(survivals, part, levels + 1) for part in (weight, weight * weight)])
    # Each is summed from its own end, since a difference would lose the small ones.
    return np.concatenate([bins[:, :-1].cumsum(axis=1), bins[:, :0:-1].cumsum(axis=1)[:, ::-1]])


def _chances(sums: Array, trials: int) -> tuple[Array, Array]:
    """The chance that a step fails, and the variance of that estimate.

    The mean weight lost and one less the mean weight decoded are both unbiased. The first is the more
    precise for a rare loss and the second for a rare success; from 1/4 to 3/4 one gives way to the other.
    """
    lost, lost_squares, kept, kept_squares = sums / trials
    turn = (2 * lost / np.maximum(lost + kept, 1e-300) - 0.5).clip(0, 1)
    mean = (1 - turn) * lost - turn * kept
    spread = (1 - turn) ** 2 * lost_squares + turn**2 * kept_squares - mean**2
    return (mean + turn).clip(0, 1), spread.clip(0) / trials
