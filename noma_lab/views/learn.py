"""The views of the Learn page."""

from dash import html

from noma_lab.lessons import bit_errors
from noma_lab.lessons.course import LESSONS
from noma_lab.lessons.pictures import PICTURES
from noma_lab.lessons.predictions import PREDICTIONS
from noma_lab.state.call import Call
from noma_lab.state.options.learn import GUESSES
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import view


@view("lesson", "learn.", "lesson.", without=["learn.guess"], when="live", priority="high")
def picture(call: Call) -> Outputs:
    name = call.option("learn.lesson")
    lesson = LESSONS[name]
    scenario = lesson.scenario_in(call.state)
    options = lesson.options | ({"scheme": call.option("learn.scheme")} if name == "plane" else {})
    label = "Plan this village →" if lesson.route == "plan" else "Open this in the full tool"
    link = layout.tool_link(label, lesson.route, scenario, options)
    return PICTURES[name].fill(scenario, call) | {f"{name}-link": {"html": link}}


@view("lesson-answer", "learn.lesson", "learn.guess", cached=True, priority="medium")
def answer(call: Call) -> Outputs:
    name, guess = call.option("learn.lesson"), call.option("learn.guess")
    outputs: Outputs = {f"{other}-answer": {"html": []} for other in LESSONS}
    if guess == "none":
        return outputs
    prediction = PREDICTIONS[name]
    choice, figures = prediction.answer(LESSONS[name].scenario)
    told = f"The answer is “{prediction.choices[choice]}”."
    if guess == "skip":
        verdict = html.Strong(told)
    elif guess == GUESSES[choice]:
        verdict = html.Strong("✓ Right.", className="good")
    else:
        verdict = html.Strong(f"✗ {told}", className="bad")
    why = f" {prediction.reason} From the starting settings: {figures[0].lower()}{figures[1:]}"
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
