import numpy as np
import pytest
from playwright.sync_api import expect

import noma_core as nc
from noma_core.optimize import gradient
from noma_core.scenario import flat

QUICK = "optimize?optimize.steps=20"


def test_a_sweep_with_a_family_markers_and_a_baseline(visit):
    lab = visit("compare?compare.schemes=adm")
    lab.click("Pin as baseline")
    lab.type("rates.edge", 0.1)
    lab.choose("compare.x", "nodes.uav.z")
    lab.choose("compare.result", "op_edge")
    lab.choose("compare.family", "power.pmax_dbm")
    for key, text in (("from", 2), ("to", 22), ("points", 11), ("values", "10 25")):
        lab.type(f"compare.{key}", text)
    lab.tick("compare.schemes", "try_both")
    lab.tick("compare.simulate")
    lab.page.reload()
    expect(lab("#sweep-agreement")).to_contain_text("trials agree")
    scenario, vary = lab.state.scenario, {"nodes.uav.z": np.linspace(2, 22, 11), "power.pmax_dbm": 25}
    for suffix, result in {
        "": nc.evaluate(scenario, "try_both", vary),
        " (baseline)": nc.evaluate(nc.Scenario(), "try_both", vary),
        " (simulated)": nc.simulate(scenario, "try_both", vary=vary),
    }.items():
        lab.eventually(
            lambda name=f"Try both orders, 25 dBm{suffix}": lab.trace("sweep-chart", name),
            pytest.approx(result.op_edge),
        )
    keys = ["Adaptive (ADM)", "Try both orders", "10 dBm", "25 dBm"]
    expect(lab("#sweep-chart .legendtext")).to_have_text(keys)
    assert "Colour: scheme" in lab.export("sweep-chart", "svg").decode()
    lab.type("compare.from", 30)
    expect(lab(".status.warning:visible")).to_contain_text("is reversed")  # once, though two views refuse
    lab.type("compare.points", 5000)
    expect(lab(".problem:not(:empty)")).to_contain_text("2 to 401")


def test_the_ranking_is_the_cores(visit):
    lab = visit("compare?sic.xi_uav=1&sic.xi_fc=1")
    lab.reveal("#ranking")
    expected = sorted(
        (nc.evaluate(lab.state.scenario, scheme).goodput for scheme in nc.SCHEMES), reverse=True
    )
    lab.eventually(lambda: lab.numbers("#ranking td:nth-child(2)"), pytest.approx(expected))
    expect(lab("#ranking-sentence")).to_contain_text("below equal turns")

    share = lab('[data-slider="band.center"]:visible')
    expect(share).to_have_count(0)
    lab.tick("compare.schemes", "fdma")
    share.press("ArrowRight")
    expect(lab("#sweep-chart-sentence")).to_contain_text("keeps the share that is set")
    lab.reveal("#ranking")
    expect(lab("#ranking [data-scheme=fdma]")).to_contain_text("share 0.51")
    lab.tick("compare.schemes", "fdma")
    expect(share).to_have_count(0)
    lab.choose("scheme", "fdma")
    expect(share).to_have_value("0.51")
    lab.tick("compare.schemes", "fdma")
    expect(lab("#sweep-chart-sentence")).to_contain_text("keeps the share that is set")
    expect(share).to_have_count(1)


def test_the_best_split_its_ceiling_and_the_front(visit):
    lab = visit(QUICK)
    best = nc.optimize_power(nc.Scenario())
    lab.click("Apply this split")
    assert (lab.state.scenario.power.theta1, lab.state.scenario.power.theta2) == (best.theta1, best.theta2)
    lab.click("Undo")
    lab.choose("optimize.goal", "capped")
    capped = nc.optimize_power(nc.Scenario(), max_op_edge=0.45).performance
    lab.eventually(
        lambda: lab.numbers("#best-split"), pytest.approx([capped.goodput, capped.throughput, capped.op_edge])
    )
    expect(lab("#front-chart .point").first).to_be_attached()
    expect(lab("#front-chart")).not_to_contain_class("stale")
    x, y, split = (
        lab.trace("front-chart", "Best trade-offs", field)[12] for field in ("x", "y", "customdata")
    )
    lab.click_chart("front-chart", x, y)
    lab.eventually(lambda: [lab.state.scenario.power.theta1, lab.state.scenario.power.theta2], split)
    lab.type("optimize.ceiling", 0.01)
    expect(lab("#best-split")).to_contain_text("the lowest that can be had is 0.39")
    lab.choose("optimize.goal", "throughput")
    lab.type("power.pmax_dbm", 10)
    expect(lab("#best-split")).to_contain_text("the edge user starves")


def test_the_map_its_spot_checks_and_the_surface(visit):
    lab = visit(QUICK + "&optimize.result=op_edge&optimize.spots=1")
    expect(lab("#spot-agreement")).to_contain_text("trials agree")
    expect(lab("#split-map .heatmaplayer image")).to_be_attached()  # words do not wait for Plotly
    theta = np.linspace(0, 1, 51)
    expected = nc.evaluate(
        nc.Scenario(), vary={"power.theta1": theta, "power.theta2": theta[:, None]}
    ).op_edge
    assert np.array(lab.trace("split-map", "Edge user outage", "customdata")) == pytest.approx(expected)
    lab.tick("optimize.view", "surface")
    expect(lab("#split-map .gl-container canvas")).to_be_visible()
    camera = "document.querySelector('#split-map .plot')._fullLayout.scene._scene.getCamera().eye"
    start = lab.page.evaluate(camera)
    lab.drag("#split-map", 90, 0)
    lab.page.wait_for_timeout(700)  # the camera eases to a stop
    turned = lab.page.evaluate(camera)
    lab.type("rates.edge", 0.3)
    lab.eventually(
        lambda: lab.trace("split-map", "Current", "z"),
        pytest.approx([nc.evaluate(lab.state.scenario).op_edge]),
    )
    assert lab.page.evaluate(camera) == pytest.approx(turned, abs=0.02)
    assert turned != pytest.approx(start, abs=0.1)


def test_the_gradient_run_and_the_study(visit):
    lab = visit(
        "optimize?optimize.steps=170&optimize.step=0.02&optimize.start1=0.3", reduced_motion="no-preference"
    )
    lab.reveal("#path-map")
    expect(lab("#gradient-table")).to_contain_text("reached the step limit")
    run = nc.gradient_ascent(nc.Scenario(), "adm", (0.3, 0.5), 0.02, 170)
    brute = gradient.brute_force(flat(nc.Scenario()), "adm").score[0]
    assert lab.numbers("#gradient-table")[:2] == pytest.approx([run.performance.throughput, brute], abs=1e-12)
    lab.eventually(lambda: lab.trace("path-map", "Path"), pytest.approx(run.path[:, 1]))
    lab.click("Replay the path")
    assert lab("#path-map").evaluate("(chart) => chart.getAnimations({ subtree: true }).length") == 1
    lab.reveal("#study-chart")
    expect(lab("#study-chart-sentence")).to_contain_text("Mean squared error over 100 positions")


def test_placement_applies_and_undoes(visit):
    lab = visit(QUICK + "&optimize.z_max=20")
    lab.reveal("#position-map")
    expect(lab("#placement-sides")).to_contain_text("top side of the box")
    expect(lab("#placement-check")).to_contain_text("the search is at least as good")
    promised = lab.numbers("#best-placement")[0]
    lab.click("Fly there")
    assert nc.evaluate(lab.state.scenario).goodput == pytest.approx(promised)
    assert lab.state.scenario.nodes.uav.z <= 20
    lab.click("Undo")
    assert lab.state.scenario == nc.Scenario()
    lab.click_chart("position-map", -15, 5)
    assert lab.state.scenario.nodes.uav == pytest.approx((-15, 5, 6.77), abs=0.3)


def test_the_papers_measure_beside_oma_is_explained_and_a_click_switches(visit):
    lab = visit("compare?v=1")
    expect(lab(".measure-note:visible")).to_contain_text("flatters NOMA")
    lab.click("Show what arrives")
    expected = nc.evaluate(nc.Scenario(), "oma", {"power.pmax_dbm": np.linspace(0, 50, 41)}).goodput
    lab.eventually(lambda: lab.trace("sweep-chart", "Equal turns (OMA)"), pytest.approx(expected))
    expect(lab(".measure-note:visible")).to_have_count(0)
    lab.go("mobility?play.schemes=adm,oma")
    expect(lab("#throughput-series-sentence")).to_contain_text("mean goodput")
    lab.click("Show what arrives")
    expect(lab("#now-table")).to_contain_text("Goodput")
    lab.go("paper?paper.figure=oma")
    lab.click("Show what arrives")
    expect(lab("#oma-1 .ytitle")).to_contain_text("Goodput")


def test_ergodic_rates_with_markers_and_a_chosen_range(visit):
    lab = visit(
        "compare?compare.result=ergodic_edge&compare.schemes=adm,try_both&compare.points=5&compare.simulate=1"
    )
    lab.type("compare.to", "10 W")
    vary = {"power.pmax_dbm": np.linspace(0, 40, 5)}
    lab.eventually(
        lambda: lab.trace("sweep-chart", "Adaptive (ADM)"),
        pytest.approx(nc.ergodic_rates(nc.Scenario(), vary=vary).edge),
    )
    lab.eventually(
        lambda: lab.trace("sweep-chart", "Adaptive (ADM) (simulated)"),
        pytest.approx(nc.simulate_ergodic_rates(nc.Scenario(), vary=vary).edge),
    )
    expect(lab("#sweep-chart-sentence")).to_contain_text("“Try both orders” has no ergodic rate")
    lab.type("compare.y_min", 0.1)
    lab.type("compare.y_max", 2)
    lab.eventually(
        lambda: lab("#sweep-chart .plot").evaluate("(plot) => plot._fullLayout.yaxis.range"), [0.1, 2]
    )
    lab.choose("compare.result", "ergodic_total")
    expect(lab("#notices")).to_contain_text("Cleared “Y from” (0.1) and “Y to” (2)")
    lab.click("Put back")
    assert (lab.state.options["compare.y_min"], lab.state.options["compare.y_max"]) == (0.1, 2)


def test_nothing_is_computed_until_it_is_on_screen(visit):
    lab = visit(QUICK, viewport={"width": 1366, "height": 650})
    expect(lab("#front-chart-sentence")).to_contain_text("Cutting")
    asked = {url.rpartition("/")[2] for url in lab.requests if "/api/view/" in url}
    assert asked - {"spot-checks", "optimize-notes"} == {"split-map", "front"}


def test_a_result_off_screen_waits_and_then_catches_up(visit):
    lab = visit(QUICK, viewport={"width": 1366, "height": 650})
    lab.reveal("#best-placement")
    expect(lab("#placement-check")).to_contain_text("the search is")
    # The lower end of its card is on screen, and nothing that the search writes.
    lab("#position-map-sentence").evaluate("(line) => scrollBy(0, line.getBoundingClientRect().top - 80)")
    expect(lab("#placement-check")).not_to_be_in_viewport()
    lab.requests.clear()
    said = lab("#position-map-sentence").text_content()
    lab.type("rates.center", 1.3)
    expect(lab("#position-map-sentence")).not_to_have_text(said)
    expect(lab("#best-placement")).to_contain_class("stale")
    assert not [url for url in lab.requests if url.endswith("/placement")]
    lab.reveal("#best-placement")
    lab.eventually(
        lambda: lab.numbers("#best-placement")[0],
        pytest.approx(nc.optimize_placement(lab.state.scenario).performance.goodput),
    )
    assert [url for url in lab.requests if url.endswith("/placement")]


def test_after_a_drag_the_map_is_plotlys_again_with_its_true_values(visit):
    lab = visit(QUICK)
    expect(lab("#split-map .heatmaplayer image")).to_be_attached()
    lab.grab('[data-slider="rates.center"]', -60, 0, steps=30)
    lab.page.mouse.up()
    theta = np.linspace(0, 1, 51)
    exact = nc.evaluate(lab.state.scenario, vary={"power.theta1": theta} | {"power.theta2": 0.5}).throughput
    row = "(plot) => plot.data[0].customdata?.[25] ?? []"
    lab.eventually(lambda: lab("#split-map .plot").evaluate(row), pytest.approx(exact))
    expect(lab("#split-map")).not_to_contain_class("quick-updating")
    expect(lab("#split-map .contourlayer path").first).to_be_attached()
