"""Real servers on loopback and a real browser, for the benchmarks and the tests."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
_BROWSER_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_BROWSER_PATHS = (
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Google\Chrome\Application\chrome.exe",
)
_OWN_PAGES = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,PreloadTopChromeWebUI"
"""Chromium would build these parts of its own window for every new profile, which takes seconds."""
NO_BROWSER = "No Chromium or Chrome found: install one (apt-get install chromium), or set NOMA_LAB_BROWSER."


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def wait_until(ready: Callable[[], object], what: str, seconds: float = 60) -> None:
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(OSError):
            if ready():
                return
        time.sleep(0.05)
    raise TimeoutError(f"Gave up waiting for {what}.")


def answers(url: str) -> bool:
    with urllib.request.urlopen(url, timeout=5) as response:
        return bool(response.status == 200)


@contextmanager
def running(
    command: Sequence[object], port: int, env: Mapping[str, str] | None = None, cwd: Path = ROOT, **how: Any
) -> Iterator["subprocess.Popen[bytes]"]:
    """A process that listens on ``port``, with a result cache of its own unless ``env`` names one.

    Other keywords go to ``subprocess.Popen``.
    """

    def listening() -> bool:
        if process.poll() is not None:
            raise RuntimeError(f"{command[0]} stopped with status {process.returncode}.")
        socket.create_connection(("127.0.0.1", port)).close()
        return True

    with tempfile.TemporaryDirectory() as cache:
        settings = {**os.environ, "NOMA_LAB_CACHE_DIR": cache, **(env or {})}
        how.setdefault("stdout", sys.stderr.fileno())
        process = subprocess.Popen(list(map(str, command)), cwd=cwd, env=settings, **how)
        try:
            wait_until(listening, f"{command[0]} to listen")
            yield process
        finally:
            process.send_signal(signal.SIGTERM if sys.platform == "win32" else signal.SIGINT)
            process.wait(30)


@contextmanager
def dashboard(
    port: int | None = None, workers: int | None = None, env: Mapping[str, str] | None = None, **how: Any
) -> Iterator[tuple[str, "subprocess.Popen[bytes]"]]:
    """``noma-lab serve`` from this checkout: its address, ending in a slash, and its process."""
    port = port or free_port()
    command = [sys.executable, "-m", "noma_lab", "serve", "--no-browser", "--port", port]
    with running(command + (["--workers", workers] if workers else []), port, env, **how) as process:
        url = f"http://127.0.0.1:{port}{(env or {}).get('NOMA_LAB_PREFIX', '')}/"
        wait_until(lambda: answers(url + "healthz"), "the dashboard")
        yield url, process


def children(pid: int) -> list[int]:
    """The processes that ``pid`` started, on Linux."""
    tasks = Path(f"/proc/{pid}/task").iterdir()
    return [int(child) for task in tasks for child in (task / "children").read_text().split()]


def find_browser() -> str | None:
    candidates = (os.environ.get("NOMA_LAB_BROWSER", ""), *_BROWSER_NAMES, *_BROWSER_PATHS)
    return next(filter(None, map(shutil.which, candidates)), None)


def launch_options(*flags: str) -> dict[str, Any]:
    if not (path := find_browser()):
        raise RuntimeError(NO_BROWSER)
    return {"executable_path": path, "args": [f"--disable-features={_OWN_PAGES}", *flags]}
