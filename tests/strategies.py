"""Scenarios from the whole allowed range, with its ends, and from the range that people use."""

import numpy as np
from hypothesis import strategies as st

import noma_core as nc
from noma_core.scenario import PARAMETERS, STATIC_KEYS


def _values(parameter):
    ends = [parameter.low, parameter.high, parameter.default]
    return st.sampled_from(ends) | st.floats(parameter.low, parameter.high)


@st.composite
def any_scenario(draw):
    keys = [key for key in STATIC_KEYS if key in PARAMETERS]
    scenario = nc.Scenario().replace(
        draw(st.fixed_dictionaries({}, optional={k: _values(PARAMETERS[k]) for k in keys}))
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
