import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import noma_core as nc
from noma_core.optimize import gradient
from noma_core.optimize.goal import Goal
from noma_core.optimize.placement import DENSE_GRID, Box, box_around, dense_layer, optimize_placement
from noma_core.optimize.power import trade_off
from noma_core.scenario import flat
from noma_core.scenario.sections import Position
from tests.strategies import any_scenario, usual_scenario

THETA = np.linspace(0, 1, 1001)


def assert_no_worse_than_the_grid(scenario, scheme):
    grid = nc.evaluate(scenario, scheme, {"power.theta1": THETA[:, None], "power.theta2": THETA})
    assert nc.optimize_power(scenario, scheme).performance.throughput >= grid.throughput.max() - 1e-6
    assert nc.optimize_power(scenario, scheme, "op_edge").performance.op_edge <= grid.op_edge.min() + 1e-6
    for share in (0.001, 0.3):
        ceiling = min(float(np.quantile(grid.op_edge, share)) + 1e-12, 1)
        capped = nc.optimize_power(scenario, scheme, max_op_edge=ceiling).performance
        assert capped.op_edge <= ceiling
        assert capped.throughput >= grid.throughput[grid.op_edge <= ceiling - 1e-13].max(initial=0) - 1e-6


@pytest.mark.parametrize(("seed", "scheme"), list(enumerate(nc.SCHEMES * 2)))
def test_optimum_is_no_worse_than_a_fine_grid(seed, scheme):
    assert_no_worse_than_the_grid(usual_scenario(seed, real_shapes=seed % 5 == 0), scheme)


@settings(max_examples=15)
@given(any_scenario(), st.sampled_from(nc.SCHEMES))
def test_so_it_is_over_the_whole_range(scenario, scheme):
    assert_no_worse_than_the_grid(scenario, scheme)


def test_an_unreachable_ceiling_reports_the_best_outage_which_is_reachable():
    lowest = nc.optimize_power(nc.Scenario(), objective="op_edge").performance.op_edge
    with pytest.raises(ValueError, match=f"lowest that can be had is {lowest:.6g}") as refusal:
        nc.optimize_power(nc.Scenario(), max_op_edge=0.1)
    assert pickle.loads(pickle.dumps(refusal.value)).best_op_edge == lowest
    assert nc.optimize_power(nc.Scenario(), max_op_edge=lowest).performance.op_edge == lowest


def test_low_power_starves_the_edge_user():
    best = nc.optimize_power(nc.preset("low-power"))
    assert (best.theta1, best.theta2, best.starves_edge) == (1, 1, True)
    assert not nc.optimize_power(nc.Scenario()).starves_edge


@pytest.mark.parametrize(
    ("arguments", "message"), [({"objective": "speed"}, "objective"), ({"max_op_edge": 2}, "0 to 1")]
)
def test_bad_goals_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        nc.optimize_power(nc.Scenario(), **arguments)


def test_the_front_rises_from_one_optimum_to_the_other():
    scenario = nc.Scenario()
    front = trade_off(scenario, "adm")
    assert (np.diff([front.op_edge, front.throughput]) > 0).all()
    assert front.op_edge[0] == pytest.approx(
        nc.optimize_power(scenario, objective="op_edge").performance.op_edge, abs=1e-4
    )
    assert front.throughput[-1] == pytest.approx(nc.optimize_power(scenario).performance.throughput, abs=1e-4)
    again = nc.evaluate(scenario, vary={"power.theta1": front.theta1, "power.theta2": front.theta2})
    assert again.op_edge == pytest.approx(front.op_edge)


def test_a_gradient_step_is_the_papers():
    def rate(theta1, theta2):
        return nc.evaluate(nc.Scenario().replace({"power.theta1": theta1, "power.theta2": theta2})).throughput

    slope = np.array(
        [(rate(0.4004, 0.6) - rate(0.4, 0.6)) / 0.0004, (rate(0.4, 0.6006) - rate(0.4, 0.6)) / 0.0006]
    )
    run = gradient.ascend(flat(nc.Scenario()), "adm", [[0.4, 0.6]], steps=1)
    assert run.theta[1, 0] == pytest.approx([0.4, 0.6] + 0.05 * slope)
    assert run.status[0] == gradient.RUNNING


def test_ascent_stays_in_the_square_says_why_it_stopped_and_can_be_continued():
    values, starts = flat(nc.preset("low-power")), np.array([[0, 0], [1, 1], [0.5, 0.5], [0, 1]])
    run = gradient.ascend(values, "adm", starts, 60, step_size=2)
    assert ((run.theta >= 0) & (run.theta <= 1)).all()
    assert run.status[1] == gradient.AT_EDGE
    halfway = gradient.ascend(values, "adm", starts, 5).theta[-1]
    assert (
        gradient.ascend(values, "adm", halfway, 5).theta[-1]
        == gradient.ascend(values, "adm", starts, 10).theta[-1]
    ).all()
    flat_top = gradient.ascend(flat(nc.Scenario().replace({"power.pmax_dbm": -30})), "adm", [[0.5, 0.5]], 9)
    assert (len(flat_top.theta), flat_top.status[0]) == (1, gradient.FLAT)


@pytest.mark.parametrize("seed", range(12))
def test_placement_is_no_worse_than_a_dense_grid(seed):
    scenario, scheme = usual_scenario(seed), nc.SCHEMES[seed % 8]
    goal, box = (Goal(), Goal("op_edge"), Goal("throughput", 0.7))[seed % 3], box_around(scenario)
    best = optimize_placement(scenario, scheme, goal, box)
    assert (np.clip(best.position, box.low, box.high) == best.position).all()
    assert (
        goal.score(best.performance)
        >= max(dense_layer(scenario, scheme, goal, box, z) for z in range(DENSE_GRID[2])) - 1e-9
    )


def test_the_uav_stays_where_its_position_makes_no_difference():
    scenario = nc.Scenario().replace({"power.pmax_dbm": 5})
    best = optimize_placement(scenario, "adm", Goal(), box_around(scenario))
    assert (best.theta1, best.theta2, best.position) == (1, 1, scenario.nodes.uav)


def test_a_box_may_be_a_point_but_not_reversed():
    spot = Position(1.0, 2.0, 30.0)
    assert optimize_placement(nc.Scenario(), "adm", Goal(), Box(spot, spot)).position == spot
    with pytest.raises(ValueError, match="height range is reversed"):
        Box(spot, Position(1.0, 2.0, 3.0))
