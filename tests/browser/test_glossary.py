import pytest
from playwright.sync_api import expect

from noma_lab.glossary import GLOSSARY


@pytest.mark.parametrize("page", ["", "compare", "optimize", "plan", "mobility", "learn", "paper"])
def test_a_term_opens_its_meaning_by_hover_and_by_focus(visit, page):
    lab = visit(page)
    term, meaning = lab(".term[tabindex]:visible").first, lab("#meaning")
    term.hover()
    expect(meaning).to_contain_text(GLOSSARY[term.get_attribute("data-term")])
    lab.page.mouse.move(0, 0)
    expect(meaning).to_be_hidden()
    term.focus()
    expect(term).to_have_accessible_description(meaning.text_content())
    lab.page.keyboard.press("Escape")
    expect(meaning).to_be_hidden()
    stops = lab(".term[tabindex]:visible").evaluate_all("(all) => all.map((one) => one.dataset.term)")
    assert len(stops) == len(set(stops))


def test_a_tap_in_a_label_gives_the_meaning_and_the_label_still_names_its_field(visit):
    lab = visit("", viewport={"width": 390, "height": 740}, has_touch=True)
    field, term = lab('input[data-key="rates.center"]:visible'), lab('label [data-term="bit/s/Hz"]')
    term.first.tap()
    expect(lab("#meaning")).to_contain_text(GLOSSARY["bit/s/Hz"])
    box = lab("#meaning").bounding_box()
    assert 0 <= box["x"] <= 390 - box["width"]
    expect(field).not_to_be_focused()
    expect(field).to_have_accessible_name("Centre user rate bit/s/Hz")
    lab(".panel").tap(position={"x": 5, "y": 5})
    expect(lab("#meaning")).to_be_hidden()


def test_terms_are_marked_only_once_a_drag_has_ended(visit):
    lab = visit("learn?learn.lesson=order")
    marks = lab("#order-stories .term")
    expect(marks.first).to_be_visible()
    lab.grab('#lesson-order [data-slider="lesson.power.pmax_dbm"]', -40, 0)
    expect(marks).to_have_count(0)
    lab.page.wait_for_timeout(600)
    assert marks.count() == 0
    lab.page.mouse.up()
    expect(marks.first).to_be_visible()
