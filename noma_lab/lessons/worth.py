"""ADM against its rivals, by the Mbit/s that arrive and by the edge user's loss."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from dash.development.base_component import Component

from noma_core.arrays import Array
from noma_core.exact.outage import evaluate
from noma_core.planning.service import as_scenario, served_values
from noma_core.results import Performance
from noma_core.scenario import Scenario
from noma_lab.charts import base
from noma_lab.charts.base import SCHEME_LOOKS, Figure
from noma_lab.lessons import units
from noma_lab.lessons.bars import bar
from noma_lab.studies import ranking, rivals
from noma_lab.ui import controls, layout

_LIGHT = {"service.center_mbps": 5, "service.edge_mbps": 1, "service.bandwidth_mhz": 10, "sic.xi_db": -20}
CASES = {
    "Light load": _LIGHT,
    "Busy centre user": _LIGHT | {"service.center_mbps": 30},
    "Busy edge user": _LIGHT | {"service.edge_mbps": 5},
}
_TIE_SHARE, _TIE_MBPS, _TIE_LOSS = 0.01, 0.1, 0.01
"""Rates within 1 % or 0.1 Mbit/s count as level, and so do losses within 1 packet in 100."""


class Delivery(NamedTuple):
    scheme: str
    mbps: float
    edge_loss: float


class Contest(NamedTuple):
    """What ADM and each of its rivals deliver."""

    adm: Delivery
    fixed: Delivery
    turns: Delivery
    scheduler: Delivery


LABELS = {
    "adm": "NOMA with ADM",
    "fixed": "NOMA, best fixed order",
    "turns": "Equal turns",
    "scheduler": "Scheduler",
}
"""For each field of :class:`Contest`."""


def in_service(scenario: Scenario) -> Scenario:
    """With the rates and the noise that follow from the scenario's service."""
    return as_scenario(scenario, served_values(scenario))


def contest(scenario: Scenario) -> Contest:
    def delivery(scheme: str, result: Performance) -> Delivery:
        return Delivery(scheme, result.goodput * scenario.service.bandwidth_mhz, result.op_edge)

    served = in_service(scenario)
    results = ranking.all_schemes(served)
    others = (delivery(rival.scheme, rival.performance) for rival in rivals.of_adm(served, results))
    return Contest(delivery("adm", results["adm"]), *others)


def standing(ours: Delivery, theirs: Delivery) -> str:
    """Delivering more counts as better only if the edge user does not pay for it."""
    rate_tie = max(_TIE_MBPS, _TIE_SHARE * theirs.mbps)
    gains = ours.mbps - theirs.mbps > rate_tie or theirs.edge_loss - ours.edge_loss > _TIE_LOSS
    loses = theirs.mbps - ours.mbps > rate_tie or ours.edge_loss - theirs.edge_loss > _TIE_LOSS
    if gains:
        return "a trade-off" if loses else "better"
    return "worse" if loses else "level"


def case_buttons(scenario: Scenario) -> list[Component]:
    """A button for each case, which puts the sliders on it. The case on show is pressed."""
    return [
        controls.button(
            title,
            {f"lesson.{key}": value for key, value in changes.items()},
            **controls.attributes(aria_pressed=str(scenario.replace(changes) == scenario).lower()),
        )
        for title, changes in CASES.items()
    ]


def table(scenario: Scenario, found: Contest) -> Component:
    sent = scenario.service.center_mbps + scenario.service.edge_mbps
    rows = [
        [
            [LABELS[name], bar(delivery.mbps / sent if sent else 0, delivery.scheme)],
            units.mbps(delivery.mbps),
            units.percent(delivery.edge_loss),
            "–" if name == "adm" else standing(found.adm, delivery),
        ]
        for name, delivery in found._asdict().items()
    ]
    return layout.table("ADM and its rivals", ["Scheme", "Arrives", "Edge loss", "Beside it, ADM is"], rows)


def edge_sentence(scenario: Scenario, found: Contest) -> str:
    share = rivals.scheduled_share(in_service(scenario))
    return (
        f"With ADM the edge user loses {units.judged_loss(found.adm.edge_loss, scenario)}. The scheduler "
        f"gives the centre user {units.percent(share)} of the band."
    )


@lru_cache(maxsize=4)
def _by_demand(served: Scenario, most_mbps: float) -> tuple[Array, dict[str, Array]]:
    """Rates for the centre user to send, and the Mbit/s that then arrive under each scheme of the chart."""
    band, demand = served.service.bandwidth_mhz, np.linspace(0, most_mbps, 41)
    vary = {"rates.center": demand / (2 * band)}
    vary["band.center"] = rivals.scheduled_shares(served, vary)
    return demand, {
        scheme: band * evaluate(served, scheme, vary).goodput for scheme in ("adm", "oma", "fdma")
    }


def goodput_figure(scenario: Scenario, found: Contest) -> tuple[Figure, str]:
    service = scenario.service
    # The curves do not depend on the centre user's own rate, so its slider finds them in the cache.
    any_demand = in_service(scenario.replace({"service.center_mbps": 0}))
    demand, by_scheme = _by_demand(any_demand, max(60, service.center_mbps))
    traces = [base.line(demand, demand + service.edge_mbps, base.Look("Sent", base.MUTED, width=0.8))]
    top = 1.0
    # The fixed order is left out, since this chart would hide that it starves the edge user.
    for name in ("adm", "turns", "scheduler"):
        now = getattr(found, name)
        look = SCHEME_LOOKS[now.scheme]._replace(name=LABELS[name])
        arrives = by_scheme[now.scheme]
        dot = base.points(
            [service.center_mbps], [now.mbps], f"{look.name}, now", "circle", look.color, 11, base.SURFACE
        )
        traces += [base.line(demand, arrives, look), base.with_role(dot, "now") | {"showlegend": False}]
        top = max(top, arrives.max(), now.mbps)
    x = base.axis("Centre user sends (Mbit/s)", range=[0, demand[-1]])
    sentence = (
        f"Of {units.mbps(service.center_mbps + service.edge_mbps)} sent, ADM delivers {found.adm.mbps:.1f}, "
        f"equal turns {found.turns.mbps:.1f} and the scheduler {found.scheduler.mbps:.1f}."
    )
    return base.figure(traces, x, base.axis("Arrives, both users (Mbit/s)", range=[0, 1.2 * top])), sentence


def goodput_sentence(scenario: Scenario) -> str:
    """What ADM's goodput is in Mbit/s, beside what is sent."""
    now, rates, band = evaluate(scenario), scenario.rates, scenario.service.bandwidth_mhz
    sent, edge = band * (2 * rates.center + rates.edge), band * rates.edge
    return (
        f"At ○ the goodput is {now.goodput:.2f} bit/s/Hz: in a {band:g} MHz band, {band * now.goodput:.1f} "
        f"of the {units.mbps(sent)} sent arrive. The edge user gets {edge * (1 - now.op_edge):.2f} of "
        f"{units.level(edge, 'Mbit/s', 2)} through."
    )
