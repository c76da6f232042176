import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import noma_core as nc
from benchmarks.planning import long_search, random_site
from noma_core.planning.dragging import preview, relative_position
from noma_core.planning.endurance import flight
from noma_core.planning.plans import deploy
from noma_core.planning.rate_region import rate_region
from noma_core.planning.service import planned_keys, worst_loss
from noma_core.results import OUTAGES
from noma_core.scenario import flat
from tests.strategies import any_scenario, any_service

VILLAGE = nc.preset("village")


@pytest.mark.parametrize(
    ("service", "expected"),
    [
        ({}, [0.02872, 0.18311, 0.16817, 0.12106, 0.13731, 0.02678, 0.02574, 0.03163]),
        (
            {"edge_mbps": 3, "center_mbps": 10},
            [0.11696, 0.42745, 0.38077, 0.28894, 0.31686, 0.09027, 0.08084, 0.11942],
        ),
        ({"max_height_m": 300}, [0.01139, 0.04445, 0.02504, 0.04068, 0.02654, 0.00596, 0.00595, 0.01397]),
    ],
)
def test_the_least_worst_loss_of_the_village(service, expected):
    """Its values are from differential evolution, to five decimals."""
    found = [deploy(VILLAGE.replace({"service": service}), scheme).worst_loss for scheme in nc.SCHEMES[:8]]
    assert found == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("name", "expected"), [("village", 0.015138), ("farm", 0.026875), ("festival", 0.003631)]
)
def test_a_divided_band_has_every_device_at_its_limit_and_chooses_the_share(name, expected):
    """The values are from differential evolution, to six decimals."""
    plan = deploy(nc.preset(name).replace({"band.center": 0.01}), "fdma")
    assert plan.worst_loss == pytest.approx(expected, abs=1e-6)
    assert plan.powers_dbm == (23, 23, 23, 23)
    assert [scheme for scheme in nc.SCHEMES if "band.center" in planned_keys(scheme)] == ["fdma"]
    assert deploy(plan.scenario, "oma").scenario.band == plan.scenario.band


def test_real_modems_need_higher_model_rates():
    real = nc.plan(VILLAGE.replace({"service.efficiency": 0.6}))
    ideal = nc.plan(VILLAGE.replace({"service": {"edge_mbps": 1 / 0.6, "center_mbps": 5 / 0.6}}))
    assert real.worst_loss == pytest.approx(0.058, abs=5e-4)
    assert real.max_edge_mbps == pytest.approx(0.6 * ideal.max_edge_mbps, rel=1e-3)


def test_the_village():
    plan = nc.plan(VILLAGE)
    assert plan.met
    assert plan.position == pytest.approx((-911, -6, 120), abs=5)
    assert plan.mast_reach_m == pytest.approx(345.1, abs=0.05)
    assert plan.edge_mbps + plan.center_mbps == pytest.approx(10 * plan.performance.goodput)
    assert plan.binding == ("service.max_height_m", "service.phone_dbm", "service.uav_dbm")
    assert nc.evaluate(VILLAGE.replace({"service.edge_mbps": 9})) == nc.evaluate(VILLAGE)


def assert_keeps_every_limit(site, plan):
    service, power = site.service, plan.scenario.power
    sent = [
        pmax + 10 * np.log10(share)
        for pmax, theta in ((power.pmax1_dbm, power.theta1), (power.pmax2_dbm, power.theta2))
        for share in (theta, max(1 - theta, 1e-30))
    ]
    assert max(sent[:3]) <= service.phone_dbm + 1e-6
    assert sent[3] <= service.uav_dbm + 1e-6
    assert service.min_height_m <= plan.position.z <= service.max_height_m
    assert plan.scenario.nodes.edge == site.nodes.edge
    assert plan.performance == nc.evaluate(plan.scenario, plan.scheme)
    assert plan.met == (plan.worst_loss <= service.max_loss)
    assert not plan.met or plan.max_edge_mbps >= service.edge_mbps


@pytest.mark.parametrize(("seed", "scheme"), list(enumerate(nc.SCHEMES)))
def test_on_a_random_site_a_plan_is_lawful_confirmed_and_near_the_best(seed, scheme):
    site = random_site(seed, real_shapes=seed == 7)
    plan = nc.plan(site, scheme)
    assert_keeps_every_limit(site, plan)
    simulated = nc.simulate(plan.scenario, scheme, 200_000)
    for name in OUTAGES:
        exact = getattr(plan.performance, name)
        assert getattr(simulated, name) == pytest.approx(
            exact, abs=4 * np.sqrt(exact * (1 - exact) / 200_000) + 1e-5
        )
    assert plan.worst_loss <= 1.01 * long_search(site, scheme, 0, generations=120)


@settings(max_examples=15)
@given(any_scenario(), any_service(), st.sampled_from(nc.SCHEMES))
def test_it_keeps_every_limit_over_the_whole_range(scenario, service, scheme):
    site = scenario.replace({"service": service})
    assert_keeps_every_limit(site, nc.plan(site, scheme))


@pytest.mark.parametrize("scheme", ["adm", "nadm_ec", "oma", "fdma"])
def test_the_most_edge_rate_is_met_and_a_little_more_is_not(scheme):
    plan = nc.plan(VILLAGE, scheme)
    held = {"min_height_m": plan.position.z, "max_height_m": plan.position.z}
    for factor in (0.998, 1.005):
        asked = VILLAGE.replace({"service": held | {"edge_mbps": factor * plan.max_edge_mbps}})
        assert nc.plan(asked, scheme, over=plan.position[:2]).met == (factor < 1)


@pytest.mark.parametrize("scheme", ["adm", "fdma"])
def test_each_point_of_a_rate_region_is_the_most_edge_rate_there(scheme):
    site = VILLAGE.replace({"service.efficiency": 0.8})
    plan = nc.plan(site, scheme)
    center, edge = rate_region(flat(plan.scenario), scheme, plan.max_edge_mbps)
    assert (center[0], edge[-1]) == (0, 0)
    for index in (2, 9):
        asked = site.replace({"service": {"center_mbps": center[index], "min_height_m": 120}})
        assert nc.plan(asked, scheme, over=plan.position[:2]).max_edge_mbps == pytest.approx(
            edge[index], rel=0.01
        )


def test_ties_go_to_the_edge_user():
    """With OMA and a weak centre link, the drone makes no difference to the worst loss."""
    plan = nc.plan(VILLAGE.replace({"nodes.center.x": 500}), "oma")
    assert plan.worst_loss == pytest.approx(plan.performance.op_center1)
    assert plan.performance.op_edge == pytest.approx(0.03163, abs=1e-4)
    assert plan.max_edge_mbps == 0


@pytest.mark.parametrize(("name", "scheme"), [("village", "adm"), ("farm", "try_both"), ("festival", "fdma")])
def test_the_covered_area_is_where_the_ceiling_holds(name, scheme):
    plan = nc.plan(nc.preset(name), scheme)
    half = 1.2 * plan.coverage.rings[-1][1]
    east, north = (np.linspace(at - half, at + half, 200) for at in plan.coverage.around)
    found = nc.evaluate(plan.scenario, scheme, {"nodes.edge.x": east, "nodes.edge.y": north[:, None]})
    counted = (worst_loss(found) <= 0.05).sum() * (east[1] - east[0]) ** 2 / 1e6
    assert plan.coverage.area_km2 == pytest.approx(counted, rel=0.005)


@pytest.mark.parametrize("mast", ["paper", "tower"])
def test_the_mast_alone_serves_a_user_as_far_as_it_reaches(mast):
    site = VILLAGE.replace({"propagation.mast": mast, "gains_dbi.edge": 2, "nodes.edge.z": 3})
    reach = nc.plan(site, "oma").mast_reach_m
    assert deploy(site.replace({"nodes.edge.x": -0.999 * reach}), "oma").mast_serves
    assert not deploy(site.replace({"nodes.edge.x": -1.001 * reach}), "oma").mast_serves
    # The centre user's first packet is alone on the same law, so put that user in the edge user's place.
    alone = {"nodes.center": [reach, 0, 3], "gains_dbi.center": 2, "rates.center": 0.1}
    alone |= {"power": {"pmax_dbm": 23, "theta1": 1, "noise_dbm": -97}}
    assert nc.evaluate(site.replace(alone)).op_center1 == pytest.approx(0.05, rel=1e-6)


def test_the_flight_to_the_hover_point():
    held = deploy(VILLAGE, "oma", over=(-3600, 0))
    assert held.flight == pytest.approx((3600, 270, 10, 20, 2))
    for minutes, drones in ((25, 2), (24, 3), (11, 16), (10, None)):
        trip = flight(held.scenario.replace({"service.flight_min": minutes}))
        assert (trip.drones, trip.reachable) == (drones, drones is not None)


@pytest.mark.parametrize("scheme", ["adm", "oma", "fdma"])
def test_a_preview_starts_where_the_plan_was(scheme):
    plan = deploy(VILLAGE, scheme)
    same = preview(VILLAGE, scheme, relative_position(plan.scenario))
    assert same.nodes.uav == pytest.approx(plan.position)
    assert worst_loss(nc.evaluate(same, scheme)) == pytest.approx(plan.worst_loss, rel=0.01)


@pytest.mark.parametrize(
    ("service", "message"),
    [
        ({"min_height_m": 200}, "the lowest, 200 m, is above the highest, 120 m"),
        ({"edge_mbps": 150}, "150 Mbit/s for the edge user is beyond the band: 10 MHz holds 100 Mbit/s"),
        ({"center_mbps": 30, "bandwidth_mhz": 1.4}, "centre user is beyond the band: 1.4 MHz holds 28"),
        ({"edge_mbps": 60, "efficiency": 0.5}, "holds 50 Mbit/s at most at an efficiency of 0.5"),
        ({"margin_db": 60, "noise_figure_db": 30}, "-14.0 dBm of noise"),
    ],
)
def test_a_contradictory_service_is_refused_in_its_own_units(service, message):
    with pytest.raises(nc.InputError, match=message):
        nc.plan(VILLAGE.replace({"service": service}))
