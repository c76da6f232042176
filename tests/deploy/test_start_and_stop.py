"""Opening the browser, closing the terminal, and reloading."""

import os
import signal
import socket
import sys
from contextlib import contextmanager

from benchmarks import rig
from tests.deploy.servers import alive, assert_serves, expect_gone, family, linux_only

pytestmark = linux_only
NOMA_LAB = "-m noma_lab serve --no-browser --workers 1 --port {}"
GUNICORN = "-m gunicorn --workers 1 --bind 127.0.0.1:{} app:server"


@contextmanager
def in_terminal(how, *wrappers):
    """A server whose terminal is ours to close: its process, its port and the terminal."""
    port = rig.free_port()
    near_end, far_end = os.openpty()
    command = [
        "setsid",
        "--ctty",
        "env",
        "--default-signal",
        *wrappers,
        sys.executable,
        *how.format(port).split(),
    ]
    with (
        open(near_end, "rb") as terminal,
        open(far_end, "rb") as screen,
        rig.running(command, port, stdin=screen, stdout=screen, stderr=screen) as server,
    ):
        assert_serves(port)
        yield server, port, terminal


def expect_stop(server, port, cause):
    processes = family(server)
    cause()
    server.wait(20)
    expect_gone(processes)
    socket.create_server(("127.0.0.1", port)).close()


def test_the_browser_opens_while_the_server_runs(tmp_path):
    # Python asks xdg-settings for the default browser, through a pipe that is open while the workers fork.
    scripts = {
        "xdg-settings": "/bin/sleep 0.5; echo none.desktop",
        "browser": f'echo "$1" > {tmp_path}/opened',
    }
    for name, script in scripts.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o700)
    port, env = rig.free_port(), {"PATH": str(tmp_path), "BROWSER": "browser", "DISPLAY": "none"}
    with rig.running([sys.executable, "-m", "noma_lab", "serve", "--port", port], port, env):
        rig.wait_until((tmp_path / "opened").read_text, "the browser", 20)
        assert (tmp_path / "opened").read_text() == f"http://127.0.0.1:{port}/\n"
        assert_serves(port)


def test_closing_the_terminal_stops_noma_lab():
    with in_terminal(NOMA_LAB) as (server, port, terminal):
        expect_stop(server, port, terminal.close)


def test_ctrl_c_stops_noma_lab():
    with in_terminal(NOMA_LAB) as (server, port, terminal):
        expect_stop(server, port, lambda: os.write(terminal.fileno(), b"\x03"))


def test_a_hangup_stops_noma_lab_without_a_terminal_too():
    port = rig.free_port()
    command = ["env", "--default-signal=HUP", sys.executable, *NOMA_LAB.format(port).split()]
    with rig.running(command, port, start_new_session=True) as server:
        expect_stop(server, port, lambda: os.killpg(server.pid, signal.SIGHUP))


def test_gunicorn_reloads_when_told_to_and_stops_when_its_terminal_closes():
    with in_terminal(GUNICORN) as (server, port, terminal):
        old = family(server)
        server.send_signal(signal.SIGHUP)
        expect_gone(old)
        assert_serves(port)
        expect_stop(server, port, terminal.close)


def test_under_nohup_the_server_outlives_its_terminal():
    with in_terminal(NOMA_LAB, "env", "--ignore-signal=HUP") as (server, port, terminal):
        before = family(server)
        terminal.close()
        os.killpg(server.pid, signal.SIGHUP)  # as a shell does
        server.send_signal(signal.SIGTTIN)  # the master answers this with a second worker, after the hangup
        rig.wait_until(lambda: len(rig.children(server.pid)) == 2, "a second worker", 20)
        assert all(map(alive, before))
        assert_serves(port)
