"""The live picture of each lesson: its layout, and the outputs that fill it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from dash import html
from dash.development.base_component import Component

from noma_core.channel.links import link_budget
from noma_core.exact.outage import evaluate, phase_one
from noma_core.mobility.replay import replay
from noma_core.mobility.walks import MOVERS
from noma_core.optimize.placement import box_around
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import FIXED_ORDERS, rules
from noma_lab.lessons import (
    cancelling,
    constellations,
    floors,
    losses,
    plane,
    primer,
    transmission,
    units,
    worth,
)
from noma_lab.state import limits
from noma_lab.state.call import Call
from noma_lab.studies import flights, motion, overview, placement, splits
from noma_lab.ui import controls, layout
from noma_lab.ui.outputs import Outputs

_PHASES = {
    "Phase 1: both users speak": {
        "eu": "Edge packet",
        "cf": "Centre packet",
        "cu": "Overheard: interference",
    },
    "Phase 2: the drone relays": {"uf": "Edge packet, relayed", "cf": "New centre packet"},
}
_STEPS = {
    "signals-sum": "1. The symbols add",
    "signals-first": "2. Decide the first user",
    "signals-second": "3. Subtract, decide again",
}
_KEY = {
    "center": ("■", "centre user's symbols"),
    "edge": ("◆", "edge user's symbols"),
    "ink": ("○", "possible sums"),
    "muted": ("•", "read rightly"),
    "bad": ("✕", "read wrongly"),
}


class Picture(NamedTuple):
    layout: Callable[[], list[Component]]
    fill: Callable[[Scenario, Call], Outputs]


def _beside(*parts: Component) -> Component:
    return html.Div(list(parts), className="side-by-side")


def _choices(*parts: Component) -> Component:
    return html.Div(list(parts), className="row choices")


def _covered(id: str, title: str) -> Component:
    """A chart that would give away the lesson's prediction, and so waits for it."""
    cover = controls.shown_when(
        "learn.guess=none",
        html.Strong(title),
        html.Span("Your prediction uncovers this chart."),
        controls.button("Just show me", {"learn.guess": "skip"}),
        className="cover",
    )
    return html.Div([cover, layout.small_chart(id, title)], className="with-cover")


def _primer(scenario: Scenario, call: Call) -> Outputs:
    return layout.drawn("primer-chart", *primer.fading_figure(scenario))


def _relay_layout() -> list[Component]:
    maps = [
        html.Div(
            [
                html.H3(title),
                controls.widget("phase-map", {"labels": labels}, id=f"phase-{n}", className="map"),
            ]
        )
        for n, (title, labels) in enumerate(_PHASES.items(), start=1)
    ]
    height = _covered("relay-height", "Edge loss against the drone's height")
    return [
        _beside(html.Div(maps, className="phases"), height),
        html.P(id="relay-sentence", className="sentence"),
    ]


def _relay(scenario: Scenario, call: Call) -> Outputs:
    silent = phase_one(link_budget(flat(scenario)), rules("adm")).uav_silent
    facts = overview.link_facts(scenario, "adm")
    sentence = (
        f"Of 100 edge packets, on average the drone decodes {100 * (1 - silent):.0f}, and "
        f"{100 * (1 - evaluate(scenario).op_edge):.0f} reach the mast."
    )
    outputs: Outputs = {
        "phase-1": {"data": facts},
        "phase-2": {"data": facts},
        "relay-sentence": {"text": sentence},
    }
    return outputs | layout.drawn("relay-height", *losses.against_height(scenario, 80, with_blockage=True))


def _cancel_layout() -> list[Component]:
    powers = layout.small_chart(
        "cancel-chart", f"A moment when the edge user has faded by {cancelling.FADE_DB} dB"
    )
    return [_beside(powers, _covered("cancel-split", "Edge loss against the split θ₁"))]


def _cancel(scenario: Scenario, call: Call) -> Outputs:
    return layout.drawn("cancel-chart", *cancelling.power_figure(scenario)) | layout.drawn(
        "cancel-split", *losses.against_split(scenario)
    )


def _signals_layout() -> list[Component]:
    key = [
        html.Span([html.B(mark, style={"color": f"var(--{color})"}), f" {meaning}"])
        for color, (mark, meaning) in _KEY.items()
    ]
    return [
        _choices(
            controls.compact("learn.first", tabs=True),
            controls.compact("learn.modulation", tabs=True),
            html.Div(id="signals-buttons"),
        ),
        html.Div([layout.small_chart(id, title) for id, title in _STEPS.items()], className="constellations"),
        html.P([*key, html.Span("lines: where the decision changes")], className="key"),
        html.Div([html.Span("The first bits, as read:"), html.Div(id="signals-bits")], className="bits"),
        html.P(
            [
                html.Strong("Going further. "),
                "Starting with the stronger channel every time is called the adaptive decoding mechanism "
                "(ADM). A fixed order names who always goes first: at the drone, then at the mast. This "
                "chart counts the share of wrong bits with each, the bit error rate.",
            ],
            className="further",
        ),
        html.Div(
            [
                layout.small_chart("signals-errors", "Bit error rate against power, over many fades"),
                html.Div(
                    [
                        controls.compact("learn.versus"),
                        html.P("Signals that arrive alike still get mixed up, so the errors level off."),
                        html.P(
                            [
                                html.Strong("This is not outage. "),
                                "Each bare bit is right or wrong alone, and the drone passes its mistakes "
                                "on. A packet carries spare bits that repair errors, so it arrives whole if "
                                "its SINR passes the threshold, or not at all.",
                            ]
                        ),
                    ],
                    className="aside",
                ),
            ],
            className="with-aside",
        ),
    ]


def _signals(scenario: Scenario, call: Call) -> Outputs:
    number, stronger_first = call.option("learn.draw"), call.option("learn.first") == "stronger"
    reading = constellations.read(scenario, call.option("learn.modulation"), stronger_first, number)
    outputs: Outputs = {
        "signals-buttons": {
            "html": controls.button("Draw other channels", {"learn.draw": (number + 1) % 10**6})
        },
        "signals-bits": {"html": constellations.bit_rows(reading)},
    }
    for id, drawn in zip(_STEPS, constellations.figures(reading), strict=True):
        outputs |= layout.drawn(id, *drawn)
    return outputs


def _order_layout() -> list[Component]:
    return [
        _choices(html.Div(id="order-buttons", className="row"), controls.compact("learn.versus")),
        html.Div(id="order-stories", className="stories"),
        html.P(id="order-sentence", className="sentence"),
    ]


def _order(scenario: Scenario, call: Call) -> Outputs:
    buttons, stories, tally = transmission.side_by_side(
        scenario, call.option("learn.versus"), call.option("learn.draw")
    )
    return {
        "order-buttons": {"html": buttons},
        "order-stories": {"html": stories},
        "order-sentence": {"text": tally},
    }


def _plane_layout() -> list[Component]:
    chart = layout.small_chart("plane-chart", "The edge packet's fate, by the two channel gains")
    return [
        _choices(
            controls.compact("learn.scheme"),
            controls.band_share("learn.scheme", "lesson.band.center", default=Scenario().band.center),
            controls.compact("learn.receiver", tabs=True),
        ),
        html.Div([chart, html.Div(id="plane-causes", className="aside")], className="with-aside"),
    ]


def _plane(scenario: Scenario, call: Call) -> Outputs:
    place, scheme = call.option("learn.receiver"), call.option("learn.scheme")
    receiver = plane.receiver_at(scenario, scheme, place)
    loss = units.percent(evaluate(scenario, scheme).op_edge)
    both = f"This is one of two hops. Over both, the edge user loses {loss}."
    figure, sentence = plane.plane_figure(receiver, place)
    figure["layout"].setdefault("meta", {})["scheme"] = scheme
    return layout.drawn("plane-chart", figure, sentence) | {
        "plane-causes": {"html": [plane.breakdown(receiver), html.P(both, className="sentence")]}
    }


def _floor(scenario: Scenario, call: Call) -> Outputs:
    return layout.drawn("floor-chart", *floors.floor_figure(scenario))


def _split_layout() -> list[Component]:
    return [
        _beside(
            layout.small_chart("split-chart", "Goodput by power split"),
            layout.small_chart("split-losses", "Loss against the split θ₁"),
        ),
        html.P(id="split-sentence", className="sentence"),
    ]


def _split(scenario: Scenario, call: Call) -> Outputs:
    sets = ("lesson.power.theta1", "lesson.power.theta2")
    return (
        layout.drawn(
            "split-chart", *splits.throughput_map(scenario, "adm", call.dragging, sets, name="goodput")
        )
        | layout.drawn("split-losses", *losses.against_split(scenario, both_users=True))
        | {"split-sentence": {"text": worth.goodput_sentence(scenario)}}
    )


def _fly_layout() -> list[Component]:
    spots = layout.small_chart("fly-chart", "Edge user outage by drone position")
    return [_beside(spots, _covered("fly-height", "Edge loss against height, over this spot"))]


def _fly(scenario: Scenario, call: Call) -> Outputs:
    sets = ("lesson.nodes.uav.x", "lesson.nodes.uav.y")
    spots = placement.position_map(scenario, "adm", "op_edge", box_around(scenario), sets, as_percent=True)
    return layout.drawn("fly-chart", *spots) | layout.drawn(
        "fly-height", *losses.against_height(scenario, 160)
    )


def _move_layout() -> list[Component]:
    walk = controls.widget("walk-map", {"chart": "move-chart"}, id="move-map", className="walk")
    where = html.Div([html.H3("Where everyone is"), walk], className="phases")
    return [
        html.Div([where, layout.small_chart("move-chart", "Goodput along the walk")], className="with-map")
    ]


def _move(scenario: Scenario, call: Call) -> Outputs:
    path = flights.path_of(scenario, None, {}, limits.LEGS)
    series = {scheme: replay(scenario, path, scheme).performance.goodput for scheme in ("adm", *FIXED_ORDERS)}
    walks = {
        "time": np.ascontiguousarray(path.time),
        "nodes": {name: np.ascontiguousarray(getattr(path, name).round(2)) for name in MOVERS},
        "homes": {"center": scenario.nodes.fc, "edge": scenario.nodes.edge},
        "radius": scenario.mobility.radius_m,
    }
    drawing = path.time, "goodput", series
    figure, sentence = motion.series_figure(*drawing), motion.series_sentence(*drawing)
    return layout.drawn("move-chart", figure, sentence) | {"move-map": {"data": walks}}


def _worth_layout() -> list[Component]:
    terms = (
        "Each phone and the drone send 200 mW; the Plan page tunes the powers and the position for each "
        "scheme. The scheduler gets the most through that it can, at no more edge loss than ADM's."
    )
    scores = [
        html.Div(id="worth-cases", className="row"),
        html.Div(id="worth-table"),
        html.P(id="worth-sentence", className="sentence"),
        html.P(terms, className="note"),
    ]
    chart = layout.small_chart("worth-chart", "What arrives, by demand")
    return [_beside(html.Div(scores, className="scores"), chart)]


def _worth(scenario: Scenario, call: Call) -> Outputs:
    found = worth.contest(scenario)
    outputs: Outputs = {
        "worth-cases": {"html": worth.case_buttons(scenario)},
        "worth-table": {"html": worth.table(scenario, found)},
        "worth-sentence": {"text": worth.edge_sentence(scenario, found)},
    }
    return outputs | layout.drawn("worth-chart", *worth.goodput_figure(scenario, found))


def _alone(id: str, title: str) -> Callable[[], list[Component]]:
    return lambda: [layout.small_chart(id, title)]


PICTURES = {
    "primer": Picture(_alone("primer-chart", "One phone's signal at the mast, over two seconds"), _primer),
    "relay": Picture(_relay_layout, _relay),
    "cancel": Picture(_cancel_layout, _cancel),
    "signals": Picture(_signals_layout, _signals),
    "order": Picture(_order_layout, _order),
    "plane": Picture(_plane_layout, _plane),
    "floor": Picture(_alone("floor-chart", "Outage against power"), _floor),
    "split": Picture(_split_layout, _split),
    "fly": Picture(_fly_layout, _fly),
    "move": Picture(_move_layout, _move),
    "worth": Picture(_worth_layout, _worth),
}
