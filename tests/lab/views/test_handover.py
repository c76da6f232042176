"""After "Use this plan", each page keeps the plan's scheme and limits, or says what it has replaced."""

import json
from functools import cache

import numpy as np
import pytest

import noma_core as nc
from noma_lab.state import State, plan_handover, read_query
from tests.lab.views.asking import elements, outputs, results, text

VILLAGE = nc.preset("village")
RIDGE = nc.Terrain([[0, 0, 60, 0, 0]] * 3, spacing_m=1000, west_m=-2800, south_m=-1000)


@cache
def planned(scheme="adm", on_ridge=False):
    return nc.plan(VILLAGE, scheme, over=(-900, 0), terrain=RIDGE if on_ridge else None)


def used(plan, scenario=VILLAGE):
    """The state after the button, as it comes back from a link."""
    return read_query(State.of(scenario).changed(plan_handover(plan.scenario, plan.scheme)).query)


def pressed(state, update):
    [button] = elements(update, "data-set")
    return state.changed(json.loads(button["data-set"]))


def notes(client, page, state, id="page-notes"):
    return outputs(client, f"{page}-notes", state)[id]


@pytest.mark.parametrize("scheme", ["adm", "fdma"])
def test_mobility_plays_the_plan_with_its_scheme(client, scheme):
    plan = planned(scheme)
    state = used(plan).changed({"play.outage": "op_edge"})
    assert state.scenario == plan.scenario
    assert scheme in state.options["compare.schemes"]
    shown = outputs(client, "journey", state)
    assert [one["data-scheme"] for one in elements(shown["outage-table"], "data-scheme")] == [scheme]
    assert results(shown["outage-table"], "op_edge")[0] == pytest.approx(plan.performance.op_edge, rel=0.1)
    assert text(shown["path-note"]) == ""
    for node, radius in (("uav", VILLAGE.mobility.uav_radius_m), ("center", VILLAGE.mobility.radius_m)):
        sent = np.array(shown["player"]["data"]["nodes"][node])
        assert np.linalg.norm(sent - getattr(plan.scenario.nodes, node), axis=1).max() <= radius


def test_a_saved_plan_keeps_the_papers_motion_and_says_what_that_moves(client):
    state = State.of(planned("oma").scenario, {"scheme": "oma"})
    moved = outputs(client, "journey", state)["path-note"]
    assert "the drone 600\u00a0m to follow the edge user, and the centre user 144\u00a0m" in text(moved)
    assert text(outputs(client, "journey", pressed(state, moved))["path-note"]) == ""
    unticked = notes(client, "mobility", state)
    assert "is not shown" in text(unticked)
    assert text(notes(client, "mobility", pressed(state, unticked))) == ""


@pytest.mark.parametrize(("scheme", "breaks_a_limit"), [("adm", False), ("oma", True)])
def test_optimize_keeps_the_heights_and_names_each_power_past_its_limit(client, scheme, breaks_a_limit):
    state = used(planned(scheme))
    assert "may go past a device's power limit" in text(notes(client, "optimize", state))
    warned = 0
    for view, card in (("split-map", "best-split"), ("placement", "best-placement")):
        answer = outputs(client, view, state)[card]
        applied = pressed(state, answer).scenario
        assert 20 <= applied.nodes.uav.z <= 120
        power = applied.power
        shares = np.array([[power.theta1, 1 - power.theta1], [power.theta2, 1 - power.theta2]])
        sent_dbm = [[power.pmax1_dbm], [power.pmax2_dbm]] + 10 * np.log10(np.maximum(shares, 1e-30))
        too_loud = sent_dbm[sent_dbm > 23.05]
        warned += len(too_loud)
        assert len(too_loud) == text(answer).count("(limit 23)")
        assert all(f"{level:.1f}\u00a0dBm" in text(answer) for level in too_loud)
    assert bool(warned) == breaks_a_limit


def test_a_plan_from_a_file_has_no_box_so_a_height_past_its_limit_is_named(client):
    answer = outputs(client, "placement", State.of(planned().scenario))["best-placement"]
    assert "(limits 20 to 120)" in text(answer)


@pytest.mark.parametrize("page", ["explore", "compare", "optimize", "mobility"])
def test_the_papers_scenario_has_no_notes(client, page):
    assert text(notes(client, page, State.of(nc.Scenario(), {"scheme": "oma"}))) == ""


def test_a_link_tells_what_has_changed_since_the_terrain_was_worked_out(client):
    state = used(planned("fdma", on_ridge=True))
    assert text(notes(client, "explore", state.changed({"power.theta1": 0.3}))) == ""
    for changes, said in (
        ({"nodes.uav.z": 50.0, "nodes.edge.y": 5.0}, "before the edge user and the drone moved"),
        ({"propagation.carrier_ghz": 2.0}, "before the carrier"),
        ({"terrain.loss_eu_db": 50.0}, "no map to check them"),
        ({"plan.terrain_stamp": ""}, "no map to check them"),  # as from a file
    ):
        assert said in text(notes(client, "explore", state.changed(changes)))


def test_the_valleys_figures_are_checked_on_its_map_and_can_be_updated(client):
    valley = nc.preset("valley")
    for state in (State.of(valley), used(nc.plan(valley, "fdma", over=(1400, 900)), valley)):
        assert text(notes(client, "explore", state)) == ""
    moved = State.of(valley.replace({"nodes.uav.x": 900}))
    outdated = notes(client, "explore", moved)
    assert "belong to other positions" in text(outdated)
    assert text(notes(client, "explore", pressed(moved, outdated))) == ""


def test_a_page_that_moves_a_node_says_that_the_terrain_is_held(client):
    valley = State.of(nc.preset("valley"))
    assert "held fixed" in text(notes(client, "mobility", valley))
    assert "held fixed" in text(notes(client, "optimize", valley, "position-notes"))
    assert "held fixed" in text(notes(client, "compare", valley.changed({"compare.family": "nodes.uav.z"})))
    assert "held fixed" not in text(notes(client, "compare", valley))


def test_a_real_place_with_no_figures_is_said_to_be_flat_here(client):
    state = State.of(VILLAGE.replace({"site.latitude": 44.08, "site.longitude": -71.28}))
    assert "as flat" in text(notes(client, "compare", state))
