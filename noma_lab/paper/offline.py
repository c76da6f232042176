"""The paper's figures as files that open without a server or a network."""

from collections.abc import Sequence
from html import escape
from pathlib import Path

import plotly.io
from plotly.offline import get_plotlyjs

from noma_lab.exports.colors import resolved
from noma_lab.exports.matplotlib_script import as_script
from noma_lab.exports.prepare import prepare_chart, scheme_shown
from noma_lab.exports.table import as_csv
from noma_lab.paper.figure import CHECK_HEADER, CITATION, PaperFigure
from noma_lab.paths import ASSETS


def _document(title: str, body: str, head: str = "") -> str:
    style = (ASSETS / "css" / "report.css").read_text(encoding="utf-8")
    return (
        f'<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>{escape(title)}</title>'
        f"<style>{style}</style>{head}</head><body><h1>{escape(title)}</h1>{body}"
        f"<footer>Recomputed by NOMA Lab from the model of {escape(CITATION)}.</footer></body></html>"
    )


def write_figure(folder: Path, declared: PaperFigure) -> None:
    """Its page, and for each of its charts the data and a Matplotlib script."""
    scheme = scheme_shown(declared.route, declared.state)
    result = declared.compute(declared.state)
    parts = [f"<p>{escape(declared.settings)}</p>"]
    for id, title, (figure, sentence) in zip(declared.chart_ids, declared.panels, result.charts, strict=True):
        (folder / f"{id}.csv").write_text(as_csv(figure), encoding="utf-8", newline="")
        column = prepare_chart(figure, f"{declared.title}: {title}", scheme, column=True)
        (folder / f"{id}.py").write_text(as_script(column, declared.settings), encoding="utf-8")
        config = {"displaylogo": False, "showSendToCloud": False}
        plot = plotly.io.to_html(
            resolved(figure),
            config,
            include_plotlyjs=False,
            full_html=False,
            default_height=420,
            validate=False,
            div_id=id,
        )
        parts.append(
            f'<h2>{escape(title)}</h2>{plot}<p>{escape(sentence)} <a href="{id}.csv">Data as CSV</a> · '
            f'<a href="{id}.py">Matplotlib script</a></p>'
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
