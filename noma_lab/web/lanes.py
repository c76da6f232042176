"""Queues for low-priority helper processes, which keep heavy work out of the way of drags.

Threads would not do: they share the interpreter lock, and a drag's many small NumPy calls would each wait
for it. Where no helper runs, as on Windows, the work is done in the calling thread.
"""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from noma_lab.web.helpers import Helper, Nursery


class _Lane(NamedTuple):
    niceness: int
    patience_s: float
    """How long work that can be asked for again waits for its turn."""
    places: int
    """How many such requests may wait. Together they leave threads free for everything else."""


_LATE_S, _GIVE_WAY_S = 0.02, 0.1
"""After a drag has waited the first, the slower lanes start nothing for the second."""


class _OwnQueue:
    """The requests that this process computes itself. They take turns, since threads that compute at once
    only pass the interpreter lock to and fro, and all finish later."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._waited_at = deque([-math.inf] * 5, maxlen=5)
        self._late_at = -math.inf

    @contextmanager
    def turn(self) -> Iterator[None]:
        asked = time.monotonic()
        if self._lock.locked():
            self._waited_at.append(asked)
        with self._lock:
            if (now := time.monotonic()) - asked > _LATE_S:
                self._late_at = now
            yield

    @property
    def crowded(self) -> bool:
        return time.monotonic() - self._waited_at[0] < 1

    @property
    def late(self) -> bool:
        return time.monotonic() - self._late_at < _GIVE_WAY_S


_LANES = {"hand": _Lane(2, 2.0, 48), "quick": _Lane(9, 1.5, 96), "heavy": _Lane(12, 6.0, 48)}
NAMES = tuple(_LANES)
THREADS = 32 + sum(lane.places for lane in _LANES.values())
_turns = {name: threading.Lock() for name in _LANES}
_places = {name: threading.BoundedSemaphore(lane.places) for name, lane in _LANES.items()}
_own = _OwnQueue()
_helpers: dict[str, Helper] = {}


class PutAsideError(Exception):
    """The work was not done, because its lane is full or nobody wants it any more."""


def start() -> None:
    """Give this worker its helpers. Call it before the worker has threads."""
    nursery = Nursery()
    _helpers.update({name: Helper(nursery, lane.niceness) for name, lane in _LANES.items()})


def crowded() -> bool:
    """Whether several requests have had to wait for this process within the last second."""
    return _own.crowded


@contextmanager
def place_in(lane: str) -> Iterator[None]:
    """One of the lane's places, for as long as a request may have to wait."""
    if not _places[lane].acquire(blocking=False):
        raise PutAsideError
    try:
        yield
    finally:
        _places[lane].release()


def run(
    lane: str | None, work: Callable[..., bytes], *arguments: Any, wanted: Callable[[], bool] | None = None
) -> bytes:
    """``work(*arguments)``, in turn with the other work of its lane; with no lane, in this process.

    Work that comes with ``wanted`` can be asked for again. It gives way while drags are late, and is put
    aside if its turn is long in coming, or if it is no longer wanted by then.
    """
    if lane is None:
        with _own.turn():
            return work(*arguments)
    deadline = time.monotonic() + _LANES[lane].patience_s
    if not _turns[lane].acquire(timeout=_LANES[lane].patience_s if wanted else -1):
        raise PutAsideError
    try:
        while wanted and lane != "hand" and _own.late:
            if time.monotonic() > deadline:
                raise PutAsideError
            time.sleep(_GIVE_WAY_S / 4)
        if wanted and not wanted():
            raise PutAsideError
        return _helpers[lane].run(work, *arguments) if _helpers else work(*arguments)
    finally:
        _turns[lane].release()
