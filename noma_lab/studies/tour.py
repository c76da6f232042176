"""The tour: a short talk for stakeholders on the made-up valley, as snapshots whose figures are computed."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from noma_core.arrays import from_db
from noma_core.exact.outage import evaluate
from noma_core.planning.plans import Deployment, deploy
from noma_core.planning.service import relay_path
from noma_core.scenario import Scenario, flat
from noma_core.scenario.presets import preset
from noma_core.scenario.schemes import FIXED_ORDERS, ORTHOGONAL
from noma_core.terrain.effects import loss_between
from noma_lab import words
from noma_lab.state import State, plan_handover
from noma_lab.studies import plan_rivals
from noma_lab.studies.quantities import length, loss, mbps, minutes


class Step(NamedTuple):
    """A snapshot, and at most three numbers by their labels."""

    name: str
    caption: str
    page: str
    query: str
    numbers: dict[str, str]


@cache
def steps() -> list[Step]:
    """The valley is fixed, and a test holds each claim that is not itself computed against its numbers."""
    valley = preset("valley")
    plans = {scheme: deploy(valley, scheme) for scheme in ("adm", *FIXED_ORDERS, *ORTHOGONAL)}
    losses = {scheme: plan.worst_loss for scheme, plan in plans.items()}
    adm = plans["adm"]
    return [
        _the_hamlet(valley, adm),
        _the_hover_point(valley, adm),
        _the_decoding_order(adm, losses),
        _the_rivals(valley, losses),
        _the_drones(valley, adm),
    ]


def _query(scenario: Scenario, focus: str, options: Mapping[str, Any] | None = None) -> str:
    return State.of(scenario, {"focus": focus, **(options or {})}).query


def _the_hamlet(valley: Scenario, adm: Deployment) -> Step:
    _, to_mast = relay_path(flat(valley))
    ridge_db = loss_between(flat(adm.scenario), adm.terrain, "edge", "fc")
    times_weaker = float(f"{from_db(ridge_db):.1g}")
    return Step(
        "A hamlet behind a ridge",
        "In this made-up valley, a ridge stands between a hamlet and the mobile mast. The hamlet's phone, "
        "called the edge user, cannot get through.",
        "plan",
        _query(valley, "profile-direct"),
        {
            "The hamlet wants": mbps(valley.service.edge_mbps),
            "From the mast": length(abs(to_mast)),
            "Times weaker behind the ridge": f"{times_weaker:,.0f}",
        },
    )


def _the_hover_point(valley: Scenario, adm: Deployment) -> Step:
    edge, to_mast = relay_path(flat(valley))
    aside_m = abs(((complex(adm.position.x, adm.position.y) - edge) / to_mast).imag * abs(to_mast))
    overhead = deploy(valley, "adm", over=(edge.real, edge.imag))
    ceiling = valley.service.max_loss
    return Step(
        "Where the drone goes",
        f"A drone can pass the signal on, but not from right over the hamlet. The best spot is where the "
        f"ridge is lower, {length(aside_m)} off the straight line and {length(adm.position.z)} up.",
        "plan",
        _query(valley, "plan-map"),
        {
            "Arrives from the hamlet": mbps(adm.edge_mbps),
            "Data lost with the drone there": loss(adm.performance.op_edge, ceiling),
            "Lost with it over the hamlet": loss(overhead.performance.op_edge, ceiling),
        },
    )


def _the_decoding_order(adm: Deployment, losses: Mapping[str, float]) -> Step:
    ceiling = adm.scenario.service.max_loss
    fixed_loss = min(evaluate(adm.scenario, scheme).op_edge for scheme in FIXED_ORDERS)
    handover = plan_handover(adm.scenario, adm.scheme)
    chart = {
        "compare.result": "op_edge",
        "compare.schemes": ["adm", *FIXED_ORDERS],
        "compare.from": 5,
        "compare.to": 40,
        "plan.terrain_stamp": handover["plan.terrain_stamp"],
    }
    return Step(
        "Why a fixed order fails",
        "A second phone sends at the same time (NOMA), so a receiver decodes one and then the other. "
        "Which is stronger keeps changing, so a fixed order loses packets (outage) even with more power. "
        "Adaptive decoding (ADM) chooses anew each time.",
        "compare",
        _query(adm.scenario, "sweep-chart", chart),
        {
            "Lost with ADM": loss(adm.performance.op_edge, ceiling),
            "With a fixed order, same spot": loss(fixed_loss, ceiling),
            "With a fixed order, planned anew": loss(losses[plan_rivals.best_fixed_order(losses)], ceiling),
        },
    )


def _the_rivals(valley: Scenario, losses: Mapping[str, float]) -> Step:
    ceiling = valley.service.max_loss
    return Step(
        "ADM against its rivals",
        f"The goal is to lose at most {words.percent(ceiling)} of packets. ADM meets it where no fixed order "
        "does, and loses less than if the phones took equal turns. Dividing the radio band between them, as "
        "4G and 5G do, loses less still, so NOMA is not needed here.",
        "plan",
        _query(valley, "plan-losses"),
        {
            "Lost with ADM": loss(losses["adm"], ceiling),
            "With equal turns": loss(losses["oma"], ceiling),
            "With the divided band": loss(losses["fdma"], ceiling),
        },
    )


def _the_drones(valley: Scenario, adm: Deployment) -> Step:
    flight, service = adm.flight, valley.service
    return Step(
        "What it takes",
        f"A drone flies {length(flight.distance_m)} from the mast, on a battery that lasts "
        f"{minutes(service.flight_min)}, and is relieved by the next. This is a planning estimate from "
        "public models, not checked against flights.",
        "plan",
        _query(valley, "profile-relayed"),
        {
            "Drones for unbroken service": str(flight.drones),
            "Each stays on station": minutes(flight.on_station_min),
            "There and back": minutes(flight.travel_min),
        },
    )
