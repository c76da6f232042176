"""The ways to install and start NOMA Lab, each outside the checkout."""

import itertools
import json
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv

import pytest
from packaging.requirements import Requirement

from benchmarks import rig
from tests.deploy.servers import assert_serves

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="These use a POSIX virtual environment.")
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]


def test_the_pins_are_in_step_with_pyproject():
    project = tomllib.loads((rig.ROOT / "pyproject.toml").read_text())["project"]
    lines = (rig.ROOT / "requirements.txt").read_text().splitlines()
    pins = [Requirement(line) for line in lines if line and not line.startswith("#")]
    for needed in map(Requirement, project["dependencies"] + project["optional-dependencies"]["redis"]):
        for minor, platform in itertools.product(range(11, 16), ("linux", "darwin", "win32")):
            where = {"python_full_version": f"3.{minor}.0", "sys_platform": platform}
            if not needed.marker or needed.marker.evaluate(where):
                [[exact]] = [
                    pin.specifier
                    for pin in pins
                    if pin.name == needed.name and (not pin.marker or pin.marker.evaluate(where))
                ]
                assert (exact.operator, exact.version in needed.specifier) == ("==", True)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_serves_and_evaluates(source, tmp_path):
    untracked = shutil.ignore_patterns(".*", "__pycache__", "node_modules")
    copy = shutil.copytree(rig.ROOT, tmp_path / "source", ignore=untracked)
    if source == "wheel":
        subprocess.run([*PIP, "wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, copy], check=True)
        [target] = tmp_path.glob("*.whl")
    else:
        for step in ("init -q", "add .", "-c user.name=test -c user.email=test@example.org commit -qm copy"):
            subprocess.run(["git", *step.split()], cwd=copy, check=True)
        target = f"git+{copy.as_uri()}"
    venv.create(tmp_path / "env")
    python = tmp_path / "env" / "bin" / "python"
    [packages] = (tmp_path / "env").glob("lib/*/site-packages")
    (packages / "libraries.pth").write_text(
        sysconfig.get_path("purelib")
    )  # the dependencies, without a download
    subprocess.run(
        [
            *PIP,
            "--python",
            python,
            "install",
            "--no-deps",
            "--no-build-isolation",
            "--ignore-installed",
            target,
        ],
        check=True,
    )
    shutil.rmtree(copy)

    assert {path.name for path in packages.iterdir() if "." not in path.name} == {"noma_core", "noma_lab"}
    command, port = python.with_name("noma-lab"), rig.free_port()
    assert "0.9963188" in subprocess.check_output([command, "evaluate"], cwd=tmp_path, text=True)
    with rig.running([command, "serve", "--no-browser", "--port", port], port, cwd=tmp_path):
        assert_serves(port)


@pytest.mark.parametrize(
    "how", ["app.py --no-browser --port {}", "-m gunicorn --bind 127.0.0.1:{} app:server"]
)
def test_a_checkout_serves(how):
    port = rig.free_port()
    with rig.running([sys.executable, *how.format(port).split()], port):
        assert_serves(port)


def test_the_dockerfiles_steps_work_in_a_clean_environment(tmp_path):
    """No image is built: its steps, but for the system's packages, are replayed in a new environment."""
    steps = [line.split(" ", 1) for line in (rig.ROOT / "Dockerfile").read_text().splitlines() if line]
    venv.create(tmp_path / "env", with_pip=True)
    env = {"PATH": f"{tmp_path / 'env' / 'bin'}{os.pathsep}{os.environ['PATH']}"}
    (work := tmp_path / "src").mkdir()
    for instruction, arguments in steps:
        if instruction == "COPY":
            *sources, target = arguments.split()
            subprocess.run(
                ["cp", "-r", *(rig.ROOT / source for source in sources), work / target], check=True
            )
        elif instruction == "RUN" and not arguments.startswith("apt-get"):
            subprocess.run(shlex.split(arguments), cwd=work, env=os.environ | env, check=True)

    last, port = dict(steps), rig.free_port()
    start, check = (
        json.loads(
            last[name][last[name].index("[") :].replace("8050", str(port)).replace("0.0.0.0", "127.0.0.1")
        )
        for name in ("CMD", "HEALTHCHECK")
    )
    assert not last["USER"].startswith(("0", "root"))
    with rig.running(start, port, env, cwd=tmp_path):
        assert subprocess.run(check, env=os.environ | env).returncode == 0
        assert_serves(port)
