"""Plan: can a drone give this user this rate, where does it hover, and is NOMA worth it?"""

from dash import html
from dash.development.base_component import Component

from noma_core.scenario import Scenario, flat
from noma_core.scenario.presets import CASES, PRESETS, preset
from noma_lab.state import limits
from noma_lab.ui import controls, layout
from noma_lab.ui.controls import compact
from noma_lab.views import plan, plan_schemes, plan_site

_DRONE_RELEASED = {"plan.x": None, "plan.y": None}
_FLAT_GROUND = {
    key: value for key, value in flat(Scenario()).items() if key.startswith(("site.", "terrain."))
}
_FROM_THE_MAST = "Coordinates, or a distance and bearing from the mast."


def _cases() -> list[Component]:
    return [
        controls.button(PRESETS[name].label, flat(preset(name)) | _DRONE_RELEASED, title=story)
        for name, story in CASES.items()
    ]


def _pairs(*keys: str) -> Component:
    return html.Div([compact(key) for key in keys], className="pairs")


def _place(node: str, label: str, example: str, help: str) -> Component:
    config = {"node": node, "label": label, "example": example, "help": help}
    return controls.widget("place", config, id=f"place-{node}", className="field")


def _site() -> list[Component]:
    mast_help = "Coordinates, as a map app copies them. If they are far away, the whole site moves there."
    terrain_buttons = [
        html.Button(
            "Load terrain…", type="button", id="choose-terrain", title="Or drop elevation files on this page."
        ),
        controls.button("Flat ground", _FLAT_GROUND, id="flat-ground"),
    ]
    return [
        _place("fc", "Mast's place", "44.08, -71.28", mast_help),
        _place("edge", "Edge user's place", "2.5 km at 80°", _FROM_THE_MAST),
        html.Div(
            [compact("nodes.fc.z", label="Mast's height"), compact("gains_dbi.fc", label="Mast's gain")],
            className="pairs",
        ),
        html.Div(terrain_buttons, className="row cases"),
    ]


def _panel() -> Component:
    terrain_files = controls.widget("terrain", {"maxBytes": limits.TERRAIN_BYTES}, className="stack")
    return controls.panel(
        html.Div(
            [html.P("Start from a case", className="group-name"), html.Div(_cases(), className="row cases")]
        ),
        _pairs("service.edge_mbps", "service.center_mbps", "service.max_loss", "service.max_height_m"),
        compact("scheme"),
        *_site(),
        controls.fold(
            "Radio",
            _pairs(
                *("service.bandwidth_mhz", "propagation.carrier_ghz", "service.phone_dbm", "service.uav_dbm"),
                *("service.efficiency", "service.margin_db", "service.noise_figure_db", "environment"),
                *("propagation.mast", "propagation.roofs_m"),
            ),
        ),
        controls.fold(
            "Drone",
            _pairs("service.min_height_m", "service.flight_min", "service.cruise_mps", "service.swap_min"),
        ),
        controls.fold(
            "Site",
            _place("center", "Centre user's place", "300 m NE", _FROM_THE_MAST),
            html.P(id="terrain-notes", className="sentence"),
            terrain_files,
        ),
        controls.fold(
            "Advanced",
            controls.field("shadowing"),
            controls.positions("center", "edge", "fc"),
            *controls.sections("Cancellation", "Fading", "Propagation", "Antennas"),
            className="advanced",
        ),
    )


def _verdict_card() -> Component:
    paper_cell = flat(preset("paper"))
    invitation = controls.shown_when(
        "&".join(f"nodes.edge.{axis}={paper_cell[f'nodes.edge.{axis}']}" for axis in "xy"),
        html.P("This is still the paper's 25 m cell. Try a case at a realistic scale:"),
        *_cases(),
        className="measure-note",
    )
    held = controls.shown_when(
        "plan.x!=",
        "You have placed the drone. The table keeps each scheme's own spot.",
        controls.button("Let the plan choose", _DRONE_RELEASED),
        className="row",
    )
    kml = html.Div(
        controls.run_button("Save as KML", plan_site.kml),
        id="plan-kml",
        className="on-terrain",
        title="For Google Earth",
    )
    headline = [html.P("Planning…", id="plan-verdict", role="status"), kml, html.Div(id="plan-use")]
    return html.Section(
        [
            invitation,
            layout.status(plan.verdict),
            html.Div(headline, className="plan-answer"),
            html.Div(id="plan-numbers"),
            html.P(id="plan-reach", className="warning"),
            html.Div(id="plan-remedies", className="row"),
            held,
            html.P(id="plan-cautions", className="sentence"),
            html.P(id="plan-small-print", className="sentence fine-print"),
        ],
        className="card verdict-card",
        **controls.attributes(aria_label="The verdict"),
    )


def _map_card() -> Component:
    key = [
        html.Span([html.I(className="covered"), "By the drone"]),
        html.Span([html.I(className="direct"), "By the mast alone"]),
        controls.widget("relief", id="plan-relief"),
    ]
    return layout.card(
        "Coverage",
        controls.widget("plan-map", id="plan-map", className="map"),
        html.P(id="plan-map-sentence", className="sentence"),
        tools=[html.Div(key, className="map-key")],
        kind="coverage-card",
        hint="drag any node",
    )


def _schemes_card() -> Component:
    return layout.card(
        "Is NOMA worth it? Each scheme at its least loss",
        html.P(id="plan-schemes-sentence", className="sentence"),
        html.Div(id="plan-schemes"),
        controls.fold(
            "The other schemes",
            html.Div(id="plan-other-schemes"),
            html.P(
                "Each scheme covers an area around its own spot, for one edge user at a time. That area need "
                "not reach this edge user.",
                className="sentence",
            ),
        ),
        layout.status(plan_schemes.schemes),
        kind="schemes-card",
    )


def build(**query: str) -> Component:
    profiles = html.Section(
        [
            layout.small_chart(
                "profile-relayed", "Over the drone, with the first Fresnel zone", leastPlotPx=100
            ),
            layout.small_chart("profile-direct", "Straight to the mast", leastPlotPx=100),
        ],
        className="card profiles-card on-terrain",
        **controls.attributes(aria_label="The paths in profile"),
    )
    budget = layout.card(
        "Powers and link budget",
        html.P(id="plan-powers", className="sentence"),
        html.Div(id="plan-links"),
        html.P(
            "A margin is what fading, and on a shared channel the other signal, may take before a packet is "
            "lost. The chance of a clear line of sight leaves out hills, which count as the terrain's loss. "
            "The law from a phone to the mast is for a blocked one only. At the drone, the centre user's "
            "signal is interference.",
            className="sentence",
        ),
        kind="budget-card",
    )
    regions = layout.chart_card(
        "region-chart",
        "Rate regions: what the two users can send together",
        above=[layout.status(plan_schemes.regions)],
        kind="tall",
    )
    views = [
        *(plan.verdict, plan.coverage_preview, plan.profile_preview),
        *(plan_site.places, plan_site.relief_map, plan_site.kml),
        *(plan_schemes.schemes, plan_schemes.regions),
    ]
    losses = layout.chart_card("plan-losses", "ADM and its rivals", kind="losses-card short on-terrain")
    first_screen = html.Div(
        [_verdict_card(), _map_card(), profiles, _schemes_card(), losses], className="plan-screen"
    )
    return layout.page("plan", "Plan", query, views, first_screen, budget, regions, panel=_panel())


layout.register_page(__name__, "/plan", "Plan", build)
