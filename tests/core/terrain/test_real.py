"""A tile of NASA's SRTM, and the validation profiles of ITU-R P.1812, against their known answers."""

import json
import zipfile
from pathlib import Path

import numpy as np
import pytest
from scipy.ndimage import map_coordinates

import noma_core as nc
from benchmarks import longley_rice
from noma_core.terrain.diffraction import bulge_m, bullington_loss_db

TERRAIN = Path(__file__).resolve().parents[4] / "shared" / "terrain"
TILE = TERRAIN / "N44W072.hgt.zip"
pytestmark = pytest.mark.skipif(not TERRAIN.is_dir(), reason="Third-party data is absent: the real terrain")


def cases(name):
    found = [json.loads(line) for line in (TERRAIN / name).read_text().splitlines()]
    assert found
    return found


def test_bullington_on_the_itus_profiles():
    for case in cases("bullington.jsonl"):
        length_m = case["distance_m"][-1]
        fractions = np.array(case["distance_m"][1:-1]) / length_m
        obstacles_m = case["ground_m"][1:-1] + bulge_m(fractions, length_m, case["earth_m"])
        found = bullington_loss_db(
            fractions, obstacles_m, length_m, case["start_m"], case["end_m"], case["ghz"]
        )
        assert found == pytest.approx(case["loss_db"], abs=1e-7), case["name"]


def test_heights_are_the_tiles_own():
    with zipfile.ZipFile(TILE) as archive:
        tile = np.frombuffer(archive.read("N44W072.hgt"), ">i2").reshape(1201, 1201).astype(float)
    land = nc.read_terrain(TILE, 44.27, -71.3)
    east, north = np.random.default_rng(0).uniform(-10_000, 10_000, (2, 5000))
    latitude, longitude = land.to_degrees(east, north)
    expected = map_coordinates(tile, [1200 * (45 - latitude), 1200 * (longitude + 72)], order=1)
    errors = np.abs(land.height(east, north) - expected)
    assert errors.max() < 3
    assert errors.mean() < 0.2


def test_terrain_keys_on_four_sites():
    """The expected values sampled the tile itself, at 400 points a link."""
    for site in cases("sites.jsonl"):
        land = nc.read_terrain(TILE, site["latitude"], site["longitude"])
        for plan in site["plans"].values():
            scenario = nc.Scenario.from_dict(site["scenario"]).replace({"nodes.uav": plan["uav"]})
            assert nc.on_terrain(scenario, land).to_dict()["terrain"] == pytest.approx(
                plan["terrain"], abs=1.5
            )


def test_losses_rise_and_fall_with_longley_rice():
    for rows in longley_rice.compare(str(TILE), paths=40).values():
        assert np.corrcoef(rows.T)[0, 1] > 0.7
