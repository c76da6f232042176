import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import noma_core as nc
from noma_core.simulation.symbols import bit_error_rates
from noma_lab.lessons import bit_errors, constellations, transmission
from noma_lab.lessons.course import LESSONS
from noma_lab.lessons.predictions import PREDICTIONS
from noma_lab.lessons.question_sheet import question_sheet


def test_every_lesson_asks_responds_and_leaves_the_users_scenario_alone(visit):
    lab = visit("learn?rates.edge=0.3&learn.lesson=primer")
    for name, lesson in LESSONS.items():
        link, picture = lab(f"#{name}-link a"), lab(f"#lesson-{name} .lesson-picture")
        expect(link).to_be_visible()
        says = picture.locator(".sentence:visible").first
        expect(says).not_to_be_empty()
        expect(lab(f"#{name}-answer")).to_be_empty()
        prediction = PREDICTIONS[name]
        choice, figures = prediction.answer(lesson.scenario)
        lab.click(prediction.choices[0])
        expect(lab(f"#{name}-answer")).to_contain_text(figures[1:])
        expect(lab(f"#{name}-answer strong")).to_contain_text(
            prediction.choices[choice] if choice else "Right"
        )
        start = picture.inner_text()
        lab(f'#lesson-{name} [data-slider="lesson.{lesson.sliders[0]}"]').press("Home")
        expect(picture).not_to_have_text(start, use_inner_text=True)
        assert lab.state.scenario == nc.Scenario().replace({"rates.edge": 0.3})
        if name != "worth":
            lab.click("Next lesson →")
    lab.click("Busy edge user")
    expect(lab("#worth-cases [aria-pressed=true]")).to_have_text("Busy edge user")
    expect(lab("#worth-table td:last-child")).to_have_text(["–", "better", "better", "worse"])

    lab.click("Self-check →")
    lab.click("16 dBm")
    lab.click("It cannot")
    expect(lab("#check-score")).to_have_text("2 of 8 answered, 1 right.")
    expect(lab("#check-cancel-answer")).to_contain_text("The answer is “Cancel the centre user first”")
    assert lab.saved(lambda: lab.click("Save as a sheet to print, with its key")).decode() == question_sheet()
    lab.click("Start again")
    expect(lab("#check-cancel-answer")).to_be_empty()
    for _ in range(4):
        lab.click("Undo")
    link.click()
    lab.eventually(lambda: "/plan?" in lab.page.url, True)
    assert lab.state.scenario.nodes.edge == nc.preset("village").nodes.edge
    assert (lab.state.scenario.service.center_mbps, lab.state.scenario.service.edge_mbps) == (5, 5)


def test_a_newcomer_starts_at_the_primer_and_a_released_link_at_the_relay(visit):
    lab = visit("compare?rates.edge=0.3")
    lab.open("Learn")
    expect(lab("#lesson-primer")).to_be_visible()
    assert lab.state.scenario.rates.edge == 0.3
    lab.tick("learn.lesson", "relay")
    lab.open("Compare")
    lab.open("Learn")
    expect(lab("#lesson-relay")).to_be_visible()
    for path, name in (("learn", "primer"), ("learn?v=1", "relay")):
        lab.go(path)
        expect(lab(f"#lesson-{name}")).to_be_visible()

    expect(lab("#phase-1 .building")).to_be_visible()
    expect(lab("#phase-1 .line-key > g:has(.link-cu)")).to_contain_text("interference")
    expect(lab("#relay-height")).to_be_hidden()
    lab.click("Just show me")
    expect(lab("#relay-height .js-line").first).to_be_visible()


def test_a_wrong_order_spreads_errors_and_the_rates_are_the_simulators(visit):
    lab = visit("learn?learn.lesson=signals")
    expect(lab("#signals-second-sentence")).to_contain_text("0 of 600 bits wrong")
    expect(lab("#signals-bits mark")).to_have_count(0)
    lab.tick("learn.first", "weaker")
    wrong = constellations.read(LESSONS["signals"].scenario, "qpsk", False).wrong
    expect(lab("#signals-bits mark")).to_have_count(int(wrong[:, :16].sum()))
    lab.eventually(lambda: len(lab.trace("signals-second", "Read wrongly") or []), (wrong[1] > 0).sum())
    lab.tick("learn.modulation", "bpsk")
    found = bit_error_rates(LESSONS["signals"].scenario, "adm", "bpsk", bit_errors.POWERS, bit_errors.SYMBOLS)
    lab.eventually(lambda: lab.trace("signals-errors", "Edge · Adaptive (ADM)"), found.edge.tolist())


def test_the_walk_moves_on_its_map_and_opens_in_mobility(visit):
    lab = visit("learn?learn.lesson=move&lesson.mobility.radius_m=5")
    expect(lab("#move-chart .cursor")).to_be_visible()
    walker, cursor = lab("#move-map .node").nth(1), lab("#move-chart .cursor")
    start, left = walker.get_attribute("transform"), cursor.bounding_box()["x"]
    lab("#move-map input").press("End")
    expect(walker).not_to_have_attribute("transform", start)
    assert cursor.bounding_box()["x"] > left + 200
    lab("#move-link a").click()
    expect(lab("#player")).to_be_visible()
    assert lab.state.scenario == LESSONS["move"].scenario.replace({"mobility.radius_m": 5})


def test_every_lesson_fits_a_small_screen_and_passes_axe(visit):
    lab = visit("learn?learn.lesson=primer", viewport={"width": 1024, "height": 600})
    for name in LESSONS:
        lab.tick("learn.lesson", name)
        lab(f"#lesson-{name} .predict button").first.click()
        expect(lab(f"#{name}-answer")).not_to_be_empty()
        charts = lab(f"#lesson-{name} .chart")
        assert charts.count() or name == "order", "only the step-by-step story has no chart"
        expect(charts.locator(".nsewdrag")).to_have_count(charts.count())
        for area in charts.locator(".nsewdrag").all():
            assert area.bounding_box()["height"] >= 170, name
        if name in ("relay", "signals", "move", "worth"):
            expect(lab(f"#lesson-{name} .stale")).to_have_count(0)
            found = Axe().run(lab.page, context=f"#lesson-{name}").response["violations"]
            assert [
                (v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")
            ] == []


def test_the_step_by_step_story_and_the_breakdown(visit):
    lab = visit("learn?learn.lesson=order")
    for button in ("Draw a channel", "Next draw where they differ"):
        lab.click(button)
        draw = lab.state.options["learn.draw"]
        expect(lab("#order-sentence")).to_contain_text(f"draw {draw + 1} of")
        for scheme in ("adm", "nadm_cc"):
            arrives = transmission.batch(LESSONS["order"].scenario, scheme).arrivals()[:, draw]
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

    share = lab('[data-slider="lesson.band.center"]')
    expect(share).to_be_hidden()
    lab.choose("learn.scheme", "fdma")
    share.press("End")
    lab.eventually(lambda: lab.numbers("#plane-causes")[-1], pytest.approx(1))
