"""The pictures of a plan: its map, and the schemes' rate regions."""

from collections.abc import Mapping
from typing import Any

from noma_core.arrays import Array
from noma_core.planning.areas import Coverage
from noma_core.scenario import Scenario
from noma_lab import words
from noma_lab.charts import base, surfaces
from noma_lab.charts.base import SCHEME_LOOKS, Figure
from noma_lab.studies import overview, verdicts


def map_facts(planned: Scenario, scheme: str, covered: Coverage, mast_m: float) -> dict[str, Any]:
    return overview.link_facts(planned, scheme) | {"rings": covered.rings, "mast": mast_m}


def region_figure(scenario: Scenario, regions: Mapping[str, tuple[Array, Array]]) -> Figure:
    """For each scheme, centre rates and the most edge rate beside each."""
    service = scenario.service
    traces = [base.line(center, edge, SCHEME_LOOKS[scheme]) for scheme, (center, edge) in regions.items()]
    traces.append(surfaces.mark_best(service.center_mbps, service.edge_mbps, "Your goal"))
    x, y = (
        base.axis(f"{user} user sends (Mbit/s)", rangemode="tozero", hoverformat=".3g")
        for user in ("Centre", "Edge")
    )
    title = f"Rates that keep the loss within {words.percent(service.max_loss, 6)}"
    return base.titled(base.figure(traces, x, y, showlegend=True), title)


def region_sentence(scenario: Scenario, most: Mapping[str, float]) -> str:
    """``most`` is each scheme's highest edge rate beside the centre rate that is asked for."""
    beside = f"Beside {verdicts.mbps(scenario.service.center_mbps)} from the centre"
    sentence = "Under a curve the goal is met, with the drone where that scheme's own plan puts it."
    if max(most.values()) < 1e-6:
        return f"{sentence} {beside}, no scheme has a rate left for the edge user."
    best = max(most, key=most.__getitem__)
    others = [f"{name.upper()} {verdicts.mbps(most[name])}" for name in ("adm", "oma") if name != best]
    return (
        f"{sentence} {beside}, {words.quoted([best])} leaves the edge user the most, "
        f"{verdicts.mbps(most[best])} ({', '.join(others)})."
    )
