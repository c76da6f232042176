import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import noma_core as nc
from noma_core.optimize.power import trade_off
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
    with pytest.raises(ValueError, match=f"lowest that can be had is {lowest:.3g}") as refusal:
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
