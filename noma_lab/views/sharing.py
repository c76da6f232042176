"""The views behind the Share menu, which every page has."""

from dash import html

import noma_core
from noma_core.results import RESULTS
from noma_core.scenario import PARAMETERS, flat
from noma_core.scenario.schemes import RULES
from noma_lab import words
from noma_lab.paper.figure import CITATION
from noma_lab.state import files
from noma_lab.state.call import Call
from noma_lab.studies import comparison, overview, splits
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import view

_SCENARIO = (*PARAMETERS, "scheme")


@view("scenario-texts", *_SCENARIO, when="asked", lane=None)
def texts(call: Call) -> Outputs:
    return {"texts": {"json": files.scenario_json(call.scenario), "python": files.python_snippet(call.state)}}


@view("report", *_SCENARIO, "baseline", when="asked", lane="quick")
def report(call: Call) -> Outputs:
    """The parts of the one-file report, which the browser draws and puts together."""
    scenario, scheme = call.scenario, call.state.scheme
    results = comparison.all_schemes(scenario)
    outage = (
        overview.outage_figure(scenario, scheme, call.state.baseline),
        overview.outage_sentence(scenario, scheme),
    )
    charts = {
        "Outage against power (exact)": outage,
        "Throughput by power split": splits.throughput_map(scenario, scheme),
    }
    titles = [words.result_title(name) for name in RESULTS]
    rows = {
        name: [RULES[name].label, *(layout.exact(r, getattr(result, r)) for r in RESULTS)]
        for name, result in results.items()
    }
    settings = [
        html.Div([html.Dt(words.parameter_title(PARAMETERS[key])), html.Dd(f"{value:.10g}")])
        for key, value in flat(scenario).items()
    ]
    parts = {
        "numbers": layout.table("Results", ["Scheme", *titles], [rows[scheme]]),
        "facts": overview.link_facts(scenario),
        "charts": [
            {"title": title, "figure": figure, "says": says} for title, (figure, says) in charts.items()
        ],
        "details": [
            html.Section(
                [
                    html.H2("All schemes"),
                    html.P(comparison.ranking_sentence(results)),
                    layout.table("All schemes", ["Scheme", *titles], rows.values()),
                ]
            ),
            html.H2("Settings"),
            html.Dl(settings),
            html.Footer(
                f"NOMA Lab {noma_core.__version__}, scenario format {scenario.version}. Model: {CITATION}."
            ),
        ],
    }
    return {"report": parts}
