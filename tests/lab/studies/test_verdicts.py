import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import noma_core as nc
from benchmarks.planning import random_site
from noma_core.scenario.presets import CASES
from noma_core.scenario.schemes import FIXED_ORDERS
from noma_lab.studies import planning, verdicts
from tests.lab.reading import figures, named
from tests.strategies import any_service, shown_scenario

SITES = st.builds(random_site, st.integers(0, 999)) | st.builds(
    lambda scenario, service: scenario.replace({"service": service}), shown_scenario(), any_service()
)


@settings(max_examples=20)
@given(SITES, st.sampled_from(nc.SCHEMES))
@example(nc.preset("village").replace({"nodes.center.x": 600}), "adm")
def test_a_verdict_gives_the_plans_own_figures(site, scheme):
    plan, service = nc.plan(site, scheme), site.service
    assert verdicts.verdict(plan).startswith("Goal met") == (plan.worst_loss <= service.max_loss)
    said = {part[0]: part[1] for part in verdicts.verdict_parts(plan) if isinstance(part, tuple)}
    for label, rate in [
        ("Arrives from the edge user", service.edge_mbps * (1 - plan.performance.op_edge)),
        ("Most for the edge user", plan.max_edge_mbps),
    ]:
        assert 0.989 * rate - 2e-6 <= figures(said.get(label, "0"))[0] <= rate * (1 + 1e-8) + 1e-6
    if said["Worst loss"][0].isdigit():
        assert (figures(said["Worst loss"])[0] / 100 <= service.max_loss) == plan.met
    limits = verdicts.limits_sentence(plan)
    assert ("highest height" in limits) == (plan.position.z > service.max_height_m - 0.02)
    assert ("drone's power" in limits) == (plan.powers_dbm.uav > service.uav_dbm - 0.02)
    if "no drone can mend" in limits:
        assert not nc.plan(site.replace({"service": {"uav_dbm": 56, "max_height_m": 2000}}), scheme).met
    covered = verdicts.coverage_sentence(plan.coverage.rings, plan.coverage.area_km2, plan.mast_reach_m)
    assert not (plan.met and "no place" in covered)


@settings(max_examples=300)
@given(
    st.lists(
        st.sampled_from([0, 1e-9, 0.0499, 0.05, 0.05001, 1]) | st.floats(0.01, 0.1),
        min_size=len(nc.SCHEMES),
        max_size=len(nc.SCHEMES),
    )
)
def test_whatever_comes_out_the_page_says_it(worst):
    losses = dict(zip(nc.SCHEMES, worst, strict=True))
    met = {scheme for scheme, loss in losses.items() if loss <= 0.05}
    sentence = verdicts.schemes_sentence(losses, nc.Scenario())
    assert ("No scheme meets" in sentence) == (not met)
    assert ("ADM meets" in sentence) == ("adm" in met)
    assert ("NOMA is not needed" in sentence) == ("oma" in met)
    assert ("NOMA is needed" in sentence) == bool(met and "oma" not in met)
    assert ("no fixed order" in sentence) == bool(met and not met & set(FIXED_ORDERS))
    assert "behind" not in sentence or losses["oma"] > losses["adm"]
    assert "ahead" not in sentence or losses["oma"] < losses["adm"]
    assert not met or set(named(sentence)) <= met


def test_the_three_cases_come_out_differently():
    flat_cases = [name for name in CASES if nc.preset(name).site.is_flat]
    met = {
        name: tuple(nc.plan(nc.preset(name), scheme).met for scheme in ("adm", "oma")) for name in flat_cases
    }
    assert met == {"village": (True, True), "farm": (True, False), "festival": (False, True)}


@given(
    st.lists(st.sampled_from([0.0]) | st.floats(0.01, 50), min_size=len(nc.SCHEMES), max_size=len(nc.SCHEMES))
)
def test_the_rate_regions_name_the_scheme_with_the_most(rates):
    sentence = planning.region_sentence(nc.Scenario(), dict(zip(nc.SCHEMES, rates, strict=True)))
    assert named(sentence) == [nc.SCHEMES[np.argmax(rates)]] * any(rates)
    assert not any(rates) or figures(sentence)[1] == pytest.approx(max(rates), rel=0.011)


def test_a_ring_of_coverage_names_its_hole():
    assert "leaves out the nearest 440\u00a0m" in verdicts.coverage_sentence([(440, 628)], 0.63, 100)
    assert "leaves out" not in verdicts.coverage_sentence([(0, 628)], 1.24, 100)
