import pickle

import numpy as np
import pytest

import noma_core as nc
from noma_core.optimize.dense_grid import dense_best
from noma_core.optimize.goal import Goal
from noma_core.optimize.placement import box_around
from tests.strategies import usual_scenario


@pytest.mark.parametrize("seed", range(12))
def test_placement_is_no_worse_than_a_dense_grid(seed):
    scenario, scheme = usual_scenario(seed), nc.SCHEMES[seed % len(nc.SCHEMES)]
    goal, box = (Goal(), Goal("op_edge"), Goal("throughput", 0.7))[seed % 3], box_around(scenario)
    best = nc.optimize_placement(scenario, scheme, goal.objective, goal.max_op_edge)
    assert (np.clip(best.position, box.low, box.high) == best.position).all()
    assert goal.score(best.performance) >= dense_best(scenario, scheme, goal, box) - 1e-9


@pytest.mark.parametrize("seed", range(2))
def test_with_real_shapes_it_is_no_worse_than_random_positions_near_and_far(seed):
    scenario, rng = usual_scenario(seed, real_shapes=True), np.random.default_rng(seed)
    best, box = nc.optimize_placement(scenario), box_around(scenario)
    spots = np.clip(
        best.position + rng.normal(size=(300, 3)) * np.geomspace(0.3, 40, 300)[:, None], box.low, box.high
    )
    there = scenario.replace({"power.theta1": best.theta1, "power.theta2": best.theta2})
    assert (
        best.performance.throughput >= nc.evaluate(there, vary={"nodes.uav": spots}).throughput.max() - 1e-5
    )


def test_the_uav_stays_where_its_position_makes_no_difference():
    scenario = nc.Scenario().replace({"power.pmax_dbm": 5})
    best = nc.optimize_placement(scenario)
    assert (best.theta1, best.theta2, best.position) == (1, 1, scenario.nodes.uav)


def test_a_box_may_be_a_point_but_not_reversed_or_misshapen():
    held = nc.optimize_placement(nc.Scenario(), box=((1, 1), (2, 2), (30, 30)))
    assert (held.position, held.sides) == ((1, 2, 30), ())
    with pytest.raises(nc.InputError, match="height range is reversed"):
        nc.optimize_placement(nc.Scenario(), box=((1, 1), (2, 2), (30, 3)))
    for box in (5, "wide", ((1, 2), (3, 4)), ((1, 2, 3),) * 3):
        with pytest.raises(nc.InputError, match="box cannot be"):
            nc.optimize_placement(nc.Scenario(), box=box)


def test_an_unreachable_ceiling_offers_the_closest_position():
    with pytest.raises(nc.InputError, match="No position in the box") as refusal:
        nc.optimize_placement(nc.Scenario(), max_op_edge=1e-4, box=((-30, 10), (-30, 10), (5, 20)))
    best = pickle.loads(pickle.dumps(refusal.value)).best
    assert str(refusal.value).endswith(f"is {best.performance.op_edge:.3g}.")
    assert best.sides == ("top",)
