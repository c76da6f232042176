import socket
import threading
import time
from contextlib import ExitStack, contextmanager

import pytest

from noma_lab.web import queues
from noma_lab.web.queues import HelperQueue, InlineQueue, ServerBusyError

MARKERS = "/api/view/explore-simulation"


def work():
    return b"done"


def always():
    return True


@contextmanager
def occupied(queue, seconds):
    """Another request is being computed in the queue, and takes this long."""
    started = threading.Event()
    other = threading.Thread(target=queue.run, args=(lambda: (started.set(), time.sleep(seconds)),))
    other.start()
    started.wait()
    yield
    other.join()


def test_a_full_queue_turns_markers_away_and_leaves_drags_alone(client):
    medium = queues.QUEUES["medium"]
    with ExitStack() as places:
        for _ in range(medium.max_waiting):
            places.enter_context(medium.place())
        assert client.post(MARKERS, json={"query": ""}).json["retry_after_s"] > 0
        for view in ("explore", "compare"):
            assert client.post(f"/api/view/{view}", json={"query": "", "dragging": True}).json["outputs"]
    assert client.post(MARKERS, json={"query": ""}).json["outputs"]


def test_only_work_that_can_be_asked_for_again_gives_up_waiting():
    queue = HelperQueue(niceness=0, max_wait_s=0.01, max_waiting=1)
    with occupied(queue, 0.5):
        with pytest.raises(ServerBusyError):
            queue.run_unless_busy(work, always)
        assert queue.run(work) == b"done"


def test_work_is_dropped_once_its_page_has_hung_up(client):
    server_end, page_end = socket.socketpair()

    def ask(query):
        environment = {"gunicorn.socket": server_end}
        return client.post(MARKERS, json={"query": query}, environ_overrides=environment).json

    with server_end:
        assert "outputs" in ask("rates.edge=0.0611")
        page_end.close()
        assert "outputs" not in ask("rates.edge=0.0612")


def test_a_crowded_worker_says_that_the_best_split_is_rough(client, monkeypatch):
    def answer():
        return client.post("/api/view/explore", json={"query": ""}).json["outputs"]

    idle = answer()
    monkeypatch.setattr(InlineQueue, "is_crowded", True)
    crowded = answer()
    assert "about" not in idle["theta-map-sentence"]["text"]
    assert "about" in crowded["theta-map-sentence"]["text"]
    assert crowded["kpi-op-edge"]["text"] == idle["kpi-op-edge"]["text"]


def test_slower_queues_yield_once_a_drag_has_had_to_wait():
    drags = InlineQueue(late_after_s=0.02, stays_late_s=0.8)
    markers = HelperQueue(niceness=0, max_wait_s=0.01, max_waiting=1, yields_to=drags)
    assert markers.run_unless_busy(work, always) == b"done"
    with occupied(drags, 0.3):
        drags.run(work)
    with pytest.raises(ServerBusyError):
        markers.run_unless_busy(work, always)
    assert markers.run(work) == b"done"
    assert queues.QUEUES["high"].yields_to is None
