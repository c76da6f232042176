"""The views of the Learn page."""

from dash import html
from dash.development.base_component import Component

from noma_lab import words
from noma_lab.lessons import bit_errors, self_check
from noma_lab.lessons.course import LESSONS, number_of
from noma_lab.lessons.pictures import PICTURES
from noma_lab.lessons.predictions import PREDICTIONS
from noma_lab.lessons.question_sheet import question_sheet
from noma_lab.state.call import Call
from noma_lab.state.options.learn import GUESSES, SELF_CHECK
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import view


@view("lesson", "learn.", "lesson.", without=["learn.guess"], when="live", priority="high")
def picture(call: Call) -> Outputs:
    name = call.option("learn.lesson")
    if name == SELF_CHECK:
        return {}
    lesson = LESSONS[name]
    scenario = lesson.scenario_in(call.state)
    options = lesson.options | ({"scheme": call.option("learn.scheme")} if name == "plane" else {})
    label = "Plan this village" if lesson.route == "plan" else "Open this in the full tool"
    link = layout.tool_link(label, lesson.route, scenario, options)
    return PICTURES[name].fill(scenario, call) | {f"{name}-link": {"html": link}}


def _is_right(guess: str, choices: tuple[str, ...], right: str) -> bool:
    return guess == GUESSES[choices.index(right)]


def _verdict(guess: str, choices: tuple[str, ...], right: str) -> Component:
    told = f"The answer is “{right}”."
    if guess == "skip":
        return html.Strong(told)
    if _is_right(guess, choices, right):
        return html.Strong("✓ Right.", className="good")
    return html.Strong(f"✗ {told}", className="bad")


@view("lesson-answer", "learn.lesson", "learn.guess", cached=True, priority="medium")
def answer(call: Call) -> Outputs:
    name, guess = call.option("learn.lesson"), call.option("learn.guess")
    outputs: Outputs = {f"{other}-answer": {"html": []} for other in LESSONS}
    if guess == "none" or name == SELF_CHECK:
        return outputs
    prediction = PREDICTIONS[name]
    choice, figures = prediction.answer(LESSONS[name].scenario)
    verdict = _verdict(guess, prediction.choices, prediction.choices[choice])
    why = f" {prediction.reason} From the starting settings: {words.mid_sentence(figures)}"
    return outputs | {f"{name}-answer": {"html": html.P([verdict, why])}}


@view(
    "lesson-errors",
    *("learn.versus", "learn.modulation", "lesson."),
    without=["lesson.power.pmax_dbm"],
    cached=True,
    when_visible=["signals-errors"],
)
def errors(call: Call) -> Outputs:
    scenario = LESSONS["signals"].scenario_in(call.state)
    drawn = bit_errors.error_figure(scenario, call.option("learn.versus"), call.option("learn.modulation"))
    return layout.drawn("signals-errors", *drawn)


@view("self-check", "check.", cached=True, priority="medium")
def marks(call: Call) -> Outputs:
    """Why each answer given so far is right or wrong, and the score."""
    questions = self_check.questions()
    outputs: Outputs = {f"check-{lesson}-answer": {"html": []} for lesson in questions}
    answered = right = 0
    for lesson, question in questions.items():
        guess = call.option(f"check.{lesson}")
        if guess == "none":
            continue
        answered += 1
        right += _is_right(guess, question.choices, question.right)
        why = f" {question.why} See lesson {number_of(lesson)}."
        outputs[f"check-{lesson}-answer"] = {
            "html": html.P([_verdict(guess, question.choices, question.right), why])
        }
    score = f"{answered} of {len(questions)} answered, {right} right."
    return outputs | {"check-score": {"text": score}}


@view("question-sheet", when="on_request", priority="medium")
def sheet(call: Call) -> Outputs:
    return {"check-score": {"download": {"name": "self-check.html", "text": question_sheet()}}}
