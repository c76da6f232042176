import re

from playwright.sync_api import expect

import noma_core as nc


def test_the_welcome_strip_offers_a_way_in_and_can_be_closed_and_recalled(visit):
    lab = visit(viewport={"width": 1366, "height": 650})

    def heights():
        return [lab(part).bounding_box()["height"] for part in ("#map", "#outage-chart", "#theta-map")]

    expect(lab("#welcome")).to_contain_text("drone")
    under_the_strip = heights()
    lab.click("Try a better spot")
    lab.expect_exact_kpis()
    paper, better = nc.evaluate(nc.Scenario()), nc.evaluate(lab.state.scenario)
    assert better.op_edge < paper.op_edge / 5
    assert better.goodput > paper.goodput
    assert better.op_center2 < paper.op_center2
    expect(lab("#welcome-paper")).to_be_hidden()

    lab.click("Close the welcome")
    assert heights() == under_the_strip
    lab.go("")
    expect(lab("#welcome")).to_be_hidden()
    lab.page.keyboard.press("?")
    lab.page.keyboard.press("Escape")
    lab.page.get_by_role("link", name="Plan a valley").click()
    lab.eventually(lambda: lab.state.scenario, nc.preset("valley"))
    expect(lab("#welcome")).to_be_hidden()


def test_pages_open_at_their_entrances_and_saved_links_on_what_they_showed(visit):
    lab = visit()
    lab.open("Plan")
    lab.eventually(lambda: lab.state.scenario, nc.preset("valley"))
    lab.page.go_back()
    expect(lab(".page-explore")).to_be_attached()
    lab.expect_exact_kpis()
    assert lab.state.query == "v=1"
    expect(lab("nav [data-page=plan]")).to_have_attribute("href", re.compile("valley"))

    lab.go("plan?v=1")
    lab.open("Compare")
    lab.eventually(lambda: lab.state.query, "v=1&compare.result=goodput")
    expect(lab("nav [data-page=plan]")).not_to_have_attribute("href", re.compile("valley"))
    lab.click("Reset")
    assert lab.state.query == "v=1&compare.result=goodput"

    lab.go("mobility?v=1")
    lab.open("Optimize")
    lab.open("Mobility")
    lab.eventually(lambda: lab.state.query, "v=1&optimize.result=goodput")
    lab.go("mobility")
    assert lab.state.query == "v=1&play.rate=goodput"
