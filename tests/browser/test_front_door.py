import io
import re

from playwright.sync_api import expect
from pptx import Presentation

import noma_core as nc
from noma_lab.state import read_query
from noma_lab.studies import tour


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
    entrance = "v=1&compare.result=goodput&compare.schemes=adm,nadm_cc,nadm_ce,nadm_ec,nadm_ee,oma,fdma"
    lab.eventually(lambda: lab.state.query, entrance)
    expect(lab("nav [data-page=plan]")).not_to_have_attribute("href", re.compile("valley"))
    lab.click("Reset")
    assert lab.state.query == entrance

    lab.go("mobility?v=1")
    lab.open("Optimize")
    lab.open("Mobility")
    lab.eventually(lambda: lab.state.query, "v=1&optimize.result=goodput")
    lab.go("mobility")
    assert lab.state.query == "v=1&play.outage=op_edge&play.rate=goodput"

    # Ticks that came with a plan stay, and do not keep the page from opening on goodput.
    lab.go("?v=1&compare.schemes=adm,oma")
    lab.open("Compare")
    lab.eventually(lambda: lab.state.query, "v=1&compare.result=goodput&compare.schemes=adm,oma")


def test_the_tour_runs_exports_and_leaves_the_visitor_as_they_were(visit):
    lab = visit("?v=1&rates.edge=0.2")
    held = []
    lab.page.route("**/api/view/tour", lambda route: held.append(route), times=1)
    lab.click("Two-minute tour")
    lab.type("rates.center", 1.5)  # while the tour's figures are on their way
    own = lab.state
    held[0].continue_()
    for number, step in enumerate(tour.steps(), start=1):
        expect(lab("#caption h2")).to_have_text(step.name)
        expect(lab(f"[data-focus=on] #{read_query(step.query).options['focus']} svg").first).to_be_visible()
        if number < len(tour.steps()):
            lab.page.keyboard.press("PageDown")
    deck = Presentation(io.BytesIO(lab.saved(lambda: lab.click("Save as slides"))))
    titles = [slide.shapes.title.text for slide in deck.slides]
    assert titles == [*(step.name for step in tour.steps()), "Assumptions"]
    lab.page.keyboard.press("Escape")
    lab.eventually(lambda: lab.state, own)
    assert lab.page.evaluate("localStorage.getItem('noma-lab-snapshots')") is None
    lab.click("Undo")
    lab.eventually(lambda: lab.state.scenario, own.scenario.replace({"rates.center": 1}))

    own = lab.state
    lab.page.keyboard.press("?")
    lab.page.keyboard.press("Escape")
    lab.click("Two-minute tour")
    expect(lab("[data-focus=on] #profile-direct svg").first).to_be_visible()
    lab.page.go_back()
    expect(lab(".page-explore")).to_be_attached()
    expect(lab("#tour-next")).to_be_hidden()
    lab.eventually(lambda: lab.state, own)
