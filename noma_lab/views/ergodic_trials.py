"""Simulated ergodic rates as a job in steps, which add up to one call of the library."""

import numpy as np

from noma_core.errors import InputError
from noma_core.scenario import resolve
from noma_core.simulation.ergodic import rate_estimate, rate_sums
from noma_core.simulation.estimates import CHUNK
from noma_lab.state import limits
from noma_lab.state.call import Call
from noma_lab.studies import comparison
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import Progress

_DECODED_PER_STEP = 2_000_000


def next_step(call: Call, sweep: comparison.Sweep, chart: str, line: str) -> Progress:
    """Put the markers on ``chart``, and say in ``line`` how many of their intervals hold the exact rate."""
    marked = sweep.at(sweep.marker_x)
    values, shape = resolve(call.scenario, marked.vary(call.scenario, marked.x))
    total, points = call.scenario.simulation.trials, len(sweep.schemes) * int(np.prod(shape))
    limits.require("simulation.trials", total, limits.TRIALS)
    advice = "Use fewer schemes, curves or trials."
    limits.require("Trials times simulated points", total * points, limits.DECODED_TRIALS, advice)
    if call.done % CHUNK:
        raise InputError(f"A simulation continues from a multiple of {CHUNK} trials.")
    done = min(total, call.done + CHUNK * max(1, _DECODED_PER_STEP // (CHUNK * points)))
    sums = np.array([rate_sums(values, shape, scheme, done, call.done) for scheme in sweep.schemes])
    if call.done:
        sums += call.carried((1, sums.size), 0, 1e15, total).reshape(sums.shape)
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
    return Progress(outputs, done, total, sums.reshape(1, -1))
