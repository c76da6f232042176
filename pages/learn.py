"""Learn: short lessons, each with a prediction and a live picture, then a self-check and a glossary."""

import re
from typing import Any

from dash import html
from dash.development.base_component import Component

from noma_core.arrays import to_db
from noma_core.scenario import flat
from noma_lab.glossary import GLOSSARY
from noma_lab.lessons.course import LESSONS, Lesson
from noma_lab.lessons.pictures import PICTURES
from noma_lab.lessons.predictions import PREDICTIONS
from noma_lab.lessons.self_check import questions
from noma_lab.lessons.setting import setting
from noma_lab.state.options.learn import GUESSES, SELF_CHECK
from noma_lab.ui import controls, layout
from noma_lab.views import learn

_SLIDERS = controls.SLIDERS | {
    "sic.xi_db": (-40, 0, 1),
    "nodes.uav.z": (0, 80, 0.5),
    "mobility.radius_m": (0, 30, 0.5),
    "service.center_mbps": (0, 60, 1),
    "service.edge_mbps": (0, 10, 0.1),
    "service.bandwidth_mhz": (5, 40, 1),
}
_OWN_CONTROLS: dict[tuple[str, str], dict[str, Any]] = {
    ("primer", "power.pmax_dbm"): {"slider": (-10, 30, 0.5), "label": "Phone's power"},
    ("primer", "rates.center"): {"slider": (0.25, 4, 0.05), "label": "Data rate"},
    ("signals", "power.pmax_dbm"): {"slider": (0, 50, 0.5)},
    ("fly", "nodes.uav.z"): {"slider": (0, 160, 0.5)},
}


def _formula(text: str) -> Component:
    parts: list[Any] = []
    for part in re.split(r"([_^]\{[^}]*\})", text):
        script = {"_{": html.Sub, "^{": html.Sup}.get(part[:2])
        parts.append(script(part[2:-1]) if script else part)
    return html.P(parts, className="formula")


def _question(text: list[Any], choices: tuple[str, ...], key: str, answer_id: str) -> Component:
    """A question, a button for each choice, which sets ``key``, and room for the answer."""
    guesses = controls.widget("guess", {"key": key, "choices": dict(zip(GUESSES, choices, strict=True))})
    answer = html.Div(id=answer_id, className="explained", role="status")
    return html.Div(
        [html.Div([html.P(text), guesses], className="row spread"), answer], className="card predict"
    )


def _prediction(name: str) -> Component:
    prediction = PREDICTIONS[name]
    text = [html.Strong("Predict. "), prediction.question]
    return _question(text, prediction.choices, "learn.guess", f"{name}-answer")


def _self_check() -> Component:
    cards = [
        _question(
            [html.Strong(f"{number}. "), one.text], one.choices, f"check.{name}", f"check-{name}-answer"
        )
        for number, (name, one) in enumerate(questions().items(), start=1)
    ]
    head = [
        html.H2("Self-check"),
        html.P(id="check-score", className="grow", role="status"),
        controls.button("Start again", {f"check.{name}": "none" for name in questions()}),
        controls.run_button("Save as a sheet to print, with its key", learn.sheet),
        layout.status(learn.sheet),
    ]
    return controls.shown_when(
        f"learn.lesson={SELF_CHECK}",
        html.Div(head, className="row"),
        *cards,
        className="self-check",
        id="self-check",
    )


def _setting(name: str) -> Component:
    summary, changes = setting(name)
    if not changes:
        return html.P(summary, className="setting")
    table = layout.table("Changed values", ["Value", "Last lesson", "This lesson"], changes)
    return controls.fold(summary, table, className="setting")


def _lesson(number: int, name: str, lesson: Lesson) -> Component:
    start = flat(lesson.scenario)
    start |= {"power.pmax_dbm": start["power.pmax1_dbm"], "sic.xi_db": float(to_db(start["sic.xi_uav"]))}
    sliders = [
        controls.compact(
            f"lesson.{key}",
            default=start[key],
            **{"slider": _SLIDERS[key]} | _OWN_CONTROLS.get((name, key), {}),
        )
        for key in lesson.sliders
    ]
    if later := list(LESSONS)[number:]:
        onward = controls.button("Next lesson →", {"learn.lesson": later[0]}, primary=True)
    else:
        onward = controls.button("Self-check →", {"learn.lesson": SELF_CHECK}, primary=True)
    words = layout.card(
        f"{number}. {lesson.title}",
        *map(html.P, lesson.text),
        html.P(lesson.note, className="note") if lesson.note else None,
        html.P([html.Strong("Try this. "), lesson.try_this], className="try"),
        *sliders,
        controls.fold("The formulas", *map(_formula, lesson.formulas)),
        html.Div([html.Div(id=f"{name}-link"), onward], className="row spread"),
        kind="lesson-text",
    )
    drawing = html.Div([*PICTURES[name].layout(), _setting(name)], className="card lesson-picture")
    return controls.shown_when(
        f"learn.lesson={name}", words, _prediction(name), drawing, className="lesson", id=f"lesson-{name}"
    )


def build(**query: str) -> Component:
    numbered = list(enumerate(LESSONS.items(), start=1))
    labels = {name: f"{number}. {lesson.tab}" for number, (name, lesson) in numbered} | {
        SELF_CHECK: "Self-check"
    }
    terms = [html.Div([html.Dt(term), html.Dd(meaning)]) for term, meaning in GLOSSARY.items()]
    return layout.page(
        "learn",
        "Learn",
        query,
        [learn.picture, learn.answer, learn.errors, learn.marks, learn.sheet],
        controls.compact("learn.lesson", tabs=True, choices=labels),
        *(_lesson(number, name, lesson) for number, (name, lesson) in numbered),
        _self_check(),
        html.Div(controls.fold("Glossary", html.Dl(terms, className="glossary")), className="card"),
    )


layout.register_page(__name__, "/learn", "Learn", build)
