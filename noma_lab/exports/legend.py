"""A legend that lets a chart stand alone.

On a page, the card around a chart names its scheme and explains its markers. An export has only its legend.
"""

import re
from typing import Any, NamedTuple

from noma_core.scenario.schemes import RULES
from noma_lab import words
from noma_lab.charts.base import BOUND_SYMBOL, Figure, Trace

SURFACES = ("heatmap", "contour", "surface")
_OF_A_SCHEME = re.compile("outage|throughput|goodput|ergodic|loss|lost", re.IGNORECASE)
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


def _note(trace: Trace) -> str:
    """The end of a name such as "Edge user (simulated)" or "OMA, now"."""
    found = re.search(r"\(([^()]*)\)$|, (now)$", trace.get("name", ""))
    return found[1] or found[2] or "" if found else ""


def role(trace: Trace) -> str:
    """What a trace adds to its curve: simulated, bound, now or baseline. Nothing for the curve itself."""
    note = _note(trace)
    if note.endswith("upper bound"):
        return "bound"
    if note and trace.get("mode") == "lines" and trace.get("opacity", 1) < 0.5:
        return "baseline"
    return note if note in ("simulated", "now") else ""


def _key(trace: Trace) -> Trace:
    key: Trace = {"type": "bar" if trace["type"] == "bar" else "scatter", "name": with_minus(trace["name"])}
    key |= {name: trace[name] for name in _STYLE if name in trace}
    if "marker" in key:  # of a look that changes from point to point, the first
        key["marker"] = {k: v[0] if isinstance(v, list) and v else v for k, v in key["marker"].items()}
    return key | {"mode": trace.get("mode", "lines").replace("+text", "")}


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
        keys.append(_key(band) | {"name": _note(band).capitalize(), "line": band["line"] | {"color": ink}})
    return keys


def _names_a_scheme(text: str) -> bool:
    return any(rule.label in text for rule in RULES.values()) or bool(re.search(r"\b(ADM|OMA)\b", text))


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
        if not (repeats or explained_once or trace["name"] in keys or trace["name"] in on_the_plot):
            keys[trace["name"]] = _key(trace)
            groups.setdefault(group or trace["name"], keys[trace["name"]])
    # A curve's key shows the shape of its simulated markers, which is all that pairs them in grey.
    for trace in drawn:
        key = groups.get(trace.get("legendgroup", ""))
        if role(trace) == "simulated" and key and key["mode"] == "lines":
            key |= {"mode": "lines+markers", "marker": trace["marker"]}

    names = [trace["name"] for trace in traces]
    axes = [title_of(layout.get(f"{letter}axis", {})) for letter in "xy"]
    headings = [title_of(layout.get("legend", {}))]
    surfaces = [trace["name"] for trace in traces if trace["type"] in SURFACES]
    stated = layout.get("meta") or {}
    if "scheme" in stated:
        scheme = stated["scheme"]
    elif not _OF_A_SCHEME.search(" ".join(axes + surfaces)):
        scheme = None
    if scheme and not any(map(_names_a_scheme, names)):
        headings.insert(0, f"Scheme “{RULES[scheme].label}”")
    explained = _explanations(drawn, layout["font"]["color"])
    underrated = any(RULES[one].label in name for one in words.UNDERRATED for name in names)
    note = words.PAPER_MEASURE if underrated and "throughput" in axes[1].lower() else ""
    return Legend(list(filter(None, headings)), [*keys.values(), *explained], note)
