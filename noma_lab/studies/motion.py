"""Moving nodes: results over time, the distance laws and the three means."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from noma_core.arrays import Array, evenly
from noma_core.mobility.distances import DISTANCE_ENDS, distance_laws, distance_pdf, distances_along
from noma_core.mobility.means import running_mean, stationary_samples, summarize, time_weights
from noma_core.mobility.walks import MOVERS, Trajectories, values_along
from noma_core.results import Performance
from noma_core.scenario import Scenario
from noma_core.scenario.schemes import RULES
from noma_core.scenario.sections import NODE_LABELS
from noma_lab import words
from noma_lab.charts import base
from noma_lab.charts.base import SCHEME_LOOKS, Figure, Look
from noma_lab.studies import overview

SAMPLES = 20_000
_DRAWN_POINTS = 2500
_WIDE_DRIFT = 0.2
"""Past this share of the users' radius, leaving out the drone's drift shows in the UF and CU laws."""


def drawn(count: int) -> Array:
    """The steps that a chart draws of a longer series."""
    return evenly(count, _DRAWN_POINTS)


def series_figure(time: Array, name: str, series: Mapping[str, Array], legend: bool = True) -> Figure:
    steps = drawn(len(time))
    traces = [
        base.line(time[steps], base.drawable(name, values[steps]), SCHEME_LOOKS[scheme])
        for scheme, values in series.items()
    ]
    x = base.axis("Time (s)", range=[0, max(time[-1], 1e-3)])
    figure = base.figure(traces, x, base.result_axis(name, list(series.values())), showlegend=legend)
    return base.titled(figure, f"{words.RESULT_LABELS[name]} along the path")


def series_sentence(time: Array, name: str, series: Mapping[str, Array]) -> str:
    """Which of these schemes does best over the path, and which swings most."""
    measure, series = words.fair(name, series)
    weights = time_weights(time)
    stats = {scheme: summarize(values, weights) for scheme, values in series.items()}
    best = words.leaders(measure, {scheme: found.mean for scheme, found in stats.items()})
    mean = words.result(measure, stats[best[0]].mean)
    what = "mean" if measure == name else "mean goodput"
    if len(stats) == 1:
        sentence = f"The mean on this path is {mean}"
    elif len(best) == len(stats):
        sentence = f"The schemes shown tie, with a {what} of about {mean}"
    elif len(best) == 1:
        sentence = f"Of the schemes shown, {words.quoted(best)} has the best {what}, {mean}"
    else:
        sentence = f"Of the schemes shown, {words.quoted(best)} tie for the best {what}, about {mean}"
    if measure != name:
        sentence = f"In goodput, not the throughput drawn here: {words.mid_sentence(sentence)}"
    wildest = max(stats, key=lambda scheme: stats[scheme].p95 - stats[scheme].p5)
    ends = stats[wildest].p5, stats[wildest].p95
    if words.tied(measure, *ends):
        return f"{sentence}, and little changes along the path.{words.share_note(series)}"
    low, high = (words.result(measure, end) for end in ends)
    swings = "it swings" if len(stats) == 1 else f"{words.quoted([wildest])} swings most,"
    return f"{sentence}; {swings} from {low} to {high} (5th to 95th percentile).{words.share_note(series)}"


def edge_sentence(time: Array, results: Mapping[str, Performance]) -> str:
    """The edge user's mean outage, which the rate hardly shows, since that is mostly the centre user's."""
    lost = {scheme: float(result.op_edge @ time_weights(time)) for scheme, result in results.items()}
    best = words.leaders("op_edge", lost)
    mean, note = words.result("op_edge", lost[best[0]]), words.share_note(results)
    if len(best) == len(lost):
        under = words.quoted(best) if len(best) == 1 else "each ticked scheme"
        return f"With {under}, the edge user's mean outage on this path is about {mean}.{note}"
    return (
        f"Of the ticked schemes, the edge user's mean outage on this path is lowest with "
        f"{words.quoted(best)}: {mean}.{note}"
    )


def playback(scenario: Scenario, path: Trajectories, modelled: bool) -> dict[str, Any]:
    """All that the browser needs to play the path by itself."""
    signals = overview.link_signals(values_along(scenario, path.center, path.edge, path.uav), "adm")
    return {
        "quality": {name: overview.link_quality(signal).round(2) for name, signal in signals.items()},
        "time": np.ascontiguousarray(path.time),
        "nodes": {name: np.ascontiguousarray(getattr(path, name).round(3)) for name in MOVERS},
        "waypoints": {
            name: rows[: np.searchsorted(rows[:, 0], path.time[-1]) + 1].round(3)
            for name, rows in path._waypoints.items()
        },
        "tracked": path._tracked,
        "home": getattr(path, path._tracked)[0, :2] if path._tracked else scenario.nodes.edge[:2],
        "modelled": modelled,
    }


def distance_figures(scenario: Scenario) -> dict[str, tuple[Figure, str]]:
    """For each distance, stationary samples against the paper's density and the exact one."""
    samples = distances_along(scenario, stationary_samples(scenario, SAMPLES, scenario.simulation.seed))
    paper, exact = distance_laws(scenario), distance_laws(scenario, exact=True)
    figures = {}
    for name in DISTANCE_ENDS:
        law = exact[name]
        axes = base.axis("Distance (m)", nticks=5), base.axis("Density (1/m)", rangemode="tozero")
        if law.fixed:
            traces = [base.line([law.low, law.low], [0, 1], Look(f"Always {law.low:.4g} m", base.INK))]
            figures[name] = (
                base.figure(traces, axes[0], base.axis("Probability")),
                "This distance does not change.",
            )
            continue
        heights, edges = np.histogram(samples[name], 30, (law.low, law.high))
        x = np.linspace(law.low, law.high, 161)
        bars = {"type": "bar", "name": "Samples", "marker": {"color": "var(--line)"}}
        traces = [bars | {"x": (edges[1:] + edges[:-1]) / 2, "y": heights / SAMPLES / np.diff(edges)}]
        traces.append(base.line(x, distance_pdf(scenario, name, x), Look("Exact", "var(--family0)", width=3)))
        if not paper[name].fixed:
            traces.append(
                base.line(
                    x, distance_pdf(scenario, name, x, "paper"), Look("Paper", "var(--family1)", "dash")
                )
            )
        sentence = f"Mean {samples[name].mean():,.2f} m, between {law.low:,.2f} and {law.high:,.2f} m."
        figures[name] = base.figure(traces, *axes, bargap=0.08, showlegend=False), sentence
    return figures


def distance_sentence(scenario: Scenario) -> str:
    mobility, nodes = scenario.mobility, scenario.nodes
    sentence = (
        f"Bars: {SAMPLES:,} independent snapshots of the walks. Solid line: the exact density. Dashed: the "
        "paper's."
    )
    if mobility.uav_radius_m > _WIDE_DRIFT * mobility.radius_m:
        sentence += (
            " The drone's drift is not small beside the users' radius, and the paper's laws for drone to "
            "mast and centre user to drone leave it out; the exact ones include it."
        )
    if max(nodes.center.z, nodes.edge.z, nodes.fc.z) > 0:
        sentence += " The paper has every user on the ground; both lines allow for the heights set here."
    return sentence


def convergence_figure(time: Array, throughput: Array, scheme: str, joint: float, chebyshev: float) -> Figure:
    steps, ends = drawn(len(time)), [1, max(len(time), 2)]
    running = running_mean(throughput, time_weights(time))
    traces = [
        base.line(
            steps + 1,
            running[steps],
            SCHEME_LOOKS[scheme]._replace(name="Time average", scheme=None, dash="solid"),
        ),
        base.line(ends, [joint, joint], Look("True mean", base.INK, width=1.5)),
        base.line(ends, [chebyshev, chebyshev], Look("Paper's formula", "var(--family1)", "dash")),
    ]
    x = base.axis("Positions averaged", type="log", dtick=1)
    span = base.least_range("throughput", [*running, joint, chebyshev]) if np.ptp(running) < 1e-5 else {}
    figure = base.figure(
        traces,
        x,
        base.axis(f"Mean throughput ({words.RATE_UNIT})", result="throughput", hoverformat=".5f", **span),
    )
    return base.titled(figure, f"Mean throughput, three ways: {RULES[scheme].label}")


def positions_figure(scenario: Scenario, path: Trajectories) -> tuple[Figure, str]:
    at = {name: getattr(path, name) for name in MOVERS} | {"fc": np.array([scenario.nodes.fc])}
    symbols = {"center": "circle", "edge": "square", "uav": "x", "fc": "triangle-up"}
    traces = []
    for name, xyz in at.items():
        east, north, _ = xyz.T.copy()
        color, size = f"var(--{name})", 14 if name == "fc" else 6
        traces.append(base.points(east, north, NODE_LABELS[name], symbols[name], color, size, base.SURFACE))
    drift = np.ceil(100 * np.linalg.norm((path.uav - path.edge)[:, :2], axis=1).max()) / 100
    sentence = f"The drone stays within {drift:.2f} m of the point above the edge user."
    return base.figure(traces, base.axis("East (m)"), base.axis("North (m)", scaleanchor="x")), sentence
