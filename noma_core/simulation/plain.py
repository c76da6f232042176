"""Plain Monte Carlo: draw the channels as they come, and count the packets lost."""

import numpy as np

from noma_core.arrays import Array
from noma_core.channel.links import Budget, Signal
from noma_core.scenario.schemes import Scheme
from noma_core.simulation.decoding import Receiver, hear
from noma_core.simulation.draws import CHUNK, draw_chunks
from noma_core.simulation.intervals import Counts
from noma_core.simulation.levels import levels_survived
from noma_core.simulation.passes import Recent


class PlainTrials:
    """One batch of trials.

    Links and receivers that a step of a sweep leaves alone are reused, which halves a sweep of the splits.
    """

    ROWS = 3
    """A tally holds the lost packets of each kind."""
    DTYPE = np.int64
    MOST = 1.0
    """The most that one trial adds to a row."""
    GRAIN = CHUNK
    """A run may be split at any multiple of this."""

    def __init__(self, seed: int, budget: Budget, start: int, stop: int) -> None:
        self._draws = draw_chunks(seed, budget, start, stop)
        self._gains, self._outcomes = Recent(6), Recent(16)

    def tally(self, budget: Budget, rule: Scheme, noise: Array) -> Array:
        """The edge, phase 1 and phase 2 centre packets lost at each relative ``noise``: shape (3, n)."""
        draws, levels, recall = self._draws, noise.tobytes(), self._outcomes.get

        def lost(survived: Array) -> Array:
            """The trials lost at each level, from the number of levels that each trial survived."""
            if len(noise) == 1:
                return np.array([len(survived) - np.count_nonzero(survived)])
            return np.bincount(survived, minlength=len(noise))[: len(noise)].cumsum()

        def alone(signal: Signal) -> tuple[Array, Array]:
            survived = levels_survived(hear(signal, self._gain("cf", signal)).bearable, noise)
            return survived, lost(survived)

        def at_uav() -> Array:
            center, edge = budget.center_at_uav, budget.edge_at_uav
            receiver = Receiver(
                hear(center, self._gain("cu", center), draws.residual_cu),
                hear(edge, self._gain("eu", edge)),
                rule.at_uav,
            )
            return receiver.levels_survived(noise, for_center=False)

        def at_fc() -> list[Array]:
            center, relay = budget.center_at_fc2, budget.uav_at_fc
            receiver = Receiver(
                hear(center, self._gain("cf", center), draws.residual_cf),
                hear(relay, self._gain("uf", relay), draws.residual_uf),
                rule.at_fc,
            )
            return [receiver.levels_survived(noise, for_center) for for_center in (False, True)]

        forwards = recall((budget.center_at_uav, budget.edge_at_uav, rule.at_uav, levels), at_uav)
        relayed, beside_relay = recall((budget.center_at_fc2, budget.uav_at_fc, rule.at_fc, levels), at_fc)
        _, center1 = recall((budget.center_at_fc1, levels), lambda: alone(budget.center_at_fc1))
        alone2, lost_alone2 = recall((budget.center_at_fc2, levels), lambda: alone(budget.center_at_fc2))

        def silent_or_lost(survived: Array) -> Array:
            return lost(np.minimum(forwards, survived))

        # Where the drone forwards, the second packet's fate beside the relay replaces its fate alone.
        center2 = lost_alone2 + silent_or_lost(beside_relay) - silent_or_lost(alone2)
        return np.array([silent_or_lost(relayed), center1, center2])

    @staticmethod
    def counts(tally: Array, trials: int) -> Counts:
        return Counts(tally / trials, tally, trials)

    def _gain(self, name: str, signal: Signal) -> Array:
        unit, link = getattr(self._draws, name), signal.link
        return self._gains.get(
            (name, link), lambda: unit * link.path_gain if name == "cf" else unit.gain(link)
        )
