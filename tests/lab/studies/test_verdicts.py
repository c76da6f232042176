import re

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import noma_core as nc
from benchmarks.planning import random_site
from noma_core.planning.areas import Coverage
from noma_core.planning.other_schemes import schemes_that_meet
from noma_core.planning.plans import deploy
from noma_core.scenario.schemes import FIXED_ORDERS, RULES
from noma_lab.studies import link_budget, plan_rivals, profiles, verdicts
from tests.lab.reading import figures, named
from tests.strategies import any_service, shown_scenario

VILLAGE = nc.preset("village")
SITES = st.builds(random_site, st.integers(0, 999)) | st.builds(
    lambda scenario, service: scenario.replace({"service": service}), shown_scenario(), any_service()
)
ORTHOGONAL = {scheme: rule for scheme, rule in RULES.items() if not rule.shares_channel}
LOSSES = st.fixed_dictionaries(
    dict.fromkeys(nc.SCHEMES, st.sampled_from([0, 1e-9, 0.0499, 0.05, 0.05001, 1]) | st.floats(0.01, 0.1))
)


@settings(max_examples=16)
@given(SITES, st.sampled_from(nc.SCHEMES))
@example(VILLAGE.replace({"nodes.center.x": 600}), "adm")
@example(VILLAGE.replace({"nodes.center.x": 600}), "fdma")
@example(VILLAGE.replace({"service.flight_min": 1}), "adm")
@example(VILLAGE.replace({"nodes.edge.x": -200}), "oma")
def test_a_verdict_gives_the_plans_own_figures(site, scheme):
    plan, service = nc.plan(site, scheme), site.service
    headline = verdicts.headline(plan, [])
    assert ("is met with" in headline or "would meet" in headline) == (plan.worst_loss <= service.max_loss)
    assert headline.startswith("No drone is needed") == plan.mast_serves
    assert len(headline.split()) <= 24

    arrives, lost, hover, *_, on_station = verdicts.key_numbers(plan)
    rate = service.edge_mbps * (1 - plan.performance.op_edge)
    assert 0.989 * rate - 2e-6 <= figures(arrives.value)[0] <= rate * (1 + 1e-8) + 1e-6
    if lost.value[0].isdigit():
        assert (figures(lost.value)[0] / 100 <= service.max_loss) == plan.met
    unit = 1000 if "km" in hover.value else 1
    assert unit * figures(hover.value)[0] == pytest.approx(plan.position.z, rel=0.006, abs=0.05)
    assert (
        bool(verdicts.reach_warning(plan))
        == ("out of reach" in on_station.note)
        == (not plan.flight.reachable)
    )

    limits = verdicts.limits_sentence(plan)
    assert ("highest height" in limits) == (plan.position.z > service.max_height_m - 0.02)
    assert ("drone's power" in limits) == (plan.powers_dbm.uav > service.uav_dbm - 0.02)
    if "no drone can mend" in verdicts.cautions(plan):
        assert not deploy(site.replace({"service": {"uav_dbm": 56, "max_height_m": 2000}}), scheme).met
    assert not (plan.met and "no place" in verdicts.coverage_sentence(plan.coverage, plan.mast_coverage))
    assert not re.search(
        r"\b(nan|inf)\b", " ".join([*verdicts.summary(plan), link_budget.as_text(plan.links)])
    )


@pytest.mark.parametrize(
    ("changes", "scheme", "headline"),
    [
        ({}, "adm", "The goal is met with ADM."),
        (
            {},
            "nadm_ee",
            "The goal can be met with the divided band, but not with the fixed order (edge, edge).",
        ),
        ({"service.edge_mbps": 9}, "adm", "The goal is not met with ADM, nor with any other scheme."),
        (
            {"service.flight_min": 1},
            "adm",
            "The goal is met with ADM, but the drone cannot get there and back.",
        ),
    ],
)
def test_the_headline_is_about_the_service(changes, scheme, headline):
    site = VILLAGE.replace(changes)
    plan = deploy(site, scheme)
    others = schemes_that_meet(plan, lambda other: deploy(site, other))
    assert verdicts.headline(plan, others) == headline


@pytest.mark.parametrize("seed", range(4))
def test_no_scheme_that_meets_a_goal_is_overlooked(seed):
    """Ceilings just above and below each scheme's least loss, with the orthogonal schemes ruled out."""
    site = random_site(seed)
    plans = {scheme: deploy(site, scheme) for scheme in nc.SCHEMES}
    least = min(plan.worst_loss for scheme, plan in plans.items() if scheme not in ORTHOGONAL)
    for ceiling in (min(1.001 * least, 1), 0.999 * least, 0.5 * least):

        def planned(scheme, ceiling=ceiling):
            plan = plans[scheme]
            limit = 1e-300 if scheme in ORTHOGONAL else ceiling
            scenario = plan.scenario.replace({"service.max_loss": limit})
            return type(plan)(scheme, scenario, plan.performance, plan.powers_dbm)

        found = schemes_that_meet(planned("oma"), planned)
        assert bool(found) == (ceiling >= least)
        assert all(plan.worst_loss <= ceiling for plan in found)


@pytest.mark.parametrize(("center_m", "needs_remedy"), [(100, False), (900, True)])
def test_a_miss_needs_no_remedy_where_the_mast_serves_both_users(center_m, needs_remedy):
    site = VILLAGE.replace({"nodes.edge.x": -200, "nodes.center.x": center_m, "service.uav_dbm": -10})
    plan = deploy(site, "oma", over=(-3000, 0))
    assert (plan.mast_serves, plan.met) == (True, False)
    assert verdicts.needs_remedy(plan) == needs_remedy


def test_the_small_print_names_the_link_that_the_terrain_costs_most():
    plan = deploy(nc.preset("valley"))
    assert f"{plan.scenario.terrain.loss_uf_db:.1f}\u00a0dB from drone to mast" in verdicts.small_print(plan)


def test_a_hop_that_is_often_blocked_gets_its_own_loss():
    plan = nc.plan(VILLAGE)
    chance, blocked_loss = figures(verdicts.blocked_sentence(plan))[-2:]
    [row] = [row for row in plan.links.rows if row.link == "drone to mast"]
    assert chance == pytest.approx(100 * row.chance_clear, abs=0.5)
    assert blocked_loss == pytest.approx(100 * plan.loss_if_blocked["drone to mast"], rel=0.05)
    assert verdicts.blocked_sentence(nc.plan(nc.preset("festival"))) == ""
    behind_the_ridge = deploy(nc.preset("valley"), "oma", over=(0, 100))
    assert behind_the_ridge.scenario.terrain.loss_eu_db > 20
    assert verdicts.blocked_sentence(behind_the_ridge).startswith("Hills aside, the line of sight from edge")


def test_the_printed_link_budget_adds_up_by_hand():
    labels, *links = zip(*link_budget.body(nc.plan(nc.preset("valley")).links), strict=True)
    checked = 0
    for cells in links:
        column = dict(zip(labels, cells, strict=True))
        for sight, other in (("clear", "blocked"), ("blocked", "clear")):
            if column[f"= SNR, {sight} (dB)"] == "–":
                continue
            value = {
                label: float(text.replace("−", "-"))
                for label, text in column.items()
                if "dB" in label and other not in label
            }
            terms = [x if label[0] != "−" else -x for label, x in value.items() if label[0] in "T+−"]
            snr = value[f"= SNR, {sight} (dB)"]
            assert sum(terms) == pytest.approx(snr, abs=0.25)
            assert snr - value["SINR needed (dB)"] == pytest.approx(value[f"Margin, {sight} (dB)"], abs=0.11)
            checked += 1
    assert checked == 7


@settings(max_examples=300)
@given(LOSSES)
def test_noma_is_needed_only_where_no_orthogonal_scheme_meets_the_goal(losses):
    assert ORTHOGONAL.keys() >= {"oma", "fdma"}
    assert ORTHOGONAL.keys().isdisjoint({"adm", *FIXED_ORDERS, "power_order", "try_both"})
    met = {scheme for scheme, loss in losses.items() if loss <= 0.05}
    sentence = plan_rivals.need_sentence(losses, 0.05)
    assert ("No scheme meets" in sentence) == (not met)
    assert ("NOMA is not needed" in sentence) == bool(met & ORTHOGONAL.keys())
    assert ("NOMA is needed" in sentence) == bool(met and not met & ORTHOGONAL.keys())
    meeting = sentence.partition(", and missed")[0]
    for scheme, rule in ORTHOGONAL.items():
        assert (rule.short_name in meeting) == (scheme in met)


@settings(max_examples=300)
@given(LOSSES)
def test_adm_is_weighed_truly_against_each_rival(losses):
    rivals = {rule.short_name: losses[scheme] for scheme, rule in ORTHOGONAL.items()}
    rivals["the best fixed order"] = min(losses[scheme] for scheme in FIXED_ORDERS)
    clauses = plan_rivals.standing_sentence(losses, 0.05).partition(": ")[2].split("; ")
    for name, theirs in rivals.items():
        [clause] = [clause for clause in clauses if name in clause]
        if clause.startswith("less than"):
            assert losses["adm"] < theirs
        elif clause.startswith("more than"):
            assert losses["adm"] > theirs
        elif clause.startswith("about as much as"):
            assert losses["adm"] == pytest.approx(theirs, rel=0.1, abs=1e-6)
        else:
            assert figures(clause)[0] == pytest.approx(losses["adm"] / theirs, rel=0.05)


@given(LOSSES)
def test_the_bars_are_the_losses_of_adm_and_its_rivals(losses):
    bars, allowed = plan_rivals.loss_figure(losses, 0.05)["data"]
    fixed = min(losses[scheme] for scheme in FIXED_ORDERS)
    assert dict(zip(bars["y"], bars["x"], strict=True)) == {
        "ADM": 100 * losses["adm"],
        "Best fixed order": 100 * fixed,
        **{rule.label: 100 * losses[scheme] for scheme, rule in ORTHOGONAL.items()},
    }
    assert set(allowed["x"]) == {5}


def test_the_farm_does_not_need_noma():
    losses = {scheme: deploy(nc.preset("farm"), scheme).worst_loss for scheme in nc.SCHEMES}
    sentence = plan_rivals.schemes_sentence(losses, 0.05).replace("\u00a0", " ")
    assert sentence.startswith("ADM loses 3.5 %: less than ")
    assert "equal turns (10 %)" in sentence
    assert "1.3 times as much as the divided band (2.7 %)" in sentence
    assert sentence.endswith("NOMA is not needed here: the goal is met with the divided band.")


@given(st.fixed_dictionaries(dict.fromkeys(nc.SCHEMES, st.just(0.0) | st.floats(0.01, 50))))
def test_the_rate_regions_name_the_scheme_with_the_most(rates):
    sentence, most = plan_rivals.region_sentence(nc.Scenario(), rates), max(rates.values())
    assert named(sentence) == ([max(rates, key=rates.get)] if most else [])
    assert not most or figures(sentence)[1] == pytest.approx(most, rel=0.011)


def test_a_ring_of_coverage_names_its_hole():
    ring, disc = Coverage((0, 0), ((440, 628),)), Coverage((0, 0), ((0, 628),))
    assert "leaves out the nearest 440\u00a0m" in verdicts.coverage_sentence(ring, disc)
    assert "leaves out" not in verdicts.coverage_sentence(disc, disc)


@pytest.mark.parametrize(("edge", "blocked"), [([2550, 400, 1.5], True), ([100, 300, 1.5], False)])
def test_the_profiles_show_the_plans_own_losses(edge, blocked):
    plan = deploy(nc.preset("valley").replace({"nodes.edge": edge}), "fdma")
    drawn, terrain = profiles.path_profiles(plan.scenario, plan.terrain), plan.scenario.terrain
    (figure, sentence), (direct_figure, direct_sentence) = drawn["relayed"], drawn["direct"]
    assert figures(sentence) == pytest.approx([terrain.loss_eu_db, terrain.loss_uf_db], abs=0.051)
    [drone] = [trace for trace in figure["data"] if trace["name"] == "Drone"]
    assert drone["y"] == pytest.approx([terrain.ground_uav_m + plan.position.z], abs=0.1)
    ground, _, path, *_ = direct_figure["data"]
    rises_above_path = (ground["y"] > np.interp(ground["x"], path["x"], path["y"])).any()
    assert ("blocks" in direct_sentence) == rises_above_path == blocked
