"""A chart restyled for one column of a journal: fine lines, and nothing told apart by colour alone."""

import re
from collections import Counter
from copy import deepcopy
from itertools import cycle
from typing import Any

from noma_lab.charts.base import Figure, Trace
from noma_lab.exports import colors
from noma_lab.exports.legend import SURFACES, meta_of, role

WIDTH_IN, TYPE_PT = 3.5, 8
_FINER = 0.62
_PALEST_LINE = 0.52
_REGION_GREYS = (0.68, 0.97)
_NAMED_DASHES = {
    "dot": "2px,3px",
    "dash": "8px,4px",
    "longdash": "15px,4px",
    "dashdot": "9px,3px,2px,3px",
    "longdashdot": "15px,3px,2px,3px",
}
_SHAPES = ("circle", "square", "diamond", "triangle-up", "cross", "x", "pentagon", "hexagram")
_SPARE_DASHES = ("solid", "4px,2px", "7px,2px,1px,2px", "11px,2px")
_HATCHES = ("", "/", "x", ".")
_MARKS_ON_A_LINE = 7


def _finer(style: dict[str, Any]) -> None:
    """Scale a line, a marker or an error bar in place."""
    for name in ("width", "size", "thickness"):
        if isinstance(style.get(name), list):
            style[name] = [round(_FINER * size, 2) for size in style[name]]
        elif name in style:
            style[name] = round(_FINER * style[name], 2)
    if dash := style.get("dash"):
        pattern = _NAMED_DASHES.get(dash, dash)
        style["dash"] = re.sub(r"[\d.]+", lambda length: f"{_FINER * float(length[0]):.3g}", pattern)


def _darken(trace: Trace) -> None:
    marker = trace.get("marker", {})
    hollow = re.search("-(open|thin)$", str(marker.get("symbol")))
    for style in (trace.get("line", {}), trace.get("error_y", {}), marker if hollow else {}):
        if isinstance(style.get("color"), str):
            style["color"] = colors.no_paler_than(style["color"], _PALEST_LINE)


def _mark_lookalikes(curves: list[Trace]) -> None:
    """Where curves of different colours share a dash, give each colour a dash of its own.

    If dashes already tell a family of curves apart, each colour gets a few small solid markers instead.
    """
    looks = {(curve["line"].get("dash", "solid"), curve["line"]["color"]) for curve in curves}
    shared = {dash for dash, count in Counter(dash for dash, _ in looks).items() if count > 1}
    alike = [curve for curve in curves if curve["line"].get("dash", "solid") in shared]
    hues = list(dict.fromkeys(curve["line"]["color"] for curve in alike))
    spare = [dash for dash in _SPARE_DASHES if dash in shared or dash not in dict(looks)]
    if len(shared) == 1 and len(hues) <= len(spare):
        for curve in alike:
            curve["line"]["dash"] = spare[hues.index(curve["line"]["color"])]
        return
    shapes = dict(zip(hues, cycle(_SHAPES)))
    for curve in alike:
        color = curve["line"]["color"]
        marker = {"symbol": shapes[color], "color": color, "size": 4.5, "maxdisplayed": _MARKS_ON_A_LINE}
        curve |= {"mode": "lines+markers", "marker": marker | {"line": {"width": 0}}}


def _reshape_lookalikes(clouds: list[Trace]) -> None:
    """Give sets of points that share a shape, and would print in much the same grey, a shape each."""
    seen: list[tuple[str, str]] = []
    for marker in (cloud["marker"] for cloud in clouds):
        symbol, color = marker.get("symbol", "circle"), marker.get("color")
        if not (isinstance(symbol, str) and isinstance(color, str)):
            continue
        level = colors.grey_level(color)
        rivals = [other for shape, other in seen if shape == symbol and other != color]
        if any(abs(colors.grey_level(other) - level) < 0.35 for other in rivals):
            suffix = "-open" if symbol.endswith("-open") else ""
            taken = {shape for shape, _ in seen}
            marker["symbol"] = next(
                (shape + suffix for shape in _SHAPES if shape + suffix not in taken), symbol
            )
        seen.append((marker.get("symbol", symbol), color))


def _outline_over_heatmap(figure: Figure) -> None:
    """Every grey occurs on a heatmap, so hollow marks and lines over one become black with a white edge."""
    lifted = []
    for trace in figure["data"]:
        marker = trace.get("marker", {})
        if str(marker.get("symbol")).endswith("-open"):
            marker |= {
                "symbol": "square",
                "color": "#000",
                "size": 5,
                "line": {"color": "#fff", "width": 0.8},
            }
        elif trace.get("mode") == "lines":
            edge = {"color": "#fff", "width": trace["line"].get("width", 1) + 1.4}
            lifted.append(
                {"type": trace["type"], "mode": "lines", "x": trace["x"], "y": trace["y"], "line": edge}
            )
            trace["line"]["color"] = "#000"
        lifted.append(trace)
    figure["data"] = lifted


def _grey_regions(regions: Trace, swatches: list[Trace]) -> None:
    """A map with no colour bar shows a few pale regions: step them from mid grey to white."""
    tints = list(dict.fromkeys(color for _, color in regions["colorscale"]))
    low, high = _REGION_GREYS
    step = (high - low) / max(len(tints) - 1, 1)
    shades = {tint: colors.no_paler_than(tint, low + rank * step) for rank, tint in enumerate(tints)}
    regions["colorscale"] = [[place, shades[color]] for place, color in regions["colorscale"]]
    for marker in (swatch["marker"] for swatch in swatches):
        if isinstance(marker.get("color"), str) and marker["color"] in shades:
            marker |= {"color": shades[marker["color"]], "line": {"color": "#555", "width": 0.5}}


def for_column(figure: Figure) -> Figure:
    """A copy of ``figure``, whose colours are plain values, for a width of 3.5 in and a grey printer."""
    figure = deepcopy(figure)
    marks = [trace for trace in figure["data"] if trace["type"] not in SURFACES]
    for trace in marks:
        marker = trace.get("marker", {})
        for style in (trace.get("line", {}), marker, marker.get("line", {}), trace.get("error_y", {})):
            _finer(style)
        _darken(trace)
    plain = [trace for trace in marks if not role(trace) and not meta_of(trace).get("guide")]
    lines = [t for t in plain if t.get("mode") == "lines" and "color" in t.get("line", {})]
    _mark_lookalikes([line for line in lines if line["line"].get("width", 1) > 0])
    _reshape_lookalikes([trace for trace in plain if trace.get("mode") == "markers" and "marker" in trace])
    bars = [trace for trace in marks if trace["type"] == "bar"]
    for bar, hatch in zip(bars, cycle(_HATCHES)):
        if hatch:
            pattern = {"shape": hatch, "fillmode": "overlay", "fgcolor": "#fff", "fgopacity": 1, "size": 5}
            bar["marker"] = bar.get("marker", {}) | {"pattern": pattern}
    for trace in figure["data"]:
        if trace["type"] in SURFACES and trace.get("showscale") is False:
            _grey_regions(trace, [mark for mark in marks if "marker" in mark])
    if any(trace["type"] in ("heatmap", "contour") and "colorbar" in trace for trace in figure["data"]):
        _outline_over_heatmap(figure)
    return figure
