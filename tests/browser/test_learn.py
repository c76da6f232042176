import pytest
from playwright.sync_api import expect

import noma_core as nc
from noma_lab.lessons import transmission
from noma_lab.lessons.course import LESSONS


def test_every_lesson_responds_and_leaves_the_users_scenario_alone(visit):
    lab = visit("learn?rates.edge=0.3")
    for name, lesson in LESSONS.items():
        link, picture = lab(f"#{name}-link a"), lab(f"#lesson-{name} .lesson-picture")
        expect(link).to_be_visible()
        expect(picture.locator(".says, .lead").first).not_to_be_empty()
        start = picture.inner_text()
        lab(f'#lesson-{name} [data-slider="lesson.{lesson.sliders[0]}"]').press("Home")
        expect(picture).not_to_have_text(start, use_inner_text=True)
        assert lab.state.scenario == nc.Scenario().replace({"rates.edge": 0.3})
        if name != "move":
            lab.click("Next lesson →")
    link.click()
    expect(lab("#player")).to_be_visible()
    assert lab.state.scenario == LESSONS["move"].scenario.replace({"mobility.radius_m": 0})


def test_the_step_by_step_story_and_the_breakdown(visit):
    lab = visit("learn?learn.lesson=order")
    for button in ("Draw a channel", "Next draw where they differ"):
        lab.click(button)
        draw = lab.state.options["learn.draw"]
        expect(lab("#order-says")).to_contain_text(f"draw {draw + 1} of")
        for scheme in ("adm", "nadm_cc"):
            arrives = transmission.arrivals(transmission.batch(LESSONS["order"].scenario, scheme))[:, draw]
            expect(lab(f"[data-story={scheme}]")).to_have_attribute(
                "data-arrives", "".join(map(str, arrives.astype(int)))
            )

    lab.tick("learn.lesson", "plane")
    delivered = 1.0
    for receiver in ("uav", "fc"):
        lab.tick("learn.receiver", receiver)
        expect(lab("#plane-chart .ytitle")).to_contain_text("Edge user" if receiver == "uav" else "Relay")
        *causes, total = lab.numbers("#plane-causes")
        assert sum(causes) == pytest.approx(total)
        delivered *= 1 - total
    assert 1 - delivered == pytest.approx(nc.evaluate(LESSONS["plane"].scenario).op_edge)
