import gzip
import json

import pytest

from benchmarks.tracks import ardupilot
from noma_core.tracks import MAX_BYTES
from noma_lab.ui.tracks import INVITATION
from tests.core.tracks.logs import FILES, MISREAD, XYZ
from tests.core.tracks.test_misread import DOUBTS


def post(client, data, **choices):
    return client.post("/api/track", data=data, query_string={"choices": json.dumps(choices)})


@pytest.mark.parametrize("name", FILES)
def test_every_format_plays(client, name):
    answer = post(client, FILES[name], speed=5).json
    assert answer["rows"][-1][1:] == pytest.approx(XYZ[-1], abs=0.01)
    assert (len(answer["rows"]) > 100) == answer["reading"]["corners_only"]


def test_a_doubt_is_asked_with_the_track_each_way(client):
    answer = post(client, (MISREAD / "decimetres.csv").read_bytes()).json
    assert "rows" not in answer
    assert [(way["label"], way["heights"], way["sketch"][-1][3]) for way in answer["ways"]] == [
        ("decimetres", [0, 20], 20),
        ("metres", [0, 200], 200),
    ]


@pytest.mark.parametrize("name", DOUBTS)
def test_every_way_plays_as_it_was_sketched(client, name):
    data = DOUBTS[name][1]
    for way in post(client, data, speed=5).json["ways"]:
        rows = post(client, data, speed=5, altitude=0, **way["choices"]).json["rows"]
        assert [row for row in rows if row in way["sketch"]] == way["sketch"]


def test_the_stated_limit_holds_for_packed_logs_too(client):
    assert f"{MAX_BYTES // 2**20} MB" in INVITATION
    packed = gzip.compress(ardupilot(3) + bytes(MAX_BYTES), 1)
    response = post(client, packed)
    assert response.status_code == 400
    assert "more than 20 MB; noma-lab mobility --track" in response.json["error"]
    assert post(client, packed, most_bytes=10**9).status_code == 400
