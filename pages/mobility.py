"""Mobility: modelled and recorded paths, played back with the results along them."""

from dash import html
from dash.development.base_component import Component

from noma_core.scenario import PARAMETERS, flat
from noma_core.scenario.presets import pace, preset
from noma_lab import words
from noma_lab.ui import controls, layout
from noma_lab.ui.controls import compact
from noma_lab.ui.tracks import INVITATION
from noma_lab.views import long_run, mobility, notes

_MAP_KEY = {
    "roams": "Roaming area",
    "recent": "Recent path",
    "heading": "Next waypoint",
    "signal": "Signal, bolder if stronger",
    "interference": "Interference",
}


def _player() -> Component:
    choices = controls.fold(
        "Choose schemes and results",
        compact("play.schemes"),
        html.Div(
            [compact("play.rate"), compact("play.outage"), compact("play.reoptimize")],
            className="row choices",
        ),
        opened_by=["play.reoptimize"],
        className="more",
    )
    beside = [html.Div(id="now-table"), controls.band_share("play.schemes"), choices]
    key = html.Div(
        [html.Span([html.I(className=kind), text]) for kind, text in _MAP_KEY.items()], className="map-key"
    )
    return layout.card(
        "Nodes on the move",
        layout.status(mobility.journey),
        layout.notes(),
        layout.measure_note("play.rate", "play.schemes"),
        html.P([html.Strong(id="track-name"), html.Span(id="path-sentence")], className="sentence"),
        layout.notes("path-note"),
        html.Div(
            [
                controls.widget("player", id="player", className="player", children=key),
                html.Div(beside, className="stage-side"),
            ],
            className="stage",
        ),
        tools=[compact("play.view", tabs=True)],
    )


def _panel() -> Component:
    starts = [
        controls.button("Slow", pace(1)),
        controls.button("Fast", pace(10)),
        controls.button("New seed", action="new-seed"),
        controls.button("The paper's settings", flat(preset("paper-mobility"))),
    ]
    motion = controls.fold(
        "How the nodes move",
        compact("play.around"),
        html.Div(starts, className="row"),
        html.Div([compact(key) for key in PARAMETERS if key.startswith("mobility.")], className="pairs"),
    )
    return controls.scenario_panel(controls.button("Replay a real flight…", action="choose-track"), motion)


def _other_motion() -> Component:
    text = "This is for the paper's motion, with the drone over the edge user, and not the one played above."
    return controls.shown_when("play.around=placed", html.P(text), className="measure-note")


def build(**query: str) -> Component:
    charts = [
        html.Div(
            [
                layout.small_chart(f"{chart}-series", f"{title} along the path"),
                html.Div(id=f"{chart}-table"),
            ],
            className="small-chart",
        )
        for chart, title in (("throughput", "Rate"), ("outage", "Outage"))
    ]
    series = html.Div(
        [
            layout.status(mobility.reoptimize),
            html.P(id="reoptimize-sentence", className="sentence"),
            html.Div(charts, className="charts"),
            html.Div(
                [
                    controls.run_button("Save the trajectory and results as CSV", mobility.journey_csv),
                    layout.status(mobility.journey_csv),
                ],
                className="row",
            ),
        ],
        className="card short",
    )
    placing = [compact(f"track.{name}") for name in ("node", "others", "x", "y", "z")]
    track = layout.card(
        "Replay a real flight",
        html.P(INVITATION, className="sentence"),
        controls.widget("track", id="track"),
        html.Div(placing, className="row choices", id="track-placing", hidden=True),
    )
    laws = layout.card(
        "How far apart the modelled nodes are",
        _other_motion(),
        html.P(id="distances-sentence", className="sentence"),
        html.Div(
            [layout.small_chart(f"distance-{name}", label) for name, label in words.LINK_LABELS.items()],
            className="charts many",
        ),
    )
    mean = layout.chart_card(
        "mean-chart",
        "Mean throughput, three ways",
        html.Div(id="mean-table"),
        above=[_other_motion(), layout.status(long_run.means)],
    )
    for_experts = layout.folded_cards("The paper's analysis of the motion", laws, mean)
    views = [
        mobility.journey,
        mobility.preview,
        mobility.reoptimize,
        long_run.distances,
        long_run.means,
        mobility.journey_csv,
        notes.mobility,
    ]
    return layout.page(
        "mobility", "Mobility", query, views, _player(), series, track, for_experts, panel=_panel()
    )


layout.register_page(__name__, "/mobility", "Mobility", build)
