import dataclasses
import json
import subprocess
import sys

import numpy as np
import pytest

import noma_core as nc
from noma_core.scenario.presets import PRESETS


def test_defaults_of_version_1_never_change():
    """Add a new key here once it is released, and change none."""
    released = {
        "nodes": {
            "center": [-1.96, 7.33, 0],
            "edge": [-13.49, -18.85, 0.23],
            "uav": [-6.66, -7.62, 6.77],
            "fc": [0, 0, 0],
        },
        "power": {
            "pmax1_dbm": 30,
            "pmax2_dbm": 30,
            "theta1": 0.8,
            "theta2": 0.8,
            "noise_uav_dbm": -71,
            "noise_fc_dbm": -71,
        },
        "rates": {"center": 1.0, "edge": 0.05},
        "sic": {"xi_uav": 0.1, "xi_fc": 0.1},
        "fading": {"m_cf": 5, "m_cu": 3, "m_eu": 1, "m_uf": 5, "b_cf": 0.251, "omega_cf": 0.279},
        "propagation": {
            "carrier_ghz": 3,
            "los_a": 12.08,
            "los_b": 0.11,
            "eta_los_db": 1.6,
            "eta_nlos_db": 23,
            "ground_exponent": 3.67,
            "mast": "paper",
            "roofs_m": 5,
        },
        "gains_dbi": {"center": 0, "edge": 0, "uav": 0, "fc": 0},
        "mobility": {
            "radius_m": 10,
            "uav_radius_m": 1,
            "speed_min": 0.1,
            "speed_max": 0.2,
            "uav_speed_min": 0.01,
            "uav_speed_max": 0.05,
            "step_s": 0.25,
            "steps": 1000,
        },
        "simulation": {"trials": 100000, "seed": 1},
        "service": {
            "bandwidth_mhz": 10,
            "edge_mbps": 1,
            "center_mbps": 5,
            "max_loss": 0.05,
            "phone_dbm": 23,
            "uav_dbm": 23,
            "noise_figure_db": 7,
            "margin_db": 0,
            "min_height_m": 20,
            "max_height_m": 120,
            "efficiency": 1,
            "flight_min": 30,
            "cruise_mps": 12,
            "swap_min": 5,
        },
        "terrain": {
            **{f"ground_{node}_m": 0 for node in ("center", "edge", "uav", "fc")},
            **{f"loss_{link}_db": 0 for link in ("cf", "cu", "eu", "uf")},
        },
        "band": {"center": 0.5},
        "site": {"latitude": 0, "longitude": 0, "map": "earth"},
    }
    defaults = nc.Scenario().to_dict()
    assert defaults["version"] == 1
    for section, values in released.items():
        assert {key: defaults[section][key] for key in values} == values


@pytest.mark.parametrize("name", PRESETS)
def test_presets_survive_json(name):
    scenario = nc.preset(name)
    assert nc.Scenario.from_dict(json.loads(json.dumps(scenario.to_dict()))) == scenario


def test_replace_takes_dotted_keys_positions_and_shorthands():
    original = nc.Scenario()
    changed = original.replace(
        {
            "nodes.uav": np.array([1, 2, 3]),
            "nodes.edge.z": np.int64(4),
            "power.pmax_dbm": 5,
            "power.noise_dbm": -90,
            "sic.xi_db": -20,
        }
    )
    assert (changed.nodes.uav, changed.nodes.edge) == ((1, 2, 3), (-13.49, -18.85, 4))
    assert dataclasses.astuple(changed.power) == (5, 5, 0.8, 0.8, -90, -90)
    assert dataclasses.astuple(changed.sic) == (0.01, 0.01)
    assert original == nc.Scenario()
    with pytest.raises(dataclasses.FrozenInstanceError):
        original.power.theta1 = 0


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"power": {"theta1": 1.5}}, r"power.theta1 cannot be 1.5: .* 0 to 1"),
        ({"power": {"theta1": float("nan")}}, r"power.theta1 cannot be nan"),
        ({"power": {"pmax1_dbm": float("inf")}}, r"inf: .* -30 to 60 dBm"),
        ({"power": {"theta1": "0.5"}}, r"power.theta1 cannot be '0.5'"),
        ({"power": {"theta1": True}}, r"power.theta1 cannot be True"),
        ({"power": {"theta1": 10**400}}, r"power.theta1 cannot be a huge number"),
        ({"power": {"thetta1": 0.5}}, r"did you mean power.theta1"),
        ({"power": 3}, r"power must hold keys and values"),
        ({"nodes": {"uav": [1, 2]}}, r"nodes.uav .* three numbers"),
        ({"nodes": {"uav": [1, 2, -1]}}, r"nodes.uav.z cannot be -1: .* 0 to 2,000 m"),
        ({"mobility": {"speed_min": 0}}, r"speed_min cannot be 0: .* above 0"),
        ({"mobility": {"speed_min": 3}}, r"speed_min cannot be 3: .* at most mobility.speed_max"),
        ({"mobility": {"steps": 10**7 + 1}}, r"1 to 10,000,000"),
        ({"simulation": {"trials": 1.5}}, r"whole numbers"),
        ({"propagation": {"mast": "tall"}}, r"propagation.mast cannot be 'tall': it must be paper or tower"),
        ({"site": {"map": ["valley"]}}, r"site.map cannot be \['valley'\]"),
        ({"version": 2}, r"version cannot be 2: .* the number 1"),
        ([], r"A scenario is an object"),
    ],
)
def test_bad_input_names_its_cause(data, message):
    with pytest.raises(nc.InputError, match=message):
        nc.Scenario.from_dict(data)


def test_unknown_preset_suggests_the_nearest():
    with pytest.raises(ValueError, match="did you mean paper-mobility"):
        nc.preset("paper_mobility")


def test_the_core_imports_no_web_library():
    code = "import sys, noma_core; print(sorted({'dash', 'flask', 'plotly'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
