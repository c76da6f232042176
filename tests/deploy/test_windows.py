"""The server of Windows, with the registry of an unlucky machine, as far as another system can play them."""

import re
import socket
import sys
import urllib.request
from contextlib import ExitStack

import pytest

from benchmarks import rig
from tests.deploy.servers import assert_serves

SERVER = """
import mimetypes, sys
for suffix in (".js", ".css", ".svg"):
    mimetypes.add_type("text/plain", suffix)
import app
from noma_lab.web import serving
serving.run_waitress(app.server, sys.argv[1], 1, print)
"""


@pytest.fixture(scope="module")
def port():
    port = rig.free_port()
    with rig.running([sys.executable, "-c", SERVER, f"127.0.0.1:{port}"], port):
        yield port


def test_waitress_serves(port):
    assert_serves(port)


def test_every_script_and_style_has_its_type_whatever_the_registry_says(port):
    url = f"http://127.0.0.1:{port}"
    page = urllib.request.urlopen(url).read().decode()
    files = re.findall(r'(?:src|href)="(/[^"]+\.(js|css))"', page)
    assert any("_dash-component-suites" in path for path, _ in files)
    for path, suffix in files:
        with urllib.request.urlopen(url + path) as response:
            assert response.headers.get_content_type() == {"js": "text/javascript", "css": "text/css"}[suffix]


def connect(stack, port, count):
    address = ("127.0.0.1", port)
    return [stack.enter_context(socket.create_connection(address, timeout=30)) for _ in range(count)]


def test_a_class_of_browsers_is_served_at_once(port):
    with ExitStack() as stack:
        first, *_, last = connect(stack, port, 6 * 30)
        for connection in (last, first):  # so the last did not have to wait for the first to be dropped
            connection.sendall(b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n")
            assert connection.recv(12) == b"HTTP/1.1 200"


def test_idle_connections_make_room_at_the_limit(port):
    with ExitStack() as stack:
        connect(stack, port, 520)
        assert_serves(port)
