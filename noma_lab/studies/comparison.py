"""Schemes side by side: along a sweep, and ranked at one scenario."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from noma_core.arrays import Array, evenly
from noma_core.errors import InputError
from noma_core.exact.outage import evaluate
from noma_core.results import Performance
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import FIXED_ORDERS, RULES, SCHEMES
from noma_core.simulation.estimates import Estimate
from noma_lab import words
from noma_lab.charts import base
from noma_lab.charts.base import SCHEME_LOOKS, Figure, Look, Trace
from noma_lab.state import State, limits, sweeps
from noma_lab.state.options.option import parse_number

_MARKERS = 11
_TIE = 1e-9


@dataclass(frozen=True)
class Sweep:
    """One result of some schemes along ``key``, with a curve for each value of ``family_key``."""

    key: str
    x: Array
    result: str
    schemes: Sequence[str]
    family_key: str | None = None
    family: Sequence[float] = (0.0,)

    @property
    def marker_x(self) -> Array:
        return self.x[evenly(len(self.x), _MARKERS)]

    def vary(self, scenario: Scenario, x: Array) -> dict[str, Array]:
        """Arrays of shape (family, points)."""
        varied = sweeps.vary(scenario, self.key, x[None])
        if self.family_key:
            varied |= sweeps.vary(scenario, self.family_key, np.array(self.family)[:, None])
        return varied

    def values(self, scenario: Scenario) -> dict[str, Array]:
        vary = self.vary(scenario, self.x)
        return {scheme: getattr(evaluate(scenario, scheme, vary), self.result) for scheme in self.schemes}

    def member(self, row: int) -> str:
        """The value of the second parameter on one curve."""
        return f"{self.family[row]:g} {sweeps.declared(self.family_key or self.key).unit}".rstrip()

    def look(self, scheme: str, row: int) -> Look:
        look = SCHEME_LOOKS[scheme]
        if not self.family_key:
            return look
        alone = len(self.schemes) == 1
        value = self.member(row)
        return base.nth(look, row, value if alone else f"{look.name}, {value}", recolor=alone)


def sweep_of(state: State) -> Sweep:
    """The sweep that the page's choices describe, or an error that names the limit it breaks."""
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
    if second == "none":
        sweep = Sweep(key, x, options["compare.result"], options["compare.schemes"])
    else:
        sweeps.require_distinct(key, second)
        family = _family(scenario, second, options["compare.values"])
        sweep = Sweep(key, x, options["compare.result"], options["compare.schemes"], second, family)
    pinned = state.baseline
    work = sum(_work(sweep, s) for s in ([scenario, pinned.scenario] if pinned else [scenario]))
    limits.require(
        "This sweep's work, counted in evaluations,",
        work,
        limits.WORK,
        "Use fewer points, curves or schemes.",
    )
    return sweep


def _family(scenario: Scenario, key: str, text: str) -> list[float]:
    typed = [part.strip(",") for part in re.split(r"[\s;]+", text) if part.strip(",")]
    # Commas separate the values only if nothing else does; otherwise they are decimal marks.
    typed = typed[0].split(",") if len(typed) == 1 else [part.replace(",", ".") for part in typed]
    limits.require("The number of values of the second parameter", len(typed), limits.FAMILY_CURVES)
    if typed:
        return [parse_number(sweeps.declared(key), part) for part in typed]
    low, high = sweeps.usual_range(scenario, key)
    return [float(f"{low + (high - low) * share:.2g}") for share in (0.25, 0.5, 0.75)]


def _work(sweep: Sweep, scenario: Scenario) -> int:
    varied = sweep.vary(scenario, sweep.x)
    shapes = [np.shape(values) for key, values in varied.items() if key.startswith("fading.")]
    points = len(sweep.x) * len(sweep.family)
    if not shapes:
        return len(sweep.schemes) * points * limits.point_cost(scenario)
    # The series is longest at an end of each range, and a swept shape is mostly not whole.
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
        draw(sweep.x, curve, sweep.look(scheme, row))
        for draw, source in ((base.baseline, pinned or {}), (base.line, values))
        for scheme, family in source.items()
        for row, curve in enumerate(family)
    ]
    x = base.axis(words.parameter_title(sweeps.declared(sweep.key)), range=[sweep.x[0], sweep.x[-1]])
    figure = base.figure(
        traces, x, base.result_axis(sweep.result, [trace["y"] for trace in traces]), showlegend=True
    )
    if sweep.family_key:
        figure["layout"]["legend"]["title"] = {
            "text": sweeps.declared(sweep.family_key).label,
            "side": "top",
            "font": {"size": 12},
        }
    return figure


def sweep_markers(sweep: Sweep, estimates: Mapping[str, Estimate]) -> list[Trace]:
    return [
        trace | {"cliponaxis": False}
        for scheme, estimate in estimates.items()
        for row in range(len(sweep.family))
        for trace in base.simulated(sweep.marker_x, estimate, sweep.result, sweep.look(scheme, row), row)
    ]


def sweep_sentence(sweep: Sweep, values: Mapping[str, Array]) -> str:
    """Who leads along the sweep, and where ADM is furthest behind."""
    sign = 1 if words.is_rate(sweep.result) else -1
    scores = sign * np.array(list(values.values()))
    label = words.RESULT_LABELS[sweep.result].lower()

    def place(row: Any, column: Any) -> str:
        settings = [(sweep.key, sweep.x[column]), (sweep.family_key, sweep.family[row])]
        return " and ".join(words.setting(sweeps.declared(key), value) for key, value in settings if key)

    if np.ptp(scores, axis=2).max() < words.PRECISION:
        return f"{words.RESULT_LABELS[sweep.result]} does not change along this sweep."
    if "adm" not in values or len(values) == 1:
        index, row, column = np.unravel_index(scores.argmax(), scores.shape)
        best = words.result(sweep.result, sign * scores.max())
        winner = f" from “{RULES[sweep.schemes[index]].label}”" if len(values) > 1 else ""
        return f"The best is {best}{winner}, at {place(row, column)}."
    deficit = scores - sign * values["adm"]
    behind = int((deficit.max(axis=0) > _TIE).sum())
    if not behind:
        return f"No scheme shown has a better {label} than ADM at any point of this sweep."
    index, row, column = np.unravel_index(deficit.argmax(), deficit.shape)
    rival = sweep.schemes[index]
    ours, theirs = (words.result(sweep.result, float(values[name][row, column])) for name in ("adm", rival))
    return (
        f"ADM is beaten at {behind} of {deficit[0].size} points, most of all at {place(row, column)}: "
        f"“{RULES[rival].label}” gives {theirs} against its {ours}."
    )


def all_schemes(scenario: Scenario) -> dict[str, Performance]:
    return {scheme: evaluate(scenario, scheme) for scheme in SCHEMES}


def best_fixed(results: Mapping[str, Performance]) -> str:
    return max(FIXED_ORDERS, key=lambda scheme: results[scheme].throughput)


def ranking_sentence(results: Mapping[str, Performance]) -> str:
    """Every way in which ADM loses at this scenario, or that it does not."""
    adm = results["adm"]
    faster = [name for name in SCHEMES if results[name].throughput > adm.throughput + _TIE]
    safest = min(SCHEMES, key=lambda name: results[name].op_edge)
    if faster:
        rivals = [
            f"“{RULES[name].label}” ({words.gain(results[name].throughput, adm.throughput)})"
            for name in faster
        ]
        sentence = f"Here ADM loses on throughput to {words.listed(rivals)}."
    else:
        sentence = "Here no scheme has more throughput than ADM."
    if results[safest].op_edge < adm.op_edge - _TIE:
        theirs, ours = (words.result("op_edge", result.op_edge) for result in (results[safest], adm))
        return (
            f"{sentence} The edge user does best with “{RULES[safest].label}”: outage {theirs} against "
            f"ADM's {ours}."
        )
    return f"{sentence} None has a lower edge outage."
