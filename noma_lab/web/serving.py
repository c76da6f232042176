"""Running the app: gunicorn where it exists, waitress on Windows."""

import errno
import gc
import os
import socket
import sys
from collections.abc import Callable
from typing import Any

from flask import Flask

from noma_core.errors import InputError
from noma_lab.web import lanes

HOST, PORT = "127.0.0.1", 8050
_THREADS = 32
"""Most of them only wait for their turn in a lane."""


def default_workers() -> int:
    """One a core; each has its own helper processes for heavy work."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(max(cores, 2), 8)


def gunicorn_settings() -> dict[str, Any]:
    return {
        "bind": f"{HOST}:{PORT}",
        "workers": default_workers(),
        # Threads, because a browser's idle spare connection would block a synchronous worker.
        "worker_class": "gthread",
        "threads": _THREADS,
        "preload_app": True,
        # Otherwise the collector touches, and so copies, every object that the workers could share.
        "pre_fork": lambda _arbiter, _worker: gc.freeze(),
        "post_fork": lambda _arbiter, _worker: lanes.start(),
        "keepalive": 5,
        "timeout": 60,
        "graceful_timeout": 3,
        "limit_request_line": 8190,
        "control_socket_disable": True,
    }


def check_address(host: str, port: int) -> None:
    """Say plainly why the server could not listen, before it tries."""
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} on {host} is already in use: stop the other program or pass --port."
            ) from None
        raise InputError(f"Cannot listen on {host}:{port}: {error}.") from None


def run(server: Flask, address: str, workers: int, when_ready: Callable[[], object]) -> None:
    if sys.platform == "win32":
        _run_waitress(server, address, workers, when_ready)
    else:
        _run_gunicorn(server, address, workers, when_ready)


def _run_waitress(server: Flask, address: str, workers: int, when_ready: Callable[[], object]) -> None:
    import waitress

    listening = waitress.create_server(server, listen=address, threads=workers * _THREADS)
    when_ready()
    listening.run()


def _run_gunicorn(server: Flask, address: str, workers: int, when_ready: Callable[[], object]) -> None:
    from gunicorn.app.base import BaseApplication

    settings = gunicorn_settings() | {
        "bind": address,
        "workers": workers,
        "when_ready": lambda _: when_ready(),
    }

    class Application(BaseApplication):
        def load_config(self) -> None:
            for name, value in settings.items():
                if name in self.cfg.settings:
                    self.cfg.set(name, value)

        def load(self) -> Flask:
            return server

    Application().run()
