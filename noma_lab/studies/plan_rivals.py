"""ADM's plan beside those of its rivals: the best fixed order, equal turns and the divided band."""

from collections.abc import Mapping

from noma_core.arrays import Array
from noma_core.scenario import Scenario
from noma_core.scenario.schemes import FIXED_ORDERS, ORTHOGONAL, RULES, SCHEMES
from noma_lab import words
from noma_lab.charts import base, surfaces
from noma_lab.charts.base import SCHEME_LOOKS, Figure
from noma_lab.studies.quantities import loss, mbps

PLANNING_ORDER = tuple(dict.fromkeys(["adm", *ORTHOGONAL, *FIXED_ORDERS, *SCHEMES]))
"""Every scheme, in the order in which a reader needs its plan."""


def best_fixed_order(losses: Mapping[str, float]) -> str:
    return min(FIXED_ORDERS, key=losses.__getitem__)


def need_sentence(losses: Mapping[str, float], ceiling: float) -> str:
    """Whether the goal needs NOMA, from the worst loss of each scheme's own plan."""
    met = sorted((scheme for scheme in losses if losses[scheme] <= ceiling), key=losses.__getitem__)
    if not met:
        return "No scheme meets the goal."
    if without_noma := [f"with {RULES[scheme].short_name}" for scheme in met if scheme in ORTHOGONAL]:
        return f"NOMA is not needed here: the goal is met {words.listed(without_noma)}."
    rivals = words.listed([f"with {RULES[scheme].short_name}" for scheme in ORTHOGONAL])
    winner = RULES["adm" if "adm" in met else met[0]].short_name
    return f"NOMA is needed here: the goal is met with {winner}, and missed {rivals}."


def standing_sentence(losses: Mapping[str, float], ceiling: float) -> str:
    """What ADM gains over each rival, or how far it is behind."""
    adm = losses["adm"]
    rivals = {"the best fixed order": losses[best_fixed_order(losses)]}
    rivals |= {RULES[scheme].short_name: losses[scheme] for scheme in ORTHOGONAL}
    groups: dict[str, list[str]] = {}
    for name, theirs in sorted(rivals.items(), key=lambda rival: -rival[1]):
        groups.setdefault(_comparison(adm, theirs, ceiling), []).append(f"{name} ({loss(theirs, ceiling)})")
    comparisons = "; ".join(f"{how} {words.listed(names)}" for how, names in groups.items())
    return f"ADM loses {loss(adm, ceiling)}: {comparisons}."


def _comparison(ours: float, theirs: float, ceiling: float) -> str:
    if words.tied("op_edge", ours, theirs) or loss(ours, ceiling) == loss(theirs, ceiling):
        return "about as much as"
    if ours < theirs:
        return "less than"
    if 1.05 * theirs <= ours < 99 * theirs:
        return f"{ours / theirs:.2g} times as much as"
    return "more than"


def schemes_sentence(losses: Mapping[str, float], ceiling: float) -> str:
    return f"{standing_sentence(losses, ceiling)} {need_sentence(losses, ceiling)}"


def loss_figure(losses: Mapping[str, float], ceiling: float) -> Figure:
    """A bar for ADM and for each rival, and the ceiling as a line."""
    fixed = best_fixed_order(losses)
    names = {"adm": "ADM", fixed: "Best fixed order"} | {scheme: RULES[scheme].label for scheme in ORTHOGONAL}
    schemes = list(reversed(names))  # Plotly draws bars from the bottom up
    labels = [names[scheme] for scheme in schemes]
    bars = {
        "type": "bar",
        "orientation": "h",
        "name": "Worst loss",
        "x": [100 * losses[scheme] for scheme in schemes],
        "y": labels,
        "marker": {"color": [SCHEME_LOOKS[scheme].color for scheme in schemes]},
        "showlegend": False,
    }
    allowed = base.line(
        [100 * ceiling] * len(labels), labels, base.Look("Loss allowed", base.INK, "dash", width=2)
    )
    x = base.axis("Worst loss (%)", rangemode="tozero", hoverformat=".2g")
    figure = base.figure(
        [bars, allowed], x, base.axis("", type="category", showgrid=False), showlegend=True, bargap=0.4
    )
    return base.titled(figure, "Each scheme at its least loss")


def region_figure(scenario: Scenario, regions: Mapping[str, tuple[Array, Array]]) -> Figure:
    """For each scheme, centre rates and the most edge rate beside each."""
    service = scenario.service
    traces = [base.line(center, edge, SCHEME_LOOKS[scheme]) for scheme, (center, edge) in regions.items()]
    traces.append(surfaces.mark_best(service.center_mbps, service.edge_mbps, "Your goal"))
    x = base.axis("Centre user sends (Mbit/s)", rangemode="tozero", hoverformat=".3g")
    y = base.axis("Edge user sends (Mbit/s)", rangemode="tozero", hoverformat=".3g")
    title = f"Rates that keep the loss within {words.percent(service.max_loss, 6)}"
    return base.titled(base.figure(traces, x, y, showlegend=True), title)


def region_sentence(scenario: Scenario, most: Mapping[str, float]) -> str:
    """``most`` is each scheme's highest edge rate beside the centre rate that is asked for."""
    beside = f"Beside {mbps(scenario.service.center_mbps)} from the centre"
    sentence = "Under a curve the goal is met, with the drone where that scheme's own plan puts it."
    if max(most.values()) < 1e-6:
        return f"{sentence} {beside}, no scheme has a rate left for the edge user."
    best = max(most, key=most.__getitem__)
    others = [f"{RULES[name].short_name} {mbps(most[name])}" for name in ("adm", *ORTHOGONAL) if name != best]
    return (
        f"{sentence} {beside}, {words.quoted([best])} leaves the edge user the most, {mbps(most[best])} "
        f"({', '.join(others)})."
    )
