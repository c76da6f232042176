"""Explore: drag a node and watch exact and simulated outage move."""

from dash import html
from dash.development.base_component import Component

from noma_core.sections import NODE_LABELS
from noma_lab.studies import overview, splits, trials
from noma_lab.ui import controls, layout
from noma_lab.views import PHYSICS, Call, Outputs, Progress, view


@view("explore", *PHYSICS, "baseline", when="live", lane=None)
def analysis(call: Call) -> Outputs:
    scenario, scheme, pinned = call.scenario, call.state.scheme, call.state.baseline
    now = overview.curves(scenario, scheme).now
    outage = overview.outage_figure(scenario, scheme, pinned), overview.outage_sentence(scenario, scheme)
    return {
        "map": {"data": overview.link_facts(scenario)},
        **overview.headline(now, pinned),
        **layout.drawn("outage-chart", *outage),
        **layout.drawn("theta-map", *splits.throughput_map(scenario, scheme, quick=call.moving)),
    }


@view("explore-simulation", *PHYSICS, "simulation.", cached=True, lane="quick")
def simulation(call: Call) -> Progress:
    scheme = call.state.scheme
    run = trials.next_step(call, [scheme], overview.power_sweep(call.scenario, overview.MARKER_POWERS))
    markers = overview.outage_markers(run.estimates[scheme])
    return run.progress("outage-chart", markers, "agreement")


def build(**query: str) -> Component:
    typed = [
        html.Div(
            [html.P(label, className="group-name"), *controls.position(node)],
            className="row typed-position",
            hidden=node != "uav",
            **controls.attributes(data_position=node),
        )
        for node, label in NODE_LABELS.items()
    ]
    radio_map = layout.card(
        "The radio system: drag any node",
        controls.widget("map", {"editable": True}, id="map", className="map"),
        controls.widget("side-view", id="side-view", className="side-view"),
        *typed,
        tools=[controls.pin_buttons()],
        kind="map-card",
    )
    refine = controls.run_button("Refine to 10⁷", simulation, refine=True)
    outage = layout.chart_card(
        "outage-chart",
        "Outage against power: lines exact, markers simulated",
        html.Div([html.P(id="agreement", className="says"), refine], className="row agreement"),
        layout.status(simulation),
        kind="outage-card",
    )
    theta = layout.chart_card(
        "theta-map", "Throughput by power split: click or drag to choose", kind="theta-card"
    )
    return layout.page(
        "explore",
        "Explore",
        query,
        [analysis, simulation],
        layout.headline_numbers(),
        radio_map,
        outage,
        theta,
        panel=controls.scenario_panel(),
    )


layout.register_page(__name__, "/", "Explore", build)
