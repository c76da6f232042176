import csv
import io

import numpy as np
from playwright.sync_api import expect

from noma_lab.cli import main
from noma_lab.lessons.course import LESSONS
from noma_lab.paper.catalog import FIGURES


def test_every_figure_is_drawn_and_matches_its_offline_copy(visit, tmp_path):
    lab = visit("paper")
    assert main(["figures", "--out", str(tmp_path)]) == 0
    for figure in FIGURES:
        lab.reveal(f"#figure-{figure.name}")
        expect(lab(f"#{figure.name}-checks td").first).to_be_attached(timeout=60_000)
        for chart in figure.chart_ids:
            expect(lab(f"#{chart} .main-svg").first).to_be_attached()
        copies = lab.export(chart, "csv"), (tmp_path / f"{chart}.csv").read_bytes()
        tables = [list(csv.reader(io.StringIO(data.decode("utf-8-sig")))) for data in copies]
        assert [row[0] for row in tables[0]] == [row[0] for row in tables[1]]
        ours, offline = (
            np.array([[float(cell or 0) for cell in row[1:]] for row in table[1:]]) for table in tables
        )
        assert ours.size
        assert np.allclose(ours, offline, rtol=1e-9, atol=1e-12)
    expect(lab("#outage-checks")).to_contain_text("−0.16, −2.52, −0.82")
    expect(lab("#oma-checks")).to_contain_text("0.256 with ξ = −30 dB")

    curve = lab.trace("rate-1", "6.77 m")
    assert curve
    lab("#figure-rate a").click()
    expect(lab("#sweep-chart .js-line").first).to_be_attached()
    assert lab.trace("sweep-chart", "6.77 m") == curve
    for figure in FIGURES:
        lab.page.goto((tmp_path / f"{figure.name}.html").as_uri())
        expect(lab(".js-plotly-plot")).to_have_count(len(figure.panels))


def test_copy_as_python_takes_the_figure_or_lesson_in_view(visit):
    def copied_scenario(title):
        lab("summary:text-is('File')").click()
        lab.click("Copy as Python")
        expect(lab("#notices")).to_contain_text(f"{title}” copied")
        names = {}
        exec(lab.page.evaluate("navigator.clipboard.readText()"), names)
        return names["scenario"]

    lab = visit("learn?learn.lesson=fly&rates.edge=0.9")
    expect(lab("#fly-link a")).to_be_attached()
    assert copied_scenario(LESSONS["fly"].title) == LESSONS["fly"].scenario
    lab.go("paper?rates.edge=0.9")
    # A card grows when its figure is computed, and only then can the last one fill the window.
    lab.reveal(f"#figure-{FIGURES[-1].name}")
    expect(lab(f"#{FIGURES[-1].name}-checks table")).to_be_attached()
    lab(f"#figure-{FIGURES[-1].name}").evaluate("(card) => card.scrollIntoView({ block: 'start' })")
    assert copied_scenario(FIGURES[-1].title) == FIGURES[-1].state.scenario
