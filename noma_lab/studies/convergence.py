"""The paper's gradient algorithm beside brute force: paths, convergence and the study over positions."""

from collections.abc import Callable, Mapping

import numpy as np

from noma_core.arrays import Array
from noma_core.optimize import gradient
from noma_lab import words
from noma_lab.charts import base
from noma_lab.charts.base import Figure, Look

PAPER_MSE = 4.2583e-8
_ASCENT = Look("Gradient ascent", "var(--family0)")
_BRUTE_FORCE = Look("Brute force", base.MUTED, "dash")


def convergence_figure(runs: Mapping[str, Array], best: float) -> Figure:
    """Throughput at each step of some named runs, under the brute-force best."""
    traces = [
        base.line(np.arange(len(levels)), levels, base.nth(_ASCENT, index, name, recolor=True))
        for index, (name, levels) in enumerate(runs.items())
    ]
    traces.append(base.line([0, max(map(len, runs.values()))], [best, best], _BRUTE_FORCE))
    return base.figure(
        traces, base.axis("Step"), base.result_axis("throughput", np.concatenate([[best], *runs.values()]))
    )


def ascent_sentence(
    run: gradient.Ascent, peak: float, size: float, climb: Callable[[float], gradient.Ascent]
) -> str:
    """How far the run ends from the optimum. A smaller step is advised only after ``climb`` has tried it."""
    reached = run.performance.throughput
    after = "After 1 step it" if run.steps == 1 else f"After {run.steps:,} steps it"
    if not words.beats("throughput", peak, reached):
        return f"{after} ties with the global optimum."
    sentence = f"{after} is {words.number(peak - reached, 2)} {words.RATE_UNIT} short of the global optimum."
    if run.stopped != gradient.STOP_REASONS[gradient.RUNNING]:
        return f"{sentence} It has stopped where the slope is too slight to follow."
    if (np.diff(run.throughput[-50:]) < -words.margin("throughput", peak) / 10).any():
        smaller = float(f"{size / 5:.2g}")
        if smaller and words.beats("throughput", closer := climb(smaller).performance.throughput, reached):
            return (
                f"{sentence} It overshoots a ridge; a step of {smaller:g} reaches "
                f"{words.result('throughput', closer)}."
            )
        return f"{sentence} It overshoots a ridge, and a fifth of the step does no better."
    return f"{sentence} The step limit ended it."


def study_figure(study: gradient.Study) -> Figure:
    ascended, best = study.ascended, study.best
    angle = np.linspace(0, 360, len(best), endpoint=False)
    traces = [
        base.line(angle, best, _BRUTE_FORCE._replace(dash="solid")),
        base.points(angle, ascended, _ASCENT.name, "circle", _ASCENT.color, 5, _ASCENT.color),
    ]
    x = base.axis("Drone's angle around the mast (degrees)", dtick=90)
    return base.figure(traces, x, base.result_axis("throughput", [ascended, best]))


def mean_squared_error(study: gradient.Study) -> float:
    return float(np.mean((study.best - study.ascended) ** 2))


def study_sentence(study: gradient.Study, steps: int) -> str:
    squared, count = (study.best - study.ascended) ** 2, len(study.best)
    if words.tied("throughput", study.best, study.ascended).all():
        sentence = f"At all {count} positions the ascent ties with brute force."
    else:
        worst = np.sort(squared)[-count // 5 :].sum() / squared.sum()
        mean, median = (words.number(float(error), 2) for error in (squared.mean(), np.median(squared)))
        sentence = (
            f"Mean squared error over {count} positions: {mean} (median {median}); for its own settings the "
            f"paper gives {words.number(PAPER_MSE)}. The worst fifth of the runs make "
            f"{words.percent(min(worst, 1))} of it."
        )
    at_edge, unfinished = ((study.status == status).sum() for status in (gradient.AT_EDGE, gradient.RUNNING))
    return (
        f"{sentence} Of all runs, {at_edge} ended at an edge of the square, and {unfinished} reached the "
        f"step limit of {steps:,}."
    )
