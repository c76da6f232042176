"""Explore: drag a node and watch exact and simulated outage move."""

from dash import html
from dash.development.base_component import Component

from noma_core.scenario.sections import NODE_LABELS
from noma_lab.ui import controls, layout
from noma_lab.views import explore, notes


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
        "The radio system",
        controls.widget("map", {"editable": True}, id="map", className="map"),
        controls.widget("side-view", id="side-view", className="side-view"),
        *typed,
        tools=[controls.pin_buttons()],
        kind="map-card",
        hint="drag any node",
    )
    refine = controls.run_button("Refine to 10⁷", explore.simulation, refine=True)
    outage = layout.chart_card(
        "outage-chart",
        "Outage against power",
        html.P(id="agreement", className="sentence"),
        layout.status(explore.simulation),
        tools=[controls.menu("Simulation", controls.compact("markers.method"), refine)],
        kind="outage-card",
    )
    theta = layout.chart_card(
        "theta-map", "Throughput by power split", hint="click or drag to choose", kind="theta-card"
    )
    return layout.page(
        "explore",
        "Explore",
        query,
        [explore.analysis, explore.simulation, notes.explore],
        layout.headline_numbers(),
        radio_map,
        outage,
        theta,
        panel=controls.scenario_panel(),
    )


layout.register_page(__name__, "/", "Explore", build)
