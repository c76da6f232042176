"""Simulation as a job in steps. Its results are those of one call to :func:`noma_core.simulate`."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from pydantic import NonNegativeFloat, PositiveInt

from noma_core.arrays import Array
from noma_core.exact.outage import evaluate
from noma_core.results import OUTAGES, Performance
from noma_core.scenario import OUTAGE_KEYS, Values, resolve
from noma_core.simulation.estimates import Estimate, count_losses, estimate, sampler
from noma_core.simulation.intervals import Counts
from noma_core.simulation.passes import BATCH, Recent, decoding_passes
from noma_lab import words
from noma_lab.charts.base import BOUND_SYMBOL, LOWEST_OUTAGE, Trace
from noma_lab.state import limits
from noma_lab.state.call import Call, JobMismatchError, JobState, job_array
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import Answer

_DECODED_PER_STEP = 2_400_000
_DRAWING_COST = 4
"""Drawing a trial costs about as much as decoding it this many times."""
_COST = {"plain": 1, "importance": 3}
_MEASURED = 10
"""The losses, or effective losses, from which an outage counts as measured."""

# Most requests differ in a setting or two and use the same random numbers, so each process keeps some work.
_BATCHES = {"plain": Recent(12), "importance": Recent(4)}
"""Draws, with their latest links and receivers: at most about 65 MB and 45 MB."""
_KEPT_TRIALS = 4 * BATCH
_EXACT, _FIRST_STEPS = Recent(64), Recent(256)
_KEPT_POINTS = 64

AxisEnds = tuple[float | None, float | None]


class TrialsJob(JobState):
    trials_done: PositiveInt
    tallies: list[NonNegativeFloat]
    """The sampler's sums over those trials, for each scheme and point, as a flat list."""

    def checked_tallies(self, shape: tuple[int, ...], total: int, grain: int, most_a_trial: float) -> Array:
        """The tallies, if a run of ``total`` trials in steps of whole grains could have left them."""
        tallies = job_array(self.tallies, shape)
        if (
            self.trials_done >= total
            or self.trials_done % grain
            or tallies.max() > self.trials_done * most_a_trial
        ):
            raise JobMismatchError
        return tallies


@dataclass(frozen=True)
class Trials:
    """A simulation after ``done`` of its ``total`` trials."""

    estimates: dict[str, Estimate]
    exact: dict[str, Performance]
    verdict: str
    done: int
    total: int
    tally: Array

    def answer(self, chart: str, layer: list[Trace], line: str) -> Answer:
        """Put the markers on ``chart``, and the verdict in the element ``line``."""
        bounds = any(trace["marker"]["symbol"] == BOUND_SYMBOL for trace in layer)
        verdict = self.verdict + (" ▽ is an upper bound." if bounds else "")
        outputs: Outputs = {chart: {"layer": layer}, line: {"text": verdict}}
        job = TrialsJob(trials_done=self.done, tallies=self.tally.ravel().tolist())
        return Answer.step(outputs, job, self.done, self.total)


def next_step(
    call: Call,
    schemes: Sequence[str],
    vary: Mapping[str, Array],
    plotted: tuple[str, ...] = OUTAGES,
    y_ends: AxisEnds = (None, None),
) -> Trials:
    """Add one step's trials to those of the job so far, and compare them with the analysis.

    The verdict speaks only of the ``plotted`` results, and names no outage that lies beyond ``y_ends``.
    """
    values, shape = resolve(call.scenario, vary)
    method, points = call.option("markers.method"), len(schemes) * math.prod(shape)
    total = limits.TRIALS if call.refine else call.scenario.simulation.trials
    limits.require("simulation.trials", total, limits.TRIALS)
    advice = "Use fewer schemes, curves or trials."
    limits.require("The number of simulated points", points, limits.SIMULATED_POINTS, advice)
    passes, most = decoding_passes(values, shape), limits.DECODED_TRIALS // _COST[method]
    limits.require("Trials times simulated points", total * passes * len(schemes), most, advice)

    kind = sampler(method)
    first, before = 0, np.zeros((len(schemes), kind.ROWS, *shape))
    if job := call.job_state(TrialsJob):
        first, before = job.trials_done, job.checked_tallies(before.shape, total, kind.GRAIN, kind.MOST)
    affordable = _DECODED_PER_STEP // (_COST[method] * len(schemes) * (passes + _DRAWING_COST))
    grain = BATCH if affordable >= BATCH else kind.GRAIN
    done = min(total, first + max(1, affordable // grain) * grain)
    # A long run, or a sweep of the fading, would only push out the draws that others share.
    shared = done <= _KEPT_TRIALS and not any(key.startswith("fading.") for key in vary)
    physics = _physics(values)

    def step() -> Trials:
        exact, estimates, tallies = {}, {}, []
        for scheme, so_far in zip(schemes, before, strict=True):
            kept = _BATCHES[method] if shared else None
            tallies.append(count_losses(values, shape, scheme, done, first, method, so_far, kept))
            estimates[scheme] = estimate(values, scheme, tallies[-1], done, method)
            exact[scheme] = _EXACT.get((physics, scheme), partial(evaluate, call.scenario, scheme, vary))
        expected = np.array([[getattr(result, name) for result in exact.values()] for name in OUTAGES])
        counts = kind.counts(np.stack(tallies, axis=1), done)
        verdict = _verdict(expected, counts, done, method, plotted, y_ends)
        return Trials(estimates, exact, verdict, done, total, np.array(tallies))

    if job or points > _KEPT_POINTS:
        return step()
    key = physics, tuple(schemes), method, values["simulation.seed"], total, plotted, y_ends
    return _FIRST_STEPS.get(key, step)


def _physics(values: Values) -> Hashable:
    """All that the outages depend on. A setting that the sweep replaces is not part of it."""
    settings = (values[key] for key in OUTAGE_KEYS)
    return tuple((one.shape, one.tobytes()) if isinstance(one, np.ndarray) else one for one in settings)


def _verdict(
    exact: Array, counts: Counts, trials: int, method: str, plotted: tuple[str, ...], y_ends: AxisEnds
) -> str:
    """``exact`` and ``counts`` have a row for each outage."""
    rows = [row for row, name in enumerate(OUTAGES) if name in plotted]
    if rows:  # Otherwise a rate is plotted, which follows from all three outages.
        each = np.broadcast_to(counts.trials, exact.shape)
        counts = counts._replace(outages=counts.outages[rows], losses=counts.losses[rows], trials=each[rows])
        exact = exact[rows]
    how = f"({method} sampling)"
    if not counts.against(exact).consistent:
        return f"{trials:,} trials DISAGREE with the analysis {how}. Under 1 seed in 1,000 will: try another."
    foot, top = y_ends
    on_axis = (counts.outages >= (foot or LOWEST_OUTAGE)) & (counts.outages <= (top or 1))
    measured = counts.outages[on_axis & (counts.losses >= _MEASURED)]
    if method == "plain" or not rows or not measured.size:
        return f"{trials:,} trials agree with the analysis {how}."
    return f"{trials:,} trials agree with the analysis down to {words.number(measured.min(), 2)} {how}."
