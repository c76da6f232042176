"""The shipped nginx and Redis configurations, run for real on loopback."""

import http.client
import shutil
import sys
import urllib.error
from contextlib import ExitStack

import pytest
import yaml
from redis import Redis

from benchmarks import rig
from tests.deploy.servers import ask

NGINX = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")
needs_servers = pytest.mark.skipif(
    not (NGINX and shutil.which("redis-server")), reason="Needs: apt-get install nginx-light redis-server"
)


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


def nginx(folder, port, replicas):
    return rig.running([NGINX, "-e", "stderr", "-c", nginx_config(folder, port, replicas)], port)


@needs_servers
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
        stack.enter_context(nginx(tmp_path, front_port, ports))

        miss, expected = ask(first, "front", "rates.edge=0.2")
        assert (miss, ask(second, "front", "rates.edge=0.2")) == ("miss", ("hit", expected))
        assert ask(front, "front", "rates.edge=0.2") == ("hit", expected)
        assert rig.answers(front + "compare")
        assert rig.answers(f"http://127.0.0.1:{ports[0]}/healthz")

        # As a TLS proxy in front of nginx would ask. A path alone keeps the browser on https.
        proxy = http.client.HTTPConnection("127.0.0.1", front_port)
        proxy.request("GET", "/lab?v=1&rates.edge=0.2")
        redirect = proxy.getresponse()
        assert (redirect.status, redirect.headers["Location"]) == (308, "/lab/?v=1&rates.edge=0.2")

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


@needs_servers
def test_nginx_answers_as_soon_as_a_replica_is_up(tmp_path):
    front_port, *ports = (rig.free_port() for _ in range(3))
    front = f"http://127.0.0.1:{front_port}/"
    with nginx(tmp_path, front_port, ports):
        for _ in range(3):
            with pytest.raises(urllib.error.HTTPError, match="502"):
                rig.answers(front)
        # It starts in far less than the 10 s for which nginx rests a failed replica.
        stand_in = [sys.executable, "-m", "http.server", "--bind", "127.0.0.1", ports[1]]
        with rig.running(stand_in, ports[1], cwd=tmp_path):
            assert all(rig.answers(front) for _ in range(4))


def test_compose_starts_each_service_when_those_behind_it_are_healthy():
    services = yaml.safe_load((rig.ROOT / "compose.yaml").read_text())["services"]
    waits = {
        (name, needed, how["condition"])
        for name, service in services.items()
        for needed, how in service.get("depends_on", {}).items()
    }
    order = [("nginx", "app1"), ("nginx", "app2"), ("app1", "redis"), ("app2", "redis")]
    assert waits == {(*pair, "service_healthy") for pair in order}
    assert "healthcheck" in services["redis"]
    assert "\nHEALTHCHECK" in (rig.ROOT / services["app1"]["build"] / "Dockerfile").read_text()
