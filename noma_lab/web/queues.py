"""Request queues, one for each priority, which keep heavy work from slowing anybody's drag.

An "inline" request is computed by the server process itself. Every other priority has a helper process,
which the operating system runs at a lower priority. Threads would not do: they share the interpreter lock,
and a drag's many small NumPy calls would each wait for it. Where there are no helper processes, as on
Windows, the work is done in the request's own thread.
"""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from noma_lab.views.registry import Priority
from noma_lab.web.helpers import ForkServer, Helper

Work = Callable[[], bytes]
"""It is pickled on its way to a helper process, so it is a module's function or a ``partial`` of one."""

_WAITS_THAT_MAKE_A_CROWD = 5


class ServerBusyError(Exception):
    """The work was not done. The browser may ask again."""


@dataclass
class InlineQueue:
    """Requests that this process computes itself, one at a time.

    Threads that compute at once only pass the interpreter lock to and fro, and all finish later.
    """

    late_after_s: float = 0.02
    """A request that has waited this long for its turn is late."""
    stays_late_s: float = 0.1
    """How long the queue counts as late after that."""

    def __post_init__(self) -> None:
        self._turn = threading.Lock()
        # When each of the latest waits began, the oldest first.
        self._recent_waits = deque([-math.inf] * _WAITS_THAT_MAKE_A_CROWD, maxlen=_WAITS_THAT_MAKE_A_CROWD)
        self._last_late = -math.inf

    def run(self, work: Work) -> bytes:
        asked = time.monotonic()
        if self._turn.locked():
            self._recent_waits.append(asked)
        with self._turn:
            started = time.monotonic()
            if started - asked > self.late_after_s:
                self._last_late = started
            return work()

    @property
    def is_crowded(self) -> bool:
        """Whether several requests have had to wait within the last second."""
        return time.monotonic() - self._recent_waits[0] < 1

    @property
    def is_late(self) -> bool:
        """Whether a request has just been late. Queues that yield to this one then start nothing."""
        return time.monotonic() - self._last_late < self.stays_late_s


@dataclass
class HelperQueue:
    """Requests that one helper process computes, one at a time."""

    niceness: int
    """How far the operating system lowers the helper's priority."""
    max_wait_s: float
    """How long a request that can be asked again waits for its turn."""
    max_waiting: int
    """How many such requests may wait. Each holds one of the server's threads."""
    yields_to: InlineQueue | None = None
    """While that queue is late, such requests do not start."""
    helper: Helper | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        self._turn = threading.Lock()
        self._free_places = threading.BoundedSemaphore(self.max_waiting)

    def run(self, work: Work) -> bytes:
        """Do the work, however long it has to wait."""
        with self._turn:
            return self._compute(work)

    @contextmanager
    def place(self) -> Iterator[None]:
        """Hold a place in the queue, or raise :class:`ServerBusyError` if it is full."""
        if not self._free_places.acquire(blocking=False):
            raise ServerBusyError
        try:
            yield
        finally:
            self._free_places.release()

    def run_unless_busy(self, work: Work, is_still_wanted: Callable[[], bool]) -> bytes:
        """Do the work, or raise :class:`ServerBusyError` if it waits too long or is no longer wanted."""
        deadline = time.monotonic() + self.max_wait_s
        if not self._turn.acquire(timeout=self.max_wait_s):
            raise ServerBusyError
        try:
            while self.yields_to and self.yields_to.is_late:
                if time.monotonic() > deadline:
                    raise ServerBusyError
                time.sleep(self.yields_to.stays_late_s / 4)
            if not is_still_wanted():
                raise ServerBusyError
            return self._compute(work)
        finally:
            self._turn.release()

    def _compute(self, work: Work) -> bytes:
        return self.helper.run(work) if self.helper else work()


INLINE = InlineQueue()
QUEUES: dict[Priority, HelperQueue] = {
    "high": HelperQueue(niceness=2, max_wait_s=2.0, max_waiting=48),
    "medium": HelperQueue(niceness=9, max_wait_s=1.5, max_waiting=96, yields_to=INLINE),
    "low": HelperQueue(niceness=12, max_wait_s=6.0, max_waiting=48, yields_to=INLINE),
}
THREADS = 32 + sum(queue.max_waiting for queue in QUEUES.values())
"""The server's threads: enough that full queues still leave some for pages, files and inline requests."""


def start_helpers() -> None:
    """Give each queue of this worker its helper process. Call it before the worker has threads."""
    fork_server = ForkServer()
    for queue in QUEUES.values():
        queue.helper = Helper(fork_server, queue.niceness)
