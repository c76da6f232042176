"""Schemes side by side along a sweep."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from noma_core.arrays import Array, evenly
from noma_core.errors import InputError, shown
from noma_core.exact.ergodic import rates_of_schemes
from noma_core.exact.outage import performances
from noma_core.results import shaped
from noma_core.scenario import Scenario, flat, resolve
from noma_core.scenario.schemes import FIXED_ORDERS, RULES
from noma_core.scenario.typed import parse_number, split_list
from noma_core.simulation.ergodic import ErgodicEstimate
from noma_core.simulation.estimates import Estimate
from noma_lab import words
from noma_lab.charts import base
from noma_lab.charts.base import SCHEME_LOOKS, Figure, Look, Trace
from noma_lab.state import State, limits, sweeps

_MARKERS = 11
_DRAG_WORK, _FEWEST_POINTS = 10_000, 7


@dataclass(frozen=True)
class Sweep:
    """One result of some schemes along ``key``, with a curve for each value of ``family_key``."""

    key: str
    x: Array
    result: str
    schemes: Sequence[str]
    family_key: str | None = None
    family: Sequence[float] = (0.0,)
    y_ends: tuple[float | None, float | None] = (None, None)
    """The foot and the top of the vertical axis, where the user has set them."""

    @property
    def ergodic(self) -> str:
        """The field of :class:`ErgodicRates` that is plotted, if one is."""
        return self.result.removeprefix("ergodic_") if self.result in words.ERGODIC_LABELS else ""

    @property
    def marker_x(self) -> Array:
        return self.x[evenly(len(self.x), _MARKERS)]

    def at(self, x: Array) -> "Sweep":
        return replace(self, x=x)

    def vary(self, scenario: Scenario, x: Array) -> dict[str, Array]:
        """Arrays of shape (family, points)."""
        varied = sweeps.vary(scenario, self.key, x[None])
        if self.family_key:
            varied |= sweeps.vary(scenario, self.family_key, np.array(self.family)[:, None])
        return varied

    def values(self, scenario: Scenario) -> dict[str, Array]:
        values, shape = resolve(scenario, self.vary(scenario, self.x))
        if self.ergodic:
            rates = rates_of_schemes(values, shape, self.schemes, self.ergodic)
            return dict(zip(self.schemes, rates, strict=True))
        found = performances(values, self.schemes)
        return {scheme: shaped(getattr(found[scheme], self.result), shape) for scheme in self.schemes}

    def member(self, row: int) -> str:
        """The value of the second parameter on one curve."""
        return words.amount(sweeps.declared(self.family_key or self.key), self.family[row])

    def look(self, scheme: str, row: int) -> Look:
        look = SCHEME_LOOKS[scheme]
        if not self.family_key:
            return look
        alone = len(self.schemes) == 1
        value = self.member(row)
        return base.nth(look, row, value if alone else f"{look.name}, {value}", recolor=alone)


def sweep_of(state: State, dragging: bool = False) -> Sweep:
    """The sweep that the page's choices describe, or an error that names the limit it breaks.

    While the user is ``dragging``, a costly one has fewer points.
    """
    options, scenario = state.options, state.scenario
    key, second = options["compare.x"], options["compare.family"]
    if not options["compare.schemes"]:
        raise InputError("No scheme is chosen: tick at least one.")
    usual = sweeps.usual_range(scenario, key)
    start, stop = (
        end if options[name] is None else options[name]
        for name, end in zip(("compare.from", "compare.to"), usual, strict=True)
    )
    x = sweeps.points(key, start, stop, options["compare.points"], limits.SWEEP_POINTS)
    sweep = Sweep(key, x, options["compare.result"], options["compare.schemes"], y_ends=_y_ends(options))
    if second != "none":
        sweeps.require_distinct(key, second)
        sweep = replace(sweep, family_key=second, family=_family(scenario, second, options["compare.values"]))
    if sweep.ergodic:
        sweep = replace(sweep, schemes=[name for name in sweep.schemes if RULES[name].has_ergodic_rates])
        if not sweep.schemes:
            raise InputError(f"{ergodic_note(options['compare.schemes'])} Tick another scheme.")
    pinned = state.baseline
    work = sum(_work(sweep, s) for s in ([scenario, pinned.scenario] if pinned else [scenario]))
    limits.require(
        "This sweep's work, counted in evaluations,",
        work,
        limits.WORK,
        "Use fewer points, curves or schemes.",
    )
    if dragging and work > _DRAG_WORK:
        return sweep.at(x[evenly(len(x), max(len(x) * _DRAG_WORK // work, _FEWEST_POINTS))])
    return sweep


def ergodic_note(schemes: Sequence[str]) -> str:
    without = [name for name in schemes if not RULES[name].has_ergodic_rates]
    return (
        f"{words.quoted(without)} has no ergodic rate, since its order depends on the target rates."
        if without
        else ""
    )


def _y_ends(options: Mapping[str, Any]) -> tuple[float | None, float | None]:
    allowed = sweeps.result_range(options["compare.result"])
    low, high = (
        None if options[key] is None else allowed.named(key).check(options[key])
        for key in ("compare.y_min", "compare.y_max")
    )
    if low is not None and high is not None and low >= high:
        raise InputError(f"The vertical axis must rise: it cannot run from {shown(low)} to {shown(high)}.")
    return low, high


def _family(scenario: Scenario, key: str, text: str) -> list[float]:
    typed = split_list(text)
    limits.require("The number of values of the second parameter", len(typed), limits.FAMILY_CURVES)
    if typed:
        return [parse_number(sweeps.declared(key), part) for part in typed]
    low, high = sweeps.usual_range(scenario, key)
    return [float(f"{low + (high - low) * share:.2g}") for share in (0.25, 0.5, 0.75)]


def _work(sweep: Sweep, scenario: Scenario) -> int:
    """The cost of a sweep, in the units of ``limits.WORK``."""
    varied = sweep.vary(scenario, sweep.x)
    shapes = [np.shape(values) for key, values in varied.items() if key.startswith("fading.")]
    points = len(sweep.x) * len(sweep.family) * (limits.ERGODIC_COST if sweep.ergodic else 1)
    if not shapes:
        return len(sweep.schemes) * points * limits.point_cost(scenario)
    # Assume the worst: the ground link's longest series in the sweep, and shapes that are not whole numbers.
    values = flat(scenario) | varied
    b, m, omega = (values[f"fading.{name}_cf"] for name in ("b", "m", "omega"))
    terms = limits.ground_terms(float(np.min(b)), float(np.min(m)) + 1e-6, float(np.max(omega)))
    laws = math.prod(np.broadcast_shapes(*shapes))
    return (
        len(sweep.schemes) * (points * limits.REAL_SHAPE_COST + laws * limits.LAW_COST)
        + laws * terms * limits.TERM_COST
    )


def sweep_figure(
    sweep: Sweep, values: Mapping[str, Array], pinned: Mapping[str, Array] | None = None
) -> Figure:
    traces = [
        draw(sweep.x, base.drawable(sweep.result, curve), sweep.look(scheme, row))
        for draw, source in ((base.baseline, pinned or {}), (base.line, values))
        for scheme, family in source.items()
        for row, curve in enumerate(family)
    ]
    x = base.axis(words.parameter_title(sweeps.declared(sweep.key)), range=[sweep.x[0], sweep.x[-1]])
    drawn = [trace["y"] for trace in traces]
    y = base.result_axis(sweep.result, drawn)
    figure = base.figure(traces, x, y | _chosen_range(sweep, y, drawn), showlegend=True)
    figure["layout"]["meta"] = {"fixed": sweep.y_ends != (None, None)}
    swept = words.mid_sentence(sweeps.declared(sweep.key).label)
    alone = f": {RULES[sweep.schemes[0]].label}" if len(sweep.schemes) == 1 else ""
    base.titled(figure, f"{words.LABELS[sweep.result]} against {swept}{alone}")
    if sweep.family_key:
        figure["layout"]["legend"]["title"] = {
            "text": sweeps.declared(sweep.family_key).label,
            "side": "top",
            "font": {"size": 12},
        }
    if sweep.family_key and len(sweep.schemes) > 1:
        _key_colour_and_dash(figure, sweep, sweeps.declared(sweep.family_key).label)
    return figure


def _key_colour_and_dash(figure: Figure, sweep: Sweep, second_label: str) -> None:
    """Give the legend a colour for each scheme and a dash for each value, not an entry for each pair."""
    colours = [SCHEME_LOOKS[scheme]._replace(dash="solid", width=6) for scheme in sweep.schemes]
    neutral = Look("", base.INK)
    dashes = [base.nth(neutral, row, sweep.member(row)) for row in range(len(sweep.family))]
    figure["layout"]["meta"]["legend"] = {
        "title": f"Colour: scheme. Dash: {words.mid_sentence(second_label)}",
        "keys": [base.line([], [], look) for look in (*colours, *dashes)],
    }


def _chosen_range(sweep: Sweep, axis: dict[str, Any], drawn: list[Array]) -> dict[str, Any]:
    """The user's ends of the vertical axis. One left empty follows the curves, without crossing the other."""
    if sweep.y_ends == (None, None):
        return {}
    logarithmic = axis.get("type") == "log"
    low, high = (math.log10(end) if logarithmic and end else end for end in sweep.y_ends)
    usual = axis.get("range") or [0.97 * np.min(drawn), 1.03 * np.max(drawn)]
    if low is None:
        low = usual[0] if usual[0] < high else high - (usual[1] - usual[0])
    if high is None:
        high = usual[1] if usual[1] > low else low + (usual[1] - usual[0])
    return {"range": [low, high]} | (base.log_ticks(low, high) if logarithmic else {})


def sweep_markers(sweep: Sweep, estimates: Mapping[str, Estimate | ErgodicEstimate]) -> list[Trace]:
    return [
        trace | {"cliponaxis": sweep.y_ends != (None, None)}
        for scheme, estimate in estimates.items()
        for row in range(len(sweep.family))
        for trace in base.simulated(
            sweep.marker_x, estimate, sweep.ergodic or sweep.result, sweep.look(scheme, row), row
        )
    ]


def sweep_sentence(sweep: Sweep, values: Mapping[str, Array]) -> str:
    """Who leads along the sweep: where ADM beats each of its rivals, and where it is furthest behind."""
    share_is_set = "band.center" not in (sweep.key, sweep.family_key)
    return _leaders(sweep, values) + (words.share_note(values) if share_is_set else "")


def _adm_wins(name: str, values: Mapping[str, Array]) -> list[str]:
    """For each kind of rival that is shown, a phrase with the number of points at which ADM beats it."""
    wins = {scheme: words.beats(name, values["adm"], curves) for scheme, curves in values.items()}
    by_rival = {RULES[one].short_name: won for one, won in wins.items() if not RULES[one].shares_channel}
    if fixed := [won for scheme, won in wins.items() if scheme in FIXED_ORDERS]:
        by_rival = {"every fixed order shown": np.all(fixed, axis=0), **by_rival}
    return [f"{rival} at {_count_of_points(won)}" for rival, won in by_rival.items()]


def _count_of_points(holds: Array) -> str:
    """At how many points something holds, worded so that it cannot be read as a value on the axis."""
    if holds.all():
        return "every point"
    return f"{holds.sum()} of {holds.size} points" if holds.any() else "no point"


def _leaders(sweep: Sweep, values: Mapping[str, Array]) -> str:
    name, values = words.fair(sweep.result, values)
    table = np.array(list(values.values()))  # by scheme, curve of the family and point
    label, as_drawn = words.LABELS[name], name == sweep.result

    def place(row: Any, column: Any) -> str:
        settings = [(sweep.key, sweep.x[column]), (sweep.family_key, sweep.family[row])]
        return " and ".join(words.setting(sweeps.declared(key), value) for key, value in settings if key)

    if words.tied(name, table.min(), table.max()):
        return f"{label} is about {words.result(name, table.mean())} all along this sweep."
    if "adm" not in values or len(values) == 1:
        if words.tied(name, table.min(axis=2), table.max(axis=2)).all():
            return f"{label} hardly changes along this sweep."
        best = table.argmax() if words.is_rate(name) else table.argmin()
        _, row, column = np.unravel_index(best, table.shape)
        there = {scheme: float(family[row, column]) for scheme, family in values.items()}
        winners = words.leaders(name, there)
        source = f" from {words.quoted(winners)}" if len(values) > 1 else ""
        subject = "The best" if as_drawn else "The best goodput"
        return f"{subject} is {words.result(name, there[winners[0]])}{source}, at {place(row, column)}."
    measure = "" if as_drawn else "In goodput, not these curves: "
    wins = _adm_wins(name, values)
    opening = f"{measure}ADM beats {words.listed(wins)}. It" if wins else f"{measure}ADM"
    ahead = words.beats(name, table, values["adm"])
    if not ahead.any():
        return f"{opening} is never beaten here."
    # Outages are compared by their ratio, as their axis does.
    scores = table if words.is_rate(name) else -np.log(np.maximum(table, words.PRECISION))
    deficit = np.where(ahead, scores - scores[list(values).index("adm")], -np.inf)
    index, row, column = np.unravel_index(deficit.argmax(), deficit.shape)
    rival = sweep.schemes[int(index)]
    ours, theirs = (words.result(name, float(values[scheme][row, column])) for scheme in ("adm", rival))
    return (
        f"{opening} is beaten at {_count_of_points(ahead.any(axis=0))}, most of all at {place(row, column)}: "
        f"{words.quoted([rival])} gives {theirs} against its {ours}."
    )
