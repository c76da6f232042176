"""The views of the Compare page."""

from dash import html
from dash.development.base_component import Component

from noma_core.errors import InputError
from noma_core.results import OUTAGES
from noma_lab import words
from noma_lab.state.call import Call
from noma_lab.state.keys import RADIO
from noma_lab.studies import comparison
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views import trials
from noma_lab.views.registry import Progress, view


@view("compare", *RADIO, "compare.", "baseline", without=["compare.simulate"], when="live", lane="quick")
def curves(call: Call) -> Outputs:
    sweep, pinned = comparison.sweep_of(call.state), call.state.baseline
    values = sweep.values(call.scenario)
    try:
        before = sweep.values(pinned.scenario) if pinned else None
    except InputError as error:
        raise InputError(f"In the baseline, {error}") from None
    figure = comparison.sweep_figure(sweep, values, before)
    note = " Pale bands are the baseline." if pinned else ""
    used = {"compare.from": sweep.x[0], "compare.to": sweep.x[-1]}
    used["compare.values"] = " ".join(f"{value:g}" for value in sweep.family)
    return layout.drawn(
        "sweep-chart", figure, comparison.sweep_sentence(sweep, values) + note
    ) | layout.hints(used)


@view("compare-simulation", *RADIO, "compare.", "simulation.", cached=True, fills=["sweep-chart"])
def markers(call: Call) -> Outputs | Progress:
    if not call.option("compare.simulate"):
        return {"sweep-chart": {"layer": []}, "sweep-agreement": {"text": ""}}
    sweep = comparison.sweep_of(call.state)
    run = trials.next_step(call, sweep.schemes, sweep.vary(call.scenario, sweep.marker_x))
    layer = comparison.sweep_markers(sweep, run.estimates)
    return run.progress("sweep-chart", layer, "sweep-agreement")


@view("ranking", *RADIO, "scheme", "baseline", fills=["ranking"])
def ranking(call: Call) -> Outputs:
    results, pinned = comparison.all_schemes(call.scenario), call.state.baseline
    before = comparison.all_schemes(pinned.scenario) if pinned else None
    references = [results["oma"].throughput, results[comparison.best_fixed(results)].throughput]

    def cell(scheme: str, name: str) -> list[Component]:
        value = getattr(results[scheme], name)
        change = [html.Small(words.signed(value - getattr(before[scheme], name)))] if before else []
        return [layout.exact(name, value), *change]

    rows = [
        [
            [layout.scheme_name(scheme), " (chosen)" * (scheme == call.state.scheme)],
            cell(scheme, "throughput"),
            *(words.gain(results[scheme].throughput, reference) for reference in references),
            *(cell(scheme, name) for name in OUTAGES),
        ]
        for scheme in sorted(results, key=lambda name: -results[name].throughput)
    ]
    header = ["Scheme", words.result_title("throughput"), "Over OMA", "Over best fixed order"]
    table = layout.table("Ranking", header + [words.RESULT_LABELS[name] for name in OUTAGES], rows)
    note = " Small figures are changes from the baseline." if before else ""
    return {"ranking": {"html": table}, "ranking-says": {"text": comparison.ranking_sentence(results) + note}}
