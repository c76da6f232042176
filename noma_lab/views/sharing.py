"""The views behind the File menu and the slides, which every page has."""

import math
from typing import Any

from dash import html

import noma_core
from noma_core.results import RESULTS
from noma_core.scenario import SETTINGS, flat
from noma_core.scenario.parameter import Choice, Parameter
from noma_core.scenario.schemes import RULES
from noma_lab import words
from noma_lab.paper.figure import CITATION
from noma_lab.state import files
from noma_lab.state.call import Call
from noma_lab.studies import overview
from noma_lab.studies.assumptions import assumptions
from noma_lab.studies.ranking import all_schemes, label, ranking_sentence, scheduler_note
from noma_lab.ui import controls, layout
from noma_lab.views import plan
from noma_lab.views.registry import Answer, view

_SCENARIO = (*SETTINGS, "scheme")


def rounded_setting(parameter: Parameter | Choice, value: Any) -> str:
    """A choice's label, or four figures, or as many more as keep a value from reading as its range's end."""
    if isinstance(parameter, Choice):
        return parameter.choices[value]
    if parameter.key in ("site.latitude", "site.longitude") and value:
        return f"{value:.5f}".replace("-", "−")  # to about a metre
    if parameter.whole or value == 0:
        return f"{value:.0f}" if parameter.key == "simulation.seed" else f"{value:,.0f}"
    if abs(value) < 1e-4:
        return words.number(value).replace("-", "−")
    decimals = max(3 - math.floor(math.log10(abs(value))), 0)
    while round(value, decimals) in {parameter.low, parameter.high} - {value}:
        decimals += 1
    text = f"{value:,.{decimals}f}"
    return (text.rstrip("0").rstrip(".") if decimals else text).replace("-", "−")


@view("scenario-texts", *_SCENARIO, when="on_request", priority="inline")
def texts(call: Call) -> Answer:
    return Answer(content={"json": files.scenario_json(call.scenario)})


@view("report", *_SCENARIO, when="on_request", priority="medium")
def report(call: Call) -> Answer:
    """What a report or a slide says of the scenario. The browser adds the pictures of the page."""
    scenario, scheme = call.scenario, call.state.scheme
    results = all_schemes(scenario)
    header = ["Scheme", *(words.result_title(name) for name in RESULTS)]
    rows = {
        name: [label(scenario, name), *(layout.exact(r, getattr(results[name], r)) for r in RESULTS)]
        for name in sorted(results, key=lambda name: -results[name].goodput)
    }
    settings = [
        html.Div(
            [
                html.Dt(words.parameter_title(SETTINGS[key])),
                html.Dd(rounded_setting(SETTINGS[key], value)),
            ],
            **controls.attributes(data_read_by_plan=key in plan.verdict.keys),
        )
        for key, value in flat(scenario).items()
    ]
    ranking = [
        html.H2("All schemes, by goodput"),
        html.P(ranking_sentence(scenario, results)),
        layout.table("All schemes", header, rows.values()),
        html.P(f"Goodput is the rate that arrives. {words.PAPER_MEASURE} {scheduler_note(scenario)}"),
    ]
    # A slide shows only three numbers, so the centre user's worse phase comes first.
    centre_outages = sorted(("op_center1", "op_center2"), key=lambda name: -getattr(results[scheme], name))
    footer = f"NOMA Lab {noma_core.__version__}, scenario format {scenario.version}. Model: {CITATION}."
    parts = {
        "scheme": RULES[scheme].label,
        "headline": [
            {"label": words.result_title(name), "value": words.result(name, getattr(results[scheme], name))}
            for name in ("goodput", "op_edge", *centre_outages, "throughput")
        ],
        "assumptions": {
            "planned": assumptions(scenario, planned=True),
            "asSet": assumptions(scenario, planned=False),
        },
        "numbers": layout.table("Results", header, [rows[scheme]]),
        "facts": overview.link_facts(scenario, scheme),
        "ranking": html.Section(ranking),
        "settings": html.Dl(settings),
        "footer": html.Footer(footer),
    }
    return Answer(content=parts)
