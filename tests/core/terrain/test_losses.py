import numpy as np
import pytest

import noma_core as nc
from noma_core.scenario import flat
from noma_core.terrain.diffraction import bullington_loss_db
from noma_core.terrain.effects import terrain_values
from noma_core.terrain.paths import SEARCH_SAMPLES, Antenna, path_loss_db
from noma_core.terrain.profiles import profile
from noma_core.terrain.valley import valley

SITE = nc.preset("village").replace(
    {
        "nodes": {
            "fc": [0, 0, 30],
            "center": [200, 100, 1.5],
            "edge": [2700, 0, 1.5],
            "uav": [2000, 300, 100],
        },
        "propagation": {"mast": "tower", "carrier_ghz": 0.8},
    }
)


def by_the_recommendation(x, y, length, start, end, ghz):
    """ITU-R P.526, section 4.5.1, step by step, in metres."""
    wavelength = 0.2998 / ghz
    from_start = max((y - start) / x)
    if from_start >= (end - start) / length:
        from_end = max((y - end) / (length - x))
        x = np.array([(end - start + from_end * length) / (from_start + from_end)])
        y = start + from_start * x
    nu = max((y - start - (end - start) * x / length) * np.sqrt(2 * length / (wavelength * x * (length - x))))
    knife_edge = 6.9 + 20 * np.log10(np.sqrt((nu - 0.1) ** 2 + 1) + nu - 0.1) if nu > -0.78 else 0
    return knife_edge + (1 - np.exp(-knife_edge / 6)) * (10 + 0.02 * length / 1000)


def test_bullington_for_clear_grazing_and_blocked_paths():
    fractions = np.linspace(0, 1, 30)[1:-1]
    obstacles = np.random.default_rng(0).random((28, 60)) * np.linspace(0, 90, 60)
    expected = [by_the_recommendation(4000 * fractions, one, 4000, 30, 60, 0.8) for one in obstacles.T]
    assert min(expected) == 0
    assert max(expected) > 30
    assert bullington_loss_db(fractions[:, None], obstacles, 4000, 30, 60, 0.8) == pytest.approx(expected)


def test_level_ground_at_any_height_is_flat_ground():
    plateau = nc.Terrain(np.full((2, 2), 777.7), 1000, 0, -500)
    near = SITE.replace({"nodes.edge.x": 900, "nodes.uav": [800, 0, 20], "nodes.fc.z": 10})
    on_plateau, on_flat = (nc.on_terrain(near, land) for land in (plateau, None))
    assert on_plateau.terrain.ground_uav_m == pytest.approx(777.7)
    assert (
        on_plateau.terrain.loss_cf_db == on_plateau.terrain.loss_cu_db == on_plateau.terrain.loss_eu_db == 0
    )
    assert nc.evaluate(on_plateau).op_edge == pytest.approx(nc.evaluate(on_flat).op_edge)


def test_only_a_tower_pays_for_roofs_on_flat_ground():
    low = SITE.replace({"propagation.roofs_m": 25, "nodes.uav": [2000, 0, 30]})
    x = np.linspace(0, 2000, 1001)[1:-1]
    expected = by_the_recommendation(x, 25 + x * (2000 - x) / 17e6, 2000, 30, 30, 0.8)
    assert nc.on_terrain(low, None).terrain.loss_uf_db == pytest.approx(expected, abs=1e-3)
    assert nc.on_terrain(low.replace({"propagation.mast": "paper"}), None).terrain == nc.Scenario().terrain


def test_a_drone_straight_overhead_loses_nothing():
    assert nc.on_terrain(SITE.replace({"nodes.uav": [2700, 0, 20]}), valley()).terrain.loss_eu_db == 0


def test_fine_sampling_finds_a_wall_that_a_search_may_miss():
    heights = np.zeros((2, 801))
    heights[:, 403] = 80
    wall, ends = nc.Terrain(heights, 10, 0, 0), (Antenna(0, 0, 30), Antenna(8000, 0, 30))
    assert path_loss_db(wall, *ends, 0.8) > path_loss_db(wall, *ends, 0.8, samples=SEARCH_SAMPLES) + 10


def test_arrays_of_positions_give_what_each_gives_alone():
    east, north, up = (
        np.array([900.0, 2600])[:, None, None],
        np.array([-700.0, 0, 1200]),
        np.array([[20.0], [120]]),
    )
    spots = {"nodes.uav.x": east, "nodes.uav.y": north, "nodes.uav.z": up}
    fine, coarse = (
        terrain_values(flat(SITE) | spots, valley(), samples) for samples in (None, SEARCH_SAMPLES)
    )
    for index in np.ndindex(2, 2, 3):
        spot = {key: np.broadcast_to(value, (2, 2, 3))[index] for key, value in spots.items()}
        alone = flat(nc.on_terrain(SITE.replace(spot), valley()))
        for key in fine:
            assert np.broadcast_to(fine[key], (2, 2, 3))[index] == pytest.approx(alone[key], abs=1e-9)
    assert np.median(np.abs(coarse["terrain.loss_uf_db"] - fine["terrain.loss_uf_db"])) < 0.5


def test_off_the_map_a_search_gets_nan_and_a_scenario_a_message():
    small = nc.Terrain(np.zeros((5, 5)), 1000, -1000, -1000, 44.5, -71.04, "small.tif")
    found = terrain_values(flat(SITE) | {"nodes.uav.x": np.array([2000, 3001])}, small, SEARCH_SAMPLES)
    assert np.isnan(found["terrain.loss_uf_db"]).tolist() == [False, True]
    with pytest.raises(nc.InputError, match=r"edge user is off the map at 44\.5000, -70\.9897.* N44W071"):
        nc.on_terrain(SITE.replace({"nodes.edge.x": 4000}), small)
    with pytest.raises(nc.InputError, match="Expected a Terrain"):
        nc.on_terrain(SITE, "N44W072.hgt")


def test_a_profile_shows_what_the_loss_was_computed_from():
    drawn = profile(flat(SITE), valley(), "uav", "fc")
    x, length = drawn.distance_m[1:-1], drawn.distance_m[-1]
    redone = by_the_recommendation(
        x, drawn.ground_m[1:-1] + drawn.roofs_m, length, *drawn.line_m[[0, -1]], 0.8
    )
    assert drawn.loss_db == nc.on_terrain(SITE, valley()).terrain.loss_uf_db == pytest.approx(redone)
    assert np.diff(drawn.distance_m).max() <= 10
    assert drawn.blocked


def test_a_profile_of_flat_ground_has_the_earths_bulge_and_the_fresnel_zone():
    drawn = profile(flat(SITE.replace({"nodes.edge.x": 10_000})), None, "edge", "fc", points=3)
    assert drawn.ground_m == pytest.approx([0, 5000**2 / 17e6, 0])
    assert drawn.line_m == pytest.approx([1.5, 15.75, 30])
    assert drawn.fresnel_m[1] == pytest.approx(8.657 * np.sqrt(10 / 0.8), rel=1e-3)
    assert not drawn.blocked
