"""The views of the Plan page that set the schemes side by side. Each plans one scheme a step."""

from typing import Annotated, Any

import numpy as np
from dash import html
from pydantic import Field

from noma_core.planning.plans import Plan
from noma_core.planning.rate_region import rate_region
from noma_core.scenario import flat
from noma_core.scenario.schemes import FIXED_ORDERS, ORTHOGONAL, RULES, SCHEMES
from noma_lab.state.call import Call, JobMismatchError, JobState
from noma_lab.studies import plan_rivals, quantities
from noma_lab.studies.plan_rivals import PLANNING_ORDER
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.plan import SERVICE, whole_plan
from noma_lab.views.registry import Answer, view

_HEADER = ["Scheme", "Worst loss", "Most for the edge", "Covers", "Height"]
_Amount = Annotated[float, Field(ge=0, le=1e6)]


class SchemeRow(JobState):
    worst_loss: _Amount
    max_edge_mbps: _Amount
    area_km2: _Amount
    height_m: _Amount


class SchemesJob(JobState):
    rows: list[SchemeRow]
    """In ``PLANNING_ORDER``."""


class Region(JobState):
    max_edge_mbps: _Amount
    """Beside the centre rate that is asked for."""
    center_mbps: list[_Amount]
    edge_mbps: list[_Amount]


class RegionsJob(JobState):
    regions: list[Region]
    """In ``PLANNING_ORDER``."""


def _next_plan(call: Call, schemes_done: int) -> Plan:
    if schemes_done >= len(PLANNING_ORDER):
        raise JobMismatchError
    return whole_plan(call.scenario, PLANNING_ORDER[schemes_done], None, call.terrain)


@view("plan-schemes", *SERVICE, cached=True, when_visible=["plan-schemes", "plan-losses"], takes_terrain=True)
def schemes(call: Call) -> Answer:
    """ADM and its rivals in one table, and the other schemes in a folded one."""
    earlier = call.job_state(SchemesJob) or SchemesJob(rows=[])
    plan = _next_plan(call, len(earlier.rows))
    new_row = SchemeRow(
        worst_loss=plan.worst_loss,
        max_edge_mbps=plan.max_edge_mbps,
        area_km2=plan.coverage.area_km2,
        height_m=plan.position.z,
    )
    job = SchemesJob(rows=[*earlier.rows, new_row])
    rows = dict(zip(PLANNING_ORDER, job.rows, strict=False))
    losses, ceiling = {scheme: row.worst_loss for scheme, row in rows.items()}, call.scenario.service.max_loss

    best_fixed = plan_rivals.best_fixed_order(losses) if rows.keys() >= set(FIXED_ORDERS) else None
    first = ["adm", best_fixed, *ORTHOGONAL]
    body = [_cells(scheme, rows, ceiling, is_best_fixed=scheme == best_fixed) for scheme in first]
    rest = [_cells(scheme, rows, ceiling) for scheme in SCHEMES if scheme not in first]
    finished = len(rows) == len(PLANNING_ORDER)
    outputs: Outputs = {
        "plan-schemes": {
            "html": layout.table("ADM and its rivals, each at its own best plan", _HEADER, body)
        },
        "plan-other-schemes": {"html": layout.table("The other schemes", _HEADER, rest)},
        "plan-schemes-sentence": {
            "text": plan_rivals.schemes_sentence(losses, ceiling) if finished else "Planning for each scheme…"
        },
    }
    if finished and call.terrain:
        outputs |= layout.drawn("plan-losses", plan_rivals.loss_figure(losses, ceiling))
    return Answer.step(outputs, job, len(rows), len(PLANNING_ORDER))


def _cells(
    scheme: str | None, rows: dict[str, SchemeRow], ceiling: float, is_best_fixed: bool = False
) -> list[Any]:
    """A row of the table. The best fixed order is None until all four have been planned."""
    if scheme is None:
        return ["Best fixed order", "…", "…", "…", "…"]
    label = RULES[scheme].label
    name = layout.scheme_name(scheme, f"Best {label[0].lower()}{label[1:]}" if is_best_fixed else label)
    if scheme not in rows:
        return [name, "…", "…", "…", "…"]
    row = rows[scheme]
    if row.worst_loss <= ceiling:
        mark = html.Span("\u00a0✓", className="mark good", title="Met")
    else:
        mark = html.Span("\u00a0✗", className="mark bad", title="Not met")
    lost = layout.exact("worst_loss", row.worst_loss, quantities.loss(row.worst_loss, ceiling))
    return [
        name,
        html.Span([lost, mark], className="nowrap"),
        quantities.mbps(row.max_edge_mbps),
        quantities.area(row.area_km2) if row.area_km2 else "none",
        quantities.length(row.height_m),
    ]


@view("rate-regions", *SERVICE, cached=True, when_visible=["region-chart"], takes_terrain=True)
def regions(call: Call) -> Answer:
    """The rates that the two users can send together. Each step adds one scheme's curve."""
    earlier = call.job_state(RegionsJob) or RegionsJob(regions=[])
    plan = _next_plan(call, len(earlier.regions))
    center, edge = rate_region(flat(plan.scenario), plan.scheme, plan.max_edge_mbps)
    new_region = Region(
        max_edge_mbps=plan.max_edge_mbps, center_mbps=center.tolist(), edge_mbps=edge.tolist()
    )
    job = RegionsJob(regions=[*earlier.regions, new_region])
    found = dict(zip(PLANNING_ORDER, job.regions, strict=False))

    curves = {
        scheme: (np.array(found[scheme].center_mbps), np.array(found[scheme].edge_mbps))
        for scheme in SCHEMES
        if scheme in found
    }
    sentence = ""
    if len(found) == len(PLANNING_ORDER):
        most = {scheme: region.max_edge_mbps for scheme, region in found.items()}
        sentence = plan_rivals.region_sentence(call.scenario, most)
    outputs = layout.drawn("region-chart", plan_rivals.region_figure(call.scenario, curves), sentence)
    return Answer.step(outputs, job, len(found), len(PLANNING_ORDER))
