"""The views of the Compare page."""

from dash import html
from dash.development.base_component import Component

from noma_core.errors import InputError
from noma_core.exact.ergodic import rates_of_schemes
from noma_core.results import OUTAGES
from noma_core.scenario import flat
from noma_core.scenario.schemes import RULES
from noma_lab import words
from noma_lab.state.call import Call
from noma_lab.state.keys import RADIO
from noma_lab.studies import comparison
from noma_lab.studies.ranking import all_schemes, label, ranking_sentence, scheduler_note
from noma_lab.studies.rivals import best_fixed
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views import ergodic_trials, trials
from noma_lab.views.registry import Answer, view


@view("compare", *RADIO, "compare.", "baseline", without=["compare.simulate"], when="live", priority="high")
def curves(call: Call) -> Outputs:
    sweep, pinned = comparison.sweep_of(call.state, call.dragging), call.state.baseline
    values = sweep.values(call.scenario)
    try:
        before = sweep.values(pinned.scenario) if pinned else None
    except InputError as error:
        raise InputError(f"In the baseline, {error}") from None
    figure = comparison.sweep_figure(sweep, values, before)
    note = " Pale lines are the baseline." if pinned else ""
    if sweep.ergodic:
        note += f" {comparison.ergodic_note(call.option('compare.schemes'))}".rstrip()
    used = {"compare.from": sweep.x[0], "compare.to": sweep.x[-1]}
    used["compare.values"] = " ".join(f"{value:g}" for value in sweep.family)
    return layout.drawn(
        "sweep-chart", figure, comparison.sweep_sentence(sweep, values) + note
    ) | layout.hints(used)


@view(
    "compare-simulation",
    *RADIO,
    "compare.",
    "simulation.",
    "markers.method",
    cached=True,
    when_visible=["sweep-chart"],
)
def markers(call: Call) -> Outputs | Answer:
    if not call.option("compare.simulate"):
        return {"sweep-chart": {"layer": []}, "sweep-agreement": {"text": ""}}
    sweep = comparison.sweep_of(call.state)
    if sweep.ergodic:
        return ergodic_trials.next_step(call, sweep, "sweep-chart", "sweep-agreement")
    vary = sweep.vary(call.scenario, sweep.marker_x)
    run = trials.next_step(call, sweep.schemes, vary, (sweep.result,), sweep.y_ends)
    layer = comparison.sweep_markers(sweep, run.estimates)
    return run.answer("sweep-chart", layer, "sweep-agreement")


@view("ranking", *RADIO, "scheme", "baseline", when_visible=["ranking"])
def ranking(call: Call) -> Outputs:
    results, pinned = all_schemes(call.scenario), call.state.baseline
    before = all_schemes(pinned.scenario) if pinned else None
    references = ["oma", best_fixed(results)]

    rated = [scheme for scheme in results if RULES[scheme].has_ergodic_rates]
    ergodic = dict(zip(rated, rates_of_schemes(flat(call.scenario), (), rated, "total"), strict=True))

    def cell(scheme: str, name: str) -> list[Component]:
        value = getattr(results[scheme], name)
        change = [html.Small(words.signed(value - getattr(before[scheme], name)))] if before else []
        return [layout.exact(name, value), *change]

    rows = [
        [
            [
                layout.scheme_name(scheme, label(call.scenario, scheme)),
                "\u00a0(chosen)" if scheme == call.state.scheme else "",
            ],
            cell(scheme, "goodput"),
            *(
                "–" if scheme == other else words.gain(results[scheme].goodput, results[other].goodput)
                for other in references
            ),
            *(cell(scheme, name) for name in OUTAGES),
            layout.exact("ergodic_total", ergodic[scheme]) if scheme in ergodic else "none",
        ]
        for scheme in sorted(results, key=lambda name: -results[name].goodput)
    ]
    header = ["Scheme", words.result_title("goodput"), "Over equal turns", "Over best fixed order"]
    table = layout.table(
        "Ranking",
        [*header, *(words.RESULT_LABELS[name] for name in OUTAGES), f"Ergodic total ({words.RATE_UNIT})"],
        rows,
    )
    note = " Small figures are changes from the baseline." if before else ""
    return {
        "ranking": {"html": table},
        "ranking-sentence": {"text": ranking_sentence(call.scenario, results) + note},
        "ranking-note": {"text": f"{scheduler_note(call.scenario)} {comparison.ergodic_note(list(results))}"},
    }
