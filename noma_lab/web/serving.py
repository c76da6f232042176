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
from noma_lab.web import hangup, queues

HOST, PORT = "127.0.0.1", 8050
_IDLE_S = 5
_WAITRESS_CONNECTIONS = 500
"""Windows can wait on 512 sockets, and a browser holds up to six."""


def default_workers() -> int:
    """One a core; each has its own helper processes for heavy work."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(max(cores, 2), 8)


def _start_worker(_worker: object) -> None:
    hangup.leave_to_master()
    queues.start_helpers()


def gunicorn_settings(reloads: bool = True) -> dict[str, Any]:
    """Our tuning. If the server ``reloads``, a deliberate SIGHUP does that; otherwise it stops the server."""
    return {
        "bind": f"{HOST}:{PORT}",
        "workers": default_workers(),
        # Threads, because a browser's idle spare connection would block a synchronous worker.
        "worker_class": "gthread",
        "threads": queues.THREADS,  # most only ever wait for their turn in a queue
        "preload_app": True,
        # Otherwise the collector touches, and so copies, every object that the workers could share.
        "pre_fork": lambda _arbiter, _worker: gc.freeze(),
        "on_starting": lambda arbiter: hangup.install(arbiter, reloads),
        # By now the worker has given up root, if --user asks it to, and it has no threads yet.
        "post_worker_init": _start_worker,
        "keepalive": _IDLE_S,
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
        run_waitress(server, address, workers, when_ready)
    else:
        run_gunicorn(server, address, workers, when_ready)


def run_waitress(server: Flask, address: str, workers: int, when_ready: Callable[[], object]) -> None:
    import waitress

    listening = waitress.create_server(
        server,
        listen=address,
        threads=queues.THREADS,
        connection_limit=_WAITRESS_CONNECTIONS,
        # At the limit it accepts nobody, so idle connections must not keep their places for long.
        channel_timeout=_IDLE_S,
        cleanup_interval=1,
    )
    when_ready()
    listening.run()


def run_gunicorn(server: Flask, address: str, workers: int, when_ready: Callable[[], object]) -> None:
    from gunicorn.app.base import BaseApplication

    settings = gunicorn_settings(reloads=False) | {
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
