"""A lecture hall on loopback: 50 and 200 students for 60 seconds, with them and the server on two cores."""

import http.client
import json
import os
import random
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np

from benchmarks import rig
from noma_lab.paper.catalog import FIGURES

CLASS_SIZES, SECONDS, PAUSE_S = (50, 200), 60, 2.0
HEAVY_CHANCE, HEAVY_VISIT_S = 1 / 40, 10.0
"""After one change in forty, the student also opens a heavy page in another tab and stays ten seconds."""
_HEAVY_PAGES = (
    ("compare", "ranking", "compare-simulation"),
    ("split-map", "front", "position-map", "placement", "gradient", "gradient-study"),
    ("journey", "distances", "means"),
    tuple(f"paper-{figure.name}" for figure in FIGURES),
)
_SETTINGS = {
    "power.pmax_dbm": (10, 40),
    "power.theta1": (0.3, 0.9),
    "nodes.uav.x": (-20, 5),
    "nodes.uav.z": (5, 40),
}


class Lecture:
    def __init__(self, port: int) -> None:
        self.port, self.requests, self.heavy_pages = port, 0, 0
        self.failures: list[str] = []
        self.markers: list[float] = []
        self.put_aside = self.markers_missed = 0
        self.tabs: list[threading.Thread] = []

    def connect(self) -> "closing[http.client.HTTPConnection]":
        return closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60))

    def ask(self, connection: http.client.HTTPConnection, view: str, query: str, until: float = 0) -> float:
        """Run a view as a page does, step after step while the student stays. Returns the seconds taken."""
        start = time.perf_counter()
        more: dict[str, Any] | None = {}
        while more is not None:
            self.requests += 1
            try:
                connection.request("POST", f"/api/view/{view}", json.dumps({"query": query, **more}).encode())
                response = connection.getresponse()
                body = response.read()
                if response.status != 200:
                    raise OSError(f"status {response.status}")
            except (OSError, http.client.HTTPException) as error:
                self.failures.append(f"{view}: {error}")
                connection.close()
                break
            answer = json.loads(body)
            if "retry_after_s" not in answer:
                goes_on = answer["next_job"] and time.perf_counter() < until
                more = {"job": answer["next_job"]} if goes_on else None
                continue
            # As a page does, ask again after the server's pause, unless the student has moved on.
            self.put_aside += 1
            if time.perf_counter() + answer["retry_after_s"] > max(until, start + PAUSE_S):
                if view == "explore-simulation":
                    self.markers_missed += 1
                break
            time.sleep(answer["retry_after_s"])
        return time.perf_counter() - start

    def visit(self, views: tuple[str, ...], query: str, until: float) -> None:
        self.heavy_pages += 1
        with self.connect() as connection:
            for view in views:
                if time.perf_counter() < until:
                    self.ask(connection, view, query, until)

    def student(self, seed: int) -> list[float]:
        """The times of this student's Explore updates."""
        rng, settings, times = random.Random(seed), {}, []
        start = time.perf_counter()
        with self.connect() as connection:
            for moment in np.arange(rng.uniform(0, PAUSE_S), SECONDS, PAUSE_S):
                time.sleep(max(start + moment - time.perf_counter(), 0))
                key = rng.choice(list(_SETTINGS))
                settings[key] = round(rng.uniform(*_SETTINGS[key]), 2)
                times.append(self.ask(connection, "explore", urlencode(settings)))
                self.markers.append(self.ask(connection, "explore-simulation", urlencode(settings)))
                if rng.random() < HEAVY_CHANCE:
                    until = min(time.perf_counter() + HEAVY_VISIT_S, start + SECONDS)
                    tab = threading.Thread(
                        target=self.visit, args=(rng.choice(_HEAVY_PAGES), urlencode(settings), until)
                    )
                    tab.start()
                    self.tabs.append(tab)
        return times


def _memory_mb(pid: int) -> float:
    """The proportional set size of a process and all under it, which counts shared pages once."""
    lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
    own = sum(int(line.split()[1]) for line in lines if line.startswith("Pss:")) / 1024
    return own + sum(map(_memory_mb, rig.children(pid)))


@contextmanager
def _two_cores() -> Iterator[None]:
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:2])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def _measure_lecture(size: int) -> dict[str, float]:
    lecture = Lecture(rig.free_port())
    with _two_cores(), rig.dashboard(lecture.port) as (_, server), ThreadPoolExecutor(size) as pool:
        with lecture.connect() as connection:
            idle = [lecture.ask(connection, "explore", f"nodes.uav.x={-step / 10}") for step in range(120)][
                20:
            ]
        students = [pool.submit(lecture.student, seed) for seed in range(size)]
        memory = []
        for _ in range(6):
            time.sleep(SECONDS / 6)
            memory.append(_memory_mb(server.pid))
        busy = [seconds for student in students for seconds in student.result()]
        for tab in lecture.tabs:
            tab.join()
    return {
        "requests": lecture.requests,
        "heavy_pages": lecture.heavy_pages,
        "failed_requests": len(lecture.failures),
        "idle_p95_ms": 1000 * float(np.percentile(idle, 95)),
        "busy_p95_ms": 1000 * float(np.percentile(busy, 95)),
        "busy_over_idle": float(np.percentile(busy, 95) / np.percentile(idle, 95)),
        "markers_p95_ms": 1000 * float(np.percentile(lecture.markers, 95)),
        "markers_shown_percent": 100 * (1 - lecture.markers_missed / len(lecture.markers)),
        "requests_put_aside": lecture.put_aside,
        "memory_mb": memory[-1],
        "memory_end_over_middle": memory[-1] / memory[2],
    }


def measure() -> dict[str, float]:
    return {f"{name}_{size}": value for size in CLASS_SIZES for name, value in _measure_lecture(size).items()}
