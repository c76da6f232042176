import pytest
from playwright.sync_api import expect

import noma_core as nc
from noma_lab.studies.overview import MARKER_POWERS, POWERS

UAV = "#map [data-node=uav] circle"
MARKERS = "#outage-chart [class*=tracelayer]"


def test_the_first_screen_holds_everything_and_is_exact(visit):
    lab = visit("?v=1&power.theta1=0.6&nodes.uav=-5,-9,12")
    scenario = nc.Scenario().replace({"power.theta1": 0.6, "nodes.uav": [-5, -9, 12]})
    assert lab.state.scenario == scenario
    lab.expect_exact_kpis()
    lab.eventually(
        lambda: lab.trace("outage-chart", "Edge user"),
        pytest.approx(nc.evaluate(scenario, vary={"power.pmax_dbm": POWERS}).op_edge),
    )
    lab.eventually(
        lambda: lab.trace("outage-chart", "Edge user (simulated)"),
        nc.simulate(scenario, vary={"power.pmax_dbm": MARKER_POWERS}).op_edge.tolist(),
    )
    expect(lab("#agreement")).to_contain_text("100,000 trials agree")
    assert lab.page.evaluate("document.documentElement.scrollHeight") == 768
    for part in ("#map", "#outage-chart", "#theta-map", '[data-slider="sic.xi_db"]'):
        expect(lab(part)).to_be_in_viewport(ratio=1)
    lab("[data-link=eu]").focus()
    expect(lab("#map .tip")).to_contain_text("17.5 m, SNR")


def test_a_point_without_losses_is_drawn_as_an_upper_bound(visit):
    lab = visit("?simulation.trials=1000")
    expect(lab("#agreement")).to_contain_text("▽ is an upper bound")
    name = "Centre, phase 1 (none seen: upper bound)"
    lab.eventually(lambda: (lab.trace("outage-chart", name) or [])[-1:], pytest.approx([1 - 0.025**1e-3]))


def test_everything_moves_during_a_drag_and_old_markers_go(visit):
    lab = visit()
    expect(lab(MARKERS).first).to_be_visible()
    expect(lab("#outage-chart .errorbar").first).to_be_attached()
    # What is on screen at each frame of the drag.
    lab.page.evaluate("""() => { window.frames_ = []; let moved = -1e9;
        addEventListener("pointermove", (event) => event.buttons && (moved = performance.now()));
        const $ = (selector) => document.querySelector(selector);
        (function look() {
          if (performance.now() - moved < 30) frames_.push([
            $("#outage-chart .js-line").getAttribute("d"),
            $("#kpi-op-edge").dataset.value,
            $("#theta-map canvas").toDataURL(),
            $("#outage-chart .errorbar")?.checkVisibility({ visibilityProperty: true }),
          ]);
          requestAnimationFrame(look); })(); }""")
    lab.grab(UAV, -60, 100, steps=60)
    curves, numbers, maps, old_markers = zip(*lab.page.evaluate("frames_"), strict=True)
    assert min(len(set(seen)) for seen in (curves, numbers, maps)) > 5
    assert not any(old_markers)
    expect(lab(MARKERS).first).to_be_visible()  # the button is still down, but the pointer rests
    lab.page.mouse.up()
    lab.expect_exact_kpis()
    dragged = lab.state
    assert dragged.scenario.nodes.uav.y < -12

    lab.click("Undo")
    assert lab.state.scenario == nc.Scenario()
    lab.page.keyboard.press("Control+Shift+Z")
    assert lab.state == dragged
    lab.click("Reset")
    assert lab.state.query == "v=1"


def test_a_curve_moved_by_a_drag_lies_where_plotly_would_draw_it(visit):
    lab = visit()
    expect(lab(MARKERS).first).to_be_visible()
    lab.page.evaluate("""() => { const chart = document.querySelector("#outage-chart"); window.boxes = [];
        chart.addEventListener("painted", () => {
          const { y, height } = chart.querySelector(".js-line").getBBox();
          boxes.push([y, height]); }); }""")
    lab.grab(UAV, -60, 100, steps=1)
    lab.page.wait_for_function("() => boxes.length > 1")
    moved, drawn = lab.page.evaluate("boxes")[:2]
    assert moved == pytest.approx(drawn, abs=0.5)


def test_the_icon_never_waits_for_the_server(visit):
    lab = visit()
    lab.expect_exact_kpis()
    lab.page.route("**/api/view/*", lambda route: None)
    assert lab.grab(UAV, 80, -40) == pytest.approx(lab.centre(UAV), abs=1)


def test_keys_typing_sliders_and_the_theta_map(visit):
    lab = visit()
    lab("#map [data-node=edge]").focus()
    lab.page.keyboard.press("ArrowRight")
    assert lab.state.scenario.nodes.edge.x > -13.49
    lab.type("nodes.edge.y", "-20,5")
    lab.drag("[data-side-node=uav] circle", 0, -25)
    lab.drag('[data-slider="power.pmax_dbm"]', 60, 0)
    lab('[data-slider="sic.xi_db"]').press("Home")
    lab.click_chart("theta-map", 0.3, 0.6)
    lab.choose("scheme", "try_both")
    lab.choose("environment", "suburban")
    s = lab.state.scenario
    assert (s.nodes.edge.y, s.sic.xi_uav, s.sic.xi_fc, s.propagation.los_a) == (-20.5, 0, 0, 4.88)
    assert s.nodes.uav.z > 10
    assert s.power.pmax1_dbm == s.power.pmax2_dbm > 33
    assert (s.power.theta1, s.power.theta2) == pytest.approx((0.3, 0.6), abs=0.01)
    lab.expect_exact_kpis()
    lab.choose("preset", "rural-rescue")
    assert lab.state.scenario == nc.preset("rural-rescue")
    for fold in ("Advanced", "Propagation", "Terrain"):
        lab.page.locator("summary", has_text=fold).click()
    lab.choose("propagation.mast", "tower")
    lab.type("terrain.loss_uf_db", 30)
    assert (lab.state.scenario.propagation.mast, lab.state.scenario.terrain.loss_uf_db) == ("tower", 30)
    lab.expect_exact_kpis()
    expect(lab("#map [data-node=edge]")).to_be_in_viewport()

    def pixels_from_top(node):
        return lab.centre(f"[data-side-node={node}] circle")[1]

    assert pixels_from_top("edge") > pixels_from_top("uav")
    lab.type("terrain.ground_edge_m", 1000)
    lab.eventually(lambda: pixels_from_top("edge") < pixels_from_top("uav"), True)


def test_touch_drags_at_phone_width(visit):
    lab = visit(viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True)
    lab.expect_exact_kpis()
    (x, y), session = lab.centre(UAV), lab.page.context.new_cdp_session(lab.page)
    for kind, points in [
        ("touchStart", [0]),
        *(("touchMove", [8 * k]) for k in range(1, 6)),
        ("touchEnd", []),
    ]:
        session.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y + d} for d in points]}
        )
    lab.eventually(lambda: lab.state.scenario.nodes.uav.y < -10, True)
    lab.expect_exact_kpis()


def test_the_scenario_survives_reload_navigation_and_back(visit):
    lab = visit()
    lab.type("rates.center", 1.5)
    lab.page.reload()
    expect(lab('input[data-key="rates.center"]')).to_have_value("1.5")
    lab.type("rates.edge", 0.2)
    explored = lab.state
    lab.open("Compare")
    assert lab.state.scenario == explored.scenario
    lab.type("rates.edge", 0.3)
    lab.page.go_back()
    expect(lab("#map")).to_be_visible()
    assert lab.state == explored
    lab.expect_exact_kpis()
    lab.click("Copy link")
    assert (
        lab.page.evaluate("navigator.clipboard.readText()")
        == f"{lab.base}?v=1&rates.center=1.5&rates.edge=0.2"
    )
    lab.page.go_forward()
    expect(lab('input[data-key="rates.edge"]')).to_have_value("0.3")
    lab.page.go_back()
    lab.page.go_back()
    assert lab.page.url == "about:blank"


def test_a_bad_field_or_link_keeps_the_last_good_scenario(visit):
    lab = visit("?rates.edge=0.2")
    lab.type("power.theta1", 7)
    expect(lab(".problem:not(:empty)")).to_have_text(
        "Phase 1 split θ₁ cannot be 7: the allowed range is 0 to 1."
    )
    assert lab.state.query == "v=1&rates.edge=0.2"
    lab.type("rates.edge", 0.3)
    expect(lab('input[data-key="power.theta1"]')).to_have_value("0.8")
    lab.click("Undo")
    lab.go("?power.theta2=<b>9</b>&rates.center=2")
    expect(lab("#notices")).to_contain_text(
        "power.theta2 cannot be '<b>9</b>': it takes a number, and the allowed range is 0 to 1."
    )
    assert lab.state.query == "v=1&rates.edge=0.2"
    lab.expect_exact_kpis()
    lab.click("Open the rest of the link")
    assert lab.state.query == "v=1&rates.center=2"


def test_a_baseline_shows_beside_the_live_results(visit):
    lab = visit()
    lab.click("Pin as baseline")
    lab.type("nodes.uav.z", 20)
    before, after = (
        nc.evaluate(s, vary={"power.pmax_dbm": POWERS}).op_edge for s in (nc.Scenario(), lab.state.scenario)
    )
    lab.eventually(lambda: lab.trace("outage-chart", "Edge user (baseline)"), pytest.approx(before))
    expect(lab("#kpi-op-edge-note")).to_have_text(f"−{before[60] - after[60]:.2f} from baseline 0.511")


def test_a_user_under_the_drone_is_drawn_there_and_can_be_dragged_by_its_rim(visit):
    lab = visit("?nodes.uav=-13.49,-18.85,12")
    x, y = lab.centre("[data-node=edge] circle")
    assert (x, y) == pytest.approx(lab.centre(UAV), abs=0.1)
    lab.page.mouse.move(x + 12, y)
    lab.page.mouse.down()
    lab.page.mouse.move(x + 52, y, steps=8)
    lab.page.mouse.up()
    assert lab.state.scenario.nodes.edge.x > -12 > lab.state.scenario.nodes.uav.x


def test_a_short_link_is_flagged(visit):
    expect(visit("?nodes.center=0,0,0")(".map-note")).to_contain_text("held at 1 m")


def test_refining_shrinks_the_intervals_and_can_be_cancelled(visit):
    lab = visit()

    def width():
        return lab.trace("outage-chart", "Edge user (simulated)", "error_y")["array"][-1]

    expect(lab(MARKERS).first).to_be_visible()
    coarse = width()
    lab.click("Refine to 10⁷")
    expect(lab(".status progress")).to_be_visible()
    lab.click("Cancel")
    expect(lab(".status")).to_contain_text("Cancelled")
    lab.click("Run again")
    expect(lab("#agreement")).to_contain_text("10,000,000 trials agree", timeout=60_000)
    lab.eventually(width, pytest.approx(coarse / 10, rel=0.05))
    lab.click("Refine to 10⁷")
    lab.drag(UAV, 30, 30)
    lab.expect_exact_kpis()
    expect(lab("#agreement")).to_contain_text("100,000 trials")


def test_rare_outages_can_be_sought(visit):
    lab = visit("?power.noise_dbm=-100")
    lab.choose("markers.method", "importance")
    expect(lab("#agreement")).to_contain_text("agree with the analysis down to 2.5×10⁻⁹ (importance sampling")
    expected = nc.simulate(lab.state.scenario, vary={"power.pmax_dbm": MARKER_POWERS}, method="importance")
    lab.eventually(
        lambda: lab.trace("outage-chart", "Centre, phase 1 (simulated)"), pytest.approx(expected.op_center1)
    )
    lab.open("Compare")
    lab.tick("compare.simulate")
    expect(lab('select[data-key="markers.method"]')).to_have_value("importance")
    expect(lab("#sweep-agreement")).to_contain_text("importance sampling")
