"""The symbol simulator against textbook results. Tolerances are four standard errors."""

import itertools

import numpy as np
import pytest
from scipy import stats

import noma_core as nc
from noma_core.channel.links import link_budget
from noma_core.errors import InputError
from noma_core.scenario import flat
from noma_core.simulation import symbols
from noma_core.simulation.symbols import ALPHABETS, BITS, bit_error_rates, burst_at_uav, separate, wrong_bits

COUNT = 60_000
Q = stats.norm.sf
RAYLEIGH = nc.Scenario().replace(
    {
        "propagation.los_a": 0,
        "fading": {"m_cu": 1, "m_eu": 1, "m_uf": 1, "omega_cf": 0},
        "power": {"pmax1_dbm": 10, "pmax2_dbm": 10, "theta1": 0.3},
        "sic": {"xi_uav": 0, "xi_fc": 0},
    }
)
BUDGET = link_budget(flat(RAYLEIGH))


def near(found, exact):
    return (np.abs(found - exact) <= 4 * np.sqrt(exact * (1 - exact) / COUNT)).all()


def rayleigh(snr, modulation):
    per_bit = snr / BITS[modulation]
    return (1 - np.sqrt(per_bit / (1 + per_bit))) / 2


@pytest.mark.parametrize("modulation", BITS)
@pytest.mark.parametrize("per_bit_db", [0, 4, 7])
def test_one_user_without_fading(modulation, per_bit_db):
    alone = RAYLEIGH.replace({"power.theta1": 0})
    missing = per_bit_db + 10 * np.log10(
        BITS[modulation] / abs(burst_at_uav(alone, modulation, 1).channels[1]) ** 2
    )
    burst = burst_at_uav(alone.replace({"power.pmax_dbm": 10 + missing}), modulation, COUNT)
    decided = symbols.decide(burst.received, burst.channels[1], modulation)
    found = wrong_bits(burst.sent[1], decided).mean() / BITS[modulation]
    assert near(found, Q(np.sqrt(2 * 10 ** (per_bit_db / 10))))


@pytest.mark.parametrize("modulation", BITS)
def test_single_users_in_rayleigh_fading_and_the_relay_between_two_hops(modulation):
    powers = np.array([0, 10, 20])
    found = bit_error_rates(RAYLEIGH, "oma", modulation, powers, COUNT)
    up, down, one, two = (
        rayleigh(signal.mean_snr * 10 ** ((powers - 10) / 10), modulation)
        for signal in (BUDGET.edge_at_uav, BUDGET.uav_at_fc, BUDGET.center_at_fc1, BUDGET.center_at_fc2)
    )
    assert near(found.edge_at_uav, up)
    assert near(found.center1, one)
    assert near(found.center2, two)
    assert near(found.edge, up * (1 - down) + down * (1 - up))


@pytest.mark.parametrize("modulation", BITS)
def test_the_first_of_two_users_in_rayleigh_fading(modulation):
    """A symbol through a Rayleigh channel is Gaussian, so it acts exactly as more noise."""
    found = bit_error_rates(RAYLEIGH, "nadm_ec", modulation, symbols=COUNT)
    for rate, wanted, other in (
        (found.edge_at_uav, BUDGET.edge_at_uav, BUDGET.center_at_uav),
        (found.center2, BUDGET.center_at_fc2, BUDGET.uav_at_fc),
    ):
        assert near(rate, rayleigh(wanted.mean_snr / (other.mean_snr + 1), modulation))


@pytest.mark.parametrize("modulation", BITS)
@pytest.mark.parametrize(("a", "b"), [(3, 1), (2, 1.5), (1.5, 2), (1, 3)])
def test_two_users_in_phase_without_fading_in_either_order(modulation, a, b):
    """``a`` goes first. Amplitudes are in standard deviations of the noise along one bit's axis."""
    rng, points = np.random.default_rng(5), ALPHABETS[modulation]
    first, second = np.array([a, b]) * np.sqrt(BITS[modulation]) * np.exp(0.7j)
    sent = rng.integers(len(points), size=(2, COUNT))
    noise = rng.standard_normal(COUNT) + 1j * rng.standard_normal(COUNT)
    found = separate(first * points[sent[0]] + second * points[sent[1]] + noise, first, second, modulation)
    assert near(wrong_bits(sent[0], found.first).mean() / BITS[modulation], (Q(a + b) + Q(a - b)) / 2)
    exact = Q(b) + (Q(a - b) - Q(a + b) + Q(2 * a + b) - Q(2 * a - b)) / 2
    assert near(wrong_bits(sent[1], found.second).mean() / BITS[modulation], exact)


@pytest.mark.parametrize(("scheme", "weight"), [("adm", None), ("power_order", 1.0), ("nadm_cc", 0.0)])
def test_the_floor_of_each_order_without_noise(scheme, weight):
    """BPSK, with r the centre user's amplitude over the edge user's, and a uniform phase between them."""
    ratio = BUDGET.center_at_uav.mean_snr / BUDGET.edge_at_uav.mean_snr
    turn = np.sqrt(BUDGET.center_at_uav.snr / BUDGET.edge_at_uav.snr) if weight is None else weight
    cosine = np.cos((np.arange(4000) + 0.5) * np.pi / 4000)

    def wrong(r):
        if r < turn:
            return np.mean(1 + r * cosine < 0)
        return np.mean((r + cosine < 0) & (2 * r * cosine * np.sign(cosine) > 1))

    shares = (np.arange(2000) + 0.5) / 2000
    exact = np.mean([wrong(r) for r in np.sqrt(ratio * shares / (1 - shares))])
    quiet = RAYLEIGH.replace({"power.noise_dbm": -174})
    assert near(bit_error_rates(quiet, scheme, "bpsk", symbols=COUNT).edge_at_uav, exact)


def test_the_residual_has_the_power_that_the_outage_model_gives_it():
    scenario = RAYLEIGH.replace({"sic.xi_db": -10, "power.theta1": 0.9999, "power.noise_dbm": -174})
    budget = link_budget(flat(scenario))
    burst = burst_at_uav(scenario, "qpsk", COUNT)
    assert np.mean(abs(burst.misjudged[0]) ** 2) == pytest.approx(
        budget.center_at_uav.residual_mean, rel=0.02
    )
    # The centre user is so strong that it is decided rightly, and leaves only its Gaussian residual.
    exact = rayleigh(budget.edge_at_uav.mean_snr / budget.center_at_uav.residual_mean, "bpsk")
    assert near(bit_error_rates(scenario, "nadm_cc", "bpsk", symbols=COUNT).edge_at_uav, exact)


def test_intervals_cover_the_truth():
    exact = rayleigh(BUDGET.edge_at_uav.mean_snr, "qpsk")
    runs = (bit_error_rates(RAYLEIGH.replace({"simulation.seed": s}), "oma", symbols=300) for s in range(100))
    assert (
        sum(low[0] <= exact <= high[0] for low, high in (run.interval("edge_at_uav") for run in runs)) >= 93
    )


def test_the_ends_of_the_ranges_give_rates():
    for theta, power in itertools.product((0, 1), (-30, 60)):
        scenario = nc.Scenario().replace(
            {"power.theta1": theta, "power.theta2": theta, "power.pmax_dbm": power}
        )
        found = bit_error_rates(scenario, powers_dbm=[-30, 60], symbols=2000)
        assert (found.edge if theta else found.center1) == pytest.approx([0.5, 0.5], abs=0.04)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"scheme": "try_both"}, "without a code"),
        ({"modulation": "16qam"}, "modulation"),
        ({"powers_dbm": [70]}, "-30 to 60"),
        ({"symbols": 0}, "whole numbers"),
    ],
)
def test_refusals_name_the_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        bit_error_rates(nc.Scenario(), **arguments)
