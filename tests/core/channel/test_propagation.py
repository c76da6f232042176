"""The tower's laws and the terrain keys, in every engine that shares the link budget."""

import numpy as np
import pytest

import noma_core as nc
from noma_core.arrays import to_db
from noma_core.channel.law_ranges import laws_out_of_range
from noma_core.channel.links import link_budget
from noma_core.mobility.distances import distances_along
from noma_core.scenario import flat

TOWER = nc.preset("village").replace(
    {
        "propagation": {"mast": "tower", "carrier_ghz": 0.8},
        "nodes": {"fc": [0, 0, 25], "center": [700, 0, 1.5], "uav": [-1200, 0, 100]},
    }
)
HILLY = TOWER.replace(
    {
        "terrain": {"ground_center_m": 210, "ground_edge_m": 460, "ground_uav_m": 540, "ground_fc_m": 200},
        **{
            "terrain.loss_cf_db": 2,
            "terrain.loss_cu_db": 5,
            "terrain.loss_eu_db": 7,
            "terrain.loss_uf_db": 11,
        },
    }
)


def ground_loss_db(changes):
    return -to_db(link_budget(flat(TOWER.replace(changes))).center_at_fc1.link.path_gain)


def test_the_rural_law_at_one_kilometre():
    """The formula of 3GPP TR 38.901, table 7.4.1-1, worked out for a 25 m mast at 0.8 GHz."""
    assert ground_loss_db({"nodes.center.x": np.sqrt(1000**2 - 23.5**2)}) == pytest.approx(121.2468, abs=1e-4)


def test_the_rural_law_is_never_below_free_space():
    free_space_db = 20 * np.log10(4 * np.pi * 2 * 0.8e9 / 299_792_458)
    assert ground_loss_db({"nodes.center": [2, 0, 25]}) == pytest.approx(free_space_db)


def test_a_taller_tower_helps_and_always_sees_the_drone():
    assert ground_loss_db({"nodes.fc.z": 50}) < ground_loss_db({}) - 3
    budget = link_budget(flat(TOWER))
    assert budget.uav_at_fc.link.p_los == 1
    assert budget.center_at_uav.link.p_los < 0.2


def test_a_terrain_loss_weakens_both_branches_and_the_residual():
    before = link_budget(flat(TOWER)).edge_at_uav
    after = link_budget(flat(TOWER.replace({"terrain.loss_eu_db": 10}))).edge_at_uav
    assert after.link.p_los == before.link.p_los
    assert after.link.los_gain / before.link.los_gain == pytest.approx(0.1)
    assert after.link.nlos_gain / before.link.nlos_gain == pytest.approx(0.1)
    assert after.residual_mean / before.residual_mean == pytest.approx(0.1)


def test_ground_under_a_node_acts_as_height_does_in_mobility():
    on_a_hill = nc.preset("rural-rescue").replace({"terrain.ground_uav_m": 40})
    higher = nc.preset("rural-rescue").replace({"nodes.uav.z": 100})
    assert nc.mean_throughput(on_a_hill) == pytest.approx(nc.mean_throughput(higher), rel=1e-12)
    assert nc.distance_pdf(on_a_hill, "uf", 500) == pytest.approx(nc.distance_pdf(higher, "uf", 500))
    first, second = (distances_along(one, nc.trajectories(one, seed=1)) for one in (on_a_hill, higher))
    assert first["eu"] == pytest.approx(second["eu"])


@pytest.mark.parametrize("method", ["plain", "importance"])
def test_the_simulators_agree_with_the_analysis_on_a_hilly_site(method):
    vary = {"terrain.loss_uf_db": [11, 30]}
    exact = nc.evaluate(HILLY, vary=vary)
    simulated = nc.simulate(HILLY, trials=40_000, seed=3, vary=vary, method=method)
    assert exact.op_edge[1] > 2 * exact.op_edge[0]
    for name in ("op_edge", "op_center1", "op_center2"):
        low, high = simulated.interval(name)
        assert np.all(np.abs(getattr(simulated, name) - getattr(exact, name)) <= high - low)


def test_ergodic_rates_agree_with_their_simulation_on_a_hilly_site():
    simulated = nc.simulate_ergodic_rates(HILLY, trials=40_000, seed=3)
    assert simulated.edge == pytest.approx(nc.ergodic_rates(HILLY).edge, rel=0.02)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, ""),
        ({"propagation.carrier_ghz": 28}, "made for 0.5 to 7 GHz; here the carrier is 28 GHz."),
        ({"nodes.center": [5000.2, 0, 10]}, "paths of 10 m to 5 km; here the centre user is 5,000.2 m away."),
        ({"nodes.fc.z": 6, "nodes.center.z": 0}, "the mast is 6 m high and the centre user is 0 m up."),
        ({"nodes.uav.z": 39.96}, "from 40 m up; here it flies at 39.96 m."),
        (
            {"propagation.mast": "paper"},
            "2 to 6 GHz and a 10 m mast; here the carrier is 0.8 GHz and the mast is 25 m high.",
        ),
        ({"propagation": {"mast": "paper", "carrier_ghz": 3}, "nodes.fc.z": 10, "nodes.uav.z": 20}, ""),
    ],
)
def test_a_law_used_outside_its_range_is_named(changes, expected):
    sentences = laws_out_of_range(TOWER.replace(changes))
    assert len(sentences) == (1 if expected else 0)
    assert "".join(sentences).endswith(expected)


def test_the_edge_user_counts_only_for_the_mast_alone():
    far = TOWER.replace({"nodes.edge.x": -7000})
    assert laws_out_of_range(far) == []
    assert "the edge user is 7,000 m away" in laws_out_of_range(far, mast_alone=True)[0]
