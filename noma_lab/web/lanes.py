"""Queues for low-priority helper processes, which keep heavy work out of the way of drags.

Threads would not do: they share the interpreter lock, and a drag's many small NumPy calls would each wait
for it. Where no helper runs, as on Windows, the work is done in the calling thread.
"""

import threading
from collections.abc import Callable
from typing import Any

from noma_lab.web.helpers import Helper, Nursery

_NICENESS = {"quick": 4, "heavy": 12}
_locks = {name: threading.Lock() for name in _NICENESS}
_helpers: dict[str, Helper] = {}


def start() -> None:
    """Give this worker its helpers. Call it before the worker has threads."""
    nursery = Nursery()
    _helpers.update({name: Helper(nursery, niceness) for name, niceness in _NICENESS.items()})


def run(lane: str | None, work: Callable[..., bytes], *arguments: Any) -> bytes:
    """``work(*arguments)``, in turn with the other work of its lane; with no lane, at once."""
    if lane is None:
        return work(*arguments)
    with _locks[lane]:
        return _helpers[lane].run(work, *arguments) if _helpers else work(*arguments)
