"""The edge user's SINR at the drone during a fade, before and after the centre user is cancelled."""

from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, from_db, to_db
from noma_core.channel.links import link_budget
from noma_core.scenario import Scenario, flat
from noma_lab.charts import base
from noma_lab.charts.base import Figure, Look, Trace
from noma_lab.lessons import units

FADE_DB = 10
"""The picture shows the edge user this far below its mean power. At the mean it would need no cancelling."""
_STAGES = ("Before cancelling", "After cancelling")
_WIDTH = 0.26


class Levels(NamedTuple):
    """Powers over the noise, in dB."""

    wanted: float
    in_the_way: Array
    """Interference and noise together, before and after."""
    threshold: float
    center_decodes: bool
    """If not, nothing can be subtracted, and as much is in the way after as before."""

    @property
    def sinr(self) -> Array:
        return self.wanted - self.in_the_way


def levels(scenario: Scenario) -> Levels:
    budget = link_budget(flat(scenario))
    edge, center = budget.edge_at_uav, budget.center_at_uav
    faded = edge.mean_snr / from_db(FADE_DB)
    decodes = bool(center.mean_snr / (faded + 1) > center.threshold)
    left = center.residual_mean if decodes else center.mean_snr
    others = to_db(1 + np.array([center.mean_snr, left]))
    return Levels(float(to_db(faded)), others, float(to_db(edge.threshold)), decodes)


def _verdict(margin_db: float) -> str:
    if abs(margin_db) < 0.05:
        return "borderline"
    return "enough" if margin_db > 0 else "too low"


def _sentence(found: Levels) -> str:
    if found.threshold < units.SILENT_DB:
        return "At this rate the edge user needs no SINR at all."
    if found.wanted < units.SILENT_DB:
        return "The edge user has been given no power, so cancelling cannot help."
    margins = found.sinr.round(1) - round(found.threshold, 1)
    before, after = (
        f"{units.level(sinr)} ({_verdict(margin)})" for sinr, margin in zip(found.sinr, margins, strict=True)
    )
    sentence = f"The edge user needs an SINR of {units.level(found.threshold)}, and has {before}"
    if not found.center_decodes:
        return (
            f"{sentence}. The centre user is too weak to decode, so a drone that starts with them is stuck."
        )
    return f"{sentence} before cancelling and {after} after."


def power_figure(scenario: Scenario) -> tuple[Figure, str]:
    """The SINR is the step between two bars, and the threshold the height that the edge user's must reach."""
    found, stages = levels(scenario), np.arange(2)
    wanted, needed = max(found.wanted, -20.0), np.maximum(found.in_the_way + found.threshold, -20.0)

    def bars(name: str, side: float, heights: Array, color: str) -> Trace:
        marker = {"color": f"var(--{color})"}
        return {
            "type": "bar",
            "name": name,
            "x": stages + side,
            "y": heights,
            "width": _WIDTH,
            "marker": marker,
        }

    traces = [
        bars("Centre + noise", -0.18, found.in_the_way, "center"),
        bars("Edge user", 0.18, np.full(2, wanted), "edge"),
    ]
    for stage, other, sinr in zip(stages, found.in_the_way, found.sinr, strict=True):
        reach, step = stage + np.array([0.03, 0.4]), stage + np.array([-0.05, 0, 0, 0.05])
        label = f"SINR {units.level(sinr)}" if sinr > units.SILENT_DB else "No signal"
        traces += [
            base.line(
                reach, [needed[stage]] * 2, Look("Threshold", base.INK, "4px,3px"), showlegend=not stage
            ),
            base.line(
                step, [other, other, wanted, wanted], Look(label, base.INK, width=1.6), showlegend=False
            ),
            base.points([stage], [max(other, wanted, needed[stage], 0) + 1], label, "circle", base.INK, 1)
            | {"mode": "text", "text": [label], "textposition": "top center", "textfont": {"weight": 700}}
            | {"showlegend": False, "hoverinfo": "skip", "meta": {"guide": True}},
        ]
    span = [min(0, wanted - 2, needed.min() - 2), max(38, *(np.r_[wanted, needed, found.in_the_way] + 6))]
    x = base.axis("At the drone", tickvals=stages, ticktext=_STAGES, range=[-0.5, 1.5], showgrid=False)
    y = base.axis("Power over the noise (dB)", range=span)
    return base.figure(traces, x, y, barmode="overlay"), _sentence(found)
