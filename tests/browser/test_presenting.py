import csv
import io
import json
import runpy

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import noma_core as nc
from noma_lab.studies.overview import POWERS

CAPTION = '=1+1, "<img src=x onerror=alert(1)>"'


def from_file_menu(lab, label):
    lab("header summary").click()
    lab.click(label)


def add_snapshot(lab, name, caption=""):
    lab.click("Snapshots")
    lab("#snapshot-form [name=title]").fill(name)
    lab("#snapshot-form [name=caption]").fill(caption)
    lab.click("Add this view")
    lab.page.keyboard.press("Escape")


def test_presenter_mode_by_flag_key_and_button(visit):
    lab = visit("?present=1", viewport={"width": 1280, "height": 720})
    expect(lab("#outage-chart .xtitle")).to_have_css("font-size", "18.75px")
    expect(lab(".panel")).to_be_hidden()
    assert lab.page.evaluate("document.documentElement.scrollHeight") == 720
    lab.click("Controls")
    expect(lab(".panel")).to_be_visible()
    lab.page.keyboard.press("p")
    assert not lab.state.options["present"]
    lab.click("Present")
    assert lab.state.options["present"]
    lab.page.keyboard.press("?")
    expect(lab("#help")).to_be_visible()


def test_snapshots_are_kept_reordered_stepped_through_and_moved_by_file(visit):
    lab = visit("?rates.edge=0.2")
    add_snapshot(lab, "First", CAPTION)
    lab.open("Compare")
    lab.type("rates.edge", 0.4)
    add_snapshot(lab, "Second")
    lab.page.reload()
    lab.click("Snapshots")
    lab.click("Move Second up")
    saved = lab.saved(lambda: lab.click("Save to a file"))

    other = visit("?present=1")
    other.upload("#open-file", "talk.json", saved.decode().encode("utf-16"))
    expect(other("#notices")).to_contain_text("2 snapshots")
    for key, part, rate in (
        ("PageDown", "#ranking", 0.4),
        ("ArrowRight", "#map", 0.2),
        ("ArrowLeft", "#ranking", 0.4),
        ("PageDown", "#map", 0.2),
    ):
        other.page.keyboard.press(key)
        expect(other(part)).to_be_attached()
        assert (other.state.scenario.rates.edge, other.state.options["present"]) == (rate, True)
    expect(other("#caption")).to_contain_text(CAPTION)
    other.page.keyboard.press("Escape")
    expect(other("#outage-chart .js-line").first).to_be_attached()
    table = other.export("outage-chart", "csv")
    assert next(csv.DictReader(io.StringIO(table.decode("utf-8-sig"))))["caption"] == "'" + CAPTION
    report = other.saved(lambda: from_file_menu(other, "Save a one-file report")).decode()
    assert "&lt;img src=x" in report
    assert "<img src=x" not in report


@pytest.mark.parametrize("chart", ["outage-chart", "theta-map"])
def test_a_chart_exports_three_ways(visit, chart):
    lab = visit()
    expect(lab("#agreement")).to_contain_text("agree")

    picture = lab.export(chart, "svg").decode()
    assert picture.startswith("<svg")
    assert ("Outage probability" if chart == "outage-chart" else "share in phase 2") in picture
    assert "var(" not in picture
    png = lab.export(chart, "png")
    assert (png[1:4], int.from_bytes(png[16:20])) == (b"PNG", 1800)
    rows = list(csv.reader(io.StringIO(lab.export(chart, "csv").decode("utf-8-sig"))))
    if chart == "outage-chart":
        expected = nc.evaluate(nc.Scenario(), vary={"power.pmax_dbm": POWERS}).op_edge
        assert [float(row[2]) for row in rows if row[0] == "Edge user"] == pytest.approx(expected)
        assert all(float(row[4]) <= float(row[2]) <= float(row[5]) for row in rows if "(simulated)" in row[0])
    else:
        theta1, theta2, value = map(float, rows[700][1:4])
        assert value == pytest.approx(
            nc.evaluate(nc.Scenario().replace({"power.theta1": theta1, "power.theta2": theta2})).throughput
        )


def test_the_scenario_as_json_python_and_report(visit, tmp_path):
    lab = visit("mobility?nodes.uav=-5,-9,12&scheme=nadm_ec", color_scheme="dark")
    state = lab.state
    result = nc.evaluate(state.scenario, "nadm_ec")
    assert (
        json.loads(lab.saved(lambda: from_file_menu(lab, "Save the scenario as JSON")))
        == state.scenario.to_dict()
    )
    from_file_menu(lab, "Copy as Python")
    expect(lab("#notices")).to_contain_text("Python copied")
    (tmp_path / "copied.py").write_text(lab.page.evaluate("navigator.clipboard.readText()"))
    assert runpy.run_path(str(tmp_path / "copied.py"))["result"] == result

    (tmp_path / "report.html").write_bytes(lab.saved(lambda: from_file_menu(lab, "Save a one-file report")))
    lab.page.context.set_offline(True)
    lab.page.goto((tmp_path / "report.html").as_uri())
    assert lab.numbers("body")[:4] == pytest.approx(
        [result.op_edge, result.op_center1, result.op_center2, result.throughput]
    )
    assert lab("img").evaluate_all("(images) => images.map((image) => image.naturalWidth)") == [900, 900]
    expect(lab(".map .node")).to_have_count(4)
    expect(lab("body")).to_contain_text("UAV height (m)12")
    expect(lab("footer")).to_contain_text(nc.__version__)


def test_uploads_open_or_say_why_and_keep_the_work(visit):
    lab = visit("?rates.edge=0.2")
    for content, message in (
        (b'{\n"rates": {\n"edge" 1}}', "line 3"),
        (b" " * (2**20 + 1), "1 MB"),
        (b'{"rates": {"edge": 11}}', "0 to 10"),
    ):
        lab.upload("#open-file", "bad.json", content)
        expect(lab("#notices")).to_contain_text(message)
        assert lab.state.query == "v=1&rates.edge=0.2"
    lab.upload("#open-file", "good.json", b'\xef\xbb\xbf{\r\n"power": {"theta1": 0.3}\r\n}')
    lab.eventually(lambda: lab.state.query, "v=1&power.theta1=0.3")
    lab.click("Undo")
    assert lab.state.query == "v=1&rates.edge=0.2"


@pytest.mark.parametrize(
    ("path", "ready"),
    [
        ("", "#outage-chart .errorbar"),
        ("compare", "#ranking table"),
        ("optimize?optimize.steps=5", "#study-chart .point"),
        ("mobility", "#mean-table table"),
        ("learn?learn.lesson=order", "[data-story]"),
        ("learn", "#phase-1 .grid path"),
        ("paper", "#speed-checks table"),
    ],
)
def test_axe_finds_nothing_serious_and_a_phone_needs_no_sideways_scroll(visit, path, ready):
    lab = visit(path)
    expect(lab(ready).first).to_be_attached(timeout=60_000)
    expect(lab(".stale")).to_have_count(0)
    for theme in ("light", "dark"):
        expect(lab("html")).to_have_attribute("data-theme", theme)
        violations = Axe().run(lab.page).response["violations"]
        assert [
            (v["id"], v["nodes"][0]["html"]) for v in violations if v["impact"] in ("serious", "critical")
        ] == []
        lab.page.keyboard.press("t")
    lab.page.set_viewport_size({"width": 360, "height": 740})
    lab.eventually(lambda: lab.page.evaluate("document.documentElement.scrollWidth"), 360)
