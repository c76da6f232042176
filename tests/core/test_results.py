import dataclasses
import inspect
import pickle

import numpy as np
import pandas as pd
import pytest

import noma_core as nc

S = nc.Scenario().replace({"simulation.trials": 1000, "mobility.steps": 6})
GRID = {"power.theta1": [[0.2], [0.6]], "power.theta2": [0.3, 0.5, 0.9]}


def test_goodput_is_what_arrives():
    adm, oma = (nc.evaluate(nc.Scenario(), scheme) for scheme in ("adm", "oma"))
    assert (adm.goodput, oma.goodput) == pytest.approx((1.99264, 2.0287), abs=5e-5)
    for scheme in nc.SCHEMES:
        for found in (nc.evaluate(S, scheme, GRID), nc.simulate(S, scheme, vary=GRID)):
            arrives = 2 - found.op_center1 - found.op_center2 + 0.05 * (1 - found.op_edge)
            assert found.goodput == pytest.approx(arrives)
        low, high = found.interval("goodput")
        assert ((low < arrives) & (arrives < high)).all()


def test_results_keep_the_shape_that_released_programs_use():
    oma = nc.evaluate(S, "oma")
    assert list(dataclasses.asdict(oma)) == ["op_edge", "op_center1", "op_center2", "throughput"]
    assert (
        pickle.loads(pickle.dumps(oma)).goodput == dataclasses.replace(oma, op_edge=0).goodput == oma.goodput
    )


@pytest.mark.parametrize("scheme", nc.SCHEMES)
def test_equal_results_have_the_same_goodput(scheme):
    exact, simulated = nc.evaluate(S, scheme), nc.simulate(S, scheme)
    for result, rebuilt in (
        (exact, nc.Performance(*dataclasses.astuple(exact))),
        (simulated, nc.Estimate(**dataclasses.asdict(simulated))),
    ):
        assert (rebuilt == result) == (rebuilt.goodput == result.goodput)
        assert len({result, dataclasses.replace(result), pickle.loads(pickle.dumps(result))}) == 1
        assert dataclasses.replace(result, op_edge=2) != result
    assert dataclasses.replace(simulated, trials=1) != simulated != exact


@pytest.mark.parametrize(
    ("make", "rows", "column"),
    [
        (lambda: nc.evaluate(S), 1, "goodput"),
        (lambda: nc.evaluate(S, vary=GRID), 6, "op_edge"),
        (lambda: nc.simulate(S, vary=GRID), 6, "op_edge_high"),
        (lambda: nc.ergodic_rates(S, vary=GRID), 6, "total"),
        (lambda: nc.simulate_ergodic_rates(S), 1, "total_low"),
        (lambda: nc.optimize_power(S), 1, "theta2"),
        (lambda: nc.optimize_placement(S), 1, "uav_z"),
        (lambda: nc.gradient_ascent(S, max_steps=5), 6, "throughput"),
        (lambda: nc.trajectories(S), 6, "uav_x_m"),
        (lambda: nc.replay(S, nc.trajectories(S)), 6, "goodput"),
        (lambda: nc.plan(S), 1, "coverage_km2"),
    ],
)
def test_a_result_prints_briefly_and_makes_a_table(make, rows, column):
    result = make()
    table = pd.DataFrame(result.to_dict())
    assert len(table) == rows
    assert np.isfinite(table[column]).all()
    assert f"\n  {column} " in repr(result)
    assert max(map(len, repr(result).splitlines())) < 80


@pytest.mark.parametrize("name", [name for name in nc.__all__ if inspect.isfunction(getattr(nc, name))])
def test_every_public_function_has_its_manual(name):
    function = getattr(nc, name)
    for part in ("Args:", "Raises:", ">>> ", *inspect.signature(function).parameters):
        assert part in function.__doc__
