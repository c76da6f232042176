"""A chart's data as CSV, one drawn point a row."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, repeat
from typing import Any

from noma_lab.charts.base import Figure, Trace
from noma_lab.exports.colors import resolved
from noma_lab.exports.legend import SURFACES, meta_of, title_of, with_minus


def _as_text(text: str) -> str:
    """What a spreadsheet would run as a formula gets a leading apostrophe."""
    return f"'{text}" if re.match(r"\s*[=+\-@]", text) else text


def _label(cell: Any) -> Any:
    """Our own labels are spelt so that they need no apostrophe."""
    return _as_text(re.sub(r"^\+(?=\d)", "", with_minus(cell))) if isinstance(cell, str) else cell


def _rows(trace: Trace) -> Iterator[list[Any]]:
    name, xs, ys = trace.get("name", ""), trace["x"], trace["y"]
    if trace["type"] in SURFACES:  # its z may be a place on the colour bar, with the value beside it
        for y, row in zip(ys, trace.get("customdata") or trace["z"], strict=True):
            yield from ([name, x, y, value, "", ""] for x, value in zip(xs, row, strict=True))
        return
    extras, bars = trace.get("z") or trace.get("customdata") or [""] * len(xs), trace.get("error_y")
    for index, (x, y, extra) in enumerate(zip(xs, ys, extras, strict=True)):
        ends = ["", ""]
        if bars and y is not None:
            ends = [y - bars.get("arrayminus", bars["array"])[index], y + bars["array"][index]]
        if not isinstance(extra, list):
            yield [name, x, y, extra, *ends]
        elif meta_of(trace).get("applies") == ["power.theta1", "power.theta2"]:
            yield [f"{name} (θ₁ = {extra[0]}, θ₂ = {extra[1]})", x, y, "", *ends]
        else:
            yield [name, x, y, "", *ends]


def as_csv(figure: Figure, caption: str = "") -> str:
    """Series, x, y, a map's value, an interval's ends, and ``caption`` once in a column of its own.

    It starts with a byte-order mark, which makes spreadsheets read the Greek letters.
    """
    figure = resolved(figure)
    axes = figure["layout"].get("scene", figure["layout"])
    header = [
        "series",
        title_of(axes["xaxis"]) or "x",
        title_of(axes["yaxis"]) or "y",
        "value",
        "low",
        "high",
    ]
    data = (trace for trace in figure["data"] if not meta_of(trace).get("guide"))
    rows = [list(map(_label, row)) for row in (header, *(row for trace in data for row in _rows(trace)))]
    if caption:
        cells = chain(["caption", _as_text(caption)], repeat(""))
        for row, cell in zip(rows, cells, strict=False):
            row.append(cell)
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return "\ufeff" + text.getvalue()
