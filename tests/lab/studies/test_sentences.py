"""What the computed sentences claim, checked against the core."""

import pytest

import noma_core as nc
from noma_lab.studies import comparison, overview


@pytest.mark.parametrize(
    ("changes", "scheme", "phrase"),
    [
        ({}, "adm", "near its floor"),
        ({"power.pmax_dbm": 10}, "adm", "can cut"),
        ({"nodes.edge.x": -3000}, "oma", "still falling"),
    ],
)
def test_the_outage_sentence_tells_a_floor_from_a_slow_start(changes, scheme, phrase):
    assert phrase in overview.outage_sentence(nc.Scenario().replace(changes), scheme)


def test_the_ranking_says_where_adm_loses():
    sentence = comparison.ranking_sentence(comparison.all_schemes(nc.Scenario().replace({"sic.xi_db": 0})))
    assert "ADM loses on throughput to “Fixed: centre, centre”" in sentence
    assert "does best with “Separate slots (OMA)”" in sentence
    tied = comparison.all_schemes(nc.Scenario().replace({"rates": {"center": 0, "edge": 0}}))
    assert (
        comparison.ranking_sentence(tied)
        == "Here no scheme has more throughput than ADM. None has a lower edge outage."
    )
