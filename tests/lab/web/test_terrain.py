"""A site's terrain on its way through the server: uploads, the operator's tiles, typed places and KML."""

import base64
import io
import json
from xml.etree import ElementTree

import numpy as np
import pytest

import noma_core as nc
from noma_lab.cli import main
from noma_lab.state import State
from tests.lab.hills import PLACE, SITE, hill_file

QUERY = State.of(SITE, {"scheme": "fdma"}).query
KML = "{http://www.opengis.net/kml/2.2}"


@pytest.fixture(scope="module")
def expected():
    return nc.plan(SITE, "fdma", terrain=nc.read_terrain(("hill.asc", hill_file()), *PLACE))


def upload(client, content=None, name="hill.asc", **fields):
    files = (io.BytesIO(hill_file() if content is None else content), name)
    return client.post("/api/terrain/files", data={"files": files, **fields})


@pytest.fixture
def uploaded(client):
    return upload(client, latitude=PLACE[0], longitude=PLACE[1]).json


def ask(client, view, query=QUERY, **fields):
    return client.post(f"/api/view/{view}", json={"query": query, **fields}).json


def worst_loss(answer):
    return float(answer["outputs"]["plan-verdict"]["attributes"]["data-value"])


@pytest.mark.parametrize("view", ["plan", "plan-schemes", "rate-regions", "coverage", "relief", "plan-kml"])
@pytest.mark.parametrize("digest", [None, "0" * 64, "../results"])
def test_a_place_without_its_terrain_names_the_tile_and_gets_no_verdict(client, view, digest):
    answer = ask(client, view, terrain=digest)
    assert answer["needs_terrain"]
    assert "N46E007" in answer["error"]
    assert "outputs" not in answer


def test_an_upload_is_planned_on_and_can_be_sent_again(client, uploaded, expected, tmp_path, monkeypatch):
    assert worst_loss(ask(client, "plan", terrain=uploaded["digest"])) == expected.worst_loss
    monkeypatch.setenv("NOMA_LAB_CACHE_DIR", str(tmp_path))  # as on another replica
    assert ask(client, "plan", terrain=uploaded["digest"])["needs_terrain"]
    restored = client.post("/api/terrain/packed", data=base64.b64decode(uploaded["packed"])).json
    assert restored == {"digest": uploaded["digest"]}
    assert worst_loss(ask(client, "plan", terrain=uploaded["digest"])) == expected.worst_loss


def test_the_answer_says_what_was_assumed_and_how_high_the_drone_is_above_the_sea(client, uploaded, expected):
    assert uploaded["notes"] == list(expected.terrain.notes)
    assert any("taken as metres" in note for note in uploaded["notes"])
    east_m, north_m, height_m = expected.position
    altitude_m = expected.terrain.height(east_m, north_m) + height_m
    numbers = ask(client, "plan", terrain=uploaded["digest"])["outputs"]["plan-numbers"]
    assert f"{altitude_m:,.0f}\u00a0m above the sea" in json.dumps(numbers, ensure_ascii=False)


def test_an_upload_for_another_place_is_not_used(client, uploaded):
    elsewhere = State.of(SITE.replace({"site.latitude": 46.51})).query
    assert "N46E007" in ask(client, "plan", elsewhere, terrain=uploaded["digest"])["error"]


def test_the_operators_tiles_serve_a_link(client, expected, tmp_path, monkeypatch):
    (tmp_path / "hill.asc").write_bytes(hill_file())
    monkeypatch.setenv("NOMA_LAB_TERRAIN_DIR", str(tmp_path))
    assert worst_loss(ask(client, "plan")) == expected.worst_loss
    assert ask(client, "plan", "site.latitude=10.5&site.longitude=10.5")["needs_terrain"]


def test_a_bad_upload_names_its_fault(client):
    assert "swapped" in upload(client, latitude=PLACE[1], longitude=PLACE[0]).json["error"]
    assert "notes.tif" in upload(client, b"not elevation", "notes.tif").json["error"]
    assert "No file" in client.post("/api/terrain/files").json["error"]
    assert client.post("/api/terrain/packed", data=b"not a terrain").status_code == 400


def test_places_are_typed_as_coordinates_or_as_distance_and_bearing(client):
    def typed(scenario, node, text):
        answer = client.post(
            "/api/place", json={"query": State.of(scenario).query, "node": node, "text": text}
        ).json
        return scenario.replace(answer["values"]) if "values" in answer else answer["error"]

    def shown(scenario, node):
        return ask(client, "places", State.of(scenario).query)["outputs"][f"place-{node}"]["data"]["text"]

    village = nc.preset("village")
    assert typed(village, "edge", "2 km at 90°").nodes.edge == (2000, 0, 1.5)
    assert typed(village, "edge", shown(village, "edge")) == village
    placed = typed(village, "fc", "46°30' N, 7°30' E")
    assert (placed.site.latitude, placed.site.longitude, placed.nodes) == (46.5, 7.5, village.nodes)
    assert shown(typed(placed, "edge", "46.51, 7.48"), "edge") == "46.51000, 7.48000"
    nudged = typed(placed, "fc", "46.501, 7.5")
    assert (nudged.site, nudged.nodes.edge) == (placed.site, placed.nodes.edge)
    assert nudged.nodes.fc.y == pytest.approx(111, abs=1)
    assert typed(placed, "fc", "46.5001, 7.5").nodes.center == placed.nodes.center
    moved = typed(placed, "fc", "46.52, 7.5").nodes
    assert moved.edge == placed.nodes.edge
    assert np.subtract(moved.center, moved.fc) == pytest.approx(
        np.subtract(placed.nodes.center, placed.nodes.fc), abs=0.02
    )
    assert typed(placed, "edge", "12 km N").endswith("of its middle, and this needs 12 km.")
    for node, text in [("edge", "47.5, 7.5"), ("edge", "50 km N"), ("fc", "nowhere")]:
        assert isinstance(typed(placed, node, text), str)


def test_the_kml_file_has_the_plan_that_the_page_shows(client, uploaded, expected):
    text = ask(client, "plan-kml", terrain=uploaded["digest"])["outputs"]["plan-kml"]["download"]["text"]
    marks = {
        mark.findtext(f"{KML}name"): mark for mark in ElementTree.fromstring(text).iter(f"{KML}Placemark")
    }

    def points(name):
        listed = next(marks[name].iter(f"{KML}coordinates")).text.split()
        longitude, latitude, height = np.array([point.split(",") for point in listed], float).T
        return np.column_stack([*expected.terrain.to_metres(latitude, longitude), height])

    assert points("Drone")[0] == pytest.approx(expected.position, abs=0.2)
    assert points("Edge user to drone") == pytest.approx(
        np.array([SITE.nodes.edge, expected.position]), abs=0.2
    )
    assert points("Covered by the drone")[:, :2] == pytest.approx(
        np.array(expected.coverage.polygons[0].outer), abs=0.2
    )
    assert "Covered by the mast alone" in marks
    headline = ask(client, "plan", terrain=uploaded["digest"])["outputs"]["plan-verdict"]["text"]
    assert f"<description>{headline}" in text
    assert "no coordinates" in ask(client, "plan-kml", "")["error"]


def test_the_command_plans_the_same_and_its_file_needs_the_terrain(tmp_path, capsys, expected):
    hill, site, saved = (tmp_path / name for name in ("hill.asc", "site.json", "plan.json"))
    hill.write_bytes(hill_file())
    site.write_text(json.dumps(SITE.replace({"site": {"latitude": 0, "longitude": 0}}).to_dict()))
    options = [
        "--scheme",
        "fdma",
        "--json",
        "--terrain",
        str(hill),
        "--site",
        "46.5, 7.5",
        "--save",
        str(saved),
    ]
    assert not main(["plan", str(site), *options, "--kml", str(tmp_path / "plan.kml")])
    out, said = capsys.readouterr()
    row = json.loads(out)
    assert row["worst_loss"] == expected.worst_loss
    assert f"{row['uav_latitude']:.5f}, {row['uav_longitude']:.5f}" in said
    assert "Terrain's loss" in said
    assert f"<description>{said.splitlines()[0]}" in (tmp_path / "plan.kml").read_text(encoding="utf-8")
    assert ElementTree.parse(tmp_path / "plan.kml").getroot().tag == f"{KML}kml"
    assert main(["plan", str(saved)]) == 2
    assert "N46E007" in capsys.readouterr().err
