"""Axes, lines and markers in the product's one visual language.

Exports never read a meaning from a name or a look, so each part of a figure says what it is:

- a trace's ``meta`` may hold its ``role``, the ``scheme`` that its name names, a heatmap's ``result``,
  ``guide`` if it is not data, and ``movable`` for the marker that arrow keys move;
- an axis that plots a scheme's result has that ``result``;
- the layout's ``meta`` may hold a ``title``, the figure's ``scheme``, a ``hint``, and a short ``legend``
  with a ``title`` and ``keys``, to show in place of an entry for each curve.
"""

from typing import Any, Literal, NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.scenario.schemes import RULES
from noma_core.simulation.ergodic import ErgodicEstimate
from noma_core.simulation.estimates import Estimate
from noma_lab import words

Figure = dict[str, Any]
Trace = dict[str, Any]
Role = Literal["simulated", "bound", "now", "baseline"]
"""What a trace adds to its curve: simulated points, upper bounds, the current setting or a pinned one."""
INK, MUTED, SURFACE = "var(--ink)", "var(--muted)", "var(--surface)"
BOUND_SYMBOL = "triangle-down-open"
LOWEST_OUTAGE = words.PRECISION
"""The deepest that an outage axis goes. Anything lower is drawn there."""


class Look(NamedTuple):
    """Colour, with dash and marker as second cues."""

    name: str
    color: str
    dash: str = "solid"
    symbol: str = "circle"
    width: float = 2.2
    scheme: str | None = None
    """The scheme that ``name`` names, if any."""


SCHEME_LOOKS = {
    name: Look(rule.label, f"var(--{name})", rule.dash, rule.marker, 3.2 if name == "adm" else 2.0, name)
    for name, rule in RULES.items()
}
OUTAGE_LOOKS = {
    "op_edge": Look("Edge user", "var(--edge)"),
    "op_center1": Look("Centre, phase 1", "var(--center1)", "dash", "square"),
    "op_center2": Look("Centre, phase 2", "var(--center)", "dashdot", "diamond"),
}


def nth(look: Look, index: int, name: str, recolor: bool = False) -> Look:
    """A member of a family of curves, told apart by its dash, and by colour if the family stands alone."""
    color = f"var(--family{index})" if recolor else look.color
    borrowed = list(SCHEME_LOOKS.values())[index]
    return Look(name, color, borrowed.dash, borrowed.symbol, scheme=None if recolor else look.scheme)


def axis(title: str, **settings: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 6, "font": {"size": 12.5}},
        "gridcolor": "var(--grid)",
        "linecolor": "var(--line)",
        "zeroline": False,
        "automargin": True,
        "ticklabelstandoff": 3,
        "ticklabeloverflow": "allow",
        **settings,
    }


def log_ticks(foot: float, top: float) -> dict[str, Any]:
    """Whole decades, or plain numbers on an axis that is too short for those."""
    if top - foot >= 1.5 or (top - foot == 1 and top < -2):
        return {"dtick": 1 if top - foot < 9 else 2, "exponentformat": "power", "tickformat": "", "nticks": 0}
    return {"dtick": None, "tickformat": ".3~g", "nticks": 6}


def outage_axis(values: Any, title: str = "Outage probability", result: str = "outage") -> dict[str, Any]:
    """A logarithmic axis over the decades that ``values`` reach, and never so narrow that a tie shows."""
    foot, top = np.log10(np.clip([np.min(values), np.max(values)], LOWEST_OUTAGE, 1)).tolist()
    if top - foot > 1 or top < -3:
        foot, top = float(np.floor(foot)), float(max(np.ceil(top), np.floor(foot) + 1))
    else:
        room = max(0.15 - (top - foot), 0) / 2
        top = min(top + room, 0)
        foot = min(foot - room, top - 0.15)
    pad = 0.03 * (top - foot)
    ticks = log_ticks(foot, top)
    return axis(title, result=result, type="log", range=[foot - pad, top + pad], hoverformat=".3g", **ticks)


def least_range(name: str, values: Any) -> dict[str, Any]:
    """Settings that keep a linear axis from blowing a tie up into a difference."""
    low, high = float(np.min(values)), float(np.max(values))
    span = max(30 * float(words.margin(name, high)), 1e-6)
    if high - low >= span:
        return {}
    start = max((low + high - span) / 2, 0)
    start = start if words.is_rate(name) else min(start, 1 - span)
    return {"range": [start - span / 20, start + span * 1.05]}


def result_axis(name: str, values: Any) -> dict[str, Any]:
    """A rate is linear, and an outage logarithmic."""
    if words.is_rate(name):
        return axis(
            words.result_title(name),
            result=name,
            hoverformat=".4f",
            exponentformat="power",
            **least_range(name, values),
        )
    return outage_axis(values, words.result_title(name), name)


def drawable(name: str, values: Any) -> Any:
    """An outage too small to be told from zero lies on the foot of the axis, not off it."""
    return values if words.is_rate(name) else np.maximum(values, LOWEST_OUTAGE)


def titled(figure: Figure, title: str) -> Figure:
    """Say what is plotted, for exports, which leave the page and its controls behind."""
    figure["layout"]["meta"] = figure["layout"].get("meta", {}) | {"title": title}
    return figure


def hinted(figure: Figure, hint: str) -> Figure:
    """Say what a click on the chart does. The page adds it to the chart's sentence, and exports do not."""
    figure["layout"]["meta"] = figure["layout"].get("meta", {}) | {"hint": hint}
    return figure


def with_role(trace: Trace, role: Role, **more: Any) -> Trace:
    return trace | {"meta": trace.get("meta", {}) | {"role": role, **more}}


def figure(traces: list[Trace], x: dict[str, Any], y: dict[str, Any], **layout: Any) -> Figure:
    return {
        "data": traces,
        "layout": {
            "xaxis": x,
            "yaxis": y,
            "margin": {"l": 52, "r": 12, "t": 12, "b": 40},
            "font": {"color": INK, "size": 12, "family": "var(--font)"},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.01,
                "tracegroupgap": 0,
                "traceorder": "normal",
                "yanchor": "bottom",
            },
            "hoverlabel": {"bgcolor": SURFACE, "font": {"color": INK}, "namelength": -1},
            "hovermode": "closest",
            **layout,
        },
    }


def line(x: Any, y: Any, look: Look, **extra: Any) -> Trace:
    """Analysis is always a line."""
    style = {"color": look.color, "dash": look.dash, "width": look.width}
    return {
        "type": "scatter",
        "mode": "lines",
        "x": x,
        "y": y,
        "name": look.name,
        "line": style,
        "legendgroup": look.name,
        "meta": {"scheme": look.scheme},
        **extra,
    }


def baseline(x: Any, y: Any, look: Look, **extra: Any) -> Trace:
    """A pinned scenario's curve: a pale band under the live line."""
    pale = Look(f"{look.name} (baseline)", look.color, width=7)
    band = line(x, y, pale, opacity=0.25, legendgroup=look.name, showlegend=False) | extra
    return with_role(band, "baseline", scheme=look.scheme)


def guide(x: Any, y: Any, name: str) -> Trace:
    """A reference line that is not data."""
    return line(
        x, y, Look(name, MUTED, "dot", width=1.4), showlegend=False, hoverinfo="name", meta={"guide": True}
    )


def points(
    x: Any, y: Any, name: str, symbol: str, color: str, size: float, rim: str = "#111", **extra: Any
) -> Trace:
    marker = {"symbol": symbol, "color": color, "size": size, "line": {"color": rim, "width": 1.3}}
    return {"type": "scatter", "mode": "markers", "x": x, "y": y, "name": name, "marker": marker, **extra}


def simulated(
    x: Array, estimate: Estimate | ErgodicEstimate, name: str, look: Look, row: Any = ...
) -> list[Trace]:
    """Hollow markers with 95 % intervals. A point with no observed outage is drawn at its upper bound."""
    value = getattr(estimate, name)[row]
    low, high = (end[row] for end in estimate.interval(name))
    seen = (value > 0) | (words.is_rate(name))
    bars = {"array": (high - value)[seen], "arrayminus": (value - low)[seen], "thickness": 1.2, "width": 2}
    marks = points(
        x[seen], value[seen], f"{look.name} (simulated)", f"{look.symbol}-open", look.color, 7, look.color,
        showlegend=False, error_y={"type": "data", "symmetric": False, "color": look.color, **bars},
    )  # fmt: skip
    bounds = points(
        x[~seen], high[~seen], f"{look.name} (none seen: upper bound)", BOUND_SYMBOL, look.color, 8,
        look.color, showlegend=False,
    )  # fmt: skip
    traces = with_role(marks, "simulated"), with_role(bounds, "bound")
    return [trace | {"legendgroup": look.name} for trace in traces if len(trace["x"])]
