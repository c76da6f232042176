"""Simulated ergodic rates as a job in steps, which add up to one call of the library."""

import numpy as np

from noma_core.scenario import resolve
from noma_core.simulation.ergodic import rate_estimate, rate_sums
from noma_core.simulation.estimates import CHUNK
from noma_lab.state import limits
from noma_lab.state.call import Call, JobMismatchError
from noma_lab.studies import comparison
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import Answer
from noma_lab.views.trials import TrialsJob

_DECODED_PER_STEP = 2_000_000
_MOST_A_TRIAL = 1e6
"""Far above the square of any rate, which is the most that one trial adds to a sum."""


def next_step(call: Call, sweep: comparison.Sweep, chart: str, line: str) -> Answer:
    """Put the markers on ``chart``, and say in ``line`` how many of their intervals hold the exact rate."""
    marked = sweep.at(sweep.marker_x)
    values, shape = resolve(call.scenario, marked.vary(call.scenario, marked.x))
    total, points = call.scenario.simulation.trials, len(sweep.schemes) * int(np.prod(shape))
    limits.require("simulation.trials", total, limits.TRIALS)
    advice = "Use fewer schemes, curves or trials."
    limits.require("Trials times simulated points", total * points, limits.DECODED_TRIALS, advice)
    job = call.job_state(TrialsJob)
    first = job.trials_done if job else 0
    if first >= total or first % CHUNK:
        raise JobMismatchError
    done = min(total, first + CHUNK * max(1, _DECODED_PER_STEP // (CHUNK * points)))
    sums = np.array([rate_sums(values, shape, scheme, done, first) for scheme in sweep.schemes])
    if job:
        sums += job.checked_tallies(sums.shape, total, CHUNK, _MOST_A_TRIAL)
    estimates = {scheme: rate_estimate(own, done) for scheme, own in zip(sweep.schemes, sums, strict=True)}
    outputs: Outputs = {chart: {"layer": comparison.sweep_markers(sweep, estimates)}}
    if done == total:
        exact = np.array(list(marked.values(call.scenario).values()))
        low, high = np.array([found.interval(sweep.ergodic) for found in estimates.values()]).swapaxes(0, 1)
        held = int(((low - 1e-5 <= exact) & (exact <= high + 1e-5)).sum())
        outputs[line] = {
            "text": f"{done:,} plain trials: {held} of {points} intervals (95 %) hold the exact rate. All "
            "points share their draws, so they tend to miss together."
        }
    return Answer.step(outputs, TrialsJob(trials_done=done, tallies=sums.ravel().tolist()), done, total)
