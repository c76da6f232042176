"""Scenarios from the whole allowed range, with its ends, and from the range that people use."""

import numpy as np
from hypothesis import strategies as st

import noma_core as nc
from noma_core.scenario import CHOICES, OUTAGE_KEYS, PARAMETERS, SETTINGS
from noma_core.scenario.presets import PRESETS

any_json = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner, max_size=3),
    max_leaves=6,
)


def _values(parameter):
    if parameter.key in CHOICES:
        return st.sampled_from(list(parameter.choices))
    ends = [parameter.low, parameter.high, parameter.default]
    return st.sampled_from(ends) | st.floats(parameter.low, parameter.high)


@st.composite
def any_scenario(draw):
    scenario = nc.Scenario().replace(
        draw(st.fixed_dictionaries({}, optional={k: _values(SETTINGS[k]) for k in OUTAGE_KEYS}))
    )
    stacked = draw(st.sets(st.sampled_from(["center", "edge", "fc"])))
    return scenario.replace({f"nodes.{name}": scenario.nodes.uav for name in stacked})


def usual_scenario(seed, real_shapes=False):
    rng = np.random.default_rng(seed)
    shapes = rng.uniform(0.5, 8, 4) if real_shapes else rng.integers(1, 8, 4)
    return nc.Scenario().replace(
        {
            "nodes.center": [*rng.uniform(-15, 15, 2), 0],
            "nodes.edge": [*rng.uniform(-50, 50, 2), 1],
            "nodes.uav": [*rng.uniform(-30, 30, 2), rng.uniform(5, 50)],
            "power": {"pmax1_dbm": rng.uniform(10, 45), "pmax2_dbm": rng.uniform(10, 45)},
            "power.theta1": rng.uniform(0.1, 0.9),
            "power.theta2": rng.uniform(0.1, 0.9),
            "rates": {"center": rng.uniform(0.1, 1.5), "edge": rng.uniform(0.02, 0.7)},
            "sic": {"xi_uav": 10 ** rng.uniform(-3, 0), "xi_fc": 10 ** rng.uniform(-3, 0)},
            "fading": dict(zip(("m_cf", "m_cu", "m_eu", "m_uf"), shapes, strict=True)),
        }
    )


@st.composite
def any_service(draw):
    """Services that do not contradict themselves, from the ends of the ranges and between."""
    band = draw(st.sampled_from([0.001, 1.4, 10, 1000]))
    heights = sorted(draw(_values(PARAMETERS["service.max_height_m"])) for _ in range(2))
    shares = st.sampled_from([0, 1e-4, 0.1, 0.1, 10])
    return {
        "bandwidth_mhz": band,
        "edge_mbps": band * draw(shares),
        "center_mbps": band * draw(shares),
        "max_loss": draw(st.sampled_from([1e-9, 0.05, 0.05, 0.5, 1])),
        "min_height_m": heights[0],
        "max_height_m": heights[1],
        **{name: draw(_values(PARAMETERS[f"service.{name}"])) for name in ("phone_dbm", "uav_dbm")},
    }


def shown_scenario():
    """The presets, the usual scenarios and the ends of the ranges: what a sentence has to be true of."""
    presets = st.sampled_from(list(PRESETS)).map(nc.preset)
    usual = st.builds(usual_scenario, st.integers(0, 999))
    nudges = st.sampled_from(
        [{}, {}, {"nodes.uav.z": 2000}, {"nodes.edge.x": 1e4}, {"power.noise_dbm": -174}, {"sic.xi_db": -300}]
    )
    return st.builds(nc.Scenario.replace, presets | usual, nudges) | any_scenario()
