"""Importance sampling: draw rare channels often, decode them by Algorithm 1, and weight each trial.

A weight is the physical density of a trial's draws over the density that they were drawn from. The two
receivers hear independent channels, so each is weighted by its own draws only, and every trial of one is in
effect paired with every trial of the other.
"""

from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.channel.links import Budget, Signal
from noma_core.scenario.schemes import Order, PerUser, Scheme
from noma_core.simulation.decoding import Receiver, hear
from noma_core.simulation.draws import chunk_stream
from noma_core.simulation.intervals import Counts
from noma_core.simulation.levels import levels_survived
from noma_core.simulation.passes import BATCH, Recent
from noma_core.simulation.proposals import Gains, WideAir, WideGround, proposal_key
from noma_core.simulation.residuals import WideResidual
from noma_core.simulation.ties import Tie, share_moving_center

_AT_UAV, _AT_FC = PerUser("cu", "eu"), PerUser("cf", "uf")
"""The links that each receiver hears."""
_TIED_ONE_IN = 3
_LEAST_DENSITY = 1e-35
_WIDENING, _CAUTION = 1.1, 2.0
"""Factors on the variance, for intervals and further for tests: a run that falls short on its heaviest
weights underrates its variance too. benchmarks/rare.py measures the coverage and the false alarms."""
_MOST_EFFECTIVE_TRIALS = {1: 0.01, 100: 3.0, 1000: 1e3, 8192: 1e10, 50_000: 1e12}
"""By trials, the most plain trials that they may stand for. Few may have missed a whole cause of loss."""


class _TiedPair(NamedTuple):
    """The two gains at a receiver, some of each moved next to a tie."""

    gains: PerUser
    physical: PerUser
    """For each link, the function that gives the density of its moved gains."""
    drawn: Array


class ImportanceTrials:
    """One batch of trials.

    Links and receivers that a step of a sweep leaves alone are reused, which saves half a sweep or more.
    """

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
        self._tie_draws = rng.random(count // _TIED_ONE_IN)
        self._links, self._factors, self._steps = Recent(5), Recent(3), Recent(16)
        self._tied, self._pairs = Recent(2), Recent(3)

    def tally(self, budget: Budget, rule: Scheme, noise: Array) -> Array:
        """The sums at each relative ``noise``: shape (ROWS, n)."""
        levels, recall = noise.tobytes(), self._steps.get

        def alone(signal: Signal) -> Array:
            return recall((signal, levels), lambda: self._sums_alone(signal, noise))

        def beside(names: PerUser, signals: PerUser, order: Order, for_center: bool) -> Array:
            step = names, signals, order, for_center
            return recall((step, levels), lambda: self._sums_beside(*step, noise))

        at_uav = PerUser(budget.center_at_uav, budget.edge_at_uav)
        at_fc = PerUser(budget.center_at_fc2, budget.uav_at_fc)
        steps = [
            alone(budget.center_at_fc1),
            beside(_AT_UAV, at_uav, rule.at_uav, for_center=False),
            beside(_AT_FC, at_fc, rule.at_fc, for_center=False),
            beside(_AT_FC, at_fc, rule.at_fc, for_center=True),
            alone(budget.center_at_fc2),
        ]
        return np.concatenate(steps)

    @staticmethod
    def counts(tally: Array, trials: int) -> Counts:
        """Join the steps as Algorithm 1 does, and find the plain counts that would be as precise."""
        chances, variances = _chances(tally.reshape(5, 4, *tally.shape[1:]).swapaxes(0, 1), trials)
        first, silent, relay, beside, alone = chances
        var_first, var_silent, var_relay, var_beside, var_alone = variances
        forwards = 1 - silent
        outages = np.array([silent + forwards * relay, first, forwards * beside + silent * alone]).clip(0, 1)
        variance = np.array(
            [
                (1 - relay) ** 2 * var_silent + (forwards**2 + var_silent) * var_relay,
                var_first,
                # The centre user's two cases share their draws, so their errors may add up in full.
                (forwards * np.sqrt(var_beside) + silent * np.sqrt(var_alone)) ** 2
                + ((beside - alone) ** 2 + var_beside + var_alone) * var_silent,
            ]
        )
        log_trials, log_most = np.log(list(_MOST_EFFECTIVE_TRIALS.items())).T
        most_effective = np.exp(np.interp(np.log(trials), log_trials, log_most))
        # An estimate that its own error has carried up to 1 still says that successes are that rare.
        successes = np.maximum(1 - outages, np.where(outages > 0.5, np.sqrt(variance), 0))
        per_trial = _WIDENING * variance / np.maximum(outages * successes, 1e-100)
        # Near an outage of 1, claim no more than a plain run would: rare successes are not sought as hard.
        effective = 1 / np.maximum(np.maximum(per_trial, outages / trials), 1 / most_effective)
        return Counts(outages, outages * effective, effective, _CAUTION)

    def _sums_alone(self, signal: Signal, noise: Array) -> Array:
        cf = self._link("cf", signal.link)
        return _sums(
            levels_survived(hear(signal, cf.gain).bearable, noise), cf.physical / cf.drawn, len(noise)
        )

    def _sums_beside(
        self, names: PerUser, signals: PerUser, order: Order, for_center: bool, noise: Array
    ) -> Array:
        """The sums for the centre user's packet at a receiver, or for the edge user's."""
        gains, weight = self._pair(names, signals, order)
        center, edge = map(hear, signals, gains)
        wanted, other = (center, edge) if for_center else (edge, center)
        wanted_always_first = order is (Order.CENTER_FIRST if for_center else Order.EDGE_FIRST)
        if other.signal.xi and order is not Order.ORTHOGONAL and not wanted_always_first:
            residuals = self._residuals[names.edge if for_center else names.center]
            # A rare success at the drone can be the one way to lose the centre user's second packet.
            residual = residuals.facing(wanted, other.signal, seek_success=names is _AT_UAV)
            other = other._replace(
                residual=np.multiply(residual.value, other.signal.residual_mean, dtype=float)
            )
            weight = weight / residual.oversampled
        receiver = Receiver(wanted, other, order) if for_center else Receiver(other, wanted, order)
        return _sums(receiver.levels_survived(noise, for_center), weight, len(noise))

    def _link(self, name: str, link: Any) -> Gains:
        return self._links.get((name, link), lambda: self._fading[name].gains(link))

    def _pair(self, names: PerUser, signals: PerUser, order: Order) -> tuple[PerUser, Array]:
        """The two gains at a receiver, and their weight."""
        tie, tied = Tie.of(signals.center, signals.edge, order), len(self._tie_draws)
        links = PerUser(signals.center.link, signals.edge.link)

        def weigh() -> tuple[PerUser, Array]:
            center, edge = map(self._link, names, links)
            weight = center.physical * edge.physical
            if not (tie and tied):
                return PerUser(center.gain, edge.gain), weight / (center.drawn * edge.drawn + _LEAST_DENSITY)
            # The first trials move the centre user's gain next to the tie, and the next the edge user's.
            split = round(tied * share_moving_center(*links))
            moved = PerUser(slice(split), slice(split, tied))
            key = names, *map(proposal_key, links), tie, split
            pair = self._tied.get(key, lambda: self._near_tie(names, links, tie, moved))
            weight[moved.center] = pair.physical.center(links.center) * edge.physical[moved.center]
            weight[moved.edge] = center.physical[moved.edge] * pair.physical.edge(links.edge)
            return pair.gains, weight / pair.drawn

        return self._pairs.get((names, links, tie), weigh)

    def _near_tie(self, names: PerUser, links: PerUser, tie: Tie, moved: PerUser) -> _TiedPair:
        """Move each link's gain next to the tie, in its slice of the trials."""
        center, edge = map(self._link, names, links)
        ratios = tie.ratio * self._factors.get((tie.below, tie.above), lambda: tie.factors(self._tie_draws))
        gains = PerUser(center.gain.copy(), edge.gain.copy())
        gains.center[moved.center] = edge.gain[moved.center] / ratios[moved.center]
        gains.edge[moved.edge] = center.gain[moved.edge] * ratios[moved.edge]
        untied, physical = PerUser(center.drawn.copy(), edge.drawn.copy()), []
        for name, link, gain, density, trials in zip(names, links, gains, untied, moved, strict=True):
            physical_density, density[trials] = self._fading[name].densities(gain[trials], link)
            physical.append(physical_density)
        # Any pair might have come from any of the three ways to draw one.
        split, tied, count = moved.center.stop, moved.edge.stop, len(center.gain)
        near_tie = tie.density(*gains) * (
            split / count * untied.edge + (tied - split) / count * untied.center
        )
        drawn = near_tie + (1 - tied / count) * untied.center * untied.edge + _LEAST_DENSITY
        return _TiedPair(gains, PerUser(*physical), drawn)


def _sums(survived: Array, weight: Array, levels: int) -> Array:
    """The weights and their squares, summed over the trials lost, then over those decoded: (4, levels)."""
    if levels == 1:
        # This saves a fifth of a sweep of the splits. The threads of `@` would round differently by machine.
        decoded = weight * survived
        parts = np.array([weight - decoded, decoded], float)
        return np.array([np.einsum("ij->i", parts), np.einsum("ij,ij->i", parts, parts)]).T.reshape(4, 1)
    survived, weight = survived.astype(np.intp), weight.astype(float)
    bins = np.array([np.bincount(survived, part, levels + 1) for part in (weight, weight * weight)])
    # Each is summed from its own end, since a difference would lose the small ones.
    lost = bins[:, :-1].cumsum(axis=1)
    decoded = np.fliplr(np.fliplr(bins[:, 1:]).cumsum(axis=1))
    return np.concatenate([lost, decoded])


def _chances(sums: Array, trials: int) -> tuple[Array, Array]:
    """The chance that a step fails, and the variance of that estimate.

    The mean weight lost and one less the mean weight decoded are both unbiased. The first is the more
    precise for a rare loss and the second for a rare success; from 1/4 to 3/4 one gives way to the other.
    """
    lost, lost_squares, decoded, decoded_squares = sums / trials
    blend = (2 * lost / np.maximum(lost + decoded, 1e-300) - 0.5).clip(0, 1)
    mean = (1 - blend) * lost - blend * decoded
    spread = (1 - blend) ** 2 * lost_squares + blend**2 * decoded_squares - mean**2
    return (mean + blend).clip(0, 1), spread.clip(0) / trials
