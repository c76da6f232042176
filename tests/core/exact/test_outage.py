from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import noma_core as nc
from noma_core.channel.links import link_budget
from noma_core.exact.causes import loss_causes
from noma_core.exact.receiver import loss_beside
from noma_core.results import RESULTS
from noma_core.scenario import NUMERIC_KEYS, STATIC_KEYS, flat
from noma_core.scenario.schemes import RULES
from noma_core.simulation.decoding import transmit
from noma_core.simulation.draws import chunk_stream, draw
from tests.strategies import any_scenario, usual_scenario

SHAPES = ("m_cf", "m_cu", "m_eu", "m_uf")
schemes = st.sampled_from(nc.SCHEMES)


@settings(max_examples=400)
@given(any_scenario(), schemes)
def test_results_are_probabilities_over_the_whole_range(scenario, scheme):
    """A NumPy warning fails any test of this suite."""
    *outages, throughput = astuple(nc.evaluate(scenario, scheme))
    assert all(0 <= value <= 1 for value in outages)
    assert 0 <= throughput <= scenario.rates.center + scenario.rates.edge / 2


@settings(max_examples=200)
@given(any_scenario(), schemes, st.tuples(*[st.integers(1, 25)] * 4))
def test_quadrature_meets_the_closed_form_at_whole_shapes(scenario, scheme, shapes):
    whole, real = (
        nc.evaluate(
            scenario.replace({"fading": {k: m - nudge for k, m in zip(SHAPES, shapes, strict=True)}}), scheme
        )
        for nudge in (0, 1e-9)
    )
    assert astuple(real)[:3] == pytest.approx(astuple(whole)[:3], rel=1e-5, abs=1e-12)


@pytest.mark.parametrize("scheme", nc.SCHEMES)
@pytest.mark.parametrize("key", ["power.theta1", "power.theta2"])
def test_the_ends_of_a_split_are_limits_from_inside(scheme, key):
    for column in astuple(nc.evaluate(nc.Scenario(), scheme, {key: [0, 1e-14, 1, 1 - 1e-14]})):
        assert column[::2] == pytest.approx(column[1::2], abs=1e-6)


@pytest.mark.parametrize("scheme", nc.SCHEMES)
def test_a_zero_rate_always_decodes(scheme):
    vary = {"power.theta1": [0, 0.5, 1], "power.theta2": [0, 0.5, 1]}
    for run in (nc.evaluate, lambda *args, vary: nc.simulate(*args, trials=2000, vary=vary)):
        assert not run(nc.Scenario().replace({"rates.edge": 0}), scheme, vary=vary).op_edge.any()
        result = run(nc.Scenario().replace({"rates.center": 0}), scheme, vary=vary)
        assert not (result.op_center1 + result.op_center2).any()


@pytest.mark.parametrize("key", STATIC_KEYS)
def test_vary_equals_replacing_one_value_at_a_time(key):
    declared, scenario = NUMERIC_KEYS[key], nc.Scenario()
    values = [declared.default, declared.default + (declared.high - declared.default) * 0.013, declared.low]
    swept = np.array(astuple(nc.evaluate(scenario, vary={key: values})))
    assert (
        pytest.approx(np.array([astuple(nc.evaluate(scenario.replace({key: v}))) for v in values]), abs=1e-12)
        == swept.T
    )


def test_vary_broadcasts_positions_against_other_keys():
    vary = {"nodes.uav": np.random.default_rng(0).uniform(1, 20, (5, 1, 3)), "fading.m_uf": [1, 2.5, 4]}
    result = nc.evaluate(nc.Scenario(), vary=vary)
    single = nc.evaluate(nc.Scenario().replace({"nodes.uav": vary["nodes.uav"][3, 0], "fading.m_uf": 2.5}))
    assert np.array(astuple(result))[:, 3, 1] == pytest.approx(astuple(single), abs=1e-12)


@pytest.mark.parametrize("scheme", ["adm", "oma", "fdma"])
def test_a_sweep_too_long_for_one_batch_equals_a_short_one(scheme):
    spots = np.random.default_rng(1).uniform(0, 40, (20_000, 1, 3))
    long, short = (
        nc.evaluate(nc.Scenario(), scheme, {"nodes.uav": some, "fading.m_uf": [1, 4]})
        for some in (spots, spots[::200])
    )
    for name in RESULTS:
        assert getattr(long, name)[::200] == pytest.approx(getattr(short, name), abs=1e-13)


def test_an_empty_sweep_gives_empty_results():
    assert nc.evaluate(nc.Scenario(), vary={"power.theta1": []}).throughput.shape == (0,)
    assert nc.simulate(nc.Scenario(), vary={"power.theta1": []}).throughput.shape == (0,)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"scheme": "amd"}, "did you mean adm"),
        ({"vary": {"power.theta1": [0.5, 2]}}, "power.theta1 cannot be 2: .* 0 to 1"),
        ({"vary": {"power.theta1": [np.nan]}}, "cannot be nan"),
        ({"vary": {"power.theta1": ["a"]}}, "power.theta1 cannot be"),
        ({"vary": {"power.theta1": [0, 1], "rates.edge": [0, 1, 2]}}, "do not broadcast"),
        ({"vary": {"propagation.mast": ["paper", "tower"]}}, "cannot be varied: it is a choice"),
        ({"vary": {"site.latitude": [1]}}, "outage does not depend on it"),
        ({"vary": {"mobility.steps": [1]}}, "cannot be varied"),
        ({"vary": {"nodes.uav": np.ones((4, 2))}}, "three numbers"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        nc.evaluate(nc.Scenario(), **arguments)


def test_distance_is_held_at_one_metre_and_elevation_is_not():
    def uplink(offset):
        return link_budget(flat(nc.Scenario().replace({"nodes.uav": offset}))).uav_at_fc.link

    assert uplink([0, 0, 0]) == uplink([0, 0, 0.5]) == uplink([0, 0, 1])
    assert uplink([0.5, 0, 0]).los_gain == uplink([0, 0, 1]).los_gain
    assert uplink([1, 0, 1]).p_los == pytest.approx(1 / (1 + 12.08 * np.exp(-0.11 * (45 - 12.08))))


@pytest.mark.parametrize("seed", range(8))
def test_no_order_beats_trying_both(seed):
    budget = link_budget(flat(usual_scenario(seed)))
    signals = budget.edge_at_uav, budget.center_at_uav
    losses = {
        name: loss_beside(*signals, rule.at_uav, False) for name, rule in RULES.items() if rule.shares_channel
    }
    assert losses["try_both"] <= min(losses.values()) + 1e-12


@pytest.mark.parametrize("scheme", ["adm", "nadm_cc", "nadm_ee", "power_order"])
def test_each_cause_of_loss_is_as_common_as_in_drawn_trials(scheme):
    rule, scenario = RULES[scheme], nc.Scenario().replace({"power.pmax_dbm": 15, "rates.edge": 0.1})
    budget = link_budget(flat(scenario), rule)
    uav = transmit(budget, rule, draw(chunk_stream(1, 0), budget, 100_000)).uav
    center_first, too_weak = uav.center_first(for_center=False), uav.edge.bearable <= 1
    center_leading, edge_following = (attempt.margin > 1 for attempt in uav.attempts(center_first=True))
    edge_leading, _ = (attempt.margin > 1 for attempt in uav.attempts(center_first=False))
    drowned = ~too_weak & ~center_first & ~edge_leading
    blocked = ~too_weak & center_first & ~center_leading
    residual = ~too_weak & center_first & center_leading & ~edge_following
    causes = loss_causes(budget.edge_at_uav, budget.center_at_uav, rule.at_uav, wanted_is_center=False)
    assert causes == pytest.approx(np.mean([too_weak, drowned, blocked, residual], axis=1), abs=5e-3)
    assert sum(causes) == pytest.approx(
        loss_beside(budget.edge_at_uav, budget.center_at_uav, rule.at_uav, False), abs=1e-12
    )
