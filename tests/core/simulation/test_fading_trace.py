import numpy as np
import pytest
from scipy import special

import noma_core as nc
from noma_core.channel.gains import gain_law
from noma_core.channel.links import link_budget
from noma_core.scenario import flat
from noma_core.simulation.fading_trace import ground_gain_over_time


@pytest.mark.parametrize("name", ["paper", "light-shadowing", "heavy-shadowing"])
def test_a_long_walk_has_the_links_law(name):
    link = link_budget(flat(nc.preset(name))).center_at_fc1.link
    gains = ground_gain_over_time(nc.preset(name), np.arange(20_000) * 1.7)
    levels = link.mean_gain * np.array([0.05, 0.3, 1, 2])
    assert (gains[:, None] < levels).mean(axis=0) == pytest.approx(gain_law(link).cdf(levels), abs=0.012)


def test_fades_last_as_in_clarkes_model():
    """The correlation of a Rayleigh channel's power is J0 squared of the phase walked."""
    lags = np.array([0, 0.01, 0.02, 0.038])
    time = np.arange(300)[:, None] * 1.3 + lags
    walks = [nc.Scenario().replace({"fading.omega_cf": 0, "simulation.seed": seed}) for seed in range(20)]
    gains = np.concatenate([ground_gain_over_time(scenario, time) for scenario in walks])
    assert np.corrcoef(gains.T)[0] == pytest.approx(special.j0(2 * np.pi * 10 * lags) ** 2, abs=0.05)
