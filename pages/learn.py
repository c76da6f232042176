"""Learn: eight short lessons, each with a live picture, and a glossary."""

import re

from dash import html
from dash.development.base_component import Component

from noma_core.arrays import to_db
from noma_core.scenario import flat
from noma_lab.glossary import GLOSSARY
from noma_lab.lessons.course import LESSONS, Lesson
from noma_lab.lessons.pictures import PICTURES
from noma_lab.ui import controls, layout
from noma_lab.views import learn

_SLIDERS = controls.SLIDERS | {
    "sic.xi_db": (-40, 0, 1),
    "nodes.uav.z": (0, 50, 0.5),
    "mobility.radius_m": (0, 30, 0.5),
}


def _formula(text: str) -> Component:
    parts = re.split(r"([_^]\{[^}]*\})", text)
    indices = {"_": html.Sub, "^": html.Sup}
    return html.P(
        [indices[part[0]](part[2:-1]) if odd % 2 else part for odd, part in enumerate(parts)],
        className="formula",
    )


def _lesson(number: int, name: str, lesson: Lesson) -> Component:
    start = flat(lesson.scenario)
    start |= {"power.pmax_dbm": start["power.pmax1_dbm"], "sic.xi_db": float(to_db(start["sic.xi_uav"]))}
    sliders = [
        controls.compact(f"lesson.{key}", slider=_SLIDERS[key], default=start[key]) for key in lesson.sliders
    ]
    following = [*LESSONS][number : number + 1]
    onward = [controls.button("Next lesson →", {"learn.lesson": later}, primary=True) for later in following]
    words = layout.card(
        f"{number}. {lesson.title}",
        *map(html.P, lesson.text),
        html.P([html.Strong("Try this. "), lesson.try_this], className="try"),
        *sliders,
        controls.fold("The formulas", *map(_formula, lesson.formulas)),
        html.Div([html.Div(id=f"{name}-link"), *onward], className="row spread"),
        kind="lesson-text",
    )
    drawing = html.Div(PICTURES[name].layout(), className="card lesson-picture")
    return controls.shown_when(
        f"learn.lesson={name}", words, drawing, className="lesson", id=f"lesson-{name}"
    )


def build(**query: str) -> Component:
    numbered = list(enumerate(LESSONS.items(), start=1))
    labels = {name: f"{number}. {lesson.title}" for number, (name, lesson) in numbered}
    terms = [html.Div([html.Dt(term), html.Dd(meaning)]) for term, meaning in GLOSSARY.items()]
    return layout.page(
        "learn",
        "Learn",
        query,
        [learn.picture],
        controls.compact("learn.lesson", tabs=True, choices=labels),
        *(_lesson(number, name, lesson) for number, (name, lesson) in numbered),
        layout.card("Glossary", html.Dl(terms, className="glossary")),
    )


layout.register_page(__name__, "/learn", "Learn", build)
