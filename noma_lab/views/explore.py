"""The views of the Explore page."""

from noma_core.results import OUTAGES, RESULTS, Performance
from noma_lab import words
from noma_lab.state import State
from noma_lab.state.call import Call
from noma_lab.state.keys import PHYSICS
from noma_lab.studies import overview, splits
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views import trials
from noma_lab.views.registry import Answer, view


@view("explore", *PHYSICS, "baseline", when="live", priority="inline")
def analysis(call: Call) -> Outputs:
    scenario, scheme, pinned = call.scenario, call.state.scheme, call.state.baseline
    quick = call.dragging or call.crowded
    detail: overview.Detail = "optimum"
    if call.curves_only:
        detail = "curves"
    elif quick:
        detail = "map"
    numbers = headline(overview.curves(scenario, scheme, detail).now, pinned)
    figure = overview.outage_figure(scenario, scheme, pinned, detail)
    if call.curves_only:
        without_notes = {id: update for id, update in numbers.items() if not id.endswith("-note")}
        return {"outage-chart": {"chart": figure}, **without_notes}
    return {
        "map": {"data": overview.link_facts(scenario, scheme)},
        **numbers,
        **layout.drawn("outage-chart", figure, overview.outage_sentence(scenario, scheme, detail)),
        **layout.drawn("theta-map", *splits.throughput_map(scenario, scheme, quick, hover=not call.dragging)),
    }


@view("explore-simulation", *PHYSICS, "simulation.", "markers.method", cached=True, priority="medium")
def simulation(call: Call) -> Answer:
    scheme = call.state.scheme
    run = trials.next_step(call, [scheme], overview.power_sweep(call.scenario, overview.MARKER_POWERS))
    markers = overview.outage_markers(run.estimates[scheme])
    return run.answer("outage-chart", markers, "agreement")


def headline(now: Performance, pinned: State | None) -> Outputs:
    """The numbers, each with its change from the baseline or its plain meaning."""
    before = pinned and overview.curves(pinned.scenario, pinned.scheme).now
    outputs: Outputs = {}
    for name in RESULTS:
        value, element = getattr(now, name), f"kpi-{name.replace('_', '-')}"
        if before:
            was = getattr(before, name)
            note = words.signed(value - was)
            if name in OUTAGES:
                note += f" from baseline {words.result(name, was)}"
        else:
            note = "arrives" if words.is_rate(name) else packets_lost(value)
        outputs[element] = {"text": words.result(name, value), "attributes": {"data-value": repr(value)}}
        if name != "throughput":  # it stands in goodput's tile
            outputs[f"{element}-note"] = {"text": note}
    return outputs


def packets_lost(outage: float) -> str:
    if outage < 1e-9:
        return "next to no packet is lost"
    if outage > 0.995:
        return "next to every packet is lost"
    if outage > 0.1:
        return f"{100 * outage:.0f} in 100 packets lost"
    return f"1 in {1 / outage:,.0f} packets lost"
