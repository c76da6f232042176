import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import noma_core as nc
from benchmarks.rare import HARD_CASES, POWERS, Run, exact_outages, hard_case, random_scenario
from noma_core.channel.propagation import AirLink, GroundLink
from noma_core.exact import receiver
from noma_core.results import OUTAGES, RESULTS
from noma_core.scenario import resolve
from noma_core.simulation.draws import draw_air, draw_ground
from noma_core.simulation.estimates import count_losses
from noma_core.simulation.importance import ImportanceTrials
from noma_core.simulation.proposals import WideAir, WideGround
from tests.strategies import any_scenario


def rare(scenario, scheme="adm", **arguments):
    return nc.simulate(scenario, scheme, **arguments, method="importance")


@pytest.mark.parametrize("scheme", nc.SCHEMES)
@pytest.mark.parametrize("name", HARD_CASES)
def test_rare_outages_are_measured_within_a_quarter(name, scheme):
    run = Run.of(hard_case(name)[0], scheme, seed=1)
    assert (run.half_widths <= 0.25).all()
    assert run.p_value() >= 1e-3
    assert scheme != hard_case(name)[1] or run.exact[run.rare].min() < 3e-6


@pytest.mark.parametrize("seed", range(16))
def test_so_they_are_in_random_scenarios(seed):
    run = Run.of(random_scenario(seed), nc.SCHEMES[seed % len(nc.SCHEMES)], seed)
    assert (run.half_widths <= 0.25).all()
    assert run.p_value() >= 1e-3


@pytest.mark.parametrize("name", ["large residual", "tie", "tiny rates"])
def test_over_seeds_it_is_unbiased_and_its_intervals_cover(name):
    runs = [Run.of(*hard_case(name), seed, trials=8192) for seed in range(60)]
    errors = [np.mean(run.counts.outages[run.rare] / run.exact[run.rare]) - 1 for run in runs]
    assert abs(np.mean(errors)) < 3.5 * stats.sem(errors)
    assert np.mean([run.covered[run.rare] for run in runs]) > 0.865  # 95 % less three standard errors


@pytest.mark.parametrize(
    "link",
    [
        AirLink(0.7, 1e-3, 1e-5, 0.5),
        AirLink(0.999, 1.0, 0.5, 25),
        GroundLink(1e-6, 0.05, 25, 2),
        GroundLink(1.0, 0.05, 0.5, 2),
        GroundLink(1.0, 1, 3.3, 0),
    ],
)
def test_weighted_draws_have_the_law_of_plain_ones(link):
    rng, count = np.random.default_rng(0), 200_000
    if isinstance(link, AirLink):
        plain, wide = draw_air(rng, link, count).gain(link), WideAir(rng, link, count).gains(link)
    else:
        plain, wide = link.path_gain * draw_ground(rng, link, count), WideGround(rng, link, count).gains(link)
    for level in (0.01, 0.2, 0.5, 0.9, 1):
        terms = wide.physical / wide.drawn * (wide.gain <= np.quantile(plain, level))
        error = np.hypot(stats.sem(terms), np.sqrt(level * (1 - level) / count))
        assert abs(terms.mean() - level) < 4 * error


@given(any_scenario(), st.sampled_from(nc.SCHEMES), st.sampled_from([1, 7, 300, 8192]))
def test_any_scenario_gives_probabilities_that_agree(scenario, scheme, trials):
    run = Run.of(scenario, scheme, seed=1, trials=trials)
    assert (
        np.diff([0 * run.low, run.low, run.counts.outages, run.high, 1 + 0 * run.high], axis=0) >= 0
    ).all()
    assert run.p_value() > 1e-5


def test_certain_outcomes_keep_an_interval():
    lost = rare(nc.Scenario().replace({"power.theta1": 1}))
    assert lost.op_edge == pytest.approx(1, abs=1e-12)
    assert 0.9999 < lost.interval("op_edge")[0] < lost.interval("op_edge")[1] == 1
    never = rare(nc.Scenario().replace({"rates.edge": 0}))
    assert never.op_edge == 0
    assert never.interval("op_edge") == (0, pytest.approx(3.7e-12, rel=0.01, abs=0))


def test_it_exposes_an_analysis_that_is_wrong_only_in_the_tail(monkeypatch):
    scenario, scheme = hard_case("large residual")
    run, true_contest = Run.of(scenario, scheme, seed=1), receiver.contest

    def weaker_residual(wanted, other, *order):
        return true_contest(wanted, other._replace(xi=other.xi * 0.9), *order)

    monkeypatch.setattr(receiver, "contest", weaker_residual)
    wrong = exact_outages.__wrapped__(scenario, scheme)
    assert 0 < np.abs(wrong - run.exact).max() < 1e-7
    assert (Run.of(scenario, scheme, seed=1).counts.outages == run.counts.outages).all()
    assert run.p_value(wrong) < 1e-3 <= run.p_value()


@pytest.mark.parametrize(
    "vary",
    [
        {"power.pmax_dbm": [40, 10, 25]},
        {"power.theta2": [0.2, 0.5]},
        {"nodes.uav.z": [5, 6, 80]},
        {"propagation.eta_nlos_db": [0, 30]},
        {"fading.m_cf": [1, 2.5]},
        {"sic.xi_uav": [0, 1e-3, 1]},
    ],
)
def test_a_sweep_gives_what_single_points_give(vary):
    [(key, values)] = vary.items()
    swept = rare(nc.Scenario(), "power_order", trials=10_000, vary=vary)
    for index, value in enumerate(values):
        single = rare(nc.Scenario().replace({key: value}), "power_order", trials=10_000)
        assert [getattr(swept, name)[index] for name in RESULTS] == pytest.approx(
            [getattr(single, name) for name in RESULTS], rel=1e-6
        )


def test_seeds_repeat_and_runs_can_be_split():
    scenario, grain = nc.Scenario(), ImportanceTrials.GRAIN
    assert rare(scenario, trials=99, seed=7) == rare(scenario, trials=99, seed=7) != rare(scenario, trials=99)
    sweep = *resolve(scenario, POWERS), "adm"
    part = count_losses(*sweep, grain, method="importance")
    whole = count_losses(*sweep, 70_000, method="importance")
    assert (count_losses(*sweep, 70_000, grain, "importance", part) == whole).all()


def test_an_estimate_names_its_method_and_keeps_the_sweeps_shape():
    found = rare(
        nc.Scenario(), trials=50, vary={"power.theta1": [[0.2], [0.8]], "power.pmax_dbm": [0, 9, 20]}
    )
    assert found.method == "importance"
    assert {np.shape(end) for name in OUTAGES for end in found.interval(name)} == {(2, 3)}


@pytest.mark.parametrize("method", ["importanse", None, ["plain"]])
def test_an_unknown_method_is_refused(method):
    with pytest.raises(nc.InputError, match=r"Unknown method.*plain, importance"):
        nc.simulate(nc.Scenario(), method=method)


def test_an_outage_of_next_to_one_has_a_narrow_interval_that_covers():
    vary = {"power.pmax_dbm": np.arange(-30, -9, 5)}
    found, exact = (
        nc.simulate(nc.Scenario(), vary=vary, method="importance"),
        nc.evaluate(nc.Scenario(), vary=vary),
    )
    for name in ("op_edge", "op_center1", "op_center2"):
        low, _ = found.interval(name)
        assert (low > 0.95).all()
        assert (low <= getattr(exact, name)).all()
