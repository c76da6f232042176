"""One scenario at a glance: its links, its headline numbers, and outage against power."""

from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np

from noma_core.arrays import Array, Real, to_db
from noma_core.channel.links import Signal, link_budget
from noma_core.channel.propagation import MIN_DISTANCE_M, AirLink, spans
from noma_core.exact.outage import sweep_with_map
from noma_core.optimize.goal import split_grid
from noma_core.results import OUTAGES, Performance
from noma_core.scenario import NUMERIC_KEYS, Scenario, Values, flat
from noma_core.scenario.schemes import RULES
from noma_core.scenario.sections import NODE_LABELS
from noma_core.simulation.estimates import Estimate
from noma_lab import words
from noma_lab.charts import base
from noma_lab.charts.base import OUTAGE_LOOKS, Figure, Trace
from noma_lab.state import State

_BUDGET = NUMERIC_KEYS["power.pmax_dbm"]
POWERS = np.linspace(_BUDGET.low, _BUDGET.high, 91)
MARKER_POWERS = POWERS[::5]
SPLIT_GRID = np.linspace(0, 1, 41).round(3)
Detail = Literal["curves", "map", "optimum"]
_SPLITS = {"curves": SPLIT_GRID[:0], "map": SPLIT_GRID, "optimum": split_grid(81)}
"""The splits that each level of detail needs."""
_NO_POWER_DB = -300.0
_ENDLESS_DB = 250.0
"""So much more power that the noise no longer counts."""


def power_sweep(scenario: Scenario, powers: Array) -> dict[str, Array]:
    """Sweep phase 1's budget. Phase 2 keeps its distance from it, as far as its range allows."""
    offset = scenario.power.pmax2_dbm - scenario.power.pmax1_dbm
    return {"power.pmax1_dbm": powers, "power.pmax2_dbm": np.clip(powers + offset, _BUDGET.low, _BUDGET.high)}


class Curves(NamedTuple):
    now: Performance
    by_power: Performance
    by_split: Performance
    """Over ``splits``, with θ₂ along the rows."""
    splits: Array
    floor: float
    """The edge outage that endless power would give."""


@lru_cache(maxsize=8)
def curves(scenario: Scenario, scheme: str, detail: Detail = "map") -> Curves:
    """The results now, over ``POWERS``, and over both splits as finely as ``detail`` needs."""
    powers = power_sweep(scenario, np.append(POWERS, scenario.power.pmax1_dbm))
    powers = {key: np.append(column, column[-1] + _ENDLESS_DB) for key, column in powers.items()}
    splits = _SPLITS[detail]
    swept, by_split = sweep_with_map(flat(scenario), scheme, powers, splits)
    # The sweep ends with two extra points: the present power, then endless power.
    now = swept._map(lambda column: float(column[-2]))
    by_power = swept._map(lambda column: column[:-2])
    return Curves(now, by_power, by_split, splits, float(swept.op_edge[-1]))


def outage_figure(
    scenario: Scenario, scheme: str, pinned: State | None = None, detail: Detail = "map"
) -> Figure:
    now, by_power, *_ = curves(scenario, scheme, detail)
    power = scenario.power.pmax1_dbm
    traces = [
        base.line(POWERS, base.drawable(name, getattr(by_power, name)), look)
        for name, look in OUTAGE_LOOKS.items()
    ]
    traces.append(base.guide([power, power], [base.LOWEST_OUTAGE / 10, 3], "Current power"))
    traces += [
        base.points(
            [power],
            [base.drawable(name, getattr(now, name))],
            f"{look.name} (now)",
            "circle",
            look.color,
            9,
            base.SURFACE,
        )
        | {"showlegend": False, "legendgroup": look.name, "meta": {"role": "now"}}
        for name, look in OUTAGE_LOOKS.items()
    ]
    if pinned:
        before = curves(pinned.scenario, pinned.scheme).by_power
        traces += [
            base.baseline(
                POWERS, base.drawable(name, getattr(before, name)), look, showlegend=name == "op_edge"
            )
            for name, look in OUTAGE_LOOKS.items()
        ]
    equal = scenario.power.pmax2_dbm == power
    title = "Power budget (dBm)" if equal else "Power budget in phase 1 (dBm); phase 2 moves with it"
    x = base.axis(title, range=[_BUDGET.low - 2.5, _BUDGET.high + 2.5])
    # Outage starts near 1, so the lower left corner is free for the legend.
    lines = [trace["y"] for trace in traces if trace["x"] is POWERS]
    figure = base.figure(
        traces,
        x,
        base.outage_axis(lines),
        legend={"x": 0.01, "y": 0.02, "yanchor": "bottom", "traceorder": "normal"},
    )
    return base.titled(figure, f"Outage against power: {RULES[scheme].label}")


def outage_markers(estimate: Estimate) -> list[Trace]:
    return [t for name in OUTAGES for t in base.simulated(MARKER_POWERS, estimate, name, OUTAGE_LOOKS[name])]


def outage_sentence(scenario: Scenario, scheme: str, detail: Detail = "map") -> str:
    """What more power does for the edge user. Power overcomes noise, so any floor is interference's."""
    found = curves(scenario, scheme, detail)
    now, last = found.now.op_edge, float(found.by_power.op_edge[-1])
    floor, at_most = words.result("op_edge", found.floor), words.result("op_edge", last)
    if now < words.PRECISION:
        return "The edge user loses next to nothing at this power."
    if found.by_power.op_edge.min() > 0.999:
        return "No power in this range gets 1 in 1,000 of the edge user's packets through."
    if found.floor < words.PRECISION:
        return f"Edge outage has no floor in sight: at 60 dBm it is {at_most}."
    if now <= 1.1 * found.floor:
        return f"Edge outage is near its floor of {floor}: more power is also more interference."
    if last <= 1.1 * found.floor:
        return f"More power can cut edge outage to {floor}, a floor set by interference."
    return f"At 60 dBm edge outage is {at_most}, still above its interference floor of {floor}."


def link_signals(values: Values, scheme: str) -> dict[str, Signal]:
    """The signal on each link, in the first phase that uses it."""
    budget = link_budget(values, RULES[scheme])
    return {
        "cf": budget.center_at_fc1,
        "cu": budget.center_at_uav,
        "eu": budget.edge_at_uav,
        "uf": budget.uav_at_fc,
    }


def link_quality(signal: Signal) -> Real:
    """How boldly to draw a link: 0 to 1 for a mean SNR of 0 to 45 dB."""
    return np.minimum(np.maximum(to_db(signal.mean_snr) / 45, 0), 1)


def _link_levels(signal: Signal) -> str:
    """The SNR with line of sight clear and blocked, and the chance of each. Their mean would hide both."""
    link = signal.link
    if to_db(signal.mean_snr) < _NO_POWER_DB:
        return "no power"

    def snr(gain: Real) -> str:
        return f"{float(to_db(signal.snr * gain)):z.1f}\u00a0dB".replace("-", "−")

    if not isinstance(link, AirLink):
        return f"shadowed ground path, mean SNR {snr(link.mean_gain)}"
    clear = float(link.p_los)
    if clear == 1:
        return f"SNR {snr(link.los_gain)}, clear of roofs and trees"
    return (
        f"SNR {snr(link.los_gain)} with line of sight clear ({words.percent(clear)}), "
        f"{snr(link.nlos_gain)} with it blocked ({words.percent(1 - clear)})"
    )


def link_facts(scenario: Scenario, scheme: str) -> dict[str, Any]:
    """What a map shows: the nodes, each link, and a note on any that is too short for the path-loss law."""
    values = flat(scenario)
    geometry, signals = spans(values), link_signals(values, scheme)
    links = {"ef": {"text": f"{words.LINK_LABELS['ef']}: blocked, so the drone relays", "quality": 0.0}}
    for name, signal in signals.items():
        text = f"{words.LINK_LABELS[name]}: {geometry[name].distance_m:,.1f} m, {_link_levels(signal)}"
        if terrain_db := values[f"terrain.loss_{name}_db"]:
            text += f", after a terrain loss of {terrain_db:.1f}\u00a0dB"
        links[name] = {"text": text, "quality": float(link_quality(signal))}
    short = [words.LINK_LABELS[name] for name, span in geometry.items() if span.distance_m < MIN_DISTANCE_M]
    return {
        "nodes": {name: getattr(scenario.nodes, name) for name in NODE_LABELS},
        "links": links,
        "note": f"{words.listed(short)}: under 1 m, so the path loss is held at 1 m." if short else "",
    }
