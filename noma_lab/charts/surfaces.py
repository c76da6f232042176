"""Heatmaps and 3-D surfaces that stay readable where a result is nearly flat."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from plotly.colors import sequential

from noma_core.arrays import Array
from noma_core.scenario import Scenario
from noma_core.scenario.sections import NODE_LABELS
from noma_lab import words
from noma_lab.charts.base import MUTED, Figure, Trace, axis, figure, least_range, points

_VIRIDIS = sequential.Viridis
_TICKS = np.linspace(0, 1, 5)
THETA_TITLES = ("θ₁, centre's share in phase 1", "θ₂, share in phase 2")


def _colors(
    name: str, values: Array, marked: Sequence[float] = (), as_percent: bool = False
) -> tuple[Array, dict[str, Any]]:
    """Each value's place on the colour bar, and the bar. Bright is always good.

    The place is mostly the value's rank, so a plateau gets as many colours as a cliff. The bar's labels
    are true values, and reach those that are ``marked`` beside the grid's. A tie gets one colour.
    """
    ranked = np.sort(values, axis=None)
    knots = ranked[np.arange(33) * (len(ranked) - 1) // 32]
    knots[0], knots[-1] = min([knots[0], *marked]), max([knots[-1], *marked])
    if words.tied(name, knots[0], knots[-1]):
        places, labels = np.full_like(values, 0.5), np.full(len(_TICKS), knots[0])
    else:
        ranks = np.append(0, np.cumsum(np.minimum(np.diff(knots) / words.margin(name, knots[1:]), 1)))
        shades = 0.75 * ranks / ranks[-1] + 0.25 * (knots - knots[0]) / (knots[-1] - knots[0])
        places, labels = np.interp(values, knots, shades), np.interp(_TICKS, shades, knots)
    # Each label is written once, at the end of the bar or else nearest its middle.
    texts = [words.result(name, label, as_percent) for label in labels]
    bottom, lower, middle, upper, top = range(len(_TICKS))
    preferred = [middle] if texts[bottom] == texts[top] else [bottom, top, middle, lower, upper]
    tick_of: dict[str, int] = {}
    for tick in preferred:
        tick_of.setdefault(texts[tick], tick)
    texts = [text if tick_of.get(text) == tick else "\u00a0" for tick, text in enumerate(texts)]
    scale = _VIRIDIS if words.is_rate(name) else _VIRIDIS[::-1]
    bar = {
        "tickvals": _TICKS,
        "ticktext": texts,
        "title": {
            "text": words.RATE_UNIT if words.is_rate(name) else words.RESULT_LABELS[name],
            "side": "right",
            "font": {"size": 12},
        },
        "thickness": 10,
        "outlinewidth": 0,
        "ypad": 0,
        "ticklabeloverflow": "allow",
    }
    stops = [[index / (len(scale) - 1), color] for index, color in enumerate(scale)]
    return places.round(3), {"colorscale": stops, "colorbar": bar}


def hovering(values: Array, as_percent: bool = False) -> Trace:
    """The true values of a heatmap, for the pointer and for exports."""
    value = "%{customdata:.2%}" if as_percent else "%{customdata:.4g}"
    return {"customdata": values, "hovertemplate": "%{x:.3g}, %{y:.3g}: <b>" + value + "</b><extra></extra>"}


def heatmap(
    x: Array,
    y: Array,
    values: Array,
    name: str,
    contours: bool = False,
    hover: bool = True,
    marked: Sequence[float] = (),
    as_percent: bool = False,
) -> Trace:
    """``values[row, column]`` lies at ``y[row]`` and ``x[column]``."""
    places, colors = _colors(name, values, marked, as_percent)
    trace = {"x": x, "y": y, "z": places, "zmin": 0, "zmax": 1, "name": words.result_title(name), **colors}
    trace["meta"] = {"result": name}
    if hover:
        trace |= hovering(values, as_percent)
    if contours:
        levels = {"coloring": "heatmap", "start": 0.125, "end": 0.9, "size": 0.125}
        rings = {"color": "rgba(255,255,255,.55)", "width": 0.8}
        return trace | {"type": "contour", "contours": levels, "line": rings}
    return trace | {"type": "heatmap", "zsmooth": "best"}


def picture(
    traces: list[Trace], titles: tuple[str, str], sets: tuple[str, str] | None, **y_axis: Any
) -> Figure:
    """A figure framed by its first trace. A click or drag on it sets the two keys in ``sets``."""
    x, y = (
        axis(
            title,
            range=[traces[0][name][0], traces[0][name][-1]],
            showgrid=False,
            fixedrange=True,
            constrain="domain",
        )
        for name, title in zip("xy", titles, strict=True)
    )
    return figure(traces, x, y | y_axis, dragmode=False, meta={"sets": sets})


def mark_current(x: float, y: float, name: str = "Current") -> Trace:
    return points([x], [y], name, "circle", "#fff", 11, cliponaxis=False, meta={"movable": True})


def mark_best(x: float, y: float, name: str = "Best") -> Trace:
    return points([x], [y], name, "star", "#e8453c", 16, "#fff", cliponaxis=False)


def labelled(texts: list[str], position: str = "bottom center") -> Trace:
    """Turns markers into labelled ones, legible on every colour of a map."""
    font = {"color": "#fff", "weight": 700, "shadow": "0 0 2px #000, 0 0 3px #000, 0 0 4px #000"}
    return {"mode": "markers+text", "text": texts, "textposition": position, "textfont": font}


def mark_nodes(
    scenario: Scenario,
    east: tuple[float, float],
    north: tuple[float, float],
    stars: Sequence[tuple[float, float]],
) -> list[Trace]:
    """The nodes on a map of these ranges. The legend names them, since labels would collide, and a marker
    grows around any nodes and ``stars`` that are drawn on top of it."""
    symbols = {"fc": "triangle-up", "edge": "square", "center": "circle", "uav": "x"}
    at = np.array([*(getattr(scenario.nodes, name)[:2] for name in symbols), *stars])
    near = np.linalg.norm(at[:, None] - at, axis=2) < max(np.ptp(east), np.ptp(north)) / 25
    covering = np.triu(near, 1).sum(axis=1)
    traces = []
    for (name, symbol), (x, y), count in zip(symbols.items(), at, covering, strict=False):
        on_map = east[0] <= x <= east[1] and north[0] <= y <= north[1]
        size = 13 + 11 * int(count)
        traces.append(
            points([x], [y], NODE_LABELS[name], symbol, f"var(--{name})", size, "#fff", cliponaxis=not on_map)
            | {"meta": {"movable": name == "uav"}}
        )
    return traces


def lifted(mark: Trace, heights: Any) -> Trace:
    """Markers of the flat map, for the 3-D scene."""
    symbol = mark["marker"]["symbol"].replace("star", "diamond")
    flat = {key: value for key, value in mark.items() if key != "cliponaxis"}
    return flat | {
        "type": "scatter3d",
        "z": heights,
        "marker": mark["marker"] | {"symbol": symbol, "size": 8},
    }


def surface(theta: Array, values: Array, name: str, marks: list[tuple[Trace, float]]) -> Figure:
    """The θ map in three dimensions, with each marker of the flat map at its height."""
    places, colors = _colors(name, values, [height for _, height in marks])
    trace = {
        "type": "surface",
        "x": theta,
        "y": theta,
        "z": values,
        "surfacecolor": places,
        "opacity": 0.85,
        "cmin": 0,
        "cmax": 1,
    }
    traces = [trace | colors | {"name": words.result_title(name), "meta": {"result": name}}]
    traces += [lifted(mark, [height]) for mark, height in marks]
    scene: dict[str, Any] = {
        f"{letter}axis": {"title": {"text": title}, "gridcolor": MUTED, "showbackground": False}
        for letter, title in zip("xyz", ("θ₁", "θ₂", words.RESULT_LABELS[name]), strict=True)
    }
    scene["zaxis"] |= least_range(name, values)
    scene |= {
        "camera": {"eye": {"x": -1.3, "y": -1.6, "z": 0.8}, "center": {"z": -0.15}},
        "aspectmode": "cube",
    }
    return figure(
        traces, {"visible": False}, {"visible": False}, scene=scene, margin={"l": 0, "r": 0, "t": 12, "b": 12}
    )
