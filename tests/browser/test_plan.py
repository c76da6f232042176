import pytest
from playwright.sync_api import expect

import noma_core as nc
from benchmarks import rig
from noma_lab.state import State
from tests.lab.hills import PLACE, SITE, hill_file

VILLAGE = nc.preset("village")
AT_VILLAGE = f"plan?{State.of(VILLAGE).query}"


def expect_plan(lab, over=None, terrain=None):
    plan, verdict = nc.plan(lab.state.scenario, lab.state.scheme, over, terrain), lab("#plan-verdict")
    lab.eventually(lambda: float(verdict.get_attribute("data-value") or 9), pytest.approx(plan.worst_loss))
    expect(verdict).to_have_attribute("data-met", str(plan.met).lower())
    expect(verdict).not_to_contain_class("stale")
    return plan


def test_the_village_is_answered_on_one_screen_and_its_plan_can_be_used(visit):
    lab = visit("plan?v=1", viewport={"width": 1366, "height": 650})
    lab(".measure-note").get_by_role("button", name="Village").click()
    assert lab.state.scenario == VILLAGE
    expect(lab(".measure-note")).to_be_hidden()
    plan = expect_plan(lab)
    expect(lab("#plan-verdict")).to_have_text("The goal is met with ADM.")
    expect(lab("#plan-schemes-sentence")).to_contain_text("NOMA is not needed here")
    adm, _, _, divided = lab.numbers("#plan-schemes")
    assert (adm, divided) == (plan.worst_loss, nc.plan(VILLAGE, "fdma").worst_loss)
    expect(lab("#plan-map-sentence")).to_contain_text("out to 345\u00a0m")
    for part in ("#plan-verdict", "#plan-map", "#plan-schemes", ".fine-print"):
        expect(lab(part)).to_be_in_viewport(ratio=1)
    lab(".bar-top summary").click()
    report = lab.saved(lambda: lab.click("Save a one-file report")).decode()
    assert "SINR needed" in report
    assert "Edge user east" in report
    assert "Drone east" not in report
    lab.click("Use this plan")
    assert lab.state.scenario == plan.scenario
    lab.click("Undo")
    assert lab.state.scenario == VILLAGE
    lab.reveal("#region-chart")
    expect(lab("#region-chart-sentence")).to_contain_text("leaves the edge user the most")
    assert plan.max_edge_mbps in lab.trace("region-chart", "Adaptive (ADM)")


def test_a_remedy_meets_the_goal_and_a_contradiction_keeps_the_last_plan(visit):
    lab = visit(AT_VILLAGE)
    lab.type("service.edge_mbps", "2500 kbit/s")
    lab.eventually(lambda: lab.state.scenario.service.edge_mbps, 2.5)
    assert not expect_plan(lab).met
    lab("#plan-remedies button").first.click()
    assert expect_plan(lab).met
    lab.type("service.max_loss", 7)
    assert lab.state.scenario.service.max_loss == 0.07
    expect(lab("#plan-numbers")).to_contain_text("7\u00a0% of packets allowed")
    said = lab("#plan-numbers").text_content()
    lab.type("service.max_height_m", "0.01 km")
    expect(lab(".warning:visible")).to_contain_text("The heights are reversed: the lowest, 20 m")
    expect(lab("#plan-numbers")).to_have_text(said)


def test_another_scheme_is_offered_where_it_meets_the_goal(visit):
    lab = visit(f"plan?{State.of(nc.preset('festival')).query}")
    expect(lab("#plan-verdict")).to_contain_text("can be met with the divided band, but not with ADM")
    lab.click("use equal turns")
    expect(lab("#plan-verdict")).to_have_attribute("data-met", "true")
    assert lab.state.scheme == "oma"


def test_coverage_follows_a_drag_and_the_drone_can_be_placed(visit):
    lab = visit(AT_VILLAGE)
    expect_plan(lab)
    lab.page.evaluate("""() => { window.shapes = new Set(); const area =
        document.querySelector("[data-coverage]"); new MutationObserver(() =>
        shapes.add(area.getAttribute("d"))).observe(area, { attributes: true }); }""")
    lab.grab("[data-node=edge] circle", 30, -50, steps=60)
    assert lab.page.evaluate("shapes.size") > 3
    lab.page.mouse.up()
    assert lab.state.scenario.nodes.edge.y > 100
    expect_plan(lab)
    lab("[data-node=uav]").focus()
    lab.page.keyboard.press("Shift+ArrowLeft")
    expect_plan(lab, over=(lab.state.options["plan.x"], lab.state.options["plan.y"]))
    lab.click("Let the plan choose")
    expect_plan(lab)


def test_dropped_terrain_is_planned_on_and_outlives_a_reload_and_the_servers_copy(visit, tmp_path):
    land = nc.read_terrain(("hill.asc", hill_file()), *PLACE)
    with rig.dashboard(env={"NOMA_LAB_CACHE_DIR": str(tmp_path / "cache")}) as (url, _):
        lab = visit(f"plan?{State.of(SITE, {'scheme': 'fdma'}).query}", base=url)
        expect(lab(".needs-terrain")).to_contain_text("N46E007")
        assert lab("#plan-verdict").get_attribute("data-met") is None
        lab.upload("#terrain-file", "hill.asc", hill_file())
        plan = expect_plan(lab, terrain=land)
        latitude, longitude = land.to_degrees(*plan.position[:2])
        expect(lab("#plan-numbers")).to_contain_text(f"{latitude:.5f}, {longitude:.5f}")
        expect(lab("#plan-map .relief")).to_be_visible()
        assert b"<name>Drone</name>" in lab.saved(lambda: lab.click("Save as KML"))

        for kept in (tmp_path / "cache" / "terrain").iterdir():
            kept.unlink()
        lab.page.reload()
        expect_plan(lab, terrain=land)

        lab.page.evaluate("""() => { window.shapes = new Set(); setInterval(() =>
            shapes.add(document.querySelector("#profile-direct .js-fill")?.getAttribute("d")), 10); }""")
        lab.grab("[data-node=edge] circle", 10, -50, steps=60)
        assert lab.page.evaluate("shapes.size") > 3
        lab.page.mouse.up()
        lab("[data-place=edge]").fill("46.51, 7.52")
        lab("[data-place=edge]").press("Enter")
        lab.eventually(
            lambda: lab.state.scenario.nodes.edge[:2], pytest.approx(land.to_metres(46.51, 7.52), abs=0.01)
        )
        expect_plan(lab, terrain=land)

        lab("[data-place=fc]").fill("44.08, -71.28")
        lab("[data-place=fc]").press("Enter")
        expect(lab(".needs-terrain")).to_contain_text("N44W072")
        for part in ("#plan-verdict", "#plan-numbers", "#plan-map"):
            expect(lab(part)).to_be_hidden()


def test_files_and_choices_of_one_site_do_not_spoil_the_next(visit):
    lab = visit(f"plan?{State.of(nc.preset('valley'), {'scheme': 'fdma'}).query}")
    lab.click("Flat ground")
    assert lab.state.scenario.terrain == nc.Scenario().terrain
    lab.click("Undo")

    # A file that was refused is read again with the choice that it lacked.
    header = b"ncols 9\nnrows 9\nxllcorner 380000\nyllcorner 5146000\ncellsize 1000\n"
    lab.upload("#terrain-file", "utm.asc", header + b"500 510 520 " * 27)
    expect(lab(".notice.error")).to_contain_text("EPSG")
    lab.unfold("#terrain-epsg")
    lab("#terrain-epsg").fill("32632")
    lab("#terrain-epsg").press("Enter")
    expect(lab("#notices")).to_contain_text("Opened utm.asc. utm.asc names no unit")
    lab.eventually(lambda: lab.state.scenario.terrain, nc.Scenario().terrain)
    lab.click("Flat ground")

    # Other files are read without that choice, and a place that is typed during their upload is kept.
    uploads = []
    lab.page.route("**/api/terrain/files", lambda route: uploads.append(route), times=1)
    lab.upload("#terrain-file", "hill.asc", hill_file())
    expect(lab("#terrain-epsg")).to_have_value("")
    lab("[data-place=fc]").fill("46.51, 7.49")
    lab("[data-place=fc]").press("Enter")
    lab.eventually(lambda: lab.state.scenario.site.latitude, 46.51)
    uploads[0].continue_()
    expect(lab("#notices")).to_contain_text("Opened hill.asc")
    assert lab.state.scenario.site.latitude == 46.51

    # A wrong file does not replace the one that was read.
    lab.upload("#terrain-file", "notes.txt", b"not elevation")
    expect(lab(".notice.error")).to_contain_text("notes.txt")
    lab("[data-place=fc]").fill("46.475, 7.49")
    lab("[data-place=fc]").press("Enter")
    expect(lab("#plan-numbers")).to_contain_text("46.4")
    expect(lab(".needs-terrain")).to_have_count(0)
