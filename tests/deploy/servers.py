"""Questions for a running server, and a look at its processes."""

import json
import re
import sys
import urllib.request
from pathlib import Path

import pytest

from benchmarks import rig
from noma_lab.web import queues

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="Finding a server's processes needs Linux.")


def ask(url, view, query=""):
    request = urllib.request.Request(f"{url}api/view/{view}", json.dumps({"query": query}).encode())
    with urllib.request.urlopen(request, timeout=30) as response:
        return response.headers["X-Cache"], json.load(response)["outputs"]


def assert_serves(port):
    url = f"http://127.0.0.1:{port}"
    page = urllib.request.urlopen(url + "/optimize", timeout=30).read().decode()
    assert rig.answers(url + re.search(r'src="([^"]+main\.js)"', page)[1])
    assert ask(url + "/", "explore")[1]["kpi-throughput"]["text"] == "0.9963"


def descendants(pid):
    return [below for child in rig.children(pid) for below in (child, *descendants(child))]


def status(pid, field):
    return re.search(rf"^{field}:\s*(\S+)", Path(f"/proc/{pid}/status").read_text(), re.M)[1]


def alive(pid):
    try:
        return status(pid, "State") != "Z"
    except OSError:
        return False


def family(server):
    """The worker, the fork server and the helpers of a server with one worker, once all have started."""
    rig.wait_until(lambda: len(descendants(server.pid)) == 2 + len(queues.QUEUES), "the helpers")
    return descendants(server.pid)


def expect_gone(processes):
    rig.wait_until(lambda: not any(map(alive, processes)), "the processes to end", 20)
