import numpy as np
import pytest

import noma_core as nc
from noma_core.exact import receiver
from tests.strategies import usual_scenario

THETA = np.array([0, 1e-9, 0.3, 0.5, 0.9, 1])
SWEEPS = [
    None,
    {"power.theta1": THETA[:4, None], "power.theta2": THETA},
    {"power.pmax_dbm": np.linspace(-30, 60, 7), "rates.edge": np.array([[0], [0.5], [10]])},
    {"nodes.uav.z": [0, 2000], "sic.xi_db": [-300, 0]},
]


@pytest.mark.parametrize(("seed", "scheme"), list(enumerate(nc.SCHEMES * 2)))
def test_receptions_in_one_block_give_what_each_gives_alone(seed, scheme, monkeypatch):
    shapes = np.random.default_rng(seed).choice([1, 2, 5, 25], 4).tolist()
    scenario = usual_scenario(seed, False).replace(
        {f"fading.m_{link}": m for link, m in zip(("cf", "cu", "eu", "uf"), shapes, strict=True)}
    )
    together = [nc.evaluate(scenario, scheme, vary).to_dict() for vary in SWEEPS]
    monkeypatch.setattr(receiver, "_STACKED_POINTS", 0)
    for vary, found in zip(SWEEPS, together, strict=True):
        for name, alone in nc.evaluate(scenario, scheme, vary).to_dict().items():
            np.testing.assert_allclose(found[name], alone, rtol=0, atol=1e-13)
