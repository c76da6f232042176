import gzip
import json
import re
from urllib.parse import urlencode

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import noma_core as nc
from noma_core.scenario.presets import PRESETS
from noma_lab.state import State, limits
from noma_lab.studies.overview import MARKER_POWERS
from tests.strategies import any_json


def ask(client, view, query="", **extra):
    return client.post(f"/api/view/{view}", json={"query": query, **extra})


@pytest.mark.parametrize(
    "route",
    ["/api/link", "/api/value", "/api/file", "/api/track", "/api/view/explore", "/_dash-update-component"],
)
@given(st.binary(max_size=60) | any_json.map(json.dumps))
def test_no_upload_gives_a_500(client, route, data):
    response = client.post(route, data=data, content_type="application/json")
    assert response.status_code in (200, 400)
    assert response.status_code == 200 or response.json["error"]


@pytest.mark.parametrize(
    "path",
    [
        "/_dash-component-suites/nothing/x.js",
        "/_dash-component-suites/dash/x.js",
        "/_dash-component-suites/dash/dcc/dash_core_components.js.map",
        "/_dash-component-suites/dash/html/dash_html_components.min.js.map",
        "/static/0/../../app.py",
        "/static/0/missing.js",
        "/assets/missing.js",
        "/_reload-hash",
        "/nowhere?%ff=%00",
    ],
)
def test_no_address_gives_a_500(client, path):
    assert client.get(path).status_code in (200, 404)


@pytest.mark.parametrize(
    ("view", "settings", "message"),
    [
        ("explore-simulation", {"simulation.trials": 10**9}, "limit is 10,000,000"),
        ("compare", {"compare.from": 5, "compare.to": 5}, "is empty"),
        ("compare", {"compare.from": 9, "compare.to": 5}, "is reversed"),
        ("compare", {"compare.to": 99}, "-30 to 60 dBm"),
        ("compare", {"compare.points": 0}, "2 to 401"),
        ("compare", {"compare.schemes": ""}, "at least one"),
        ("compare", {"compare.x": "fading.m_cf", "compare.points": 401}, "limit is 800,000"),
        ("compare", {"compare.family": "rates.edge", "compare.values": "1 2 3 4 5 6 7"}, "limit is 6"),
        ("compare", {"compare.family": "power.pmax1_dbm"}, "set the same value"),
        (
            "compare-simulation",
            {"compare.simulate": 1, "compare.x": "nodes.uav.z", "simulation.trials": 10**7},
            "300,000,000",
        ),
        ("placement", {"optimize.x_min": 5, "optimize.x_max": 1}, "reversed"),
        ("journey", {"mobility.steps": 10**7}, "limit is 20,000"),
        ("journey", {"mobility.steps": 20_000, "fading.m_eu": 1.5}, "limit is 6,400"),
        ("journey", {"mobility.speed_max": 300, "mobility.radius_m": 1, "mobility.step_s": 100}, "waypoints"),
    ],
)
def test_limits_are_named(client, view, settings, message):
    response = ask(client, view, urlencode(settings))
    assert response.status_code == 400
    assert message in response.json["error"]


@pytest.mark.parametrize(("route", "megabytes"), [("view/explore", 8), ("file", 1), ("track", 20)])
def test_oversized_bodies_are_refused_unread(client, route, megabytes):
    response = client.post(
        f"/api/{route}", data=b"{}", environ_overrides={"CONTENT_LENGTH": str(megabytes * 2**20 + 1)}
    )
    assert (response.status_code, response.json["error"]) == (
        413,
        f"The upload is over the limit of {megabytes} MB.",
    )


def test_a_simulation_in_steps_equals_the_librarys(client):
    job, count = None, 0
    while job or not count:
        answer = ask(client, "explore-simulation", "simulation.trials=900000&scheme=nadm_ce", job=job).json
        job, count = answer["next_job"], count + 1
    expected = nc.simulate(nc.Scenario(), "nadm_ce", 900_000, vary={"power.pmax_dbm": MARKER_POWERS})
    assert count > 1
    assert answer["outputs"]["outage-chart"]["layer"][0]["y"] == expected.op_edge.tolist()


@pytest.mark.parametrize("name", PRESETS)
def test_every_preset_opens_with_the_simulation_agreeing(client, name):
    assert (
        "trials agree"
        in ask(client, "explore-simulation", State.of(nc.preset(name)).query).json["outputs"]["agreement"][
            "text"
        ]
    )


def test_the_cache_is_keyed_by_what_a_view_uses(client):
    def served(query):
        return ask(client, "front", query).headers["X-Cache"]

    assert [
        served("rates.edge=0.123"),
        served("rates.edge=0.123&mobility.steps=7"),
        served("rates.edge=0.124"),
    ] == ["miss", "hit", "miss"]


def test_a_long_track_is_thinned_and_never_cached(client):
    log = "t,x,y,z\n" + "".join(f"{k},{k / 100},0,5\n" for k in range(limits.STEPS + 500))
    rows = client.post("/api/track", data=log).json["rows"]
    assert (len(rows), rows[-1][0]) == (limits.STEPS, limits.STEPS + 499)
    response = ask(client, "journey", "play.schemes=adm", track=rows)
    assert "X-Cache" not in response.headers
    assert np.shape(response.json["outputs"]["player"]["data"]["nodes"]["uav"]) == (limits.STEPS, 3)


def test_headers_and_static_files(client, monkeypatch):
    page = client.get("/")
    policy = page.headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in re.search("script-src[^;]*", policy)[0]
    assert page.headers["X-Content-Type-Options"] == "nosniff"
    assert not client.application.debug
    scripts = re.findall(r'<script[^>]* src="([^"]+)"', page.text)
    packed = [client.get(script, headers={"Accept-Encoding": "gzip"}) for script in scripts]
    monkeypatch.setattr(gzip, "compress", None)
    for script, first in zip(scripts, packed, strict=True):
        assert first.cache_control.max_age >= 31536000, script
        assert client.get(script, headers={"Accept-Encoding": "gzip"}).data == first.data
        assert gzip.decompress(first.data) == client.get(script).data


def test_a_trailing_slash_is_dropped_so_that_relative_links_hold(client):
    assert client.get("/compare/?v=1&scheme=oma").location == "../compare?v=1&scheme=oma"
    assert client.get("/").status_code == 200


def test_a_typed_value_takes_the_unit_of_the_swept_parameter(client):
    def read(key, text, query=""):
        return client.post("/api/value", json={"query": query, "key": key, "text": text}).json

    assert read("compare.to", "1 W") == {"value": 30}
    assert read("compare.to", "0.1 km", "compare.x=nodes.uav.z") == {"value": 100}
    assert read("compare.y_min", "1 %", "compare.result=op_edge") == {"value": 0.01}
    assert read("lesson.sic.xi_db", "perfect") == {"value": -300}
    assert read("optimize.ceiling", "5 %") == {"value": 0.05}
    assert "Unknown key" in read("scheme", "1")["error"]
