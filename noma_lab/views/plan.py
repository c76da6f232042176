"""The views of the Plan page's answer: the verdict with its map and link budget, and their previews."""

from functools import lru_cache
from typing import Annotated, Any

import numpy as np
from dash import html
from dash.development.base_component import Component
from pydantic import Field

from noma_core.planning.areas import Coverage
from noma_core.planning.coverage import coverage, mast_coverage
from noma_core.planning.dragging import RelativePosition, preview, preview_at, relative_position
from noma_core.planning.other_schemes import schemes_that_meet
from noma_core.planning.plans import Deployment, Plan, complete, deploy
from noma_core.planning.remedies import remedies
from noma_core.planning.service import PLANNED_KEYS
from noma_core.scenario import Scenario, flat
from noma_core.scenario.sections import Position
from noma_core.terrain.model import Terrain
from noma_lab.state import plan_handover
from noma_lab.state.call import Call, JobState
from noma_lab.state.keys import RADIO, SITE
from noma_lab.state.terrain import TerrainSource
from noma_lab.studies import link_budget, overview, profiles, verdicts
from noma_lab.ui import controls, layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import Answer, view

SERVICE = (*(key for key in RADIO if key not in (*PLANNED_KEYS, "band.center")), "service.", *SITE)
"""The keys that the plan of every scheme depends on. Those that a plan sets by itself are left out."""
CHOSEN_PLAN = (*SERVICE, "scheme", "plan.x", "plan.y")
"""Those, the scheme that the user has picked, and where they hold the drone."""
Hover = tuple[float, float] | None
"""Metres east and north at which the user holds the drone, or None if the plan chooses."""
_Coordinate = Annotated[float, Field(ge=-1e5, le=1e5)]


class RemediesNext(JobState):
    """The verdict has been sent, and the job's second step looks for remedies."""


class LastHover(JobState):
    """Where the last plan had the drone. During a drag it is placed from this, and not searched for."""

    position: tuple[_Coordinate, _Coordinate, _Coordinate]
    """Metres east, north and up. On terrain the drone stays here, since its hilltop does not move."""
    along: _Coordinate
    across: _Coordinate
    """Its :class:`RelativePosition`. On flat ground it keeps this, and so moves with the nodes."""


# Several views need the same plans, so each process remembers its latest.
@lru_cache(maxsize=32)
def deployment(scenario: Scenario, scheme: str, hover: Hover, terrain: TerrainSource | None) -> Deployment:
    """The drone's position and the powers, which is enough to say whether the goal is met."""
    return deploy(scenario, scheme, hover, terrain.load() if terrain else None)


@lru_cache(maxsize=16)
def whole_plan(scenario: Scenario, scheme: str, hover: Hover, terrain: TerrainSource | None) -> Plan:
    """The deployment with its slower results, such as the coverage and the highest edge rate."""
    return complete(deployment(scenario, scheme, hover, terrain))


def held_hover(call: Call) -> Hover:
    east, north = call.option("plan.x"), call.option("plan.y")
    return None if east is None or north is None else (east, north)


def chosen_plan(call: Call) -> Plan:
    return whole_plan(call.scenario, call.state.scheme, held_hover(call), call.terrain)


def _others_that_meet(call: Call, plan: Plan) -> list[Deployment]:
    if plan.met:
        return []
    return schemes_that_meet(
        plan, lambda scheme: deployment(call.scenario, scheme, held_hover(call), call.terrain)
    )


def chosen_headline(call: Call, plan: Plan) -> str:
    return verdicts.headline(plan, _others_that_meet(call, plan), is_held=held_hover(call) is not None)


@view("plan", *CHOSEN_PLAN, cached=True, takes_terrain=True)
def verdict(call: Call) -> Outputs | Answer:
    """The plan. If it is not met, a second step adds the remedies."""
    plan = chosen_plan(call)
    others = _others_that_meet(call, plan)
    if call.job_state(RemediesNext):
        return {"plan-remedies": {"html": _remedy_buttons(call, plan, others)}}

    needs_remedy = verdicts.needs_remedy(plan)
    budget = layout.table("Link budget", link_budget.header(plan.links), link_budget.body(plan.links))
    use = controls.button("Use this plan", plan_handover(plan.scenario, plan.scheme), primary=True)
    outputs: Outputs = {
        "plan-verdict": {
            "text": chosen_headline(call, plan),
            "attributes": {
                "data-met": str(plan.met).lower(),
                "data-value": repr(plan.worst_loss),
                "data-tone": _tone(plan, others),
            },
        },
        "plan-numbers": {"html": [_tile(number) for number in verdicts.key_numbers(plan)]},
        "plan-use": {"html": use},
        "plan-reach": {"text": verdicts.reach_warning(plan)},
        "plan-remedies": {"html": "Looking for a single change that meets it…" if needs_remedy else []},
        "plan-cautions": {"text": verdicts.cautions(plan)},
        "plan-small-print": {"text": verdicts.small_print(plan)},
        "plan-powers": {"text": f"{verdicts.powers_sentence(plan)} {verdicts.limits_sentence(plan)}"},
        "plan-links": {"html": budget},
        **_map(plan.scenario, plan.scheme, plan.coverage, plan.mast_coverage),
        **_profiles(plan.scenario, plan.terrain),
    }
    relative = relative_position(plan.scenario)
    last_hover = LastHover(position=plan.position, along=relative.along, across=relative.across)
    return Answer(outputs, RemediesNext() if needs_remedy else None, progress=0.5, preview_job=last_hover)


def _tone(plan: Plan, others_that_meet: list[Deployment]) -> str:
    """The headline's colour: whether the service can be had as asked, by another way, or not at all."""
    if plan.met and (plan.flight.reachable or plan.mast_serves):
        return "good"
    return "mixed" if plan.mast_serves or others_that_meet else "bad"


def _tile(number: verdicts.KeyNumber) -> Component:
    parts = [
        html.P(number.label, className="kpi-label"),
        html.P(number.value, className="kpi-value"),
        html.P(number.note, className="kpi-note"),
    ]
    return html.Div(parts, **controls.attributes(data_key_number=number.label))


def _remedy_buttons(call: Call, plan: Plan, others_that_meet: list[Deployment]) -> list[Component | str]:
    buttons = [
        controls.button(verdicts.scheme_label(other.scheme), {"scheme": other.scheme})
        for other in others_that_meet
    ]
    buttons += [
        controls.button(verdicts.remedy_label(remedy, call.scenario), remedy.changes(call.scenario))
        for remedy in remedies(plan, held_hover(call))
    ]
    return [verdicts.ANY_REMEDY, *buttons] if buttons else [verdicts.NO_REMEDY]


def _map(planned: Scenario, scheme: str, by_drone: Coverage, by_mast: Coverage) -> Outputs:
    areas = {"covered": _outlines(by_drone), "direct": _outlines(by_mast)}
    return {
        "plan-map": {"data": overview.link_facts(planned, scheme) | areas},
        "plan-map-sentence": {"text": verdicts.coverage_sentence(by_drone, by_mast)},
    }


def _outlines(area: Coverage) -> list[Any]:
    return [np.round(outline, 2) for patch in area.polygons for outline in (patch.outer, *patch.holes)]


def _profiles(planned: Scenario, land: Terrain | None) -> Outputs:
    outputs: Outputs = {}
    if land:
        for path, (figure, sentence) in profiles.path_profiles(planned, land).items():
            outputs |= layout.drawn(f"profile-{path}", figure, sentence)
    return outputs


@view("coverage", *CHOSEN_PLAN, when="preview", priority="high", takes_terrain=True)
def coverage_preview(call: Call) -> Outputs:
    """The covered areas during a drag, with the powers chosen again."""
    if not (last := call.job_state(LastHover)):
        return {}
    scheme, land = call.state.scheme, call.land
    if land:
        planned = preview_at(call.scenario, scheme, _position_on_terrain(call, last), land)
    else:
        relative = RelativePosition(last.along, last.across, Position(*last.position).z)
        planned = preview(call.scenario, scheme, relative, held_hover(call))
    values = flat(planned)
    by_drone = coverage(values, scheme, land, coarse=True)
    return _map(planned, scheme, by_drone, mast_coverage(values, land, coarse=True))


@view(
    "profile",
    *CHOSEN_PLAN,
    when="preview",
    priority="inline",
    when_visible=["profile-relayed"],
    takes_terrain=True,
)
def profile_preview(call: Call) -> Outputs:
    """The profiles during a drag. They are quick, so they have a view that does not wait for the coverage."""
    if not (last := call.job_state(LastHover)):
        return {}
    return _profiles(call.scenario.replace({"nodes.uav": _position_on_terrain(call, last)}), call.land)


def _position_on_terrain(call: Call, last: LastHover) -> Position:
    east, north, height = last.position
    return Position(*(held_hover(call) or (east, north)), height)
