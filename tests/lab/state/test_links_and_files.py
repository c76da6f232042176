import json
from pathlib import Path

import pytest
from hypothesis import given

import noma_core as nc
from noma_lab.state import OPTION_DEFAULTS, State, files, read_link, read_query
from tests.strategies import any_scenario

VERSION_1 = json.loads((Path(__file__).parents[2] / "data" / "format_1.json").read_text())


def test_what_version_1_saved_still_opens_whole():
    """Never edit format_1.json to make this pass: users hold links and files like these."""
    state = read_query(VERSION_1["link"])
    assert state.scenario == nc.Scenario.from_dict(VERSION_1["file"])
    opened = state.scenario.to_dict()
    for section, saved in VERSION_1["file"].items():
        if section != "version":
            assert {key: opened[section][key] for key in saved} == saved
    assert VERSION_1["options"].items() <= state.options.items()
    assert VERSION_1["option_defaults"].items() <= OPTION_DEFAULTS.items()
    assert files.read_snapshots(VERSION_1["snapshots"])[0].caption == "Higher is better"


@given(any_scenario())
def test_links_and_files_round_trip(scenario):
    state = State.of(scenario, {"scheme": "oma", "baseline": State.of(scenario).query, "compare.schemes": []})
    assert read_query(state.query) == state
    assert nc.Scenario.from_dict(files.read_json(files.scenario_json(scenario).encode())) == scenario


def test_a_link_reads_like_the_file():
    query = "v=1&nodes.uav=-5,-9,12&power.theta1=0.6"
    assert read_query(query).scenario == nc.Scenario().replace(
        {"nodes.uav": [-5, -9, 12], "power.theta1": 0.6}
    )
    assert read_query(query).query == query


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ("power.theta1=7", "power.theta1 cannot be 7: the allowed range is 0 to 1"),
        ("power.theta1=abc", "0 to 1"),
        ("power.theta1=", "0 to 1"),
        ("power.thetta1=0.5", "did you mean power.theta1"),
        ("nodes.uav=1,2", "three numbers"),
        ("mobility.speed_min=5", "at most mobility.speed_max"),
        ("propagation.mast=tall", "propagation.mast cannot be 'tall': it must be paper or tower"),
        ("site.mapp=valley", "did you mean site.map"),
        ("scheme=best", "Choose from adm"),
        ("compare.points=9999", "2 to 401"),
        ("baseline=power.theta1%3D9", "baseline cannot be used: power.theta1"),
        ("baseline=baseline%3Dv%253D1", "another baseline"),
    ],
)
def test_a_bad_key_is_named_and_the_rest_is_kept(bad, message):
    state, [problem] = read_link(f"rates.edge=0.2&{bad}")
    assert message in problem
    assert state.query == "v=1&rates.edge=0.2"


def test_a_newer_link_is_not_half_read():
    state, [problem] = read_link("v=2&rates.edge=0.2")
    assert "version" in problem
    assert state.scenario == nc.Scenario()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_file_reads_the_same_however_it_was_saved(encoding):
    text = files.scenario_json(nc.preset("rural-rescue")).replace("\n", "\r\n")
    assert nc.Scenario.from_dict(files.read_json(text.encode(encoding))) == nc.preset("rural-rescue")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b'{\r\n"rates": {\r\n"edge": 0.1,,\r\n}}', "line 3"),
        (b"", "empty"),
        (b'{"rates": {"edge": 1, "edge": 2}}', "'edge' appears twice"),
        (b'{"rates": {"edge": NaN}}', "rates.edge cannot be nan"),
        (b'{"rates": {"edge": ' + b"9" * 9000 + b"}}", "rates.edge cannot be inf"),
        (b"[" * 100_000, "nested too deeply"),
        (b" " * (2**20 + 1), "1 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_names_its_cause(data, message):
    with pytest.raises(nc.InputError, match=message):
        nc.Scenario.from_dict(files.read_json(data))
