"""A legend that lets a chart stand alone.

On a page, the card around a chart names its scheme and explains its markers. An export has only its legend.
"""

import re
from typing import Any, NamedTuple

from noma_core.scenario.schemes import RULES
from noma_lab import words
from noma_lab.charts.base import BOUND_SYMBOL, Figure, Role, Trace

SURFACES = ("heatmap", "contour", "surface")
_STYLE = ("line", "marker", "opacity", "fill", "fillcolor")


class Legend(NamedTuple):
    headings: list[str]
    """The scheme, unless the keys name it, and what tells a family of curves apart."""
    keys: list[Trace]
    """Traces with a name and a look, but no data."""
    note: str
    """What the paper's throughput does, if OMA is drawn in it."""


def with_minus(label: str) -> str:
    """``label`` with true minus signs, which also keep a spreadsheet from taking it for a formula."""
    return re.sub(r"(?<![\w)])-(?=\.?\d)", "−", label)


def title_of(part: dict[str, Any]) -> str:
    """The title of an axis, a legend or a colour bar."""
    title = part.get("title", "")
    return str(title.get("text", "") if isinstance(title, dict) else title)


def meta_of(part: dict[str, Any]) -> dict[str, Any]:
    """What a trace or a layout says of itself. noma_lab/charts/base.py lists the keys."""
    return part.get("meta") or {}


def role(trace: Trace) -> Role | None:
    """None for a curve itself."""
    return meta_of(trace).get("role")


def _key(trace: Trace) -> Trace:
    key: Trace = {"type": "bar" if trace["type"] == "bar" else "scatter", "name": with_minus(trace["name"])}
    key |= {name: trace[name] for name in _STYLE if name in trace}
    if "marker" in key:  # of a look that changes from point to point, the first
        key["marker"] = {
            name: value[0] if isinstance(value, list) and value else value
            for name, value in key["marker"].items()
        }
    return key | {"mode": trace.get("mode", "lines").replace("+text", "")}


def _has_a_color_for_each_bar(trace: Trace) -> bool:
    """The axis names such bars, and a key in one of their colours would seem to mean that bar alone."""
    return trace["type"] == "bar" and isinstance(trace.get("marker", {}).get("color"), list)


def _marker_key(name: str, symbol: str, ink: str, like: Trace) -> Trace:
    rim = like["marker"].get("line", {}) | {"color": ink}
    marker = like["marker"] | {"symbol": symbol, "color": ink, "line": rim}
    return {"type": "scatter", "mode": "markers", "name": name, "marker": marker}


def _explanations(drawn: list[Trace], ink: str) -> list[Trace]:
    """One key for each kind of mark, however many curves have it."""
    by_role = {role(trace): trace for trace in drawn}
    with_bars = next((trace for trace in drawn if "error_y" in trace), None)
    keys = []
    if "simulated" in by_role or ("bound" in by_role and by_role["bound"].get("legendgroup")):
        line = {"color": ink, "width": 1.2}
        keys.append({"type": "scatter", "mode": "lines", "name": "Lines: exact analysis", "line": line})
    if with_bars:
        bars = with_bars["error_y"] | {"color": ink, "array": [], "arrayminus": []}
        keys.append(
            _marker_key("Simulated, 95\u00a0% interval", "circle-open", ink, with_bars) | {"error_y": bars}
        )
    elif marks := by_role.get("simulated"):
        keys.append(_marker_key("Simulated", "circle-open", ink, marks))
    if marks := by_role.get("bound"):
        keys.append(_marker_key("None seen: upper bound", BOUND_SYMBOL, ink, marks))
    if marks := by_role.get("now"):
        keys.append(_marker_key("Current setting", "circle", ink, marks))
    if band := by_role.get("baseline"):
        keys.append(_key(band) | {"name": "Baseline", "line": band["line"] | {"color": ink}})
    return keys


def _scheme_heading(figure: Figure, scheme: str | None) -> str:
    """Whose results are plotted, unless the keys say so or the figure plots none."""
    layout, described = figure["layout"], [meta_of(trace) for trace in figure["data"]]
    if "scheme" in meta_of(layout):
        scheme = meta_of(layout)["scheme"]
    elif not any("result" in part for part in (layout["xaxis"], layout["yaxis"], *described)):
        return ""
    if not scheme or any(meta.get("scheme") for meta in described):
        return ""
    return f"Scheme “{RULES[scheme].label}”"


def _measure_note(figure: Figure) -> str:
    underrated = any(meta_of(trace).get("scheme") in words.UNDERRATED for trace in figure["data"])
    papers_measure = figure["layout"]["yaxis"].get("result") == "throughput"
    return words.PAPER_MEASURE if underrated and papers_measure else ""


def legend_of(figure: Figure, scheme: str | None) -> Legend:
    """Every curve and kind of mark in ``figure``, and ``scheme`` if it plots results without saying whose.

    A figure may state its own ``scheme`` in ``layout.meta``, or None there if it is about no scheme.
    """
    layout, traces = figure["layout"], [trace for trace in figure["data"] if trace.get("name")]
    drawn = [trace for trace in traces if trace["type"] not in SURFACES and len(trace["x"])]
    curves = {trace.get("legendgroup") for trace in drawn if not role(trace)} - {None}
    on_the_plot = {text for trace in drawn if "text" in trace.get("mode", "") for text in trace["text"]}
    keys: dict[str, Trace] = {}
    groups: dict[str, Trace] = {}
    for trace in drawn:
        group = trace.get("legendgroup")
        repeats = group in groups and trace.get("showlegend") is False
        explained_once = role(trace) in ("bound", "now") or (role(trace) and group in curves)
        named_already = trace["name"] in keys or trace["name"] in on_the_plot
        if not (repeats or explained_once or named_already or _has_a_color_for_each_bar(trace)):
            keys[trace["name"]] = _key(trace)
            groups.setdefault(group or trace["name"], keys[trace["name"]])
    # A curve's key shows the shape of its simulated markers, which is all that pairs them in grey.
    for trace in drawn:
        key = groups.get(trace.get("legendgroup", ""))
        if role(trace) == "simulated" and key and key["mode"] == "lines":
            key |= {"mode": "lines+markers", "marker": trace["marker"]}

    title = title_of(layout.get("legend", {}))
    if short := meta_of(layout).get("legend"):
        title, keys = short["title"], {key["name"]: _key(key) for key in short["keys"]}
    headings = [_scheme_heading(figure, scheme), title]
    explained = _explanations(drawn, layout["font"]["color"])
    return Legend(list(filter(None, headings)), [*keys.values(), *explained], _measure_note(figure))
