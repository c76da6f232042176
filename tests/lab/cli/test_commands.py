import csv
import io
import json
import shlex
import socket
from dataclasses import asdict

import numpy as np
import pytest

import noma_core as nc
from noma_lab.cli import cli, main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(line, status=0):
        assert main(shlex.split(line)) == status
        return capsys.readouterr()

    return command


def column(text, name):
    return [float(row[name]) for row in csv.DictReader(io.StringIO(text))]


def test_evaluate_reads_a_file_and_settings(run, tmp_path):
    (tmp_path / "s.json").write_text('{"rates": {"edge": 0.2}}', encoding="utf-16")
    printed = run("evaluate s.json --set nodes.uav=-5,-9,12 --set sic.xi_db=-20 --scheme oma --json").out
    expected = nc.evaluate(
        nc.Scenario().replace({"rates.edge": 0.2, "nodes.uav": [-5, -9, 12], "sic.xi_db": -20}), "oma"
    )
    assert json.loads(printed) == asdict(expected) | {"goodput": expected.goodput}
    assert "throughput 0.9963188" in run("evaluate").out


def test_a_choice_can_be_set_but_not_swept(run):
    printed = run("evaluate --preset village --set propagation.mast=Tower --json").out
    tower = nc.preset("village").replace({"propagation.mast": "tower"})
    assert json.loads(printed)["op_edge"] == nc.evaluate(tower).op_edge
    assert "cannot be swept" in run("sweep --vary propagation.mast=0:1:2", status=2).err


def test_sweep_writes_exact_and_simulated_columns(run):
    printed, vary = (
        run("sweep --vary power.pmax_dbm=0:40:5 --simulate").out,
        {"power.pmax_dbm": np.linspace(0, 40, 5)},
    )
    assert column(printed, "op_edge") == nc.evaluate(nc.Scenario(), vary=vary).op_edge.tolist()
    assert (
        column(printed, "sim_op_edge_high")
        == nc.simulate(nc.Scenario(), vary=vary).interval("op_edge")[1].tolist()
    )
    rows = json.loads(
        run("sweep --vary rates.both=1:2:2 --vary nodes.uav.z=5:9:3 --scheme adm --scheme oma --json").out
    )
    assert (len(rows), rows[-1]["rates.edge"], rows[-1]["scheme"]) == (12, 0.1, "oma")


def test_optimize_matches_the_library_and_warns(run):
    assert column(run("optimize --max-op-edge 0.45").out, "theta2") == [
        nc.optimize_power(nc.Scenario(), max_op_edge=0.45).theta2
    ]
    assert "the edge user starves" in run("optimize --preset low-power").err
    assert json.loads(run("optimize --box=-9:0,-9:0,20:20 --json").out)["uav_z"] == 20


def test_a_trajectory_file_imports_back_to_the_same_results(run, tmp_path):
    written = run("mobility --preset paper-mobility --seed 3 --set mobility.steps=1500 --out walk.csv")
    text = (tmp_path / "walk.csv").read_text()
    walk = nc.trajectories(nc.preset("paper-mobility").replace({"mobility.steps": 1500}), seed=3)
    assert column(text, "uav_x_m") == walk.uav[:, 0].tolist()
    again = run("mobility --preset paper-mobility --track walk.csv")
    assert again.out == text
    assert again.err.endswith(written.err)


def test_a_log_is_placed_and_weighted_by_its_own_times(run, tmp_path):
    (tmp_path / "log.csv").write_text("time,x,y\n0,0,0\n1,5,0\n10,5,20\n")
    printed = run("mobility --track log.csv --altitude 20 --start=-10,-15 --scheme adm")
    rates = nc.evaluate(
        nc.Scenario(), vary={"nodes.uav": [[-10, -15, 20], [-5, -15, 20], [-5, 5, 20]]}
    ).throughput
    assert column(printed.out, "adm_throughput") == pytest.approx(rates)
    assert f"adm {rates @ [0.05, 0.5, 0.45]:.6g}" in printed.err
    assert "Warning" in run("mobility --track log.csv").err
    (tmp_path / "dip.csv").write_text("time,east,north,up\n0,0,0,0\n1,5,0,-2\n")
    assert "1 of 2 points lie below the ground" in run("mobility --track dip.csv").err


def test_a_failed_run_leaves_the_old_file(run, tmp_path):
    (tmp_path / "out.csv").write_text("precious")
    run("sweep --vary power.theta1=0:2:3 --out out.csv", status=2)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.csv", "precious")]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("evaluate missing.json", "missing.json"),
        ("evaluate --set power.theta1=2", "0 to 1"),
        ("evaluate --set theta1=0.5", "did you mean power.theta1"),
        ("evaluate --set power.theta1", "KEY=VALUE"),
        ("evaluate --scheme best", "adm"),
        ("sweep --vary power.theta1=0:1:0", "2 to 100,000"),
        ("sweep --vary power.theta1=0:1:1000000000", "2 to 100,000"),
        ("sweep --vary power.theta1=1:0:5", "reversed"),
        ("sweep --vary power.theta1=0:1", "START:STOP:COUNT"),
        ("sweep --vary power.theta1=0:1:999 --vary power.theta2=0:1:999", "at most 100,000"),
        ("sweep --vary power.theta1=0:1:3 --out no/such.csv", "folder does not exist"),
        ("optimize --max-op-edge 0.01", "lowest that can be had is 0.39"),
        ("sweep --vary rates.edge=0:1:2 --vary rates.both=1:2:2", "set the same value"),
        ("optimize --box 1:2", "X0:X1"),
        ("mobility --set mobility.speed_min=0", "above 0"),
        ("mobility --set mobility.steps=1e8", "10,000,000"),
        ("mobility --speed 3", "--track"),
        ("evaluate --set nodes.uav.z=1,000", "ambiguous"),
        ("sweep --vary sic.xi_db=", "KEY=A,B,C"),
        ("sweep --vary sic.xi_db=-10,-20 --ergodic --scheme try_both", "no ergodic rates"),
        ("plan --set service.min_height_m=1km", "heights are reversed"),
        ("fly", "fly"),
    ],
)
def test_bad_input_is_one_line_and_status_2(run, line, message):
    printed = run(line, status=2)
    assert message in printed.err
    assert (printed.out, printed.err.count("\n")) == ("", 1)


def test_a_port_in_use_is_said_plainly(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "already in use" in run(f"serve --no-browser --port {taken.getsockname()[1]}", status=2).err


@pytest.mark.parametrize("name", ["evaluate", "sweep", "optimize", "plan", "mobility"])
def test_the_first_example_of_each_help_runs(run, name):
    example = cli.commands[name].help.split("noma-lab ")[1].splitlines()[0]
    assert example in run(f"{name} --help").out
    assert any(run(example))


def test_settings_and_lists_take_units(run):
    printed = run(
        "sweep --vary sic.xi_db=-10,-20,perfect --set 'power.pmax_dbm=200 mW' --set 'nodes.uav=0; 0; 40 ft'"
    ).out
    scenario = nc.Scenario().replace({"power.pmax_dbm": 10 * np.log10(200), "nodes.uav": [0, 0, 12.192]})
    expected = nc.evaluate(scenario, vary={"sic.xi_uav": [0.1, 0.01, 0], "sic.xi_fc": [0.1, 0.01, 0]})
    assert column(printed, "goodput") == pytest.approx(expected.goodput)


def test_new_columns_come_after_the_released_ones(run):
    stored = ["op_edge", "op_center1", "op_center2", "throughput"]
    simulated = [f"sim_{name}{end}" for name in stored for end in ("", "_low", "_high")]
    printed = run("sweep --vary nodes.uav.z=5,9 --simulate --ergodic --set simulation.trials=2k").out
    assert printed.split(",")[:19] == ["nodes.uav.z", "scheme", *stored, *simulated, "goodput"]
    vary = {"nodes.uav.z": [5, 9]}
    assert column(printed, "ergodic_total") == pytest.approx(nc.ergodic_rates(nc.Scenario(), vary=vary).total)
    assert (
        column(printed, "sim_ergodic_edge")
        == nc.simulate_ergodic_rates(nc.Scenario(), trials=2000, vary=vary).edge.tolist()
    )
    header = run("mobility --set mobility.steps=2 --scheme adm --scheme oma").out.splitlines()[0].split(",")
    assert header[10:] == [
        *(f"{s}_{name}" for s in ("adm", "oma") for name in stored),
        "adm_goodput",
        "oma_goodput",
    ]


def test_a_plan_is_the_librarys_and_its_file_can_be_checked(run):
    printed, plan = run("plan --preset village --json --save plan.json"), nc.plan(nc.preset("village"))
    assert (json.loads(printed.out)["worst_loss"], json.loads(printed.out)["met"]) == (plan.worst_loss, True)
    assert printed.err.startswith("The goal is met with ADM.")
    assert "SINR needed" in printed.err
    links = run("plan --preset village --links").out
    assert column(links, "snr_clear_db") == plan.links.to_dict()["snr_clear_db"].tolist()
    assert json.loads(run("evaluate plan.json --json").out)["op_edge"] == plan.performance.op_edge
    assert "Mbit/s from the edge; " in run("plan --preset village --set service.edge_mbps=2").err


def test_a_sweep_can_seek_rare_outages(run):
    printed = run("sweep --vary power.noise_dbm=-130,-110 --method importance").out
    expected = nc.simulate(nc.Scenario(), vary={"power.noise_dbm": [-130, -110]}, method="importance")
    assert column(printed, "sim_op_center1") == expected.op_center1.tolist()
    assert 0 < expected.op_center1[0] < 1e-8


def test_taking_turns_is_a_remedy_only_where_it_meets_the_goal(run):
    for name, changes in (("festival", {}), ("farm", {"service.max_loss": 0.001})):
        site, options = (
            nc.preset(name).replace(changes),
            "".join(f" --set {k}={v}" for k, v in changes.items()),
        )
        said = run(f"plan --preset {name}{options}").err
        assert said.startswith("The goal can be met" if name == "festival" else "The goal is not met")
        assert ("use equal turns" in said) == nc.plan(site, "oma").met == (name == "festival")
