import dataclasses

import numpy as np
import pytest
from matplotlib.path import Path

import noma_core as nc
from noma_core.planning.areas import Coverage, where_positive
from noma_core.planning.coverage import coverage, mast_coverage
from noma_core.planning.dragging import preview_at
from noma_core.planning.plans import deploy
from noma_core.planning.rate_region import rate_region
from noma_core.planning.remedies import remedies
from noma_core.planning.service import worst_loss
from noma_core.scenario import flat
from noma_core.terrain.valley import valley
from tests.core.terrain.test_real import TERRAIN, TILE, cases

VALLEY, VILLAGE = nc.preset("valley"), nc.preset("village")


@pytest.fixture(scope="module")
def plan():
    return nc.plan(VALLEY)


def level_ground(void=None):
    """8 km a side, 300 m above the sea. ``void`` picks the unknown points by metres east and north."""
    axis = np.arange(-4000, 4001, 50.0)
    heights = np.full((len(axis), len(axis)), 300.0)
    if void:
        heights[void(*np.meshgrid(axis, axis))] = np.nan
    return nc.Terrain(heights, 50, -4000, -4000, latitude=44.08, longitude=-71.28)


def covers(area, east, north):
    def inside(outline):
        return Path(outline).contains_point((east, north))

    return any(inside(patch.outer) and not any(map(inside, patch.holes)) for patch in area.polygons)


@pytest.mark.skipif(not TERRAIN.is_dir(), reason="Third-party data is absent: the real terrain")
@pytest.mark.parametrize("number", range(4))
def test_on_real_sites_a_plan_is_near_that_of_a_long_search(number):
    case = cases("sites.jsonl")[number]
    site, land = (
        nc.Scenario.from_dict(case["scenario"]),
        nc.read_terrain(TILE, case["latitude"], case["longitude"]),
    )
    for scheme, reference in case["plans"].items():
        found = deploy(site, scheme, terrain=land)
        assert found.worst_loss <= 1.15 * reference["worst_loss"]
        assert found.scenario.site == site.site


def test_a_plans_figure_is_that_of_fine_sampling(plan):
    assert plan.terrain is valley()
    assert plan.scenario == nc.on_terrain(plan.scenario, valley())
    assert plan.performance == nc.evaluate(plan.scenario)
    assert plan.met
    assert not plan.mast_serves
    assert plan.links.rows[1].terrain_loss_db == plan.scenario.terrain.loss_uf_db > 0
    assert len(dataclasses.astuple(plan)) == 7


def test_a_plan_on_flat_ground_replaces_old_terrain_keys():
    stale = VILLAGE.replace({"terrain": {"loss_eu_db": 30, "loss_cf_db": 9, "ground_uav_m": 500}})
    assert deploy(stale, "fdma") == deploy(VILLAGE, "fdma")
    far = deploy(
        stale.replace({"propagation": {"mast": "tower", "roofs_m": 9}, "nodes.edge.x": -9000}),
        "fdma",
        (-8500, 0),
    )
    assert far.scenario == nc.on_terrain(far.scenario, None)
    assert far.scenario.terrain.loss_uf_db > 0


def test_level_terrain_gives_the_flat_plan_and_its_areas():
    on_flat, on_level = nc.plan(VILLAGE), nc.plan(VILLAGE, terrain=level_ground())
    assert on_level.worst_loss == pytest.approx(on_flat.worst_loss, rel=0.002)
    assert on_level.coverage.area_km2 == pytest.approx(on_flat.coverage.area_km2, rel=0.02)
    assert on_level.mast_coverage.area_km2 == pytest.approx(on_flat.mast_coverage.area_km2, rel=0.005)
    assert on_level.mast_reach_m == pytest.approx(on_flat.mast_reach_m, rel=0.005)


def test_the_drone_keeps_to_known_ground():
    """The void lies where the village's drone would hover."""
    land = level_ground(lambda east, north: np.hypot(east + 900, north) < 150)
    found = nc.plan(VILLAGE, "fdma", terrain=land)
    assert found.scenario == nc.on_terrain(found.scenario, land)
    assert found.met
    assert not found.mast_serves
    assert not covers(found.coverage, -900, 0)
    with pytest.raises(nc.InputError, match="The drone is over a void"):
        nc.plan(VILLAGE, over=(-900, 0), terrain=land)


@pytest.mark.parametrize(
    ("changes", "terrain", "message"),
    [
        ({"site": {"latitude": 44.08, "longitude": -71.28}}, None, "needs the terrain there.*tile N44W072"),
        ({"nodes.edge.x": -5000}, level_ground(), "The edge user is off the map"),
        ({"nodes.fc.y": 5000}, level_ground(), "The mast is off the map"),
        ({}, level_ground(lambda east, north: abs(east + 700) < 200), "No place was found for the drone"),
        ({}, "N44W072.hgt", "Expected a Terrain"),
    ],
)
def test_a_site_without_its_ground_is_refused(changes, terrain, message):
    with pytest.raises(nc.InputError, match=message):
        nc.plan(VILLAGE.replace(changes), terrain=terrain)


def test_the_areas_are_where_a_user_is_served(plan):
    assert covers(plan.coverage, *VALLEY.nodes.edge[:2])
    assert not covers(plan.mast_coverage, *VALLEY.nodes.edge[:2])
    places = np.random.default_rng(0).uniform([-1000, -1500], [3000, 2500], (120, 2))
    by_drone, by_mast = [], []
    for east, north in places:
        moved = nc.on_terrain(plan.scenario.replace({"nodes.edge": [east, north, 1.5]}), valley())
        by_drone.append(worst_loss(nc.evaluate(moved)) <= 0.05)
        by_mast.append(dataclasses.replace(plan, scenario=moved).mast_serves)
    for area, served in ((plan.coverage, by_drone), (plan.mast_coverage, by_mast)):
        assert 10 < sum(served) < 110
        assert np.mean(np.equal([covers(area, *place) for place in places], served)) >= 0.97


def test_a_preview_keeps_the_place_and_is_near_the_plan(plan):
    quick = preview_at(VALLEY, "adm", plan.position)
    assert quick.nodes.uav == plan.position
    assert worst_loss(nc.evaluate(quick)) == pytest.approx(plan.worst_loss, rel=0.02)
    rough = coverage(flat(quick), "adm", valley(), coarse=True)
    assert covers(rough, *VALLEY.nodes.edge[:2])
    assert rough.area_km2 == pytest.approx(plan.coverage.area_km2, rel=0.1)
    rough_mast = mast_coverage(flat(quick), valley(), coarse=True)
    assert rough_mast.area_km2 == pytest.approx(plan.mast_coverage.area_km2, rel=0.1)


def test_rates_and_remedies_allow_for_the_terrain(plan):
    held = {"min_height_m": plan.position.z, "max_height_m": plan.position.z}
    for factor in (0.99, 1.01):
        asked = VALLEY.replace({"service": held | {"edge_mbps": factor * plan.max_edge_mbps}})
        assert deploy(asked, over=plan.position[:2]).met == (factor < 1)
    center, edge = rate_region(flat(plan.scenario), "adm", plan.max_edge_mbps)
    assert edge[center < VALLEY.service.center_mbps].min() >= 0.99 * plan.max_edge_mbps

    greedy = VALLEY.replace({"service.edge_mbps": 16})
    found = remedies(deploy(greedy, "fdma"))
    assert len(found) >= 2
    assert all(deploy(greedy.replace(remedy.changes(greedy)), "fdma").met for remedy in found)


def test_a_ring_is_a_polygon_with_a_hole():
    axis = np.linspace(-1000, 1000, 101)
    traced = where_positive((0, 0), axis, axis, 200 - abs(np.hypot(axis, axis[:, None]) - 600))
    exact = Coverage((0, 0), ((400, 800),))
    assert traced.area_km2 == pytest.approx(exact.area_km2, rel=1e-3)
    assert traced.rings[0] == pytest.approx((400, 800), rel=1e-3)
    for area in (traced, exact):
        assert [covers(area, east, 0) for east in (0, 600, 900)] == [False, True, False]
