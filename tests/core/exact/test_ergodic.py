import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

import noma_core as nc
from noma_core.channel.links import link_budget
from noma_core.scenario import flat
from tests.strategies import any_scenario, usual_scenario

RATED = [scheme for scheme in nc.SCHEMES if scheme != "try_both"]


@pytest.mark.parametrize(
    ("scheme", "expected"),
    [
        ("adm", (0.18643, 4.85317, 3.06535)),
        ("nadm_ce", (0.11200, 4.85317, 2.67502)),
        ("power_order", (0.25852, 4.85317, 2.60434)),
        ("oma", (0.64251, 2.42659, 2.42659)),
    ],
)
def test_the_defaults_have_the_known_rates(scheme, expected):
    """The values were computed separately, and two million draws agree with each to 2e-3."""
    rates = nc.ergodic_rates(nc.Scenario(), scheme)
    assert (rates.edge, rates.center1, rates.center2, rates.total) == pytest.approx(
        (*expected, sum(expected)), abs=1e-4
    )


@pytest.mark.parametrize("noise_dbm", [-30, -71, -174])
def test_a_rayleigh_link_alone_has_the_textbook_rate_far_past_10_bit_per_s_per_hz(noise_dbm):
    scenario = nc.Scenario().replace({"fading.omega_cf": 0, "power.noise_dbm": noise_dbm})
    inverse = 1 / link_budget(flat(scenario)).center_at_fc1.mean_snr
    textbook = np.exp(inverse) * special.exp1(inverse) / np.log(2) / 2
    assert nc.ergodic_rates(scenario).center1 == pytest.approx(textbook, abs=1e-5)


@pytest.mark.parametrize(("seed", "scheme"), list(enumerate(RATED * 2)))
def test_the_simulator_agrees(seed, scheme):
    scenario, vary = (
        usual_scenario(seed, real_shapes=seed % 2),
        {"fading.m_cf": [1, 4], "fading.m_eu": [[2], [0.7]]},
    )
    exact, found = (
        nc.ergodic_rates(scenario, scheme, vary),
        nc.simulate_ergodic_rates(scenario, scheme, 40_000, vary=vary),
    )
    for name in ("edge", "center1", "center2", "total"):
        error = (found.interval(name)[1] - getattr(found, name)) / 1.96
        assert (abs(getattr(found, name) - getattr(exact, name)) < 4 * error + 1e-5).all()


@settings(max_examples=25)
@given(any_scenario(), st.sampled_from(RATED))
def test_they_agree_over_the_whole_range(scenario, scheme):
    exact, found = nc.ergodic_rates(scenario, scheme), nc.simulate_ergodic_rates(scenario, scheme, 20_000)
    assert found.total == pytest.approx(
        exact.total, abs=2.5 * (found.interval("total")[1] - found.total) + 1e-3
    )


@pytest.mark.parametrize("function", [nc.ergodic_rates, nc.simulate_ergodic_rates])
def test_trying_both_orders_has_none(function):
    with pytest.raises(nc.InputError, match="depends on the target rates"):
        function(nc.Scenario(), "try_both")
