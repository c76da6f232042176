"""The paper's figures as files that open without a server or a network."""

import csv
import re
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import plotly.io
from plotly.offline import get_plotlyjs

from noma_lab.charts.base import Figure
from noma_lab.paper.figure import CHECK_HEADER, CITATION, PaperFigure
from noma_lab.paths import ASSETS


def _colored(value: Any, colors: dict[str, str]) -> Any:
    """Replace CSS variables, which Plotly cannot read, by the light theme's values."""
    if isinstance(value, dict):
        return {key: _colored(item, colors) for key, item in value.items()}
    if isinstance(value, list):
        return [_colored(item, colors) for item in value]
    return colors[value[4:-1]] if isinstance(value, str) and value.startswith("var(") else value


def _document(title: str, body: str, head: str = "") -> str:
    style = (ASSETS / "css" / "report.css").read_text(encoding="utf-8")
    return (
        f'<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>{escape(title)}</title>'
        f"<style>{style}</style>{head}</head><body><h1>{escape(title)}</h1>{body}"
        f"<footer>Recomputed by NOMA Lab from the model of {escape(CITATION)}.</footer></body></html>"
    )


def data_rows(figure: Figure) -> Iterator[Sequence[Any]]:
    """A chart's data, one point a row, in the columns that the browser's export has."""
    x, y = (figure["layout"][f"{name}axis"]["title"]["text"] for name in "xy")
    yield "series", x, y, "value", "low", "high"
    for trace in figure["data"]:
        name, xs, ys = trace["name"], np.asarray(trace["x"]).tolist(), np.asarray(trace["y"]).tolist()
        if "z" in trace:
            for up, row in zip(ys, trace["customdata"].tolist(), strict=True):
                yield from ((name, across, up, value, "", "") for across, value in zip(xs, row, strict=True))
        elif bars := trace.get("error_y"):
            ends = (trace["y"] - bars["arrayminus"]).tolist(), (trace["y"] + bars["array"]).tolist()
            yield from (
                (name, across, up, "", low, high) for across, up, low, high in zip(xs, ys, *ends, strict=True)
            )
        else:
            yield from ((name, across, up, "", "", "") for across, up in zip(xs, ys, strict=True))


def write_figure(folder: Path, declared: PaperFigure) -> None:
    light = (ASSETS / "css" / "theme.css").read_text(encoding="utf-8").partition("}")[0]
    colors = dict(re.findall(r"(--[\w-]+):\s*([^;]+);", light))
    result = declared.compute(declared.state)
    parts = [f"<p>{escape(declared.settings)}</p>"]
    for id, title, (figure, sentence) in zip(declared.chart_ids, declared.panels, result.charts, strict=True):
        with (folder / f"{id}.csv").open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows(data_rows(figure))
        config = {"displaylogo": False, "showSendToCloud": False}
        plot = plotly.io.to_html(
            _colored(figure, colors),
            config,
            include_plotlyjs=False,
            full_html=False,
            default_height=420,
            validate=False,
            div_id=id,
        )
        parts.append(
            f'<h2>{escape(title)}</h2>{plot}<p>{escape(sentence)} <a href="{id}.csv">Data as CSV</a></p>'
        )
    rows = [("th", CHECK_HEADER), *(("td", row) for row in result.checks)]
    table = "".join(
        "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>" for tag, row in rows
    )
    parts.append(f"<table>{table}</table><p>{escape(declared.remark)}</p>")
    page = _document(declared.title, "".join(parts), '<script src="plotly.min.js"></script>')
    (folder / f"{declared.name}.html").write_text(page, encoding="utf-8")


def write_index(folder: Path, figures: Sequence[PaperFigure]) -> Path:
    """The list of figures, and the one copy of Plotly that they share."""
    (folder / "plotly.min.js").write_text(get_plotlyjs(), encoding="utf-8")
    links = "".join(f'<li><a href="{figure.name}.html">{escape(figure.title)}</a></li>' for figure in figures)
    index = folder / "index.html"
    index.write_text(_document("The paper's figures", f"<ol>{links}</ol>"), encoding="utf-8")
    return index
