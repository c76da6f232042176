import socket
import threading
from contextlib import ExitStack

import pytest

from noma_lab.web import lanes

MARKERS = "/api/view/explore-simulation"


def test_a_full_lane_puts_markers_aside_and_leaves_drags_alone(client):
    with ExitStack() as places:
        for _ in range(lanes._LANES["quick"].places):
            places.enter_context(lanes.place_in("quick"))
        assert client.post(MARKERS, json={"query": ""}).json["busy"] > 0
        for view in ("explore", "compare"):
            assert client.post(f"/api/view/{view}", json={"query": "", "moving": True}).json["outputs"]
    assert client.post(MARKERS, json={"query": ""}).json["outputs"]


def test_only_work_that_can_be_asked_for_again_gives_up_waiting(monkeypatch):
    monkeypatch.setitem(lanes._LANES, "heavy", lanes._LANES["heavy"]._replace(patience_s=0.01))
    lanes._turns["heavy"].acquire()
    with pytest.raises(lanes.PutAsideError):
        lanes.run("heavy", bytes, wanted=lambda: True)
    threading.Timer(0.05, lanes._turns["heavy"].release).start()
    assert lanes.run("heavy", bytes, 2) == bytes(2)


def test_work_is_dropped_once_its_page_has_hung_up(client):
    server_end, page_end = socket.socketpair()

    def ask(query):
        return client.post(
            MARKERS, json={"query": query}, environ_overrides={"gunicorn.socket": server_end}
        ).json

    with server_end:
        assert ask("rates.edge=0.0611")["outputs"]
        page_end.close()
        assert not ask("rates.edge=0.0612")["outputs"]


def test_a_crowded_worker_says_that_the_best_split_is_rough(client, monkeypatch):
    def answer():
        return client.post("/api/view/explore", json={"query": ""}).json["outputs"]

    calm = answer()
    monkeypatch.setattr(lanes, "crowded", lambda: True)
    rushed = answer()
    assert ["about" in outputs["theta-map-sentence"]["text"] for outputs in (calm, rushed)] == [False, True]
    assert rushed["kpi-op-edge"]["text"] == calm["kpi-op-edge"]["text"]


def test_markers_give_way_once_a_drag_has_had_to_wait(monkeypatch):
    monkeypatch.setattr(lanes, "_own", lanes._OwnQueue())
    monkeypatch.setattr(lanes, "_GIVE_WAY_S", 0.8)
    monkeypatch.setitem(lanes._LANES, "quick", lanes._LANES["quick"]._replace(patience_s=0.01))
    assert lanes.run("quick", bytes, 1, wanted=lambda: True) == bytes(1)
    lanes._own._lock.acquire()
    threading.Timer(10 * lanes._LATE_S, lanes._own._lock.release).start()
    lanes.run(None, bytes)
    with pytest.raises(lanes.PutAsideError):
        lanes.run("quick", bytes, wanted=lambda: True)
    assert lanes.run("hand", bytes, 1, wanted=lambda: True) == lanes.run("quick", bytes, 1) == bytes(1)
