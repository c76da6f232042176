"""Simulation as a job in steps. Its counts are those of one call to :func:`noma_core.simulate`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import InputError
from noma_core.exact.outage import evaluate
from noma_core.results import OUTAGES, Performance
from noma_core.scenario import resolve
from noma_core.simulation.agreement import agreement
from noma_core.simulation.estimates import CHUNK, Estimate, count_losses, decoding_passes, estimate
from noma_lab import words
from noma_lab.charts.base import BOUND_SYMBOL, Trace
from noma_lab.state import limits
from noma_lab.state.call import Call
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import Progress

_DECODED_PER_STEP = 1_200_000
_DRAWING_COST = 2
"""Drawing a trial costs about as much as decoding it twice."""


@dataclass(frozen=True)
class Trials:
    estimates: dict[str, Estimate]
    exact: dict[str, Performance]
    verdict: str
    done: int
    total: int
    losses: Array

    def progress(self, chart: str, layer: list[Trace], line: str) -> Progress:
        """Put the markers on ``chart``, and the verdict in the element ``line``."""
        bounds = any(trace["marker"]["symbol"] == BOUND_SYMBOL for trace in layer)
        verdict = self.verdict + (" ▽ is an upper bound." if bounds else "")
        outputs: Outputs = {chart: {"layer": layer}, line: {"text": verdict}}
        return Progress(outputs, self.done, self.total, self.losses.reshape(1, -1))


def next_step(call: Call, schemes: Sequence[str], vary: Mapping[str, Array]) -> Trials:
    """Add one step's trials to those carried, and compare all of them with the analysis."""
    values, shape = resolve(call.scenario, vary)
    total = limits.TRIALS if call.refine else call.scenario.simulation.trials
    limits.require("simulation.trials", total, limits.TRIALS)
    advice = "Use fewer schemes, curves or trials."
    limits.require(
        "The number of simulated points", len(schemes) * math.prod(shape), limits.SIMULATED_POINTS, advice
    )
    passes = decoding_passes(values, shape)
    limits.require(
        "Trials times simulated points", total * passes * len(schemes), limits.DECODED_TRIALS, advice
    )

    losses = np.zeros((len(schemes), len(OUTAGES), *shape), dtype=np.int64)
    if call.done:
        losses += call.carried((1, losses.size), 0, call.done, total).astype(np.int64).reshape(losses.shape)
        if call.done % CHUNK:
            raise InputError(f"A simulation continues from a multiple of {CHUNK} trials.")
    chunks = max(1, _DECODED_PER_STEP // (CHUNK * len(schemes) * (passes + _DRAWING_COST)))
    done = min(total, call.done + chunks * CHUNK)
    losses += [count_losses(values, shape, scheme, done, first=call.done) for scheme in schemes]

    exact = {scheme: evaluate(call.scenario, scheme, vary) for scheme in schemes}
    match = agreement(
        np.array([[getattr(result, name) for name in OUTAGES] for result in exact.values()]), losses, done
    )
    verdict = (
        f"{done:,} trials agree with the analysis, allowing for {match.points} comparisons "
        f"(largest outage gap {words.number(match.largest_gap, 2)})."
        if match.consistent
        else f"{done:,} trials DISAGREE with the analysis, as 1 run in 1,000 will: try another seed."
    )
    estimates = {
        name: estimate(values, name, counts, done) for name, counts in zip(schemes, losses, strict=True)
    }
    return Trials(estimates, exact, verdict, done, total, losses)
