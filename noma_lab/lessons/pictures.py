"""The live picture of each lesson: its layout, and the outputs that fill it."""

from collections.abc import Callable
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from noma_core.arrays import to_db
from noma_core.channel.links import link_budget
from noma_core.exact.outage import evaluate, phase_one
from noma_core.mobility.replay import performance_along
from noma_core.optimize.placement import box_around
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import FIXED_ORDERS, rules
from noma_lab import words
from noma_lab.charts import base
from noma_lab.lessons import plane, transmission
from noma_lab.state import State, limits
from noma_lab.state.call import Call
from noma_lab.studies import flights, motion, overview, placement, splits
from noma_lab.ui import controls, layout
from noma_lab.ui.outputs import Outputs


class Picture(NamedTuple):
    layout: Callable[[], list[Component]]
    fill: Callable[[Scenario, Call], Outputs]


def _chart(name: str, title: str, compute: Callable[[Scenario, Call], tuple[base.Figure, str]]) -> Picture:
    id = f"{name}-chart"
    return Picture(
        lambda: [layout.small_chart(id, title)], lambda s, call: layout.drawn(id, *compute(s, call))
    )


def _phase_maps() -> list[Component]:
    phases = {"Phase 1: both users speak": ["cf", "cu", "eu", "ef"], "Phase 2: the UAV relays": ["cf", "uf"]}
    maps = [
        html.Div(
            [
                html.H3(title),
                controls.widget(
                    "map",
                    {"links": links, "tilted": True, "margin": 44, "orbit": {"yaw": -1.35, "pitch": 0.45}},
                    id=f"phase-{n}",
                    className="map",
                ),
            ]
        )
        for n, (title, links) in enumerate(phases.items(), start=1)
    ]
    return [html.Div(maps, className="phases"), html.P(id="relay-says", className="lead")]


def _relay(scenario: Scenario, call: Call) -> Outputs:
    silent = phase_one(link_budget(flat(scenario)), rules("adm")).uav_silent
    facts = overview.link_facts(scenario)
    sentence = (
        f"Of 100 edge packets, the UAV decodes {100 * (1 - silent):.0f}, and "
        f"{100 * (1 - evaluate(scenario).op_edge):.0f} reach the fusion centre."
    )
    return {"phase-1": {"data": facts}, "phase-2": {"data": facts}, "relay-says": {"text": sentence}}


def _cancel(scenario: Scenario, call: Call) -> tuple[base.Figure, str]:
    budget = link_budget(flat(scenario))
    edge, center = budget.edge_at_uav, budget.center_at_uav
    powers = {
        "Edge user": ("edge", [edge.mean_snr] * 2),
        "Centre user": ("center", [center.mean_snr, center.residual_mean]),
    }
    floor = -10.0
    traces = [
        {
            "type": "bar",
            "name": name,
            "x": ["Before cancelling", "After cancelling the centre user"],
            "marker": {"color": f"var(--{color})"},
        }
        | {"y": [max(float(to_db(level)), floor) for level in levels]}
        for name, (color, levels) in powers.items()
    ]
    y = base.axis("Mean power over the noise (dB)", range=[floor, 40], zeroline=True, zerolinecolor=base.INK)
    before, after = (
        max(float(to_db(edge.mean_snr / (other + 1))), -99) for other in powers["Centre user"][1]
    )
    sentence = (
        f"At mean powers the edge user's SINR is {before:.1f} dB before cancelling and {after:.1f} dB after; "
        f"it needs {max(to_db(edge.threshold), -99):.1f} dB."
    )
    return base.figure(traces, base.axis("At the UAV"), y), sentence.replace("-", "−")


def _order_layout() -> list[Component]:
    choices = html.Div(
        [html.Div(id="order-buttons", className="row"), controls.compact("learn.versus")],
        className="row choices",
    )
    return [
        choices,
        html.Div(id="order-stories", className="stories"),
        html.P(id="order-says", className="says"),
    ]


def _order(scenario: Scenario, call: Call) -> Outputs:
    buttons, stories, tally = transmission.side_by_side(
        scenario, call.option("learn.versus"), call.option("learn.draw")
    )
    return {
        "order-buttons": {"html": buttons},
        "order-stories": {"html": stories},
        "order-says": {"text": tally},
    }


def _plane_layout() -> list[Component]:
    choices = html.Div(
        [controls.compact("learn.scheme"), controls.compact("learn.receiver", tabs=True)],
        className="row choices",
    )
    chart = layout.small_chart("plane-chart", "The fate of the edge user's packet")
    return [choices, html.Div([chart, html.Div(id="plane-causes")], className="plane")]


def _plane(scenario: Scenario, call: Call) -> Outputs:
    place = call.option("learn.receiver")
    receiver = plane.receiver_at(scenario, call.option("learn.scheme"), place)
    return layout.drawn("plane-chart", *plane.plane_figure(receiver, place)) | {
        "plane-causes": {"html": plane.breakdown(receiver)}
    }


def _floor(scenario: Scenario, call: Call) -> tuple[base.Figure, str]:
    perfect = scenario.replace({"sic": {"xi_uav": 0, "xi_fc": 0}})
    ideal = words.result("op_edge", overview.curves(perfect, "adm").by_power.op_edge[-1])
    sentence = f"{overview.outage_sentence(scenario, 'adm')} Perfect cancellation gives {ideal} at 60 dBm."
    return overview.outage_figure(scenario, "adm", State.of(perfect)), sentence


def _split(scenario: Scenario, call: Call) -> tuple[base.Figure, str]:
    sets = ("lesson.power.theta1", "lesson.power.theta2")
    return splits.throughput_map(scenario, "adm", call.moving, sets)


def _fly(scenario: Scenario, call: Call) -> tuple[base.Figure, str]:
    sets = ("lesson.nodes.uav.x", "lesson.nodes.uav.y")
    return placement.position_map(scenario, "adm", "op_edge", box_around(scenario), sets)


def _move(scenario: Scenario, call: Call) -> tuple[base.Figure, str]:
    path = flights.path_of(scenario, None, {}, limits.LEGS)
    series = {
        scheme: performance_along(scenario, scheme, path).throughput for scheme in ("adm", *FIXED_ORDERS)
    }
    return motion.series_figure(path.time, "throughput", series), motion.series_sentence(
        path.time, "throughput", series
    )


PICTURES = {
    "relay": Picture(_phase_maps, _relay),
    "cancel": _chart("cancel", "What the UAV hears", _cancel),
    "order": Picture(_order_layout, _order),
    "plane": Picture(_plane_layout, _plane),
    "floor": _chart("floor", "Outage against power", _floor),
    "split": _chart("split", "Throughput by power split", _split),
    "fly": _chart("fly", "Edge user outage by UAV position", _fly),
    "move": _chart("move", "Throughput along a walk", _move),
}
