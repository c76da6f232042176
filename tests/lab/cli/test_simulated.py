import numpy as np
import pytest

import noma_core as nc
from noma_core.results import RESULTS
from noma_core.simulation.estimates import METHODS
from noma_lab.cli import simulated


@pytest.mark.parametrize("method", METHODS)
def test_the_columns_are_the_librarys_in_order(monkeypatch, method):
    monkeypatch.setattr(simulated, "_BATCHES_A_REPORT", 1)
    scenario, vary = nc.Scenario(), {"power.theta1": np.array([0.2, 0.7])}
    columns = simulated.simulated_columns(scenario, "adm", vary, method)
    assert list(columns) == [f"sim_{name}{end}" for name in RESULTS for end in ("", "_low", "_high")]
    expected = nc.simulate(scenario, vary=vary, method=method).to_dict()
    assert np.array_equal(list(columns.values()), list(expected.values()))
