"""Plan: can a drone give this user this rate, where does it hover, and is NOMA worth it?"""

from dash import html
from dash.development.base_component import Component

from noma_core.scenario import flat
from noma_core.scenario.presets import CASES, PRESETS, preset
from noma_lab.ui import controls, layout
from noma_lab.ui.controls import compact
from noma_lab.views import plan

_ASKED = (
    "edge_mbps",
    "center_mbps",
    "max_loss",
    "bandwidth_mhz",
    "phone_dbm",
    "uav_dbm",
    "min_height_m",
    "max_height_m",
)
_RELEASED = {"plan.x": None, "plan.y": None}


def _cases() -> list[Component]:
    return [
        controls.button(PRESETS[name].label, flat(preset(name)) | _RELEASED, title=story)
        for name, story in CASES.items()
    ]


def _panel() -> Component:
    advanced = controls.fold(
        "Advanced",
        *map(controls.field, ("service.noise_figure_db", "service.margin_db", "shadowing")),
        controls.positions("center", "edge", "fc"),
        *controls.sections("Cancellation", "Fading", "Propagation", "Antennas"),
        className="advanced",
    )
    return controls.panel(
        html.Div(
            [html.P("Start from a case", className="group-name"), html.Div(_cases(), className="row cases")]
        ),
        html.Div([compact(f"service.{name}") for name in _ASKED], className="pairs"),
        html.Div([compact("propagation.carrier_ghz"), compact("environment")], className="pairs"),
        compact("scheme"),
        advanced,
    )


def build(**query: str) -> Component:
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
        controls.button("Let the plan choose", _RELEASED),
        className="row",
    )
    answer = html.Section(
        [
            invitation,
            layout.status(plan.verdict),
            html.Div(
                [html.P("Planning…", id="plan-verdict", role="status"), html.Div(id="plan-use")],
                className="plan-answer",
            ),
            html.P(id="plan-limits", className="sentence"),
            html.Div(id="plan-remedies", className="row"),
            held,
        ],
        className="card verdict-card",
        **controls.attributes(aria_label="The verdict"),
    )
    keys = [
        html.Span([html.I(className=kind), text])
        for kind, text in (("covered", "Covered"), ("direct", "Mast alone"))
    ]
    ground = layout.card(
        "What is covered: drag any node",
        controls.widget("plan-map", id="plan-map", className="map"),
        html.P(id="plan-map-sentence", className="sentence"),
        tools=[html.Div(keys, className="map-key")],
        kind="coverage-card",
    )
    table = layout.card(
        "Is NOMA worth it? Each scheme at its least loss",
        html.P(id="plan-schemes-sentence", className="sentence"),
        html.Div(id="plan-schemes"),
        html.P(
            "Each scheme covers an area around its own spot, which need not reach this edge user. "
            "A statistical model, with no terrain and one edge user at a time.",
            className="sentence fine-print",
        ),
        layout.status(plan.schemes),
        kind="schemes-card",
    )
    regions = layout.chart_card(
        "region-chart",
        "Rate regions: what the two users can send together",
        above=[layout.status(plan.regions)],
        kind="tall",
    )
    views = [plan.verdict, plan.moving_coverage, plan.schemes, plan.regions]
    first_screen = html.Div([answer, ground, table], className="plan-screen")
    return layout.page("plan", "Plan", query, views, first_screen, regions, panel=_panel())


layout.register_page(__name__, "/plan", "Plan", build)
