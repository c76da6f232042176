"""What the lessons claim, checked against the core."""

import itertools
import re

import numpy as np
import pytest

import noma_core as nc
from noma_core.exact.causes import loss_causes
from noma_core.optimize.placement import box_around
from noma_core.scenario import PARAMETERS, STATIC_KEYS, flat
from noma_lab.glossary import GLOSSARY
from noma_lab.lessons import cancelling, constellations, primer, self_check, transmission, units, worth
from noma_lab.lessons.course import LESSONS
from noma_lab.lessons.plane import receiver_at
from noma_lab.lessons.predictions import PREDICTIONS
from noma_lab.lessons.question_sheet import question_sheet
from noma_lab.lessons.setting import setting
from noma_lab.paper.catalog import FIGURES
from noma_lab.state import read_query
from noma_lab.state.call import Call
from noma_lab.state.options.learn import CHECKED_LESSONS, LESSON_NAMES
from noma_lab.state.options.tools import FIGURE_NAMES
from noma_lab.studies import placement
from noma_lab.views import learn
from noma_lab.web.replies import to_json


def test_every_lesson_and_figure_can_be_linked_to():
    assert tuple(LESSONS) == tuple(PREDICTIONS) == LESSON_NAMES
    assert tuple(self_check.QUESTIONS) == CHECKED_LESSONS
    assert tuple(figure.name for figure in FIGURES) == FIGURE_NAMES


@pytest.mark.parametrize("scheme", nc.SCHEMES)
def test_the_stories_are_the_simulators_trials(scheme):
    scenario = LESSONS["order"].scenario
    lost = 1 - transmission.batch(scenario, scheme).arrivals().mean(axis=1)
    found = nc.simulate(scenario, scheme, trials=transmission.DRAWS)
    assert lost == pytest.approx([found.op_edge, found.op_center1, found.op_center2], abs=1e-12)


def test_the_first_story_shows_a_difference():
    ours, theirs = (
        transmission.batch(LESSONS["order"].scenario, s).arrivals()[:, 0] for s in ("adm", "nadm_cc")
    )
    assert ours.sum() > theirs.sum()


def test_climbing_helps_as_the_lessons_say():
    assert (
        np.diff(nc.evaluate(LESSONS["relay"].scenario, vary={"nodes.uav.z": [0, 7, 15, 25]}).op_edge) < 0
    ).all()
    low = LESSONS["fly"].scenario
    maps = [
        placement.position_map(s, "adm", "op_edge", box_around(low))[0]
        for s in (low, low.replace({"nodes.uav.z": 30}))
    ]
    before, after = (figure["data"][0]["customdata"].min() for figure in maps)
    assert after < before / 3


@pytest.mark.parametrize(
    ("query", "loss"),
    [
        ("v=1", 0.510961),
        ("learn.lesson=cancel", 0.0866),
        ("learn.lesson=floor", 0.1747),
        ("learn.lesson=split", 0.510961),
        ("learn.lesson=fly&lesson.nodes.uav.z=30", 0.0345),
        ("learn.lesson=worth", 0.349),
        (
            "learn.lesson=worth&lesson.service.center_mbps=10&lesson.service.edge_mbps=3&lesson.sic.xi_db=-10",
            0.3351,
        ),
    ],
)
def test_released_links_mean_what_they_meant(query, loss):
    state = read_query(query)
    scenario = LESSONS[state.options["learn.lesson"]].scenario_in(state)
    assert nc.evaluate(scenario).op_edge == pytest.approx(loss, abs=6e-5)


@pytest.mark.parametrize(
    ("name", "choice"),
    {
        "primer": "It about halves",
        "relay": "30 m",
        "cancel": "Half: θ₁ = 0.5",
        "signals": "Both users'",
        "order": "Still worse off",
        "plane": "Along the diagonal",
        "floor": "It falls, but by less",
        "split": "Next to nothing",
        "fly": "50 m",
        "move": "Most of it goes",
        "worth": "Most of it goes",
    }.items(),
)
def test_each_reason_explains_the_choice_that_the_model_picks(name, choice):
    """If the model comes to pick another, the reason has to be written again."""
    prediction = PREDICTIONS[name]
    assert prediction.choices[prediction.answer(LESSONS[name].scenario).choice] == choice
    assert not any(character.isdigit() for character in prediction.reason)


def test_answers_follow_the_scenario():
    open_field = LESSONS["relay"].scenario.replace({"propagation.eta_nlos_db": 1.6, "power.pmax_dbm": 10})
    choice, figures = PREDICTIONS["relay"].answer(open_field)
    assert choice == 0
    assert units.percent(nc.evaluate(open_field.replace({"nodes.uav.z": 80})).op_edge) in figures
    clear = LESSONS["floor"].scenario.replace({"propagation.los_a": 0})
    assert PREDICTIONS["floor"].answer(clear).choice == 0, "without blocked views the floor does fall tenfold"


def test_a_faint_centre_user_costs_the_edge_user_as_the_reason_says():
    uav = receiver_at(LESSONS["cancel"].scenario.replace({"power.theta1": 0.1}), "adm", "uav")
    assert np.argmax(loss_causes(uav.edge.signal, uav.center.signal, uav.order, False)) == 2


def test_the_first_pictures_show_what_their_lessons_say():
    start = LESSONS["primer"].scenario
    assert primer.walk(start).lost.mean() == pytest.approx(nc.evaluate(start).op_center1, abs=0.02)
    buried, crude = (
        cancelling.levels(LESSONS["cancel"].scenario.replace({"sic.xi_db": xi})) for xi in (-20, 0)
    )
    before, after = buried.sinr
    assert before < buried.threshold < after
    assert crude.sinr.max() < crude.threshold
    for modulation in ("bpsk", "qpsk"):
        right, wrong = (
            constellations.read(LESSONS["signals"].scenario, modulation, s) for s in (True, False)
        )
        assert not right.wrong.any()
        assert wrong.wrong[1].sum() > 50
        assert not wrong.wrong[1][wrong.wrong[0] == 0].any(), "every second error follows a first"


def test_the_last_lessons_cases_differ_in_one_thing_and_bear_out_its_words():
    light, *busy = worth.CASES.values()
    assert [len(case.items() - light.items()) for case in busy] == [1, 1]
    contests = [worth.contest(LESSONS["worth"].scenario.replace(case)) for case in worth.CASES.values()]
    assert [[worth.standing(adm, rival) for rival in others] for adm, *others in contests] == [
        ["better", "level", "worse"],
        ["a trade-off", "a trade-off", "worse"],
        ["better", "better", "worse"],
    ]
    assert contests[0].adm.mbps > 0.99 * contests[0].scheduler.mbps


def test_the_self_check_has_the_answers_that_its_reasons_explain():
    """If the model comes to pick another, the reason has to be written again."""
    assert [question.right.replace("\u00a0", " ") for question in self_check.questions().values()] == [
        "16 dBm",
        "About 50 %",
        "Cancel the centre user first",
        "The stronger channel",
        "A tenth of the residual",
        "About 20 Mbit/s",
        "40 m",
        "A scheduler that divides the band",
    ]


@pytest.mark.parametrize(
    ("lesson", "changes", "right"),
    [
        ("primer", {"power.pmax_dbm": 13}, "16 dBm"),
        ("relay", {"nodes.uav.z": 15}, "About 80\u00a0%"),
        ("cancel", {"sic.xi_db": 0}, "It cannot"),
        ("order", {"power.theta1": 0.01, "power.theta2": 0.01}, "Always the edge user"),
        ("floor", {"power.pmax_dbm": 0}, "100 times the power"),
        ("split", {"service.bandwidth_mhz": 5}, "About 10 Mbit/s"),
        ("fly", {"propagation.los_a": 0}, "8 m"),
    ],
)
def test_the_self_checks_answers_follow_the_scenario(lesson, changes, right):
    assert self_check.QUESTIONS[lesson](LESSONS[lesson].scenario.replace(changes)).right == right


def test_the_sheets_key_gets_full_marks_and_its_first_page_gives_nothing_away():
    asked, key = question_sheet().split('<section class="key">')
    letters = re.findall(r"<strong>\((\w)\)", key)
    query = "&".join(f"check.{name}={letter}" for name, letter in zip(CHECKED_LESSONS, letters, strict=True))
    assert learn.marks.compute(Call(read_query(query)))["check-score"]["text"] == "8 of 8 answered, 8 right."
    assert (asked.count("☐"), asked.count("<strong>")) == (24, 0)


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_uses_the_courses_own_names(name):
    call, lesson = Call(read_query(f"learn.lesson={name}&learn.guess=a")), LESSONS[name]
    outputs = learn.picture.compute(call) | learn.answer.compute(call)
    written = [lesson.text, lesson.try_this, lesson.note, lesson.formulas, PREDICTIONS[name].question]
    shown = to_json([written, list(setting(name)), outputs]).decode()
    expected = ["fusion centre", "UAV"] if name == "relay" else []
    assert re.findall(r"UAV|[Ff]usion centre|[Tt]hroughput", shown) == expected


@pytest.mark.parametrize(("before", "name"), list(itertools.pairwise(LESSONS)))
def test_no_change_of_scenario_is_silent(before, name):
    then, now = (flat(LESSONS[one].scenario) for one in (before, name))
    changed = [key for key in STATIC_KEYS if then.get(key) != now.get(key)]
    summary, listed = setting(name)
    assert [label for label, *_ in listed] == [PARAMETERS[key].label for key in changed]
    assert all(old != new for _, old, new in listed)
    assert ("Changed" in summary) == bool(changed)
    assert (units.percent(nc.evaluate(LESSONS[name].scenario).op_edge) in summary) == (name != "move")


def test_the_glossary_has_one_line_a_term_and_the_prose_stays_short():
    assert list(GLOSSARY) == sorted(GLOSSARY, key=str.lower)
    assert all(
        len(meaning) <= 100 and re.fullmatch(r"[A-Za-z /]+", term) for term, meaning in GLOSSARY.items()
    )
    prose = [" ".join(lesson.text) for lesson in LESSONS.values()]
    assert set(re.findall(r"\b[A-Z]{3,}\b", " ".join(prose))) <= set(GLOSSARY)
    assert max(len(text.split()) for text in prose) <= 80
