"""The decision plane of the two channel gains at a receiver, and why packets are lost there."""

from typing import cast

import numpy as np
from dash import html
from dash.development.base_component import Component

from noma_core.arrays import Array, from_db, to_db
from noma_core.exact.causes import loss_causes
from noma_core.exact.receiver import loss_beside
from noma_core.scenario import Scenario
from noma_core.scenario.schemes import Order
from noma_core.simulation.decoding import Heard, Receiver
from noma_lab.charts import base
from noma_lab.charts.base import Figure
from noma_lab.lessons import units
from noma_lab.lessons.bars import bar
from noma_lab.lessons.transmission import batch
from noma_lab.ui import layout

_DOTS = 500
_REGIONS = {
    "Lost": "var(--region-lost)",
    "Decoded after cancelling": "var(--region-second)",
    "Decoded first": "var(--region-first)",
}
_CAUSES = (
    "Too weak, even alone",
    "Went first, and was drowned",
    "The centre user went first and failed",
    "The residual was too strong",
)


def receiver_at(scenario: Scenario, scheme: str, place: str) -> Receiver:
    return getattr(batch(scenario, scheme), place)


def plane_figure(receiver: Receiver, place: str) -> tuple[Figure, str]:
    """Regions for a residual at its mean, under draws that each have their own residual."""
    center_db, edge_db = (to_db(heard.gain[:_DOTS]) for heard in (receiver.center, receiver.edge))
    axis = np.linspace(
        min(center_db.min(), edge_db.min()) // 10 * 10,
        max(center_db.max(), edge_db.max()) // 10 * 10 + 10,
        160,
    )

    def everywhere(heard: Heard, gain_db: Array) -> Heard:
        gain = from_db(gain_db)
        return Heard(heard.signal, gain, gain * heard.signal.snr, heard.signal.residual_mean)

    across, up = np.meshgrid(axis, axis)
    grid = Receiver(everywhere(receiver.center, across), everywhere(receiver.edge, up), receiver.order)
    lost, after_cancelling = grid.margin(for_center=False) <= 1, grid.center_first(for_center=False)
    regions = np.select([lost, after_cancelling], [0, 1], default=2)  # in the order of _REGIONS
    scale = [[index / 2, color] for index, color in enumerate(_REGIONS.values())]
    shading = {
        "type": "heatmap",
        "x": axis,
        "y": axis,
        "z": regions,
        "zmin": 0,
        "zmax": 2,
        "colorscale": scale,
    }
    arrived = receiver.margin(for_center=False)[:_DOTS] > 1
    traces = [
        shading
        | {"name": "Region (0 lost, 1 after cancelling, 2 first)", "showscale": False, "hoverinfo": "skip"},
        *(
            base.points([None], [None], name, "square", color, 13, color, meta={"guide": True})
            for name, color in _REGIONS.items()
        ),
        base.guide(axis[[0, -1]], axis[[0, -1]], "Equal gains"),
        base.points(center_db[arrived], edge_db[arrived], "Dot: decoded", "circle-open", base.INK, 4),
        base.points(
            center_db[~arrived], edge_db[~arrived], "Dot: lost", "x-thin", "var(--bad)", 6, "var(--bad)"
        ),
    ]
    sender = "Edge user" if place == "uav" else "Relay"
    titles = "Centre user's channel gain (dB)", f"{sender}'s channel gain (dB)"
    x, y = (base.axis(title, range=[axis[0], axis[-1]], showgrid=False) for title in titles)
    sentence = (
        f"Lost here: {(~arrived).sum()} of {_DOTS} simulated dots. The regions assume an average residual."
    )
    return base.figure(traces, x, y), sentence


def breakdown(receiver: Receiver) -> Component:
    order = cast(Order, receiver.order)  # a scheme's rule, and not an order for each trial
    signals = (receiver.edge.signal, receiver.center.signal, order, False)
    total = float(loss_beside(*signals))
    rows = [
        [
            [label, bar(share / max(total, 1e-300), "bad")],
            layout.exact("op_edge", share, units.percent(share)),
        ]
        for label, share in zip(_CAUSES, loss_causes(*signals), strict=True)
    ]
    in_all = layout.exact("op_edge", total, units.percent(total))
    rows.append([html.Strong("Outage at this receiver"), html.Strong(in_all)])
    return layout.table("Why packets are lost", ["Why the edge packet is lost", "Chance"], rows)
