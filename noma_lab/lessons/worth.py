"""NOMA against taking turns, in the Mbit/s that arrive."""

from typing import NamedTuple

import numpy as np
from dash import html
from dash.development.base_component import Component

from noma_core.exact.outage import evaluate
from noma_core.planning.service import as_scenario, served_values
from noma_core.scenario import Scenario
from noma_lab.charts import base
from noma_lab.charts.base import SCHEME_LOOKS, Figure
from noma_lab.lessons import units
from noma_lab.lessons.bars import bar
from noma_lab.ui import controls, layout

NAMES = {"adm": "NOMA with ADM", "oma": "Taking turns (OMA)"}
CASES = {
    "A busy band": {"service.center_mbps": 30, "service.edge_mbps": 1, "sic.xi_db": -20},
    "A crude receiver": {"service.center_mbps": 10, "service.edge_mbps": 3, "sic.xi_db": -10},
}


class Delivery(NamedTuple):
    mbps: float
    edge_loss: float


def in_service(scenario: Scenario) -> Scenario:
    """With the rates and the noise that follow from the scenario's service."""
    return as_scenario(scenario, served_values(scenario))


def deliveries(scenario: Scenario) -> dict[str, Delivery]:
    results = {scheme: evaluate(in_service(scenario), scheme) for scheme in NAMES}
    return {
        scheme: Delivery(result.goodput * scenario.service.bandwidth_mhz, result.op_edge)
        for scheme, result in results.items()
    }


def lead(found: dict[str, Delivery]) -> int:
    """1 if NOMA delivers more, −1 if less, and 0 within 1 % or 0.1 Mbit/s."""
    gap = found["adm"].mbps - found["oma"].mbps
    return 0 if abs(gap) <= max(0.1, 0.01 * found["oma"].mbps) else int(np.sign(gap))


def _verdict(found: dict[str, Delivery]) -> str:
    return {1: "NOMA wins", 0: "a tie", -1: "NOMA loses"}[lead(found)]


def case_card(title: str, start: Scenario) -> Component:
    """One of ``CASES``, with a button that puts the sliders on it."""
    changes = CASES[title] | {"service.bandwidth_mhz": start.service.bandwidth_mhz}
    scenario = start.replace(changes)
    found, service = deliveries(scenario), scenario.service
    sent = service.center_mbps + service.edge_mbps
    rows = [
        [
            [NAMES[scheme], bar(delivery.mbps / sent, scheme)],
            units.mbps(delivery.mbps),
            units.percent(delivery.edge_loss),
        ]
        for scheme, delivery in found.items()
    ]
    use = controls.button("Use this case", {f"lesson.{key}": value for key, value in changes.items()})
    return html.Div(
        [
            html.Div([html.H3(f"{title}: {_verdict(found)}"), use], className="card-head"),
            html.P(
                f"Centre {service.center_mbps:g} and edge {service.edge_mbps:g} Mbit/s in "
                f"{service.bandwidth_mhz:g} MHz. Cancelling leaves {100 * scenario.sic.xi_fc:.0f}\u00a0%.",
                className="given",
            ),
            layout.table(title, ["Scheme", "Arrives", "Edge loss"], rows),
        ],
        className="case",
    )


def goodput_figure(scenario: Scenario) -> tuple[Figure, str]:
    service, served, found = scenario.service, in_service(scenario), deliveries(scenario)
    band = service.bandwidth_mhz
    demand = np.linspace(0, max(60, service.center_mbps), 61)
    traces = [base.line(demand, demand + service.edge_mbps, base.Look("Sent", base.MUTED, "dot", width=1.4))]
    for scheme, name in NAMES.items():
        look = SCHEME_LOOKS[scheme]._replace(name=name, dash="solid" if scheme == "adm" else "dash")
        goodput = evaluate(served, scheme, {"rates.center": demand / (2 * band)}).goodput
        now = [service.center_mbps], [found[scheme].mbps]
        traces += [
            base.line(demand, band * goodput, look),
            base.points(*now, f"{name}, now", "circle", look.color, 11, base.SURFACE, showlegend=False),
        ]
    ours, theirs = found.values()
    sentence = (
        f"Of {units.mbps(service.center_mbps + service.edge_mbps)} sent, NOMA delivers {ours.mbps:.1f} and "
        f"taking turns {theirs.mbps:.1f}: {_verdict(found)}. The edge user loses "
        f"{units.percent(ours.edge_loss)} with NOMA and {units.percent(theirs.edge_loss)} by turns."
    )
    x = base.axis("Centre user sends (Mbit/s)", range=[0, demand[-1]])
    top = 1.2 * max(1, *(max(trace["y"]) for trace in traces[1:]))
    return base.figure(traces, x, base.axis("Arrives, both users (Mbit/s)", range=[0, top])), sentence


def throughput_sentence(scenario: Scenario) -> str:
    """What ADM's throughput is worth in Mbit/s, beside the most that the rates allow."""
    now, rates, band = evaluate(scenario), scenario.rates, scenario.service.bandwidth_mhz
    sent, edge = 2 * rates.center + rates.edge, band * rates.edge
    return (
        f"Is a throughput of {now.throughput:.3f} good? With no loss it would be {sent / 2:.3f}. In a "
        f"{band:g} MHz band it means that {band * now.goodput:.1f} of the {units.mbps(band * sent)} sent "
        f"arrive. The edge user gets {edge * (1 - now.op_edge):.2f} of {edge:.2f} through."
    )
