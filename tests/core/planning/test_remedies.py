import pytest

import noma_core as nc
from benchmarks.planning import random_site
from noma_core.planning.plans import deploy
from noma_core.planning.remedies import BOTH_POWERS, CENTER_RATE, EDGE_RATE, HEIGHT, remedies

VILLAGE = nc.preset("village")


def sure_remedies(site, scheme, over=None):
    found = remedies(deploy(site, scheme, over), over)
    for remedy in found:
        assert deploy(site.replace(remedy.changes(site)), scheme, over).met, remedy
    return found


@pytest.mark.parametrize("over", [None, (-1200, 100)])
def test_the_rate_comes_first_and_a_flagged_height_last(over):
    found = sure_remedies(VILLAGE.replace({"service.edge_mbps": 2.5}), "adm", over)
    assert [(one.key, one.beyond_limit) for one in found] == [
        (EDGE_RATE, False),
        (BOTH_POWERS, False),
        (HEIGHT, True),
    ]


def test_the_centre_rate_is_cut_where_it_is_the_obstacle():
    assert [one.key for one in sure_remedies(nc.preset("farm"), "oma")] == [CENTER_RATE, BOTH_POWERS]


def test_a_plan_that_is_met_or_hopeless_has_none():
    assert sure_remedies(VILLAGE, "fdma") == []
    assert sure_remedies(VILLAGE.replace({"service": {"margin_db": 60, "noise_figure_db": 7}}), "fdma") == []


@pytest.mark.parametrize(("seed", "scheme"), [(0, "adm"), (12, "nadm_ec"), (35, "fdma"), (50, "power_order")])
def test_remedies_hold_on_random_sites(seed, scheme):
    """The benchmark tries dozens."""
    assert sure_remedies(
        random_site(seed, real_shapes=seed == 35).replace({"service.max_loss": 0.04}), scheme
    )
