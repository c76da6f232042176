import numpy as np
import pytest

import noma_core as nc
from noma_core.planning.plans import deploy
from noma_core.scenario.schemes import FIXED_ORDERS
from noma_lab.state import files, read_query
from noma_lab.studies import tour
from tests.lab.reading import figures

VALLEY = nc.preset("valley")


@pytest.fixture(scope="module")
def plans():
    return {scheme: deploy(VALLEY, scheme) for scheme in ("adm", "oma", "fdma", *FIXED_ORDERS)}


def numbers(step):
    return [figures(value)[0] for value in step.numbers.values()]


def test_each_step_is_a_snapshot_with_at_most_three_numbers():
    snapshots = [
        {key: value for key, value in step._asdict().items() if key != "numbers"} for step in tour.steps()
    ]
    assert len(files.read_snapshots({"version": 1, "snapshots": snapshots})) == 5
    assert all(1 <= len(step.numbers) <= 3 for step in tour.steps())


def test_the_hamlet_is_cut_off_and_served_from_where_the_ridge_is_lower(plans):
    adm, (_, hover, *_) = plans["adm"], tour.steps()
    assert not adm.mast_serves
    assert not deploy(VALLEY, "adm", over=VALLEY.nodes.edge[:2]).met
    assert numbers(hover)[:2] == pytest.approx([adm.edge_mbps, 100 * adm.performance.op_edge], rel=0.01)
    east, north, _ = adm.position
    edge = VALLEY.nodes.edge
    assert figures(hover.caption)[0] == pytest.approx(
        abs(edge.x * north - edge.y * east) / np.hypot(*edge[:2]), abs=1
    )
    straight_line = np.linspace(0, 1, 200)
    crest_on_line = adm.terrain.height(straight_line * edge.x, straight_line * edge.y).max()
    assert adm.terrain.height(east + np.linspace(-500, 500, 51), north).max() < crest_on_line - 50


def test_more_power_does_not_save_a_fixed_order(plans):
    step = tour.steps()[2]
    state = read_query(step.query)
    assert state.scenario == plans["adm"].scenario
    powers = {"power.pmax_dbm": np.linspace(state.options["compare.from"], state.options["compare.to"])}
    assert min(nc.evaluate(state.scenario, scheme, powers).op_edge.min() for scheme in FIXED_ORDERS) > 0.2
    as_planned = min(nc.evaluate(state.scenario, scheme).op_edge for scheme in FIXED_ORDERS)
    retuned = min(plans[scheme].worst_loss for scheme in FIXED_ORDERS)
    assert numbers(step)[1:] == pytest.approx([100 * as_planned, 100 * retuned], rel=0.02)


def test_the_rivals_stand_as_the_tour_says(plans):
    assert not any(plans[scheme].met for scheme in FIXED_ORDERS)
    assert plans["fdma"].worst_loss < plans["adm"].worst_loss < plans["oma"].worst_loss
    assert plans["adm"].met
    losses = [100 * plans[scheme].worst_loss for scheme in ("adm", "oma", "fdma")]
    assert numbers(tour.steps()[3]) == pytest.approx(losses, rel=0.02)


def test_the_drones_and_minutes_follow_from_the_distance(plans):
    travel_min = 2 * np.hypot(*plans["adm"].position[:2]) / 12 / 60
    assert numbers(tour.steps()[4]) == pytest.approx([2, 30 - travel_min, travel_min], rel=0.005)
