"""The power split: its map, its optimum and the trade-off between the users."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from noma_core.arrays import Array
from noma_core.exact.outage import evaluate
from noma_core.optimize.goal import STARVED, Goal
from noma_core.optimize.power import Front, Optimum, trade_off, zoom_split
from noma_core.results import Performance
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import RULES
from noma_lab import words
from noma_lab.charts import base, surfaces
from noma_lab.charts.base import Figure, Trace
from noma_lab.state.keys import SPLITS
from noma_lab.studies import overview


def goal_of(options: Mapping[str, Any]) -> Goal:
    chosen = options["optimize.goal"]
    return Goal("throughput", options["optimize.ceiling"]) if chosen == "capped" else Goal(chosen)


def rate_of(options: Mapping[str, Any]) -> str:
    """The rate that Optimize plots beside its maps: goodput if they show that, or else the paper's."""
    return "goodput" if options["optimize.result"] == "goodput" else "throughput"


def split_map(scenario: Scenario, scheme: str, count: int = 51) -> tuple[Array, Performance]:
    """The results on an even grid, with θ₂ along the rows and θ₁ along the columns."""
    theta = np.linspace(0, 1, count).round(6)
    return theta, evaluate(scenario, scheme, {"power.theta1": theta, "power.theta2": theta[:, None]})


def starvation(op_edge: float, where: str = "There") -> str:
    """A sentence to append if the edge user loses nearly everything. That may be so at every split."""
    if op_edge <= STARVED:
        return ""
    return f" {where} the edge user starves, losing {words.percent(op_edge)} of packets."


def throughput_map(
    scenario: Scenario,
    scheme: str,
    quick: bool = False,
    sets: tuple[str, str] | None = SPLITS,
    hover: bool = True,
    name: str = "throughput",
) -> tuple[Figure, str]:
    """The θ map with the current and best splits. A ``quick`` one takes the best from its own grid.

    ``name`` may also be "goodput", which peaks at the same split.
    """
    theta, found = overview.SPLIT_GRID, overview.curves(scenario, scheme, "map" if quick else "optimum")
    now, grid, drawn = found.now, found.by_split, np.searchsorted(found.splits, theta - 1e-9)
    if quick:
        row, column = np.unravel_index(grid.throughput.argmax(), grid.throughput.shape)
        there = grid._map(lambda result: float(result[column] if result.ndim == 1 else result[row, column]))
        best = Optimum(float(theta[column]), float(theta[row]), there)
    else:
        best = zoom_split(flat(scenario), scheme, Goal(), found.splits, grid)
    if now.throughput > best.performance.throughput:
        best = Optimum(scenario.power.theta1, scenario.power.theta2, now)
    peak, values = getattr(best.performance, name), getattr(grid, name)[np.ix_(drawn, drawn)]
    # Single precision is plenty for the hover text, and halves what is sent.
    traces = [
        surfaces.heatmap(theta, theta, values, name, hover=False, marked=[peak])
        | (surfaces.hovering(values.astype(np.float32)) if hover else {}),
        surfaces.mark_best(best.theta1, best.theta2),
        surfaces.mark_current(scenario.power.theta1, scenario.power.theta2),
    ]
    if peak < 1e-9:
        sentence = "No split delivers anything here."
    else:
        lead = words.gain(peak, getattr(now, name))
        lead = "a tie with" if lead == "tie" else f"{lead} over"
        where = f"{words.result(name, peak)} at {words.split(best.theta1, best.theta2)}"
        about = "about " if quick else ""
        sentence = f"★ Best: {about}{where}, {lead} the current ○."
        sentence += starvation(best.performance.op_edge)
    figure = surfaces.picture(traces, surfaces.THETA_TITLES, sets)
    figure["layout"]["showlegend"] = False  # the sentence names the markers
    return base.titled(figure, f"{words.RESULT_LABELS[name]} by power split: {RULES[scheme].label}"), sentence


def front_figure(scenario: Scenario, scheme: str, rate: str = "throughput") -> tuple[Figure, str]:
    front, now = trade_off(scenario, scheme), evaluate(scenario, scheme)
    if nothing_to_trade := words.tied("op_edge", front.op_edge[0], front.op_edge[-1]):
        front = Front(*(column[-1:] for column in front))
    slots = RULES[scheme].slots if rate == "goodput" else 1
    best_rates, rate_now = slots * front.throughput, getattr(now, rate)
    curve: Trace = base.line(
        front.op_edge, best_rates, base.SCHEME_LOOKS[scheme]._replace(name="Best trade-offs", scheme=None)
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
    outages, rates = [*front.op_edge, now.op_edge], [*best_rates, rate_now]
    x = base.axis(
        words.RESULT_LABELS["op_edge"], exponentformat="power", **base.least_range("op_edge", outages)
    )
    traces = [curve, surfaces.mark_current(now.op_edge, rate_now)]
    least, most = (words.result("op_edge", front.op_edge[end]) for end in (0, -1))
    if nothing_to_trade:
        sentence = f"There is nothing to trade: no split cuts edge outage noticeably below {most}."
    else:
        change = words.gain(best_rates[0], best_rates[-1])
        cost = f"costs next to no {rate}" if change == "tie" else f"changes {rate} by {change}"
        sentence = f"Cutting edge outage from {most} to {least} {cost}."
    figure = base.figure(traces, x, base.result_axis(rate, rates) | {"rangemode": "nonnegative"})
    base.hinted(figure, "" if nothing_to_trade else "Click a point to apply it.")
    return base.titled(
        figure, f"{words.RESULT_LABELS[rate]} against edge outage: {RULES[scheme].label}"
    ), sentence


def result_map(
    scenario: Scenario,
    scheme: str,
    name: str,
    best: Optimum | None,
    in_3d: bool = False,
    mapped: tuple[Array, Performance] | None = None,
    present: Performance | None = None,
    hover: bool = True,
) -> tuple[Figure, str]:
    """Any result over both splits, with contours or as a surface."""
    theta, grid = mapped or split_map(scenario, scheme)
    values, now = getattr(grid, name), getattr(present or evaluate(scenario, scheme), name)
    marks = [(surfaces.mark_best(best.theta1, best.theta2), getattr(best.performance, name))] if best else []
    marks.append((surfaces.mark_current(scenario.power.theta1, scenario.power.theta2), now))
    marked = [height for _, height in marks]
    ends = min(values.min(), *marked), max(values.max(), *marked)
    label, (low, high, current) = words.RESULT_LABELS[name], (words.result(name, x) for x in (*ends, now))
    sentence = f"On this map {label.lower()} runs from {low} to {high}; at the current split it is {current}."
    sentence += "" if in_3d else " The colour scale is uneven, so that a plateau shows."
    if words.tied(name, *ends):
        sentence = f"{label} is about {current} at every split on this map."
    if in_3d:
        figure = surfaces.surface(theta, values, name, marks)
    else:
        sheet = surfaces.heatmap(theta, theta, values, name, contours=True, hover=hover, marked=marked)
        figure = surfaces.picture([sheet, *(mark for mark, _ in marks)], surfaces.THETA_TITLES, SPLITS)
    return base.titled(figure, f"{label} by power split: {RULES[scheme].label}"), sentence
