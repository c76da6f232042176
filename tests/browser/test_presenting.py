import csv
import io
import json
import re
import runpy
from xml.etree import ElementTree

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import noma_core as nc
from noma_lab.studies.overview import POWERS
from tests.browser.sharing import CAPTION, add_snapshot, from_file_menu, keep_snapshots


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


def test_a_snapshot_remembers_the_chart_on_screen_and_presenting_fills_the_screen(visit):
    lab = visit("?rates.edge=0.2")
    add_snapshot(lab, "All of Explore")
    lab.go("optimize?optimize.steps=5")
    lab("#position-map").evaluate("(chart) => chart.scrollIntoView({ block: 'center' })")
    add_snapshot(lab, "Where to fly", "Near the edge user")
    lab.go("")
    for _ in range(2):
        lab.page.keyboard.press("ArrowRight")
    expect(lab("#position-map")).to_be_in_viewport(ratio=0.95)

    lab.page.keyboard.press("p")
    expect(lab("#split-map")).to_be_hidden()
    expect(lab("#position-map .hm")).to_be_attached()
    box = lab("#position-map").bounding_box()
    assert box["width"] * box["height"] > 0.55 * 1366 * 768
    assert lab.page.evaluate("document.documentElement.scrollHeight") == 768
    lab.click("Whole page")
    expect(lab("#split-map")).to_be_visible()
    lab.page.keyboard.press("PageUp")
    for part in ("#map", "#outage-chart", "#theta-map"):
        expect(lab(part)).to_be_in_viewport()


def test_snapshots_that_the_last_release_kept_in_the_browser_open_whole(visit):
    lab = visit()
    keep_snapshots(lab, [("Climb", "Higher is better", "compare", "v=1&nodes.uav=-5,-9,30")])
    lab.page.keyboard.press("ArrowRight")
    expect(lab("#caption")).to_contain_text("Higher is better")
    expect(lab("#ranking")).to_be_attached()
    lab.eventually(lambda: lab.state.query, "v=1&nodes.uav=-5,-9,30")


def test_a_chart_of_a_lesson_fills_the_screen_and_controls_bring_its_sliders_back(visit):
    lab = visit("learn?learn.lesson=floor&present=1&focus=floor-chart")
    expect(lab("#floor-chart .js-line").first).to_be_attached()
    expect(lab("#lesson-floor .lesson-text")).to_be_hidden()
    lab.click("Controls")
    expect(lab("#lesson-floor .lesson-text")).to_be_visible()


def test_a_focus_that_names_nothing_here_is_dropped(visit):
    lab = visit("compare?present=1&focus=position-map")
    lab.eventually(lambda: lab.state.query, "v=1&present=1")
    expect(lab("#sweep-chart")).to_be_visible()


@pytest.mark.parametrize("chart", ["outage-chart", "theta-map"])
def test_a_chart_exports_five_ways(visit, chart, tmp_path):
    lab = visit()
    expect(lab("#agreement")).to_contain_text("agree")

    picture = lab.export(chart, "svg").decode()
    assert picture.startswith("<svg")
    assert ("Outage probability" if chart == "outage-chart" else "share in phase 2") in picture
    assert "var(" not in picture
    assert "Adaptive (ADM)" in picture
    column = ElementTree.fromstring(lab.export(chart, "column.svg"))
    assert column.get("width") == "3.5in"
    points = 3.5 * 72 / float(column.get("viewBox").split()[2])
    texts = [text for text in column.findall(".//{*}text") if "".join(text.itertext())]
    styled = [re.search(r"font-size: ([\d.]+)", text.get("style", "")) for text in texts]
    sizes = [found[1] if found else text.get("font-size") for found, text in zip(styled, texts, strict=True)]
    assert {round(points * float(size), 1) for size in sizes} == {8, 7}  # exponents and indices are smaller
    assert not column.findall(".//{*}tspan[@dy]")  # other programs misplace relative sizes and offsets
    (tmp_path / "chart.py").write_bytes(lab.export(chart, "py"))
    assert runpy.run_path(str(tmp_path / "chart.py"))["pdf"].read_bytes().startswith(b"%PDF")
    png = lab.export(chart, "png")
    assert (png[1:4], int.from_bytes(png[16:20])) == (b"PNG", 1800)
    rows = list(csv.reader(io.StringIO(lab.export(chart, "csv").decode("utf-8-sig"))))
    if chart == "outage-chart":
        expected = nc.evaluate(nc.Scenario(), vary={"power.pmax_dbm": POWERS}).op_edge
        assert [float(row[2]) for row in rows if row[0] == "Edge user"] == pytest.approx(expected)
        simulated = [row for row in rows if "(simulated)" in row[0]]
        assert simulated
        assert all(float(row[4]) <= float(row[2]) <= float(row[5]) for row in simulated)
    else:
        theta1, theta2, value = map(float, rows[700][1:4])
        assert value == pytest.approx(
            nc.evaluate(nc.Scenario().replace({"power.theta1": theta1, "power.theta2": theta2})).throughput
        )


def test_the_scenario_as_json_python_and_report(visit, tmp_path):
    lab = visit("mobility?nodes.uav=-5,-9,12.0000371&scheme=nadm_ec&mobility.steps=50", color_scheme="dark")
    state = lab.state
    result = nc.evaluate(state.scenario, "nadm_ec")
    assert (
        json.loads(lab.saved(lambda: from_file_menu(lab, "Save the scenario as JSON")))
        == state.scenario.to_dict()
    )
    from_file_menu(lab, "Copy as Python")
    expect(lab("#notices")).to_contain_text("Python copied")
    (tmp_path / "copied.py").write_text(lab.page.evaluate("navigator.clipboard.readText()"))
    mean = runpy.run_path(str(tmp_path / "copied.py"))["means"]["adm"]
    lab.eventually(lambda: lab.numbers("#throughput-table")[:1], pytest.approx([mean.throughput]))

    lab.unfold("#mean-chart")
    charts = lab("[data-widget=chart]").count()  # most are off screen, and not yet computed
    (tmp_path / "report.html").write_bytes(lab.saved(lambda: from_file_menu(lab, "Save a one-file report")))
    lab.page.context.set_offline(True)
    lab.page.goto((tmp_path / "report.html").as_uri())
    assert lab.numbers("body")[:4] == pytest.approx(
        [result.op_edge, result.op_center1, result.op_center2, result.throughput]
    )
    assert lab("img").evaluate_all("(images) => images.map((image) => image.naturalWidth)") == [900] * charts
    expect(lab("h1")).to_have_text("NOMA Lab report: Mobility")
    expect(lab(".map .node:visible")).to_have_count(4)
    expect(lab(".map .grid text").first).to_have_css("fill", "rgb(85, 98, 117)")  # of the light theme
    expect(lab("script")).to_have_count(0)
    ranked = lab.numbers("section:has(> h2:text('by goodput')) td:nth-child(6)")
    assert ranked == pytest.approx(sorted(nc.evaluate(state.scenario, s).goodput for s in nc.SCHEMES)[::-1])
    expect(lab("dl > div").filter(has_text="Drone height (m)").locator("dd")).to_have_text("12")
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
        (
            "plan?nodes.edge=-1500,0,1.5&propagation.carrier_ghz=0.9&nodes.center=20,0,1.5",
            "#plan-remedies button",
        ),
        ("paper", "#speed-checks table"),
    ],
)
def test_axe_finds_nothing_serious_and_a_phone_needs_no_sideways_scroll(visit, path, ready):
    lab = visit(path)
    lab("main details:not(.menu)").evaluate_all("(folds) => folds.forEach((fold) => (fold.open = true))")
    lab.settle()
    expect(lab(ready).first).to_be_attached()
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
    cut = "(tables) => tables.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.ariaLabel)"
    assert lab(".table").evaluate_all(cut) == []


def test_the_dialogs_pass_axe_and_fit_a_phone(visit):
    lab = visit("compare", viewport={"width": 360, "height": 740})
    keep_snapshots(lab, [("Climb", "Higher is better", "compare", "v=1")])
    for dialog, show in (
        ("#snapshots", lambda: lab.click("Snapshots")),
        ("#embed", lambda: from_file_menu(lab, "Embed in slides or a site…")),
    ):
        show()
        expect(lab(dialog)).to_be_visible()
        assert lab(dialog).evaluate("(box) => box.scrollWidth - box.clientWidth") == 0
        violations = Axe().run(lab.page, context=dialog).response["violations"]
        assert [v["id"] for v in violations if v["impact"] in ("serious", "critical")] == []
        lab.page.keyboard.press("Escape")
