"""Mobility: modelled and recorded paths, played back with the results along them."""

from dash import html
from dash.development.base_component import Component

from noma_core.scenario import PARAMETERS, flat
from noma_core.scenario.presets import pace, preset
from noma_lab import words
from noma_lab.ui import controls, layout
from noma_lab.ui.controls import compact
from noma_lab.ui.tracks import INVITATION
from noma_lab.views import long_run, mobility


def build(**query: str) -> Component:
    paces = [
        controls.button("Slow", pace(1)),
        controls.button("Fast", pace(10)),
        controls.button("The paper's settings", flat(preset("paper-mobility"))),
    ]
    beside = [
        html.Div(id="now-table"),
        html.Div(
            [
                compact("play.schemes"),
                controls.band_share("play.schemes"),
                html.Div(
                    [compact("play.rate"), compact("play.outage"), compact("play.reoptimize")],
                    className="row choices",
                ),
            ],
            className="stage-side",
        ),
    ]
    player = layout.card(
        "Nodes on the move",
        layout.status(mobility.journey),
        layout.measure_note("play.rate", "play.schemes"),
        html.P([html.Strong(id="track-name"), html.Span(id="path-sentence")], className="sentence"),
        html.Div(
            [
                controls.widget("player", id="player", className="player"),
                html.Div(beside, className="stage-side"),
            ],
            className="stage",
        ),
        tools=[*paces, controls.button("New seed", action="new-seed"), compact("play.view", tabs=True)],
    )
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
        above=[layout.status(long_run.means)],
    )
    movement = html.Div(
        [compact(key) for key in PARAMETERS if key.startswith("mobility.")], className="pairs"
    )
    choose_track = controls.button("Replay a real flight…", action="choose-track")
    panel = controls.scenario_panel(movement, choose_track)
    views = [
        mobility.journey,
        mobility.preview,
        mobility.reoptimize,
        long_run.distances,
        long_run.means,
        mobility.journey_csv,
    ]
    return layout.page("mobility", "Mobility", query, views, player, series, track, laws, mean, panel=panel)


layout.register_page(__name__, "/mobility", "Mobility", build)
