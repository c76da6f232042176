"""The paper's gradient algorithm beside brute force: paths, convergence and the study over positions."""

from collections.abc import Mapping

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
    return base.figure(traces, base.axis("Step"), base.result_axis("throughput", best))


def study_figure(ascended: Array, best: Array) -> Figure:
    angle = np.linspace(0, 360, len(best), endpoint=False)
    traces = [
        base.line(angle, best, _BRUTE_FORCE._replace(dash="solid")),
        base.points(angle, ascended, _ASCENT.name, "circle", _ASCENT.color, 5, _ASCENT.color),
    ]
    x = base.axis("UAV's angle around the fusion centre (degrees)", dtick=90)
    return base.figure(traces, x, base.result_axis("throughput", best))


def mean_squared_error(ascended: Array, best: Array) -> float:
    return float(np.mean((best - ascended) ** 2))


def study_sentence(ascended: Array, best: Array, status: Array, steps: int) -> str:
    squared = (best - ascended) ** 2
    worst = np.sort(squared)[-len(best) // 5 :].sum() / max(squared.sum(), 1e-300)
    return (
        f"Mean squared error over {len(best)} positions: "
        f"{words.number(mean_squared_error(ascended, best), 2)} (median "
        f"{words.number(float(np.median(squared)), 2)}); the paper gives {words.number(PAPER_MSE)}. The "
        f"worst fifth of the runs make {100 * worst:.0f} % of it. Of all runs, "
        f"{int((status == gradient.AT_EDGE).sum())} ended at an edge of the square, and "
        f"{int((status == gradient.RUNNING).sum())} had not stopped after {steps:,} steps."
    )
