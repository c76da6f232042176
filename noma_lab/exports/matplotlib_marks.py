"""Plotly traces as the Matplotlib calls that draw them."""

import math
import re
import textwrap
from itertools import pairwise
from typing import Any

from noma_core.errors import InputError, shown
from noma_lab.charts.base import Trace
from noma_lab.exports import colors

PT = 0.75
"""Points in a CSS pixel."""
_MARKERS = {
    "circle": "o",
    "square": "s",
    "diamond": "D",
    "cross": "P",
    "x": "X",
    "x-thin": "x",
    "cross-thin": "+",
    "pentagon": "p",
    "hexagon": "h",
    "hexagram": (6, 1, 0),
    "star": "*",
    "triangle-up": "^",
    "triangle-down": "v",
    "triangle-left": "<",
    "triangle-right": ">",
    "line-ns": "|",
    "line-ew": "_",
}
_NAMED_DASHES = {"solid": "-", "dot": ":", "dash": "--", "longdash": "--"}
_HATCHES = {"/": "/////", "x": "xxxx", ".": "...."}
_SIDES = {"right": (5, "left"), "left": (-5, "right")}
_LEVELS = {"top": (5, "bottom"), "bottom": (-5, "top")}
"""For each word of Plotly's text position: the offset in points, and Matplotlib's alignment."""
_STEPS = {"hv": "steps-post", "vh": "steps-pre", "hvh": "steps-mid"}


class Code(str):
    """An expression. Every other string is written as a literal, so no text can become code."""


def literal(value: Any) -> str:
    if isinstance(value, Code):
        return value
    if isinstance(value, list | tuple):
        items = ", ".join(map(literal, value))
        if isinstance(value, list):
            return f"[{items}]"
        return f"({items},)" if len(value) == 1 else f"({items})"
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return "nan"
    return repr(value)


def call(function: str, *arguments: Any, **named: Any) -> Code:
    """A call, broken between its arguments if it is long. Named arguments that are None are left out."""
    parts = [*map(literal, arguments), *(f"{k}={literal(v)}" for k, v in named.items() if v is not None)]
    lines = [f"{function}("]
    for index, part in enumerate(parts):
        if index and len(lines[-1]) + len(part) > 100:
            lines[-1] += ","
            lines.append(f"    {part}")
        else:
            lines[-1] += f", {part}" if index else part
    return Code("\n".join(lines) + ")")


def words(text: Any, width: int = 0) -> str:
    """Plotly's text as Matplotlib's, in which a dollar sign would start a formula."""
    lines = (re.sub(r"</?(b|i|sub|sup)>", "", line) for line in str(text).split("<br>"))
    return "\n".join(textwrap.fill(line, width) if width else line for line in lines).replace("$", r"\$")


def paint(color: Any, otherwise: str | None = None) -> Any:
    if isinstance(color, list):
        return [paint(one) for one in color]
    return colors.hexadecimal(colors.channels(color)) if color else otherwise


def line_style(line: dict[str, Any]) -> dict[str, Any]:
    width, dash = PT * line.get("width", 1.2), line.get("dash", "solid")
    lengths = tuple(round(PT * float(n) / (width or 1), 2) for n in re.findall(r"[\d.]+", dash))
    style = (0, lengths) if lengths else _NAMED_DASHES.get(dash, "-.")
    return {
        "color": paint(line.get("color"), "black"),
        "lw": round(width, 2),
        "ls": style if width else "none",
    }


def _marker_style(marker: dict[str, Any], ink: str | None) -> dict[str, Any]:
    symbol, rim = marker.get("symbol", "circle"), marker.get("line", {})
    color, hollow = paint(marker.get("color"), ink or "black"), symbol.endswith("-open")
    shape = _MARKERS.get(symbol.removesuffix("-open"), "o")
    return {
        "marker": shape,
        "ms": round(PT * marker.get("size", 4) * (1.4 if shape == "*" else 1), 2),
        "mfc": "none" if hollow else color,
        "mec": color if hollow else paint(rim.get("color"), color),
        "mew": round(PT * rim.get("width", 0.8 if hollow else 0), 2),
    }


def scatter_style(trace: Trace) -> dict[str, Any]:
    """The arguments of ``plot`` for a trace whose points all look alike."""
    mode, line, marker = trace.get("mode", "lines"), trace.get("line", {}), trace.get("marker", {})
    style = line_style(line) if "lines" in mode else {"ls": "none"}
    if "markers" in mode:
        style |= _marker_style(marker, paint(line.get("color")))
    return style | {"alpha": trace.get("opacity", marker.get("opacity"))}


def bar_style(trace: Trace) -> dict[str, Any]:
    marker = trace.get("marker", {})
    hatch = _HATCHES.get(marker.get("pattern", {}).get("shape"))
    face = paint(marker.get("color"), "grey")
    return {"facecolor": face, "hatch": hatch, "edgecolor": "white", "lw": 0, "alpha": trace.get("opacity")}


def fill_style(trace: Trace) -> dict[str, Any]:
    face = paint(trace.get("fillcolor") or trace.get("line", {}).get("color"), "grey")
    opacity = trace.get("opacity", 1) * (
        colors.channels(trace["fillcolor"])[3] if "fillcolor" in trace else 0.5
    )
    return {"facecolor": face, "alpha": round(opacity, 2), "lw": 0}


def error_style(bars: dict[str, Any]) -> dict[str, Any]:
    width = round(PT * bars.get("thickness", 1), 2)
    return {"ecolor": paint(bars.get("color")), "elinewidth": width, "capsize": 1.2, "capthick": width}


def _labels(ax: str, trace: Trace) -> list[str]:
    place, font = trace.get("textposition", "middle center"), trace.get("textfont", {})
    place = place[0] if isinstance(place, list) else place
    dx, ha = next((side for name, side in _SIDES.items() if name in place), (0, "center"))
    dy, va = next((level for name, level in _LEVELS.items() if name in place), (0, "center"))
    texts = trace["text"] if isinstance(trace["text"], list) else [trace["text"]] * len(trace["x"])
    style = {
        "xytext": (dx, dy),
        "textcoords": "offset points",
        "ha": ha,
        "va": va,
        "color": paint(font.get("color")),
        "path_effects": [Code("withStroke(linewidth=1.5, foreground='black')")] if "shadow" in font else None,
    }
    points = zip(texts, trace["x"], trace["y"], strict=False)
    return [call(f"{ax}.annotate", words(text), (x, y), **style) for text, x, y in points if text]


def _scatter(ax: str, trace: Trace, data: dict[str, Code]) -> list[str]:
    at, calls = [data[letter] for letter in "xyz" if letter in data], []
    if trace.get("mode") == "text":
        return _labels(ax, trace)
    marker, fill = trace.get("marker", {}), trace.get("fill", "none")
    if fill in ("tozeroy", "tonexty"):
        calls.append(call(f"{ax}.fill_between", *at, data.get("under", 0), **fill_style(trace)))
    elif fill == "tozerox":
        calls.append(call(f"{ax}.fill_betweenx", data["y"], data["x"], **fill_style(trace)))
    elif fill != "none":
        calls.append(call(f"{ax}.fill", *at, **fill_style(trace)))
    if "minus" in data:
        spread = [data["minus"], data["plus"]]
        calls.append(call(f"{ax}.errorbar", *at, yerr=spread, fmt="none", **error_style(trace["error_y"])))
    varied = [name for name, value in marker.items() if isinstance(value, list)]
    if varied:
        for index, point in enumerate(zip(trace["x"], trace["y"], strict=True)):
            own = marker | {name: marker[name][index] for name in varied}
            calls.append(call(f"{ax}.plot", *point, **scatter_style(trace | {"marker": own})))
    else:
        every = math.ceil(len(trace["x"]) / marker["maxdisplayed"]) if "maxdisplayed" in marker else None
        extra = {"markevery": every, "drawstyle": _STEPS.get(trace.get("line", {}).get("shape"))}
        extra |= {"clip_on": False} if trace.get("cliponaxis") is False else {}
        extra |= {"zorder": 10} if "z" in data else {}
        calls.append(call(f"{ax}.plot", *at, **scatter_style(trace), **extra))
    return calls + (_labels(ax, trace) if "text" in trace.get("mode", "") and "z" not in data else [])


def _surface(ax: str, trace: Trace, data: dict[str, Code]) -> list[str]:
    stops = [(place, paint(color)) for place, color in trace["colorscale"]]
    low, high = (trace.get(f"z{end}", trace.get(f"c{end}")) for end in ("min", "max"))
    calls = [
        "colors = " + call("LinearSegmentedColormap.from_list", "colors", stops),
        "scale = " + call("Normalize", vmin=low, vmax=high),
    ]
    if trace["type"] == "surface":
        grid = Code(f"*np.meshgrid({data['x']}, {data['y']})")
        faces = Code(f"colors(scale({data.get('shade', data['z'])}))")
        seamless = {"lw": 0, "antialiased": False, "rasterized": True}
        heights = Code(f"np.array({data['z']})")
        calls.append(call(f"{ax}.plot_surface", grid, heights, facecolors=faces, shade=False, **seamless))
    else:
        shading = "gouraud" if trace.get("zsmooth") or trace["type"] == "contour" else "nearest"
        at = data["x"], data["y"], data.get("shade", data["z"])
        style = {"cmap": Code("colors"), "norm": Code("scale"), "shading": shading, "rasterized": True}
        calls.append(call(f"{ax}.pcolormesh", *at, **style, alpha=trace.get("opacity"), zorder=0))
        if "size" in (rings := trace.get("contours", {})):
            levels = call("np.arange", rings["start"], rings["end"], rings["size"])
            calls.append(call(f"{ax}.contour", *at, levels, colors="white", linewidths=0.4, alpha=0.6))
    if trace.get("showscale", True):
        bar, is_3d = trace.get("colorbar", {}), trace["type"] == "surface"
        room = {"pad": 0.04 if is_3d else 0.01, "shrink": 0.7 if is_3d else 1, "aspect": 25}
        label = words(trace.get("name", ""), 32)
        calls.append(
            "bar = " + call("fig.colorbar", Code("ScalarMappable(scale, colors)"), ax=Code(ax), **room)
        )
        calls.append(call("bar.set_label", label))
        if "ticktext" in bar:
            calls.append(call("bar.set_ticks", bar["tickvals"], labels=list(map(words, bar["ticktext"]))))
    return calls


def _bars(ax: str, trace: Trace, data: dict[str, Code], place: tuple[int, int]) -> list[str]:
    """``place`` is this trace's rank among the bars that stand side by side, and their number."""
    horizontal = trace.get("orientation") == "h"
    along, height = ("y", "x") if horizontal else ("x", "y")
    spots, (rank, count) = trace[along], place
    named = any(isinstance(spot, str) for spot in spots)
    step = 1.0 if named or len(spots) < 2 else min(abs(b - a) for a, b in pairwise(spots))
    width = trace.get("width") or (0.8 if named else 0.92) * step / count
    centres = f"np.arange({len(spots)})" if named else f"np.array({data[along]})"
    shifted = Code(f"{centres} + {width * (rank - (count - 1) / 2):.6g}") if count > 1 else Code(centres)
    foot = {"left" if horizontal else "bottom": trace.get("base")}
    function = f"{ax}.barh" if horizontal else f"{ax}.bar"
    calls: list[str] = [call(function, shifted, data[height], width, **foot, **bar_style(trace))]
    if named:
        labels = [words(spot, 18 if horizontal else 44 // len(spots)) for spot in spots]
        calls.append(call(f"{ax}.set_{along}ticks", Code(f"range({len(spots)})"), labels))
    return calls


def columns_of(trace: Trace) -> dict[str, Any]:
    """The data of a trace by name. On a map ``z`` is the value, and ``shade`` its place on the colour bar."""
    data = {letter: trace[letter] for letter in "xyz" if letter in trace}
    if trace["type"] in ("heatmap", "contour") and "customdata" in trace:
        data |= {"z": trace["customdata"], "shade": trace["z"]}
    if "surfacecolor" in trace:
        data["shade"] = trace["surfacecolor"]
    if bars := trace.get("error_y"):
        minus = [max(gap or 0, 0) for gap in bars.get("arrayminus", bars["array"])]
        data |= {"minus": minus, "plus": [max(gap or 0, 0) for gap in bars["array"]]}
    return data


def draw(ax: str, trace: Trace, data: dict[str, Code], place: tuple[int, int]) -> list[str]:
    """The statements that draw ``trace`` on the axes named ``ax``, from the expressions in ``data``."""
    if trace["type"] in ("scatter", "scattergl", "scatter3d"):
        return _scatter(ax, trace, data)
    if trace["type"] in ("heatmap", "contour", "surface"):
        return _surface(ax, trace, data)
    if trace["type"] == "bar":
        return _bars(ax, trace, data, place)
    raise InputError(f"A chart of the kind {shown(trace['type'])} cannot be written for Matplotlib.")
