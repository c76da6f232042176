"""The exact results against independent ones."""

import json
from pathlib import Path

import numpy as np
import pytest

import noma_core as nc
from noma_core.results import OUTAGES
from noma_core.scenario import flat
from noma_core.simulation.estimates import count_losses, sampler

TESTS = Path(__file__).resolve().parents[2]
AUTHORS = TESTS.parents[1] / "shared" / "reference" / "authors.jsonl"


def cases(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


SITES = cases(TESTS / "data" / "sites_quadrature.jsonl")
"""Sites with a tower's laws and terrain, a third of them with a divided band."""


def case_name(case):
    return f"{case['set']}-{case['scheme']}"


@pytest.mark.parametrize("case", cases(TESTS / "data" / "quadrature.jsonl") + SITES, ids=case_name)
def test_adaptive_quadrature(case):
    """These values come from adaptive quadrature of the receiver integral, with no closed form."""
    result = nc.evaluate(nc.Scenario.from_dict(case["scenario"]), case["scheme"])
    relative = 1e-6 if case["set"].startswith("whole") else 1e-4
    for name, expected in case["expected"].items():
        assert abs(getattr(result, name) - expected) <= 1e-12 + relative * expected


@pytest.mark.parametrize("method", ["plain", "importance"])
def test_both_simulators_agree_with_quadrature_on_the_sites(method):
    trials = 32_768
    tallies = [
        count_losses(flat(nc.Scenario.from_dict(case["scenario"])), (), case["scheme"], trials, method=method)
        for case in SITES
    ]
    expected = [[case["expected"][name] for case in SITES] for name in OUTAGES]
    found = sampler(method).counts(np.transpose(tallies), trials).against(np.array(expected))
    assert found.points == 3 * 48
    assert found.consistent


def test_trying_both_orders_is_the_hybrid_order_of_semi_grant_free_noma():
    """Ding and others' setting: Rayleigh links at a mean SNR of 10 dB, no residual, and 1 and 0.9 bit/s/Hz.

    It has one slot and one hop, so the rates are halved here and the second hop is made perfect.
    """
    outage = 0.1305508010773
    free_space_db = 20 * np.log10(4 * np.pi * 50 * 3e9 / 299_792_458)
    scenario = nc.Scenario().replace(
        {
            "nodes": {"center": [30, 0, 0], "edge": [-30, 0, 0], "uav": [0, 0, 40]},
            "fading": {"m_cu": 1, "m_eu": 1},
            "propagation": {"eta_los_db": 0, "eta_nlos_db": 0},
            "rates": {"center": 0.5, "edge": 0.45},
            "sic.xi_uav": 0,
            "power": {"theta1": 0.5, "pmax1_dbm": -71 + free_space_db + 10 + 10 * np.log10(2)},
            "power.theta2": 0,
            "power.pmax2_dbm": 60,
            "power.noise_fc_dbm": -174,
        }
    )
    assert nc.evaluate(scenario, "try_both").op_edge == pytest.approx(outage, abs=1e-12)

    def hybrid(heard):
        """The first user goes first wherever it can bear the second. Its rate needs an SINR of 1."""
        return heard.other_snr * heard.other_gain <= heard.center_snr * heard.center_gain - 1

    assert nc.simulate(scenario, hybrid).op_edge == nc.simulate(scenario, "try_both").op_edge


@pytest.mark.skipif(
    not AUTHORS.exists(),
    reason="Third-party data is absent: the authors' saved results have no licence, so we cannot ship them.",
)
def test_all_of_the_authors_saved_results():
    assert len(cases(AUTHORS)) == 400
    for case in cases(AUTHORS):
        result = nc.evaluate(nc.Scenario.from_dict(case["scenario"]), case["scheme"])
        for name, expected in case["expected"].items():
            assert abs(getattr(result, name) - expected) <= case["abs_tolerance"], case


# Saved by T. L. Nguyen et al. from their own runs: GitHub, thanhluannguyen/UAV-NOMA-ADM, commit 3b13309.
SAVED = [
    (
        15.0,
        (0.8, 0.8),
        (2, 0.1),
        6.775,
        {"op_edge": 0.8386259757422556, "op_center1": 0.26764879842865064, "op_center2": 0.34088131776152564},
    ),
    (
        35.0,
        (0.8, 0.8),
        (1, 0.05),
        6.775,
        {
            "op_edge": 0.5030707530587915,
            "op_center1": 0.0006095380488793101,
            "op_center2": 0.029302321120137143,
        },
    ),
    (
        35.0,
        (0.8, 0.8),
        (0.5, 0.025),
        6.775,
        {
            "op_edge": 0.388119782761707,
            "op_center1": 0.0002032143128765096,
            "op_center2": 0.013072480366860267,
        },
    ),
    (30.0, (0.8, 0.8), (2.0, 0.1), 1.0, {"throughput": 1.9456188947072484}),
    (30.0, (0.8, 0.8), (3.75, 0.1875), 1.0, {"throughput": 2.915173451102715}),
    (30.0, (0.8, 0.8), (2.75, 0.1375), 6.775, {"throughput": 2.3709199416254654}),
    (10.0, (0.15, 0.71), (1.0, 0.05), 6.775, {"throughput": 0.5523440101143681}),
    (10.0, (0.57, 0.01), (1.0, 0.05), 6.775, {"throughput": 0.38447955003343603}),
    (10.0, (0.9199999999999999, 0.36), (1.0, 0.05), 6.775, {"throughput": 0.7188006470029087}),
]


@pytest.mark.parametrize(("pmax_dbm", "theta", "rates", "altitude", "expected"), SAVED)
def test_some_of_the_authors_saved_results(pmax_dbm, theta, rates, altitude, expected):
    scenario = nc.Scenario().replace(
        {
            "nodes": {
                "center": [-1.957, 7.3266, 0],
                "edge": [-13.4888, -18.8525, 0.2338],
                "uav": [-6.6561, -7.6165, altitude],
            },
            "power": {
                "pmax_dbm": pmax_dbm,
                "noise_dbm": -70.98970004336019,
                "theta1": theta[0],
                "theta2": theta[1],
            },
            "rates": {"center": rates[0], "edge": rates[1]},
        }
    )
    result = nc.evaluate(scenario)
    assert {name: getattr(result, name) for name in expected} == pytest.approx(expected, abs=1e-9, rel=0)
