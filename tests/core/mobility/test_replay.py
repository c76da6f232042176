import dataclasses

import numpy as np
import pytest

import noma_core as nc

WALK = nc.Scenario().replace({"mobility.steps": 12, "mobility.step_s": 30})


@pytest.fixture
def track(tmp_path):
    (tmp_path / "log.csv").write_text("time_s,x_m,y_m,z_m\n0,0,0,0\n1,5,0,4\n10,5,20,9\n")
    return nc.read_track(tmp_path / "log.csv")


def test_a_track_is_placed_evaluated_and_weighted_by_its_own_times(track):
    run = nc.replay(nc.Scenario(), track, "oma", start=(-10, -15, 20))
    expected = nc.evaluate(nc.Scenario(), "oma", {"nodes.uav": [[-10, -15, 20], [-5, -15, 24], [-5, 5, 29]]})
    assert run.performance.goodput == pytest.approx(expected.goodput)
    assert run.mean.goodput == pytest.approx(expected.goodput @ [0.05, 0.5, 0.45])
    assert nc.replay(nc.Scenario(), track, node="edge").path.edge[1] == pytest.approx([-8.49, -18.85, 4.23])


def test_reoptimising_gains_and_nears_the_optimum():
    path = nc.trajectories(WALK)
    fixed, best = (nc.replay(WALK, path, reoptimize=on).performance.throughput for on in (False, True))
    assert (best >= fixed).all()
    for step in (0, 11):
        there = WALK.replace(
            {f"nodes.{name}": getattr(path, name)[step] for name in ("center", "edge", "uav")}
        )
        assert best[step] == pytest.approx(nc.optimize_power(there).performance.throughput, abs=5e-4)


def test_bad_arguments_name_their_cause(track):
    path = nc.trajectories(WALK)
    for given, arguments, message in [
        ("log.csv", {}, "read_track"),
        (track, {"node": "mast"}, "Unknown node"),
        (track, {"start": (1,)}, "start cannot be"),
        (track, {"start": (1, np.nan)}, "start's north"),
        (track, {"scheme": "best"}, "Unknown scheme"),
        (path, {"node": "uav"}, "already placed"),
        (dataclasses.replace(path, uav=path.uav[:3]), {}, "finite positions"),
    ]:
        with pytest.raises(nc.InputError, match=message):
            nc.replay(WALK, given, **arguments)
