"""Axes, lines and markers in the product's one visual language."""

from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.scenario.schemes import RULES
from noma_core.simulation.estimates import Estimate
from noma_lab import words

Figure = dict[str, Any]
Trace = dict[str, Any]
INK, MUTED, SURFACE = "var(--ink)", "var(--muted)", "var(--surface)"
BOUND_SYMBOL = "triangle-down-open"
LOWEST_OUTAGE = 1e-9
"""The deepest that an outage axis goes."""


class Look(NamedTuple):
    """Colour, with dash and marker as second cues."""

    name: str
    color: str
    dash: str = "solid"
    symbol: str = "circle"
    width: float = 2.2


_DASHES = (
    "solid",
    "8px,4px",
    "9px,3px,2px,3px",
    "15px,3px",
    "3px,2px",
    "9px,2px,2px,2px,2px,2px",
    "5px,5px",
    "2px,5px",
)
_SYMBOLS = ("circle", "square", "diamond", "cross", "x", "pentagon", "hexagram", "triangle-up")
SCHEME_LOOKS = {
    name: Look(rule.label, f"var(--{name})", dash, symbol, 3.2 if name == "adm" else 2.0)
    for (name, rule), dash, symbol in zip(RULES.items(), _DASHES, _SYMBOLS, strict=True)
}
OUTAGE_LOOKS = {
    "op_edge": Look("Edge user", "var(--edge)"),
    "op_center1": Look("Centre, phase 1", "var(--center1)", "dash", "square"),
    "op_center2": Look("Centre, phase 2", "var(--center)", "dashdot", "diamond"),
}


def nth(look: Look, index: int, name: str, recolor: bool = False) -> Look:
    """A member of a family of curves, told apart by its dash, and by colour if the family stands alone."""
    color = f"var(--family{index})" if recolor else look.color
    return Look(name, color, _DASHES[index], _SYMBOLS[index], 2.2)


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


def outage_axis(title: str = "Outage probability", lowest: float = 1e-6) -> dict[str, Any]:
    foot = float(np.log10(min(max(lowest, LOWEST_OUTAGE), 0.95)))
    if foot < -1:
        foot, ticks = float(np.floor(foot)), {"dtick": 1, "exponentformat": "power"}
    else:
        foot, ticks = 1.1 * foot, {"tickformat": "~g"}
    return axis(title, type="log", range=[foot, -0.03 * foot], hoverformat=".3g", **ticks)


def result_axis(name: str, values: Any) -> dict[str, Any]:
    """Throughput is linear; outage is logarithmic down to the decade of its least value."""
    if words.is_rate(name):
        return axis(words.result_title(name), hoverformat=".4f")
    return outage_axis(words.result_title(name), float(np.min(values)))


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
        **extra,
    }


def baseline(x: Any, y: Any, look: Look, **extra: Any) -> Trace:
    """A pinned scenario's curve: a pale band under the live line."""
    pale = Look(f"{look.name} (baseline)", look.color, width=7)
    return line(x, y, pale, **{"opacity": 0.25, "legendgroup": look.name, "showlegend": False, **extra})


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


def simulated(x: Array, estimate: Estimate, name: str, look: Look, row: Any = ...) -> list[Trace]:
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
    return [trace | {"legendgroup": look.name} for trace in (marks, bounds) if len(trace["x"])]
