"""Low-priority helper processes, which keep heavy work out of the way of drags.

Threads would not do: they share the interpreter lock, and a drag's many small NumPy calls would each wait
for it. Where no helper runs (on Windows, or after one has died) the work is done in the calling thread.
"""

import logging
import multiprocessing
import os
import signal
import threading
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

from noma_core.errors import InputError

_NICENESS = {"quick": 4, "heavy": 12}
_log = logging.getLogger("noma_lab.lanes")
_locks = {name: threading.Lock() for name in _NICENESS}
_helpers: dict[str, Connection] = {}


def start() -> None:
    """Fork this worker's helpers. Call it before the worker has threads."""
    for name, niceness in _NICENESS.items():
        _helpers[name], far_end = multiprocessing.Pipe()
        if os.fork() == 0:
            try:
                _serve(far_end, niceness)
            finally:
                os._exit(0)
        far_end.close()


def _serve(worker: Connection, niceness: int) -> None:
    # Holding only its own pipe, a helper ends with its worker and never keeps the server's port open.
    os.closerange(3, worker.fileno())
    os.closerange(worker.fileno() + 1, 1024)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    os.nice(niceness)
    while True:
        work, arguments = worker.recv()
        try:
            worker.send(work(*arguments))
        except InputError as error:
            worker.send(InputError(str(error)))
        except Exception:
            worker.send(RuntimeError(traceback.format_exc()))


def run(lane: str | None, work: Callable[..., bytes], *arguments: Any) -> bytes:
    """``work(*arguments)``, in turn with the other work of its lane; with no lane, at once."""
    if lane is None:
        return work(*arguments)
    with _locks[lane]:
        if lane not in _helpers:
            return work(*arguments)
        try:
            _helpers[lane].send((work, arguments))
            answer: bytes | Exception = _helpers[lane].recv()
        except (EOFError, OSError):
            _log.warning("The %s helper has died; this worker now does its work", lane)
            del _helpers[lane]
            return work(*arguments)
    if isinstance(answer, Exception):
        raise answer
    return answer
