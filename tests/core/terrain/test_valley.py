import hashlib

import numpy as np
import pytest

import noma_core as nc
from noma_core.channel.law_ranges import laws_out_of_range
from noma_core.terrain.valley import valley

CASE = nc.preset("valley")


def test_the_valley_never_changes():
    """Never edit these to make the test pass: saved links name this landscape."""
    land = valley()
    assert land.extent == (-10_000, 10_000, -10_000, 10_000)
    assert (land.latitude, land.longitude, land.made_up) == (40, -40, True)
    sixteenths = np.round(16 * land.heights_m).astype("<i4")
    digest = hashlib.sha256(sixteenths.tobytes()).hexdigest()
    assert digest == "b2e7b6fd999dc8675f556454a4544fe6f3463e847b1905fd60e1edad1ccab023"


def test_the_preset_holds_the_valleys_own_figures_and_keeps_to_the_laws_ranges():
    assert CASE.to_dict()["terrain"] == pytest.approx(
        nc.on_terrain(CASE, valley()).to_dict()["terrain"], abs=0.051
    )
    assert nc.evaluate(CASE).op_edge < 0.02
    assert laws_out_of_range(CASE, mast_alone=True) == []


def test_no_spot_on_the_straight_line_serves_the_hamlet():
    hamlet = CASE.nodes.edge
    for share in np.linspace(0, 1, 21):
        over_line = CASE.replace({"nodes.uav": [share * hamlet.x, share * hamlet.y, 120]})
        alone = nc.on_terrain(over_line, valley()).replace({"power.theta1": 0, "power.theta2": 0})
        assert nc.evaluate(alone).op_edge > 0.2  # even with the band and both budgets to itself


def test_adm_serves_the_hamlet_from_the_pass_where_the_mast_and_the_fixed_orders_fail():
    plan, hamlet = nc.plan(CASE, "adm", terrain=valley()), complex(*CASE.nodes.edge[:2])
    assert plan.worst_loss < CASE.service.max_loss / 2
    assert abs((complex(*plan.position[:2]) * abs(hamlet) / hamlet).imag) > 600
    assert not plan.mast_serves
    for scheme in ("nadm_cc", "nadm_ce", "nadm_ec", "nadm_ee"):
        assert not nc.plan(CASE, scheme, terrain=valley()).met
