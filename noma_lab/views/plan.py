"""The views of the Plan page."""

from functools import lru_cache

import numpy as np
from dash import html
from dash.development.base_component import Component

from noma_core.planning.coverage import Coverage, coverage, mast_reach_m
from noma_core.planning.dragging import RelativePosition, preview, relative_position
from noma_core.planning.plans import Plan, plan
from noma_core.planning.rate_region import REGION_POINTS, rate_region
from noma_core.planning.remedies import REMEDY_KEYS, Remedy, remedy
from noma_core.planning.service import PLANNED_KEYS
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import SCHEMES
from noma_lab.state.call import Call
from noma_lab.state.keys import RADIO
from noma_lab.studies import planning, verdicts
from noma_lab.ui import controls, layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import ANCHOR, Progress, view

_SITE = (*(key for key in RADIO if key not in PLANNED_KEYS), "service.")
_HELD = ("plan.x", "plan.y")
_ORDER = ("adm", "oma", *(scheme for scheme in SCHEMES if scheme not in ("adm", "oma")))
"""The two that answer the question come first."""
_plan = lru_cache(maxsize=32)(plan)


def _over(call: Call) -> tuple[float, float] | None:
    east, north = map(call.option, _HELD)
    return None if east is None or north is None else (east, north)


def _map(planned: Scenario, covered: Coverage, mast_m: float) -> Outputs:
    return {
        "plan-map": {"data": planning.map_facts(planned, covered, mast_m)},
        "plan-map-sentence": {"text": verdicts.coverage_sentence(covered.rings, covered.area_km2, mast_m)},
    }


@view("plan", *_SITE, "scheme", *_HELD, cached=True)
def verdict(call: Call) -> Outputs | Progress:
    """The plan. If it is not met, each further step looks for one remedy, and the carry holds those found."""
    best = _plan(call.scenario, call.state.scheme, _over(call))
    if call.done:
        return _remedies(call, best)
    sentence = [
        html.Strong(verdicts.lead(best), className="lead-words"),
        *(
            part
            if isinstance(part, str)
            else html.Strong(part[1], **controls.attributes(data_key_number=part[0]))
            for part in verdicts.verdict_parts(best)
        ),
    ]
    planned = flat(best.scenario)
    facts = {"data-met": str(best.met).lower(), "data-value": repr(best.worst_loss)}
    outputs: Outputs = {
        "plan-verdict": {"html": sentence, "attributes": facts},
        "plan-limits": {"text": verdicts.limits_sentence(best)},
        "plan-use": {
            "html": controls.button(
                "Use this plan", {key: planned[key] for key in PLANNED_KEYS}, primary=True
            )
        },
        "plan-remedies": {"html": [] if best.met else "Looking for a single change that meets it…"},
        ANCHOR: {"keep": [tuple(relative_position(best.scenario))]},
        **_map(best.scenario, best.coverage, best.mast_reach_m),
    }
    return (
        outputs if best.met else Progress(outputs, 1, 1 + len(REMEDY_KEYS), np.zeros((len(REMEDY_KEYS), 2)))
    )


def _remedies(call: Call, best: Plan) -> Progress:
    """The carry has a row a key: whether it has a remedy, and its value."""
    total = 1 + len(REMEDY_KEYS)
    rows = call.carried((len(REMEDY_KEYS), 2), -100, 1e5, total)
    if new := remedy(call.scenario, best.scheme, REMEDY_KEYS[call.done - 1], best.worst_loss, _over(call)):
        rows[call.done - 1] = 1, new.value
    found = [Remedy(key, value) for key, (has, value) in zip(REMEDY_KEYS, rows.tolist(), strict=True) if has]
    buttons = [controls.button(verdicts.change(one), one.changes(call.scenario)) for one in found]
    if best.scheme != "oma" and _plan(call.scenario, "oma", _over(call)).met:
        buttons.append(controls.button(verdicts.TAKE_TURNS, {"scheme": "oma"}))
    outputs: Outputs = {}
    if buttons or call.done + 1 == total:
        shown = ["Any one of these meets it:", *buttons] if buttons else verdicts.remedies_sentence([])
        outputs = {"plan-remedies": {"html": shown}}
    return Progress(outputs, call.done + 1, total, rows)


@view("coverage", *_SITE, "scheme", *_HELD, when="moving", lane="hand")
def moving_coverage(call: Call) -> Outputs:
    """The covered area under the hand. The carry is where the last plan had the UAV."""
    if not call.carry.size:
        return {}
    along, across, height = call.carried((1, 3), -1e5, 1e5, 1)[0]
    planned = preview(call.scenario, call.state.scheme, RelativePosition(along, across, height), _over(call))
    return _map(planned, coverage(flat(planned), call.state.scheme, zooms=2), mast_reach_m(flat(planned)))


def _row(scheme: str, numbers: list[float], ceiling: float) -> list[Component | str]:
    worst, most, km2, height = numbers
    met = worst <= ceiling
    mark = html.Span(
        "✓" if met else "✗", className=f"mark {'good' if met else 'bad'}", title="Met" if met else "Not met"
    )
    lost = html.Span(
        [layout.exact("worst_loss", worst, verdicts.loss(worst, ceiling)), mark], className="nowrap"
    )
    return [
        layout.scheme_name(scheme),
        lost,
        verdicts.mbps(most),
        verdicts.area(km2) if km2 else "none",
        verdicts.length(height),
    ]


@view("plan-schemes", *_SITE, cached=True, fills=["plan-schemes"])
def schemes(call: Call) -> Progress:
    """One scheme's plan a step. The carry has a row of the table for each that is done."""
    rows = call.carried((call.done, 4), 0, 1e6, len(_ORDER)) if call.done else np.empty((0, 4))
    best = _plan(call.scenario, _ORDER[call.done], None)
    rows = np.vstack([rows, [best.worst_loss, best.max_edge_mbps, best.coverage.area_km2, best.position.z]])
    done, ceiling = dict(zip(_ORDER, rows.tolist(), strict=False)), call.scenario.service.max_loss
    body = [
        _row(scheme, numbers, ceiling) for scheme, numbers in sorted(done.items(), key=lambda row: row[1][0])
    ]
    body += [[layout.scheme_name(scheme), *["…"] * 4] for scheme in _ORDER if scheme not in done]
    header = ["Scheme", "Worst loss", "Most for the edge", "Covers", "Height"]
    says = "Planning for each scheme…"
    if len(done) == len(_ORDER):
        says = verdicts.schemes_sentence({scheme: done[scheme][0] for scheme in SCHEMES}, call.scenario)
    outputs: Outputs = {
        "plan-schemes": {"html": layout.table("Each scheme at its own best plan", header, body)},
        "plan-schemes-sentence": {"text": says},
    }
    return Progress(outputs, len(rows), len(_ORDER), rows)


@view("rate-regions", *_SITE, cached=True, fills=["region-chart"])
def regions(call: Call) -> Progress:
    """One scheme's curve a step. The carry has a row for each: its plan's most edge rate, then the curve."""
    width = 1 + 2 * REGION_POINTS
    rows = call.carried((call.done, width), 0, 1e6, len(_ORDER)) if call.done else np.empty((0, width))
    best = _plan(call.scenario, _ORDER[call.done], None)
    curve = rate_region(flat(best.scenario), best.scheme, best.max_edge_mbps)
    rows = np.vstack([rows, [best.max_edge_mbps, *np.concatenate(curve)]])
    done = dict(zip(_ORDER, rows, strict=False))
    curves = {
        name: (done[name][1:][:REGION_POINTS], done[name][-REGION_POINTS:])
        for name in SCHEMES
        if name in done
    }
    most = {scheme: float(row[0]) for scheme, row in done.items()}
    sentence = planning.region_sentence(call.scenario, most) if len(done) == len(_ORDER) else ""
    outputs = layout.drawn("region-chart", planning.region_figure(call.scenario, curves), sentence)
    return Progress(outputs, len(rows), len(_ORDER), rows)
