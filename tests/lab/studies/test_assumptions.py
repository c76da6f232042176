import noma_core as nc
from noma_lab.studies.assumptions import assumptions


def test_a_plan_states_its_equipment_and_any_other_page_its_budget_and_noise():
    changes = {"service.phone_dbm": 20, "power.pmax2_dbm": 33, "gains_dbi.edge": -3, "sic.xi_fc": 0}
    scenario = nc.Scenario().replace(changes | {"propagation.los_a": 5, "site.map": "valley"})
    planned, as_set = assumptions(scenario, planned=True), assumptions(scenario, planned=False)
    assert list(planned) == list(as_set)  # a talk's last slide merges them by topic
    assert planned["Limits"] == "Phones 20 dBm, drone 23 dBm, flying at 20 m to 120 m"
    assert as_set["Limits"] == "Power budget 30 dBm (phase 1) and 33 dBm (phase 2)"
    assert as_set["Antennas"] == "Phones 0 dBi (centre) and −3 dBi (edge), drone 0 dBi, mast 0 dBi"
    assert as_set["Left after cancelling"] == "10 % at the drone and 0 % at the mast"
    assert planned["Surroundings"] == "Custom, with terrain"
    assert as_set["Surroundings"] == "Custom, on flat ground"
    assert assumptions(nc.Scenario(), planned=True)["Surroundings"] == "Dense urban, on flat ground"
