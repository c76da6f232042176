import re
import shlex

import numpy as np
import pytest

import noma_core as nc
from noma_lab.cli import main
from noma_lab.cli.tracks import read_log
from tests.core.tracks.logs import MISREAD, RECORDED, waypoints


def test_a_doubt_is_a_warning_whose_flags_settle_it(capsys):
    command = ["mobility", "--scheme", "adm", "--track", str(MISREAD / "radar_feet.csv")]
    assert main(command) == 0
    assumed = capsys.readouterr()
    ways = re.search(r"^Warning: .* Settle it with (.*), or (.*)\.$", assumed.err, re.MULTILINE).groups()
    for way, same in zip(ways, (True, False), strict=True):
        assert main(command + shlex.split(way)) == 0
        settled = capsys.readouterr()
        assert "Warning" not in settled.err
        assert (settled.out == assumed.out) == same


def test_a_command_that_is_not_flown_is_a_warning(capsys):
    read_log(str(MISREAD / "payload_place.waypoints"), (), speed=5)
    assert "Warning: The command NAV_PAYLOAD_PLACE" in capsys.readouterr().err


def test_a_native_log_is_read_without_warning(tmp_path, capsys):
    (tmp_path / "log").write_bytes(RECORDED["px4-new.ulg"])
    assert read_log(str(tmp_path / "log"), ()).time.tolist() == list(range(8))
    printed = capsys.readouterr()
    assert printed.err.startswith("Read 8 points over 7.0 s; dropped 1 (flagged as having no fix).")
    assert "Warning" not in printed.out + printed.err


def test_a_mission_is_judged_along_its_legs(tmp_path, capsys):
    path = tmp_path / "pass.waypoints"
    path.write_bytes(waypoints((0, 16, 0, 0, 48, 11, 500), (3, 16, 0, 0, 48.001, 11, 30)))
    command = ["mobility", "--scheme", "adm", "--track", str(path), "--start=0,-50"]
    assert main(command) == 2
    assert "--speed" in capsys.readouterr().err
    assert main([*command, "--read", "speed=5"]) == 0
    mean = float(re.search(r"Mean throughput: adm (\S+)", capsys.readouterr().err)[1])
    along = (np.arange(2000)[:, None] + 0.5) / 2000 * [0, 111.19, 30] + [0, -50, 0]
    assert mean == pytest.approx(
        nc.evaluate(nc.Scenario(), vary={"nodes.uav": along}).throughput.mean(), rel=1e-4
    )
