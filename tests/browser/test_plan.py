import pytest
from playwright.sync_api import expect

import noma_core as nc
from noma_lab.state import State

VILLAGE = nc.preset("village")
AT_VILLAGE = f"plan?{State.of(VILLAGE).query}"


def expect_plan(lab, over=None):
    plan, verdict = nc.plan(lab.state.scenario, lab.state.scheme, over), lab("#plan-verdict")
    lab.eventually(lambda: float(verdict.get_attribute("data-value") or 9), pytest.approx(plan.worst_loss))
    expect(verdict).to_have_attribute("data-met", str(plan.met).lower())
    expect(verdict).not_to_contain_class("stale")
    return plan


def test_the_village_is_answered_on_one_screen_and_its_plan_can_be_used(visit):
    lab = visit("plan", viewport={"width": 1366, "height": 650})
    lab(".measure-note").get_by_role("button", name="Village").click()
    assert lab.state.scenario == VILLAGE
    expect(lab(".measure-note")).to_be_hidden()
    plan = expect_plan(lab)
    expect(lab("#plan-schemes-sentence")).to_contain_text(
        "ADM meets the goal, and no fixed order does. Taking turns (OMA) meets it too, narrowly behind"
    )
    assert lab.numbers("#plan-schemes")[2] == plan.worst_loss
    expect(lab("#plan-map-sentence")).to_contain_text("reaches 345\u00a0m")
    for part in ("#plan-verdict", "#plan-map", "#plan-schemes", ".fine-print"):
        expect(lab(part)).to_be_in_viewport(ratio=1)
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
    expect(lab("#plan-verdict")).to_contain_text("7\u00a0% allowed")
    said = lab("#plan-verdict").text_content()
    lab.type("service.min_height_m", "1 km")
    expect(lab(".warning:visible")).to_contain_text("The heights are reversed: the lowest, 1,000 m")
    expect(lab("#plan-verdict")).to_have_text(said)


def test_taking_turns_is_offered_where_it_meets_the_goal(visit):
    lab = visit(f"plan?{State.of(nc.preset('festival')).query}")
    lab.click("take turns (OMA)")
    expect(lab("#plan-verdict")).to_have_attribute("data-met", "true")
    assert lab.state.scheme == "oma"


def test_coverage_follows_the_hand_and_the_drone_can_be_placed(visit):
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
