"""A gunicorn worker's helper processes, which are replaced when they die.

A process with threads cannot fork safely: the child would inherit locks that nobody releases. So before a
worker has threads it forks one idle fork server, which forks each helper, at any later time, with the app
already loaded. When the worker ends, however it ends, the fork server ends itself and the helpers.
Where a helper cannot start, its work is done in the worker.
"""

import logging
import multiprocessing
import os
import signal
import socket
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from noma_core.errors import InputError

_log = logging.getLogger("noma_lab.helpers")
_RECEIVED = b"+"
_PATIENCE_S = 10.0
"""How long the fork server may take to acknowledge a request."""
_RETRY_S = 30.0
"""How long a worker does without a helper that could not start, before it tries again."""


class ForkServer:
    """The source of a worker's helpers. Make it before the worker has threads; then any thread may use it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._has_answered = False
        self._requests, far_end = socket.socketpair()
        self._requests.settimeout(_PATIENCE_S)
        with far_end:
            try:
                _fork(_serve_forks, far_end)
            except OSError as error:
                _log.warning("The fork server could not start: %s", error)

    def new_helper(self, niceness: int) -> Connection:
        """A connection to a new helper. Raises OSError or EOFError if none could be started."""
        connection, far_end = multiprocessing.Pipe()
        # macOS can lose a descriptor that is closed on its way, so ours stays open until it has arrived.
        with far_end, self._lock:
            try:
                socket.send_fds(self._requests, [bytes([niceness])], [far_end.fileno()])
                if self._requests.recv(1) != _RECEIVED:
                    raise ConnectionError("the fork server has ended")
            except (ConnectionError, TimeoutError):
                # One that never worked would fail in the next worker too.
                if self._has_answered:
                    _log.warning("The fork server has died, so this worker makes way for a new one")
                    os.kill(os.getpid(), signal.SIGTERM)  # gunicorn finishes the open requests first
                raise
            self._has_answered = True
        connection.recv()  # the helper's first message says that it is ready
        return connection


class Helper:
    """A process of low priority that does one piece of work at a time, for one thread at a time."""

    def __init__(self, fork_server: ForkServer, niceness: int) -> None:
        self._fork_server, self._niceness = fork_server, niceness
        self._start()

    def _start(self) -> None:
        self._connection: Connection | None = None
        self._started_at = time.monotonic()
        try:
            self._connection = self._fork_server.new_helper(self._niceness)
        except (EOFError, OSError) as error:
            _log.warning("A helper could not start (%r), so the worker does its work", error)

    def run(self, work: Callable[[], bytes]) -> bytes:
        """Do the work in the helper. Work that kills two helpers is given up, to spare the worker."""
        if self._connection is None and time.monotonic() - self._started_at > _RETRY_S:
            self._start()
        for _ in range(2):
            if self._connection is None:
                return work()
            try:
                self._connection.send(work)
                answer: bytes | Exception = self._connection.recv()
            except (EOFError, OSError):
                _log.warning("Replacing a helper that has died")
                self._connection.close()
                self._start()
                continue
            if isinstance(answer, Exception):
                raise answer
            return answer
        raise RuntimeError("Two helpers in a row died during this work.")


def _fork(target: Callable[..., None], *arguments: Any) -> None:
    """Run ``target`` in a child that has none of the parent's signal handlers, not even for a moment."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        if os.fork() == 0:
            try:
                _forget_signal_handlers()
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)
                target(*arguments)
            finally:
                os._exit(0)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _forget_signal_handlers() -> None:
    signal.set_wakeup_fd(-1)
    for number in signal.valid_signals():
        if callable(signal.getsignal(number)):
            signal.signal(number, signal.SIG_DFL)
    # These signals control gunicorn, and reach the helpers too when they are sent by process name.
    for number in (signal.SIGHUP, signal.SIGUSR1, signal.SIGUSR2, signal.SIGTTIN, signal.SIGTTOU):
        signal.signal(number, signal.SIG_IGN)


def _serve_forks(requests: socket.socket) -> None:
    # A process group of their own gets no signals from the terminal, and can be ended as one.
    os.setpgid(0, 0)
    # With every other descriptor closed, it notices when its worker ends and never keeps the port open.
    os.closerange(3, requests.fileno())
    os.closerange(requests.fileno() + 1, 1024)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so a dead helper leaves no zombie
    try:
        while True:
            niceness, descriptors, *_ = socket.recv_fds(requests, 1, 1)
            if not niceness:
                return
            requests.sendall(_RECEIVED)
            # If the descriptor was lost or memory is too short to fork, the worker's connection closes.
            for descriptor in descriptors:
                with Connection(descriptor) as connection, suppress(OSError):
                    _fork(_serve_work, connection, niceness[0], requests)
    finally:
        os.killpg(0, signal.SIGKILL)


def _serve_work(worker: Connection, niceness: int, requests: socket.socket) -> None:
    requests.close()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.nice(niceness)
    worker.send("ready")
    while True:
        work = worker.recv()
        try:
            worker.send(work())
        except InputError as error:
            worker.send(InputError(str(error)))
        except Exception:
            worker.send(RuntimeError(traceback.format_exc()))
