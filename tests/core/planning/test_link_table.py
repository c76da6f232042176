import numpy as np
import pytest

import noma_core as nc
from noma_core.planning.plans import deploy

VILLAGE = nc.preset("village")
SITE = VILLAGE.replace(
    {"gains_dbi": {"fc": 9, "uav": 2, "edge": -1, "center": -3}, "service.efficiency": 0.6}
)


@pytest.mark.parametrize("scheme", ["adm", "oma", "fdma"])
@pytest.mark.parametrize("changes", [{}, {"propagation.mast": "tower", "nodes.edge.x": -9000}])
def test_the_columns_add_up(scheme, changes):
    table = deploy(SITE.replace(changes), scheme).links.to_dict()
    assert len(table["link"]) == (5 if scheme == "adm" else 4)
    sent = table["transmit_dbm"] + table["transmit_gain_dbi"] + table["receive_gain_dbi"]
    for state in ("clear", "blocked"):
        received = sent - table[f"path_loss_{state}_db"] - table["terrain_loss_db"] + table["fading_mean_db"]
        snr = received - table["noise_dbm"]
        assert table[f"snr_{state}_db"] == pytest.approx(snr, abs=1e-9)
        assert table[f"margin_{state}_db"] == pytest.approx(snr - table["sinr_needed_db"], abs=1e-9)
    assert table["chance_clear"] + table["chance_blocked"] == pytest.approx(1)


def test_a_row_is_what_an_engineer_works_out():
    found = deploy(SITE, "fdma")
    edge, _, center, _ = found.links.rows
    laws, share = SITE.propagation, 1 - found.scenario.band.center
    assert edge.distance_m == pytest.approx(np.linalg.norm(np.subtract(found.position, SITE.nodes.edge)))
    free_space = 32.4478 + 20 * np.log10(edge.distance_m * laws.carrier_ghz)
    assert edge.path_loss_clear_db == pytest.approx(free_space + laws.eta_los_db, abs=1e-3)
    assert edge.path_loss_blocked_db == pytest.approx(free_space + laws.eta_nlos_db, abs=1e-3)
    assert (edge.transmit_dbm, edge.transmit_gain_dbi, edge.receive_gain_dbi) == (23, -1, 2)
    assert edge.noise_dbm == pytest.approx(-174 + 10 * np.log10(share * 10e6) + 7)
    assert edge.sinr_needed_db == pytest.approx(10 * np.log10(2 ** (2 * 1 / 0.6 / (10 * share)) - 1))
    urban_micro = 22.7 + 26 * np.log10(laws.carrier_ghz) + 36.7 * np.log10(center.distance_m)
    assert center.path_loss_blocked_db == pytest.approx(urban_micro)
    assert center.fading_mean_db == pytest.approx(10 * np.log10(2 * 0.251 + 0.279))


def test_the_margins_give_the_loss_when_a_hop_stays_blocked():
    """Blocked links fade by Rayleigh's law, and with a shape of 1 so do clear ones."""
    found = deploy(VILLAGE.replace({"fading": {"m_eu": 1, "m_uf": 1}}), "oma")
    first, second = found.links.rows[:2]

    def arrives(row, chance_clear):
        clear, blocked = np.exp(-(10 ** (-np.array([row.margin_clear_db, row.margin_blocked_db]) / 10)))
        return chance_clear * clear + (1 - chance_clear) * blocked

    assert found.loss_if_blocked == pytest.approx(
        {
            first.link: 1 - arrives(first, 0) * arrives(second, second.chance_clear),
            second.link: 1 - arrives(first, first.chance_clear) * arrives(second, 0),
        }
    )
    assert deploy(nc.preset("festival"), "oma").loss_if_blocked == {}
