"""The shipped nginx and Redis configurations, run for real on loopback."""

import json
import os
import shutil
import signal
import sys
import urllib.request
from contextlib import ExitStack

import pytest
from redis import Redis

import noma_core as nc
from benchmarks import rig

NGINX = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="Finding a server's processes needs Linux.")


def ask(url, view, query):
    request = urllib.request.Request(f"{url}api/view/{view}", json.dumps({"query": query}).encode())
    with urllib.request.urlopen(request, timeout=30) as response:
        return response.headers["X-Cache"], json.load(response)["outputs"]


def nginx_config(folder, port, replicas):
    site = (rig.ROOT / "deploy" / "nginx.conf").read_text().replace("listen 8080", f"listen 127.0.0.1:{port}")
    for number, replica in enumerate(replicas, start=1):
        site = site.replace(f"app{number}:8050", f"127.0.0.1:{replica}")
    temporary = "".join(
        f"{kind}_temp_path {folder};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    path = folder / "nginx.conf"
    path.write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}} http "
        f"{{ access_log off; {temporary} {site} }}"
    )
    return path


@pytest.mark.skipif(
    not (NGINX and shutil.which("redis-server")), reason="Needs: apt-get install nginx-light redis-server"
)
def test_two_replicas_share_redis_behind_nginx_and_outlive_it(tmp_path):
    redis_port, front_port, *ports = (rig.free_port() for _ in range(4))
    env = {"NOMA_LAB_REDIS_URL": f"redis://127.0.0.1:{redis_port}/0", "NOMA_LAB_PREFIX": "/lab"}
    front = f"http://127.0.0.1:{front_port}/lab/"
    with ExitStack() as stack:
        command = [
            "redis-server",
            rig.ROOT / "deploy" / "redis.conf",
            "--bind",
            "127.0.0.1",
            "--port",
            redis_port,
        ]
        redis = stack.enter_context(rig.running(command, redis_port, cwd=tmp_path))
        (first, first_process), (second, _) = (
            stack.enter_context(rig.dashboard(port, 1, env)) for port in ports
        )
        stack.enter_context(
            rig.running([NGINX, "-e", "stderr", "-c", nginx_config(tmp_path, front_port, ports)], front_port)
        )

        miss, expected = ask(first, "front", "rates.edge=0.2")
        assert (miss, ask(second, "front", "rates.edge=0.2")) == ("miss", ("hit", expected))
        assert ask(front, "front", "rates.edge=0.2") == ("hit", expected)
        assert rig.answers(front + "compare")
        assert rig.answers(f"http://127.0.0.1:{ports[0]}/healthz")

        store = Redis("127.0.0.1", redis_port)
        [key] = store.keys()
        store.set(key, b"corrupt")
        assert ask(front, "front", "rates.edge=0.2") == ("miss", expected)
        store.flushall()
        store.config_set("maxmemory", 1)
        assert ask(first, "front", "rates.edge=0.2") == ("miss", expected)
        redis.kill()
        assert ask(second, "front", "rates.edge=0.2") == ("miss", expected)
        first_process.terminate()
        first_process.wait(30)
        assert [ask(front, "front", "rates.edge=0.2")[1] for _ in range(4)] == [expected] * 4


@linux_only
def test_work_goes_on_when_a_helper_or_a_worker_dies():
    with rig.dashboard(workers=1) as (url, server):
        [worker] = rig.children(server.pid)
        quick, heavy = rig.children(worker)
        assert os.getpriority(os.PRIO_PROCESS, heavy) > os.getpriority(os.PRIO_PROCESS, worker)
        os.kill(heavy, signal.SIGKILL)
        assert "OMA" in ask(url, "ranking", "")[1]["ranking-says"]["text"]
        os.kill(worker, signal.SIGKILL)
        assert float(ask(url, "explore", "")[1]["kpi-op-edge"]["attributes"]["data-value"]) == pytest.approx(
            nc.evaluate(nc.Scenario()).op_edge
        )
        rig.wait_until(lambda: not os.path.exists(f"/proc/{quick}/fd/0"), "the orphaned helper to end", 10)
