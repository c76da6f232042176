"""The scheme fdma, in every engine."""

import numpy as np
import pytest
from scipy import special

import noma_core as nc
from noma_core.channel.links import link_budget
from noma_core.results import OUTAGES
from noma_core.scenario import flat
from noma_core.simulation.draws import chunk_stream, draw
from tests.strategies import usual_scenario

ENGINES = {
    "exact": nc.evaluate,
    "plain": lambda *args, vary: nc.simulate(*args, trials=2000, vary=vary),
    "importance": lambda *args, vary: nc.simulate(*args, trials=2000, vary=vary, method="importance"),
}


def outages(result):
    return np.array([getattr(result, name) for name in OUTAGES])


def test_the_defaults_give_the_values_of_a_separate_quadrature():
    assert nc.SCHEMES.index("fdma") == 8  # after the released schemes, which keep their places
    found = nc.evaluate(nc.Scenario(), "fdma")
    assert outages(found) == pytest.approx([0.0213325, 0.00480828, 0.00480828], rel=3e-6)


def test_the_simulators_apply_shannons_formula_to_each_share():
    """Written out from the whole band's SNRs, so it shares no threshold with the engines."""
    scenario, trials = usual_scenario(5).replace({"band.center": 0.3, "power.pmax_dbm": 35}), 5000
    whole_band = link_budget(flat(scenario))
    draws = draw(chunk_stream(1, 0), whole_band, trials)

    def capacity(signal, gain, share):
        return share * np.log2(1 + signal.snr * gain / share) / 2

    ground = draws.cf * whole_band.center_at_fc1.link.path_gain
    hops = ((whole_band.edge_at_uav, draws.eu), (whole_band.uav_at_fc, draws.uf))
    edge = np.minimum(*(capacity(signal, unit.gain(signal.link), 0.7) for signal, unit in hops))
    center = [
        capacity(signal, ground, 0.3) for signal in (whole_band.center_at_fc1, whole_band.center_at_fc2)
    ]
    lost = np.mean([edge < scenario.rates.edge, *np.less(center, scenario.rates.center)], axis=1)
    assert ((lost > 0.01) & (lost < 0.99)).all()
    assert (outages(nc.simulate(scenario, "fdma", trials)) == lost).all()
    rates = nc.simulate_ergodic_rates(scenario, "fdma", trials)
    assert [rates.edge, rates.center1, rates.center2] == pytest.approx(np.mean([edge, *center], axis=1))


@pytest.mark.parametrize("engine", ENGINES)
def test_a_share_of_nothing_carries_only_a_rate_of_nothing(engine):
    vary = {"band.center": [0, 5e-324, 1e-200, 1e-9, 1 - 1e-9, 1]}
    loud = nc.Scenario().replace({"power.pmax_dbm": 60, "power.noise_dbm": -174})
    found = ENGINES[engine](loud, "fdma", vary=vary)
    assert np.concatenate([found.op_center1[:4], found.op_center2[:4], found.op_edge[4:]]) == pytest.approx(1)
    assert max(found.op_edge[:4].max(), found.op_center1[4:].max()) < 1e-9
    idle = loud.replace({"rates": {"center": 0, "edge": 0}})
    assert not outages(ENGINES[engine](idle, "fdma", vary=vary)).any()


def test_a_rayleigh_links_ergodic_rate_is_the_textbooks_in_any_share():
    scenario = nc.Scenario().replace({"fading.omega_cf": 0})
    share = np.array([1e-200, 1e-9, 0.01, 0.5, 1])
    inverse = share / link_budget(flat(scenario)).center_at_fc1.mean_snr
    textbook = share * np.exp(inverse) * special.exp1(inverse) / np.log(2) / 2
    assert nc.ergodic_rates(scenario, "fdma", {"band.center": share}).center1 == pytest.approx(textbook, 1e-5)
    for rates in (nc.ergodic_rates, nc.simulate_ergodic_rates):
        ends = rates(scenario, "fdma", vary={"band.center": [0, 1]})
        assert ends.center1[0] == ends.center2[0] == ends.edge[1] == 0 < ends.edge[0]


def test_a_sweep_of_the_share_equals_single_points_and_leaves_other_schemes_alone():
    shares, scenario = [0.2, 0.5, 0.9], usual_scenario(1)
    singles = [outages(nc.evaluate(scenario.replace({"band.center": share}), "fdma")) for share in shares]
    swept = outages(nc.evaluate(scenario, "fdma", {"band.center": shares}))
    assert swept == pytest.approx(np.transpose(singles), abs=1e-13)
    assert (np.diff(swept[0]) > 0).all()
    for scheme in ("adm", "oma"):
        assert not np.ptp(outages(nc.evaluate(scenario, scheme, {"band.center": shares})), axis=1).any()


def test_the_searches_and_mobility_keep_the_scenarios_share():
    scenario = nc.Scenario().replace({"band.center": 0.8, "power.pmax_dbm": 15, "mobility.steps": 5})
    theta = np.linspace(0, 1, 101)
    grid = nc.evaluate(scenario, "fdma", {"power.theta1": theta[:, None], "power.theta2": theta}).throughput
    assert 0 <= nc.optimize_power(scenario, "fdma").performance.throughput - grid.max() < 1e-3
    ascent = nc.gradient_ascent(scenario, "fdma", max_steps=20)
    assert ascent.throughput[-1] == pytest.approx(ascent.performance.throughput, abs=1e-8)
    path = nc.trajectories(scenario)
    along = {f"nodes.{node}": getattr(path, node) for node in ("center", "edge", "uav")}
    assert outages(nc.replay(scenario, path, "fdma").performance) == pytest.approx(
        outages(nc.evaluate(scenario, "fdma", along))
    )
