import numpy as np
import pytest

import noma_core as nc
from noma_core.results import RESULTS
from noma_core.simulation.estimates import METHODS
from noma_core.simulation.passes import BATCH
from noma_lab.cli import simulated


@pytest.mark.parametrize("method", METHODS)
def test_the_columns_are_the_librarys_in_order(method):
    """With this many points, the trials are run in several steps."""
    scenario = nc.Scenario().replace({"simulation.trials": BATCH + 5000})
    vary = {"power.theta1": np.linspace(0.2, 0.7, 40)}
    columns = simulated.simulated_columns(scenario, "adm", vary, method)
    assert list(columns) == [f"sim_{name}{end}" for name in RESULTS for end in ("", "_low", "_high")]
    expected = nc.simulate(scenario, vary=vary, method=method).to_dict()
    assert np.array_equal(list(columns.values()), list(expected.values()))
