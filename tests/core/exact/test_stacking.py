import numpy as np
import pytest

import noma_core as nc
from noma_core.results import OUTAGES
from noma_core.scenario.schemes import RULES
from tests.strategies import usual_scenario

THETA = np.array([0, 1e-9, 0.3, 0.5, 0.9, 1])
NOMA = [name for name, rule in RULES.items() if rule.shares_channel]
SWEEPS = [
    {},
    {"power.theta1": THETA[:4, None], "power.theta2": THETA},
    {"power.pmax_dbm": np.linspace(-30, 60, 7), "rates.edge": np.array([[0], [0.5], [10]])},
    {"nodes.uav.z": [0, 2000], "sic.xi_db": [-300, 0]},
]


@pytest.mark.parametrize(("seed", "scheme"), list(enumerate(NOMA)))
def test_short_sweeps_give_what_long_ones_give(seed, scheme):
    """Only a short sweep stacks its receptions."""
    shapes = np.random.default_rng(seed).choice([1, 2, 5, 25], 4).tolist()
    scenario = usual_scenario(seed, False).replace(
        {f"fading.m_{link}": m for link, m in zip(("cf", "cu", "eu", "uf"), shapes, strict=True)}
    )
    repeated = {"nodes.uav.x": np.full((1001, 1, 1), scenario.nodes.uav.x)}
    for vary in SWEEPS:
        short, long = nc.evaluate(scenario, scheme, vary), nc.evaluate(scenario, scheme, vary | repeated)
        for name in OUTAGES:
            assert np.abs(getattr(long, name) - getattr(short, name)).max() <= 1e-13
