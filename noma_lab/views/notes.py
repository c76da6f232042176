"""The notes above a page's results, on what the page does with a plan and its terrain."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from noma_core.scenario.schemes import SCHEMES
from noma_lab import words
from noma_lab.state.call import Call
from noma_lab.studies import caveats
from noma_lab.ui import controls
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import view

_TERRAIN = ("nodes.", "terrain.", "site.", "propagation.", "plan.terrain_stamp")
_PLAN = ("service.", "power.noise_uav_dbm", "power.noise_fc_dbm", "scheme")


def note(
    text: str, action: str = "", sets: Mapping[str, Any] | None = None, warns: bool = False
) -> Component:
    """A line of text, with a button if it has keys to set."""
    buttons = [controls.button(action, sets)] if sets else []
    return html.Div([html.P(text), *buttons], className="measure-note warns" if warns else "measure-note")


def _terrain(call: Call, held: str = "", only_if_outdated: bool = False) -> list[Component]:
    found = caveats.terrain_note(call.scenario, call.option("plan.terrain_stamp"), held)
    if found is None or (only_if_outdated and not found.is_outdated):
        return []
    return [note(found.text, "Update them", found.update, found.is_outdated)]


def _unticked(call: Call, key: str) -> list[Component]:
    """An offer to show the plan's scheme, if the page's ticks leave it out."""
    scheme, ticked = call.state.scheme, call.option(key)
    if scheme in ticked or not caveats.is_planned(call.scenario):
        return []
    wanted = [name for name in SCHEMES if name == scheme or name in ticked]
    return [note(f"The chosen scheme, {words.quoted([scheme])}, is not shown.", "Show it", {key: wanted})]


def _shown(notes: list[Component]) -> Outputs:
    return {"page-notes": {"html": notes}}


@view("explore-notes", *_TERRAIN, priority="high")
def explore(call: Call) -> Outputs:
    return _shown(_terrain(call))


@view("compare-notes", *_TERRAIN, *_PLAN, "compare.x", "compare.family", "compare.schemes", priority="high")
def compare(call: Call) -> Outputs:
    swept = call.option("compare.x"), call.option("compare.family")
    notes = _terrain(call, "the sweep changes what they depend on" if caveats.changes_terrain(swept) else "")
    if caveats.is_planned(call.scenario):
        notes.append(
            note("Unlike on Plan, all schemes share one position and split, and a sweep ignores the limits.")
        )
    return _shown([*notes, *_unticked(call, "compare.schemes")])


@view("optimize-notes", *_TERRAIN, *_PLAN, priority="high")
def optimize(call: Call) -> Outputs:
    held = "the map and the search move the drone, so choose a spot on Plan"
    notes = _terrain(call, only_if_outdated=True)
    if caveats.is_planned(call.scenario):
        notes.append(
            note("Unlike Plan, this page splits a shared budget, so it may go past a device's power limit.")
        )
    return _shown(notes) | {"position-notes": {"html": _terrain(call, held)}}


@view("mobility-notes", *_TERRAIN, *_PLAN, "play.schemes", priority="high")
def mobility(call: Call) -> Outputs:
    return _shown([*_terrain(call, "the nodes move along their paths"), *_unticked(call, "play.schemes")])
