import tracemalloc
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import noma_core as nc
from noma_core.exact import receiver
from noma_core.results import OUTAGES, RESULTS
from noma_core.scenario import resolve
from noma_core.simulation.agreement import agreement
from noma_core.simulation.estimates import CHUNK, count_losses
from tests.strategies import any_scenario, usual_scenario

POWERS = {"power.pmax_dbm": np.arange(0, 45, 4)}


def compare(scenario, scheme, trials, vary=None):
    exact = np.array(astuple(nc.evaluate(scenario, scheme, vary))[:3])
    found = nc.simulate(scenario, scheme, trials, vary=vary)
    return agreement(
        exact, np.rint(np.array([getattr(found, name) for name in OUTAGES]) * trials).astype(int), trials
    )


@pytest.mark.parametrize("scheme", nc.SCHEMES)
@pytest.mark.parametrize("seed", range(4))
def test_simulation_agrees_with_analysis(scheme, seed):
    assert compare(usual_scenario(seed, real_shapes=seed % 2), scheme, 200_000, POWERS).consistent


@settings(max_examples=150)
@given(any_scenario(), st.sampled_from(nc.SCHEMES))
def test_they_agree_over_the_whole_range(scenario, scheme):
    assert compare(scenario, scheme, 5000).p_value > 1e-5


def test_the_simulator_exposes_a_wrong_closed_form(monkeypatch):
    before, true_contest = nc.simulate(nc.Scenario()), receiver.contest

    def weaker_residual(wanted, other, *order):
        return true_contest(wanted, other._replace(xi=other.xi * 0.9), *order)

    monkeypatch.setattr(receiver, "contest", weaker_residual)
    assert nc.simulate(nc.Scenario()) == before
    assert not compare(nc.Scenario(), "adm", 400_000).consistent


@pytest.mark.parametrize(
    "vary",
    [POWERS, {"power.pmax1_dbm": [10, 20]}, {"fading.m_eu": [1, 2.5]}, {"power.noise_dbm": [-80, -60]}],
)
def test_a_sweep_counts_what_single_points_count(vary):
    [(key, values)] = vary.items()
    swept = nc.simulate(nc.Scenario(), trials=20_000, vary=vary)
    for index, value in enumerate(values):
        single = nc.simulate(nc.Scenario().replace({key: value}), trials=20_000)
        assert [getattr(swept, name)[index] for name in RESULTS] == [
            getattr(single, name) for name in RESULTS
        ]


def test_seeds_repeat_and_runs_can_be_split():
    scenario = nc.Scenario()
    assert nc.simulate(scenario, seed=7) == nc.simulate(scenario, seed=7) != nc.simulate(scenario, seed=8)
    values, shape = resolve(scenario, POWERS)
    parts = count_losses(values, shape, "adm", CHUNK) + count_losses(
        values, shape, "adm", 20_000, first=CHUNK
    )
    assert (parts == count_losses(values, shape, "adm", 20_000)).all()


def test_intervals_hold_at_zero_counts_and_cover_the_truth():
    clean = nc.simulate(nc.Scenario().replace({"power.pmax_dbm": 60}), trials=1000)
    assert clean.interval("op_center1") == (0, pytest.approx(1 - 0.025 ** (1 / 1000)))
    exact, runs = (
        nc.evaluate(nc.Scenario()),
        [nc.simulate(nc.Scenario(), trials=500, seed=seed) for seed in range(400)],
    )
    for name in RESULTS:
        covered = [low <= getattr(exact, name) <= high for low, high in (run.interval(name) for run in runs)]
        assert np.mean(covered) > 0.92  # 95 % less three standard errors


def test_memory_does_not_grow_with_trials():
    def peak(trials):
        tracemalloc.start()
        nc.simulate(nc.Scenario(), trials=trials, vary=POWERS)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    assert peak(500_000) < 1.1 * peak(50_000)


@pytest.mark.parametrize("arguments", [{"trials": 0}, {"trials": 10**9 + 1}, {"seed": -1}, {"seed": 0.5}])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(ValueError, match=f"simulation.{next(iter(arguments))} cannot be"):
        nc.simulate(nc.Scenario(), **arguments)
