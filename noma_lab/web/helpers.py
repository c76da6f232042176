"""A gunicorn worker's helper processes, which are replaced when they die.

A process with threads cannot fork safely: the child would inherit locks that nobody releases. So before a
worker has threads it forks one idle *nursery*, and the nursery forks each helper, at any later time, with the
app already loaded. When the worker ends, however it ends, the nursery ends itself and the helpers.
"""

import logging
import multiprocessing
import os
import signal
import socket
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from noma_core.errors import InputError

_log = logging.getLogger("noma_lab.helpers")


class Nursery:
    """The source of a worker's helpers. Make it before the worker has threads; then any thread may use it."""

    def __init__(self) -> None:
        self._orders, far_end = socket.socketpair()
        _fork(_raise_helpers, far_end)
        far_end.close()

    def new_helper(self, niceness: int) -> Connection | None:
        """A line to a new helper, or None if the nursery has died."""
        line, far_end = multiprocessing.Pipe()
        with far_end:
            try:
                socket.send_fds(self._orders, [bytes([niceness])], [far_end.fileno()])
            except ConnectionError:
                _log.warning("The helpers' nursery has died, so this worker makes way for a new one")
                os.kill(os.getpid(), signal.SIGTERM)  # gunicorn finishes the requests in hand first
                return None
        return line


class Helper:
    """A process of low priority that does one piece of work at a time, for one thread at a time."""

    def __init__(self, nursery: Nursery, niceness: int) -> None:
        self._nursery, self._niceness = nursery, niceness
        self._line = nursery.new_helper(niceness)

    def run(self, work: Callable[..., bytes], *arguments: Any) -> bytes:
        """``work(*arguments)``. Work that two helpers die of is given up, lest it kill the worker too."""
        for _ in range(2):
            if self._line is None:
                return work(*arguments)
            try:
                self._line.send((work, arguments))
                answer: bytes | Exception = self._line.recv()
            except (EOFError, OSError):
                _log.warning("Replacing a helper that has died")
                self._line.close()
                self._line = self._nursery.new_helper(self._niceness)
                continue
            if isinstance(answer, Exception):
                raise answer
            return answer
        raise RuntimeError("Two helpers in a row died during this work.")


def _fork(life: Callable[..., None], *arguments: Any) -> None:
    """Live ``life`` in a child that has none of the parent's signal handlers, not even for a moment."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        if os.fork() == 0:
            try:
                _forget_signal_handlers()
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)
                life(*arguments)
            finally:
                os._exit(0)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _forget_signal_handlers() -> None:
    signal.set_wakeup_fd(-1)
    for number in signal.valid_signals():
        if callable(signal.getsignal(number)):
            signal.signal(number, signal.SIG_DFL)
    # Orders to gunicorn, which reach the helpers too when they are sent by process name.
    for number in (signal.SIGHUP, signal.SIGUSR1, signal.SIGUSR2, signal.SIGTTIN, signal.SIGTTOU):
        signal.signal(number, signal.SIG_IGN)


def _raise_helpers(orders: socket.socket) -> None:
    # A group of their own hears nothing from the terminal, and can be ended as one.
    os.setpgid(0, 0)
    # Holding only its own line, it sees its worker end and never keeps the server's port open.
    os.closerange(3, orders.fileno())
    os.closerange(orders.fileno() + 1, 1024)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so a dead helper leaves no zombie
    try:
        while True:
            niceness, lines, *_ = socket.recv_fds(orders, 1, 1)
            if not niceness:
                return
            # If memory is too short to fork, the worker sees a dead helper, and asks again.
            with Connection(lines[0]) as line, suppress(OSError):
                _fork(_help, line, niceness[0], orders)
    finally:
        os.killpg(0, signal.SIGKILL)


def _help(worker: Connection, niceness: int, orders: socket.socket) -> None:
    orders.close()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.nice(niceness)
    while True:
        work, arguments = worker.recv()
        try:
            worker.send(work(*arguments))
        except InputError as error:
            worker.send(InputError(str(error)))
        except Exception:
            worker.send(RuntimeError(traceback.format_exc()))
