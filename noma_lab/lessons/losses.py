"""Packets lost against one setting: the phase 1 split, or the drone's height."""

import numpy as np

from noma_core.arrays import Array
from noma_core.channel.links import link_budget
from noma_core.exact.outage import evaluate
from noma_core.scenario import Scenario, flat
from noma_lab.charts import base
from noma_lab.charts.base import OUTAGE_LOOKS, Figure, Look
from noma_lab.lessons import units

SPLITS = np.linspace(0, 1, 101).round(2)
_TIE = 0.001
"""Losses closer than this, which the sentences' figures could not tell apart, are equal."""


def _curves(
    scenario: Scenario, key: str, values: Array, names: tuple[str, ...], title: str, place: str
) -> tuple[Figure, str]:
    """``place`` words a value of ``key``, in the manner of ``str.format``."""
    here = flat(scenario)[key]
    results = evaluate(scenario, "adm", {key: np.append(values, here)})
    traces = [base.line(values, 100 * getattr(results, name)[:-1], OUTAGE_LOOKS[name]) for name in names]
    edge, now = results.op_edge[:-1], results.op_edge[-1]
    traces.append(
        base.points(
            [here],
            [100 * now],
            "Edge user, now",
            "circle",
            "var(--edge)",
            11,
            base.SURFACE,
            cliponaxis=False,
            showlegend=False,
            meta={"role": "now"},
        )
    )
    best = edge.argmin()
    sentence = f"At the dot the edge user loses {units.percent(now)}"
    if np.ptp(results.op_edge) < _TIE:
        sentence += ", and the same all along this curve."
    elif now - edge[best] < _TIE or units.percent(now) == units.percent(edge[best]):
        sentence += ", as little as anywhere on this curve."
    else:
        sentence += (
            f". The least on this curve is {units.percent(edge[best])}, at {place.format(values[best])}."
        )
    x = base.axis(title, range=[values[0], values[-1]])
    y = base.axis("Packets lost (%)", result="outage", rangemode="tozero", hoverformat=".3g")
    return base.figure(traces, x, y, showlegend=True), sentence


def against_split(scenario: Scenario, both_users: bool = False) -> tuple[Figure, str]:
    names = ("op_edge", "op_center1") if both_users else ("op_edge",)
    title = "θ₁, centre's share of power"
    return _curves(scenario, "power.theta1", SPLITS, names, title, "θ₁\u00a0=\u00a0{:g}")


def against_height(scenario: Scenario, top: float, with_blockage: bool = False) -> tuple[Figure, str]:
    """Up to ``top`` metres, or to the drone if that is higher."""
    heights = np.linspace(0, max(top, scenario.nodes.uav.z), 81)
    figure, sentence = _curves(
        scenario, "nodes.uav.z", heights, ("op_edge",), "Drone height (m)", "{:.0f}\u00a0m"
    )
    if with_blockage:
        clear = link_budget(flat(scenario) | {"nodes.uav.z": heights}).edge_at_uav.link.p_los
        look = Look("Edge user's line of sight blocked", base.MUTED, "dash", width=1.6)
        figure["data"][0] |= {"name": "Edge packet lost"}
        figure["data"].insert(1, base.line(heights, 100 * (1 - clear), look))
        figure["layout"]["yaxis"] |= base.axis("Chance (%)", range=[0, 100])
    return figure, sentence
