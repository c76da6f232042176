import numpy as np
import pytest

import noma_core as nc
from tests.strategies import usual_scenario

AS_FUNCTIONS = {
    "adm": lambda heard: heard.center_gain >= heard.other_gain,
    "nadm_cc": lambda heard: True,
    "nadm_ce": lambda heard: heard.receiver == "uav",
    "nadm_ec": lambda heard: np.full(heard.center_gain.shape, heard.receiver == "fc"),
    "nadm_ee": lambda heard: [False] * len(heard.other_gain),
    "power_order": lambda heard: heard.center_snr * heard.center_gain >= heard.other_snr * heard.other_gain,
}
SWEEP = {"power.pmax_dbm": [[10], [40]], "fading.m_eu": [1, 2.5], "rates.edge": [0.2, 0]}


@pytest.mark.parametrize("vary", [None, SWEEP, {"power.theta1": []}])
@pytest.mark.parametrize("scheme", AS_FUNCTIONS)
def test_as_functions_the_built_in_orders_give_the_built_in_results(scheme, vary):
    own, built_in = (
        nc.simulate(usual_scenario(2), rule, 10_000, seed=3, vary=vary).to_dict()
        for rule in (AS_FUNCTIONS[scheme], scheme)
    )
    np.testing.assert_equal(own, built_in)


def test_a_rule_sees_the_powers_of_each_point_of_a_sweep():
    def center_first_when_loud(heard):
        return heard.center_snr > 1e9

    vary = {"power.pmax_dbm": [10, 30]}  # transmit SNRs of 1e8 and 1e10
    own, quiet, loud = (
        nc.simulate(nc.Scenario(), rule, 2000, vary=vary).op_edge
        for rule in (center_first_when_loud, "nadm_ee", "nadm_cc")
    )
    assert own.tolist() == [quiet[0], loud[1]]
    assert (quiet != loud).all()


def test_gains_that_err_by_3_db_more_than_double_the_villages_edge_loss():
    rng, planned = np.random.default_rng(0), nc.plan(nc.preset("village")).scenario

    def misjudging(heard):
        center, other = heard.center_gain, heard.other_gain
        center *= 10 ** (rng.normal(0, 3, center.shape) / 10)  # in place, which must not reach the channel
        other *= 10 ** (rng.normal(0, 3, other.shape) / 10)
        return center >= other

    assert nc.evaluate(planned).op_edge == pytest.approx(0.029, abs=5e-4)
    assert nc.simulate(planned, misjudging).op_edge == pytest.approx(0.066, abs=3e-3)


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (lambda heard: None, "returned None"),
        (lambda heard: "center", "returned 'center'"),
        (lambda heard: heard.center_gain / heard.other_gain, r"float64 values of shape \(50,\)"),
        (lambda heard: np.ones(3, bool), r"shape \(3,\).*\(50,\)"),
        (lambda heard: (heard.center_gain > 0, True), "must return True where the centre user goes first"),
    ],
)
def test_a_wrong_answer_is_named(rule, message):
    with pytest.raises(nc.InputError, match=message):
        nc.simulate(nc.Scenario(), rule, trials=50)


def test_only_plain_trials_take_a_rule():
    with pytest.raises(nc.InputError, match='needs method="plain"'):
        nc.simulate(nc.Scenario(), AS_FUNCTIONS["adm"], method="importance")
    with pytest.raises(nc.InputError, match="only simulate takes a function"):
        nc.evaluate(nc.Scenario(), AS_FUNCTIONS["adm"])
