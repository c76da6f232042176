"""The power split: its map, its optimum and the trade-off between the users."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from noma_core.arrays import Array
from noma_core.exact.outage import evaluate
from noma_core.optimize.goal import STARVED, Goal
from noma_core.optimize.power import Optimum, optimize_power, trade_off
from noma_core.results import Performance
from noma_core.scenario import Scenario
from noma_lab import words
from noma_lab.charts import base, surfaces
from noma_lab.charts.base import Figure, Trace
from noma_lab.state.keys import SPLITS
from noma_lab.studies import overview


def goal_of(options: Mapping[str, Any]) -> Goal:
    chosen = options["optimize.goal"]
    return Goal("throughput", options["optimize.ceiling"]) if chosen == "capped" else Goal(chosen)


def split_map(scenario: Scenario, scheme: str, count: int) -> tuple[Array, Performance]:
    """The results on an even grid, with θ₂ along the rows and θ₁ along the columns."""
    theta = np.linspace(0, 1, count).round(6)
    return theta, evaluate(scenario, scheme, {"power.theta1": theta, "power.theta2": theta[:, None]})


def starvation(op_edge: float, subject: str = "It") -> str:
    """A sentence to append, or nothing if the edge user is not starved."""
    lost = f"{100 * op_edge:.0f} % of packets"
    return f" {subject} starves the edge user, who loses {lost}." if op_edge > STARVED else ""


def throughput_map(
    scenario: Scenario, scheme: str, quick: bool = False, sets: tuple[str, str] | None = SPLITS
) -> tuple[Figure, str]:
    """The θ map with the current and best splits. A ``quick`` one takes the best from its own grid."""
    theta, (now, _, grid) = overview.SPLIT_GRID, overview.curves(scenario, scheme)
    if quick:
        row, column = np.unravel_index(grid.throughput.argmax(), grid.throughput.shape)
        best = float(theta[column]), float(theta[row])
        peak, op_edge = grid.throughput[row, column], grid.op_edge[row, column]
    else:
        optimum = optimize_power(scenario, scheme)
        best = optimum.theta1, optimum.theta2
        peak, op_edge = optimum.performance.throughput, optimum.performance.op_edge
    traces = [
        surfaces.heatmap(theta, theta, grid.throughput, "throughput", hover=not quick),
        surfaces.mark_best(*best),
        surfaces.mark_current(scenario.power.theta1, scenario.power.theta2),
    ]
    if peak < 1e-9:
        sentence = "No split delivers anything here."
    else:
        lead = words.gain(max(peak, now.throughput), now.throughput)
        sentence = (
            f"★ Best: {words.result('throughput', peak)} at {words.split(*best)}, {lead} over the current ○."
        )
        sentence += starvation(op_edge)
    figure = surfaces.picture(traces, surfaces.THETA_TITLES, sets)
    figure["layout"]["showlegend"] = False  # the sentence names the markers
    return figure, sentence


def front_figure(scenario: Scenario, scheme: str) -> tuple[Figure, str]:
    front, now = trade_off(scenario, scheme), evaluate(scenario, scheme)
    curve: Trace = base.line(
        front.op_edge, front.throughput, base.SCHEME_LOOKS[scheme]._replace(name="Best trade-offs")
    )
    curve |= {
        "mode": "lines+markers",
        "marker": {"size": 6},
        "customdata": np.column_stack([front.theta1, front.theta2]),
        "hovertemplate": (
            "θ₁ = %{customdata[0]:.3g}, θ₂ = %{customdata[1]:.3g}<br>%{x:.3g}, %{y:.4g}<extra></extra>"
        ),
        "meta": {"applies": SPLITS},
    }
    x = base.axis(words.RESULT_LABELS["op_edge"], exponentformat="power")
    if np.ptp([*front.op_edge, now.op_edge]) < words.PRECISION:
        x["range"] = [-0.05, 1.05]
    traces = [curve, surfaces.mark_current(now.op_edge, now.throughput)]
    least, most = (words.result("op_edge", front.op_edge[end]) for end in (0, -1))
    sentence = (
        f"Cutting edge outage from {most} to {least} changes throughput by "
        f"{words.gain(front.throughput[0], front.throughput[-1])}. Click a point to apply it."
        if least != most
        else "One split is best for both: there is nothing to trade."
    )
    return base.figure(
        traces, x, base.result_axis("throughput", front.throughput) | {"rangemode": "nonnegative"}
    ), sentence


def result_map(
    scenario: Scenario, scheme: str, name: str, best: Optimum | None, in_3d: bool = False
) -> tuple[Figure, str]:
    """Any result over both splits, with contours or as a surface."""
    theta, grid = split_map(scenario, scheme, 51)
    values, now = getattr(grid, name), getattr(evaluate(scenario, scheme), name)
    marks = [(surfaces.mark_best(best.theta1, best.theta2), getattr(best.performance, name))] if best else []
    marks.append((surfaces.mark_current(scenario.power.theta1, scenario.power.theta2), now))
    marked = [height for _, height in marks]
    low, high = (words.result(name, end) for end in (min(values.min(), *marked), max(values.max(), *marked)))
    sentence = (
        f"{words.RESULT_LABELS[name]} runs from {low} to {high}; at the current split it is "
        f"{words.result(name, now)}."
    )
    if in_3d:
        return surfaces.surface(theta, values, name, marks), sentence
    traces = [surfaces.heatmap(theta, theta, values, name, contours=True), *(mark for mark, _ in marks)]
    return surfaces.picture(traces, surfaces.THETA_TITLES, SPLITS), sentence
