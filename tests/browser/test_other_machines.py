"""Older browsers, small windows and values typed with their units."""

import math
from itertools import combinations

import pytest
from playwright.sync_api import expect

CROWDED = "nodes.edge=-4000,-2500,1.5&nodes.uav=-3990,-2500,60&nodes.center=12,5,1.5"


def test_safari_16_gets_results_and_an_older_browser_is_told(visit):
    lab = visit()
    expect(lab("#load-failure")).to_have_count(0)
    lab.page.add_init_script(
        "delete AbortSignal.any; delete window.OffscreenCanvas; delete window.requestIdleCallback;"
    )
    lab.go("")
    expect(lab("#agreement")).to_contain_text("trials agree")
    lab.drag("#map [data-node=uav] circle", 30, 30)
    lab.expect_exact_kpis()
    lab.page.add_init_script("delete Array.prototype.toSpliced")
    lab.page.reload()
    expect(lab("#load-failure")).to_contain_text("needs Safari 16")


def test_results_do_not_wait_for_a_rationed_address(visit):
    lab = visit()
    lab.page.evaluate(
        """() => { history.replaceState = () => { throw new DOMException("", "SecurityError"); }; }"""
    )
    lab.type("nodes.uav.z", 20)
    expect(lab("#kpi-op-edge")).to_have_text("0.114")
    lab.click("Copy link")
    assert lab.page.evaluate("navigator.clipboard.readText()").endswith("nodes.uav=-6.66,-7.62,20")
    lab.page.evaluate("delete history.replaceState")
    lab.eventually(lambda: lab.state.scenario.nodes.uav.z, 20)


def test_links_lead_on_from_an_address_with_a_slash(visit):
    lab = visit("compare/?rates.edge=0.2")
    lab.open("Optimize")
    assert lab.page.url == f"{lab.base}optimize?v=1&rates.edge=0.2&optimize.result=goodput"


def test_a_field_takes_units_and_says_what_is_ambiguous(visit):
    lab = visit()
    for key, text, shown in [
        ("power.pmax_dbm", "1 W", "30"),
        ("nodes.uav.z", "400 ft", "121.92"),
        ("sic.xi_db", "perfect", "perfect"),
    ]:
        lab.type(key, text)
        expect(lab(f'input[data-key="{key}"]:visible')).to_have_value(shown)
    lab.eventually(lambda: lab.state.query, "v=1&nodes.uav=-6.66,-7.62,121.92&sic.xi_uav=0&sic.xi_fc=0")
    lab.type("nodes.uav.z", "1,000")
    expect(lab(".problem:not(:empty)")).to_contain_text("Type 1000 if the comma marks thousands, or 1 if")


@pytest.mark.parametrize(
    ("page", "sizes"),
    [
        ("", [(1024, 600), (1200, 700), (1280, 720), (1366, 650), (1366, 768), (1920, 1080)]),
        *(
            (page, [(1024, 600)])
            for page in ("compare", "optimize?optimize.steps=5", "mobility", "?present=1")
        ),
    ],
)
def test_no_plot_is_under_170_pixels(visit, page, sizes):
    lab = visit(page)
    sides = """() => [...document.querySelectorAll(".plot")].filter((plot) => plot._fullLayout &&
        plot.offsetParent).flatMap(({ _fullLayout: { xaxis, yaxis } }) => [xaxis._length, yaxis._length])"""
    spilling = """() => [...document.querySelectorAll(".card")].filter((card) => card.scrollHeight >
    card.clientHeight + 2).length"""
    for width, height in sizes:
        lab.page.set_viewport_size({"width": width, "height": height})
        lab.settle()
        lab.eventually(lambda: min(lab.page.evaluate(sides), default=0) >= 170, True)
        lab.eventually(lambda: lab.page.evaluate(spilling), 0)


@pytest.mark.parametrize("page", ["", "plan", "mobility"])
def test_close_nodes_stay_in_place_and_hide_neither_each_other_nor_a_label(visit, page):
    lab = visit(f"{page}?{CROWDED}", viewport={"width": 1024, "height": 600})
    expect(lab(".map .node[transform]").first).to_be_visible()
    boxes = lab(".map .node:not(.start) :is(.badge circle, text)").evaluate_all(
        "(parts) => parts.map((part) => [part.tagName, part.getBoundingClientRect().toJSON()])"
    )
    assert len(boxes) == 8
    for (kind, a), (other_kind, b) in combinations(boxes, 2):
        if kind == other_kind == "circle":
            apart = math.dist(*((c["x"] + c["width"] / 2, c["y"] + c["height"] / 2) for c in (a, b)))
            assert apart + (a["width"] - b["width"]) / 2 > 5  # the rim of the lower one that shows
        else:
            across = min(a["right"], b["right"]) - max(a["left"], b["left"])
            assert min(across, min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])) < 3
    mast, centre = (box for kind, box in boxes[:4] if kind == "circle")  # 13 m apart on a map of 5 km
    assert mast["x"] + mast["width"] / 2 == pytest.approx(centre["x"] + centre["width"] / 2, abs=2)
