"""The views of the Plan page."""

from functools import lru_cache
from typing import Annotated

import numpy as np
from dash import html
from dash.development.base_component import Component
from pydantic import Field

from noma_core.planning.coverage import Coverage, coverage, mast_reach_m
from noma_core.planning.dragging import RelativePosition, preview, relative_position
from noma_core.planning.plans import Plan, plan
from noma_core.planning.rate_region import rate_region
from noma_core.planning.remedies import remedies
from noma_core.planning.service import PLANNED_KEYS
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import SCHEMES
from noma_lab.state import plan_handover
from noma_lab.state.call import Call, JobState
from noma_lab.state.keys import RADIO
from noma_lab.studies import planning, verdicts
from noma_lab.ui import controls, layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import Answer, view

_SITE = (*(key for key in RADIO if key not in PLANNED_KEYS), "service.")
_HELD = ("plan.x", "plan.y")
_ORDER = ("adm", "oma", *(scheme for scheme in SCHEMES if scheme not in ("adm", "oma")))
"""The two that answer the question come first."""
_plan = lru_cache(maxsize=32)(plan)
_Amount = Annotated[float, Field(ge=0, le=1e6)]
_Offset = Annotated[float, Field(ge=-1e5, le=1e5)]


class RemediesJob(JobState):
    """The verdict has been sent, and the remedies are next."""


class LastHover(JobState):
    along: _Offset
    across: _Offset
    height_m: _Offset


class SchemeRow(JobState):
    worst_loss: _Amount
    max_edge_mbps: _Amount
    area_km2: _Amount
    height_m: _Amount


class SchemesJob(JobState):
    rows: Annotated[list[SchemeRow], Field(max_length=len(_ORDER) - 1)] = Field(default=[])


class Region(JobState):
    max_edge_mbps: _Amount
    center_mbps: list[_Amount]
    edge_mbps: list[_Amount]


class RegionsJob(JobState):
    regions: Annotated[list[Region], Field(max_length=len(_ORDER) - 1)] = Field(default=[])


def _over(call: Call) -> tuple[float, float] | None:
    east, north = map(call.option, _HELD)
    return None if east is None or north is None else (east, north)


def _map(planned: Scenario, scheme: str, covered: Coverage, mast_m: float) -> Outputs:
    return {
        "plan-map": {"data": planning.map_facts(planned, scheme, covered, mast_m)},
        "plan-map-sentence": {"text": verdicts.coverage_sentence(covered.rings, covered.area_km2, mast_m)},
    }


@view("plan", *_SITE, "scheme", *_HELD, cached=True)
def verdict(call: Call) -> Outputs | Answer:
    """The plan. If it is not met, a second step finds the remedies."""
    best = _plan(call.scenario, call.state.scheme, _over(call))
    if call.job_state(RemediesJob):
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
    facts = {"data-met": str(best.met).lower(), "data-value": repr(best.worst_loss)}
    outputs: Outputs = {
        "plan-verdict": {"html": sentence, "attributes": facts},
        "plan-limits": {"text": verdicts.limits_sentence(best)},
        "plan-use": {
            "html": controls.button("Use this plan", plan_handover(best.scenario, best.scheme), primary=True)
        },
        "plan-remedies": {"html": [] if best.met else "Looking for a single change that meets it…"},
        **_map(best.scenario, call.state.scheme, best.coverage, best.mast_reach_m),
    }
    along, across, height = relative_position(best.scenario)
    hover = LastHover(along=along, across=across, height_m=height)
    return Answer(outputs, None if best.met else RemediesJob(), 0.5, preview_job=hover)


def _remedies(call: Call, best: Plan) -> Answer:
    found = remedies(best, _over(call))
    buttons = [controls.button(verdicts.change(one), one.changes(call.scenario)) for one in found]
    if best.scheme != "oma" and _plan(call.scenario, "oma", _over(call)).met:
        buttons.append(controls.button(verdicts.TAKE_TURNS, {"scheme": "oma"}))
    shown: str | list[Component | str] = (
        ["Any one of these meets it:", *buttons] if buttons else verdicts.remedies_sentence([])
    )
    return Answer({"plan-remedies": {"html": shown}})


@view("coverage", *_SITE, "scheme", *_HELD, when="preview", priority="high")
def moving_coverage(call: Call) -> Outputs:
    """The covered area during a drag."""
    if not (last := call.job_state(LastHover)):
        return {}
    planned = preview(
        call.scenario,
        call.state.scheme,
        RelativePosition(last.along, last.across, last.height_m),
        _over(call),
    )
    return _map(
        planned,
        call.state.scheme,
        coverage(flat(planned), call.state.scheme, coarse=True),
        mast_reach_m(flat(planned)),
    )


def _row(scheme: str, row: SchemeRow, ceiling: float) -> list[Component | str]:
    worst, most, km2, height = row.worst_loss, row.max_edge_mbps, row.area_km2, row.height_m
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


@view("plan-schemes", *_SITE, cached=True, when_visible=["plan-schemes"])
def schemes(call: Call) -> Answer:
    """One scheme's plan a step."""
    rows = (call.job_state(SchemesJob) or SchemesJob()).rows
    best = _plan(call.scenario, _ORDER[len(rows)], None)
    rows = [
        *rows,
        SchemeRow(
            worst_loss=best.worst_loss,
            max_edge_mbps=best.max_edge_mbps,
            area_km2=best.coverage.area_km2,
            height_m=best.position.z,
        ),
    ]
    done, ceiling = dict(zip(_ORDER, rows, strict=False)), call.scenario.service.max_loss
    body = [
        _row(scheme, done[scheme], ceiling) for scheme in sorted(done, key=lambda name: done[name].worst_loss)
    ]
    body += [[layout.scheme_name(scheme), *["…"] * 4] for scheme in _ORDER if scheme not in done]
    header = ["Scheme", "Worst loss", "Most for the edge", "Covers", "Height"]
    says = "Planning for each scheme…"
    if len(done) == len(_ORDER):
        says = verdicts.schemes_sentence(
            {scheme: done[scheme].worst_loss for scheme in SCHEMES}, call.scenario
        )
    outputs: Outputs = {
        "plan-schemes": {"html": layout.table("Each scheme at its own best plan", header, body)},
        "plan-schemes-sentence": {"text": says},
    }
    return Answer.step(outputs, SchemesJob.model_construct(rows=rows), len(rows), len(_ORDER))


@view("rate-regions", *_SITE, cached=True, when_visible=["region-chart"])
def regions(call: Call) -> Answer:
    """One scheme's curve a step."""
    rows = (call.job_state(RegionsJob) or RegionsJob()).regions
    best = _plan(call.scenario, _ORDER[len(rows)], None)
    center, edge = rate_region(flat(best.scenario), best.scheme, best.max_edge_mbps)
    rows = [
        *rows,
        Region(max_edge_mbps=best.max_edge_mbps, center_mbps=center.tolist(), edge_mbps=edge.tolist()),
    ]
    done = dict(zip(_ORDER, rows, strict=False))
    curves = {
        name: (np.array(done[name].center_mbps), np.array(done[name].edge_mbps))
        for name in SCHEMES
        if name in done
    }
    most = {scheme: row.max_edge_mbps for scheme, row in done.items()}
    sentence = planning.region_sentence(call.scenario, most) if len(done) == len(_ORDER) else ""
    outputs = layout.drawn("region-chart", planning.region_figure(call.scenario, curves), sentence)
    return Answer.step(outputs, RegionsJob.model_construct(regions=rows), len(rows), len(_ORDER))
