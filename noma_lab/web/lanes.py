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


_LANES = {"hand": _Lane(2, 2.0, 48), "quick": _Lane(9, 1.5, 96), "heavy": _Lane(12, 6.0, 48)}
NAMES = tuple(_LANES)
THREADS = 32 + sum(lane.places for lane in _LANES.values())
_turns = {name: threading.Lock() for name in _LANES}
_places = {name: threading.BoundedSemaphore(lane.places) for name, lane in _LANES.items()}
_own_turn = threading.Lock()
"""Threads that compute at once only pass the interpreter lock to and fro, and all finish later."""
_waits = deque([-math.inf] * 5, maxlen=5)
"""When requests last had to wait for that turn."""
_late = [-math.inf]
"""When one last waited longer than ``_LATE_S``. The slower lanes then start nothing for ``_YIELD_S``."""
_LATE_S, _YIELD_S = 0.02, 0.1
_helpers: dict[str, Helper] = {}


class PutAsideError(Exception):
    """The work was not done, because its lane is full or nobody wants it any more."""


def start() -> None:
    """Give this worker its helpers. Call it before the worker has threads."""
    nursery = Nursery()
    _helpers.update({name: Helper(nursery, lane.niceness) for name, lane in _LANES.items()})


def crowded() -> bool:
    """Whether several requests have had to wait for this process within the last second."""
    return time.monotonic() - _waits[0] < 1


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

    Work that comes with ``wanted`` can be asked for again. It is put aside if its turn is long in coming, or
    if it is no longer wanted by then.
    """
    asked = time.monotonic()
    if lane is None:
        if _own_turn.locked():
            _waits.append(time.monotonic())
        with _own_turn:
            if time.monotonic() - asked > _LATE_S:
                _late[0] = time.monotonic()
            return work(*arguments)
    patience_s = _LANES[lane].patience_s
    if not _turns[lane].acquire(timeout=patience_s if wanted else -1):
        raise PutAsideError
    try:
        while wanted and lane != "hand" and time.monotonic() - _late[0] < _YIELD_S:
            if time.monotonic() - asked > patience_s:
                raise PutAsideError
            time.sleep(_YIELD_S / 4)
        if wanted and not wanted():
            raise PutAsideError
        return _helpers[lane].run(work, *arguments) if _helpers else work(*arguments)
    finally:
        _turns[lane].release()
