"""Each kind of computed claim, held against numbers worked out afresh from the library."""

import re

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import noma_core as nc
from noma_core.optimize import gradient
from noma_core.optimize.goal import Goal
from noma_core.optimize.placement import box_around
from noma_core.scenario.schemes import FIXED_ORDERS
from noma_lab import words
from noma_lab.state import State
from noma_lab.studies import comparison, convergence, motion, overview, placement, ranking, rivals, splits
from noma_lab.views.explore import packets_lost
from tests.lab.reading import figures, named, printed
from tests.strategies import shown_scenario

SCHEME, RESULT = st.sampled_from(nc.SCHEMES), st.sampled_from(list(words.RESULT_LABELS))
SOME_SCHEMES = st.lists(SCHEME, min_size=1, max_size=4, unique=True)
HIGH_UP, FAR = (nc.Scenario().replace(change) for change in ({"nodes.uav.z": 2000}, {"nodes.edge.x": -1e4}))


@settings(max_examples=300)
@given(RESULT, st.floats(-14, 0), st.floats(-7, 0))
def test_results_that_do_not_tie_never_print_alike(name, size, gap):
    one, other = 10**size, 10**size * (1 - 10**gap)
    assert words.tied(name, one, other) or words.result(name, one) != words.result(name, other)
    assert words.tied(name, one, other) != (words.beats(name, one, other) or words.beats(name, other, one))
    assert not words.tied(name, one, other) or one - other <= max(0.011 * one, 1e-9)


@given(st.floats(0, 1))
def test_a_share_is_never_rounded_to_all_or_nothing(share):
    assert (words.percent(share) in ("0\u00a0%", "100\u00a0%")) == (share in (0, 1))
    if 1e-9 <= share <= 0.995:
        lost, of = figures(packets_lost(share))
        assert 0 < lost < of
        assert lost / of == pytest.approx(share, rel=0.06)


@given(shown_scenario(), SCHEME)
@example(nc.Scenario().replace({"nodes.edge.x": -3000}), "oma")
@example(nc.Scenario().replace({"power": {"pmax1_dbm": -20, "pmax2_dbm": 60}}), "oma")
@example(nc.Scenario().replace({"power.noise_dbm": -174, "sic.xi_db": -300}), "oma")
@example(nc.Scenario().replace({"rates.edge": 0}), "adm")
def test_outage_against_power(scenario, scheme):
    sentence, now = overview.outage_sentence(scenario, scheme), nc.evaluate(scenario, scheme).op_edge
    curve = nc.evaluate(scenario, scheme, overview.power_sweep(scenario, overview.POWERS)).op_edge
    if "interference" in sentence:
        floor = figures(sentence)[-1]
        assert scheme != "oma"
        assert curve.min() >= 0.99 * floor - 1e-12
        assert ("near its floor" in sentence) == (now <= 1.1 * floor) or now == pytest.approx(
            1.1 * floor, rel=0.01
        )
    if "60 dBm" in sentence:
        assert printed("op_edge", curve[-1]) in figures(sentence)
    assert ("next to nothing" in sentence) == (now < 1e-12)
    assert ("No power" in sentence) == (curve.min() > 0.999)
    figure = overview.outage_figure(scenario, scheme)
    foot, top = 10 ** np.array(figure["layout"]["yaxis"]["range"])
    drawn = np.array([trace["y"] for trace in figure["data"][:3]])
    assert foot < drawn.min() <= drawn.max() < top < 30 * drawn.max()


@settings(max_examples=40)
@given(shown_scenario(), SCHEME)
def test_the_best_split_on_the_map(scenario, scheme):
    figure, sentence = splits.throughput_map(scenario, scheme)
    peak, now = (
        nc.optimize_power(scenario, scheme).performance.throughput,
        nc.evaluate(scenario, scheme).throughput,
    )
    if "No split" in sentence:
        assert peak < 1e-8
        return
    sheet, star, _ = figure["data"]
    there = nc.evaluate(
        scenario.replace({"power.theta1": star["x"][0], "power.theta2": star["y"][0]}), scheme
    )
    assert words.tied("throughput", there.throughput, peak)
    assert figures(sentence)[0] == printed("throughput", there.throughput)
    assert ("a tie" in sentence) == words.tied("throughput", there.throughput, now)
    assert ("starves" in sentence) == (there.op_edge > 0.9)
    labels = [label for label in sheet["colorbar"]["ticktext"] if label.strip()]
    assert len(set(labels)) == len(labels)
    assert len(labels) == 1 or figures(labels[-1])[0] >= figures(sentence)[0]


@settings(max_examples=25)
@given(shown_scenario(), SCHEME, st.booleans())
@example(FAR, "adm", False)
def test_the_trade_off(scenario, scheme, at_optimum):
    best = nc.optimize_power(scenario, scheme)
    if at_optimum:
        scenario = scenario.replace({"power.theta1": best.theta1, "power.theta2": best.theta2})
    figure, sentence = splits.front_figure(scenario, scheme)
    front, current = figure["data"]
    lowest = nc.optimize_power(scenario, scheme, "op_edge").performance.op_edge
    if "nothing to trade" in sentence:
        assert len(front["x"]) == 1
        assert lowest > 0.97 * front["x"][0] - 2e-12
    else:
        most, least = figures(sentence)[:2]
        assert most > least == pytest.approx(lowest, rel=0.02, abs=1e-12)
    assert current["y"][0] <= np.interp(current["x"][0], front["x"], front["y"]) + 1e-9
    x = figure["layout"]["xaxis"].get("range", [min(front["x"]), max(*front["x"], *current["x"])])
    assert x[1] - x[0] > 1e-7


@settings(max_examples=25)
@given(shown_scenario(), SCHEME, RESULT)
@example(FAR, "adm", "op_edge")
def test_the_maps_of_splits_and_of_positions(scenario, scheme, name):
    now = getattr(nc.evaluate(scenario, scheme), name)
    for figure, sentence in (
        splits.result_map(scenario, scheme, name, None),
        placement.position_map(scenario, scheme, name, box_around(scenario)),
    ):
        values, said = figure["data"][0]["customdata"], figures(sentence)
        if "is about" in sentence:
            assert words.tied(name, values.min(), values.max())
            assert np.ptp(figure["data"][0]["z"]) == 0
        elif "runs from" in sentence:
            assert (
                said[-3]
                <= min(printed(name, values.min()), said[-1])
                <= max(printed(name, values.max()), said[-1])
                <= said[-2]
            )
        else:
            sign = 1 if words.is_rate(name) else -1
            assert sign * said[0] >= sign * printed(name, sign * (sign * values).max())
            assert said[-1] == printed(name, now)


@given(shown_scenario())
@example(HIGH_UP)
@example(nc.Scenario())
def test_the_ranking(scenario):
    results = {scheme: nc.evaluate(scenario, scheme) for scheme in nc.SCHEMES}
    sentence = ranking.ranking_sentence(scenario, ranking.all_schemes(scenario))
    standings, others, edge = re.fullmatch(r"(In goodput .*?\.) (NOMA .*?\. )?([A-Z].*)", sentence).groups("")
    ours, share = results["adm"].goodput, rivals.scheduled_share(scenario)
    for rival, theirs in {
        "the best fixed order": max(results[scheme].goodput for scheme in FIXED_ORDERS),
        "equal turns": results["oma"].goodput,
        "a scheduler": nc.evaluate(scenario.replace({"band.center": share}), "fdma").goodput,
    }.items():
        assert (f"above {rival}" in standings) == words.beats("goodput", ours, theirs)
        assert (f"below {rival}" in standings) == words.beats("goodput", theirs, ours)
        assert (f"level with {rival}" in standings) == words.tied("goodput", ours, theirs)
        if gap := re.search(rf"(\S+)\u00a0% (above|below) {rival}", standings):
            assert figures(gap[1]) == [pytest.approx(100 * abs(ours / theirs - 1), rel=0.05, abs=0.006)]
    assert named(others) == [
        s for s in ("power_order", "try_both") if words.beats("goodput", results[s].goodput, ours)
    ]
    safest = min(result.op_edge for result in results.values())
    assert ("does best" in edge) == words.beats("op_edge", safest, results["adm"].op_edge)
    assert "does best" not in edge or figures(edge)[0] == printed("op_edge", safest)
    assert "FDMA" not in edge or f"share {scenario.band.center:g}" in edge


def test_at_the_defaults_adm_beats_a_fixed_order_and_neither_rival_that_keeps_users_apart():
    sentence = ranking.ranking_sentence(nc.Scenario(), ranking.all_schemes(nc.Scenario()))
    assert sentence.replace("\u00a0", " ").startswith(
        "In goodput ADM is 3.65 % above the best fixed order, 1.78 % below equal turns and 2.53 % below a "
        "scheduler."
    )


@settings(max_examples=40)
@given(shown_scenario())
def test_the_scheduler_has_the_best_share_that_costs_the_edge_user_nothing(scenario):
    ceiling = nc.evaluate(scenario).op_edge
    chosen = nc.evaluate(scenario, "fdma", {"band.center": rivals.scheduled_share(scenario)})
    dense = nc.evaluate(scenario, "fdma", {"band.center": np.linspace(0, 1, 2001)})
    assert chosen.op_edge <= ceiling + 1e-9
    best = dense.goodput[dense.op_edge <= ceiling].max(initial=0)
    assert not words.beats("goodput", best, chosen.goodput)


@pytest.mark.parametrize("scheme", ["adm", "oma", "fdma"])
def test_a_links_tooltip_gives_the_snr_clear_and_blocked(scheme):
    """The expected values are a link budget in dB: the free-space law at 3 GHz, and the paper's table."""
    scenario = nc.Scenario().replace({"band.center": 0.75})
    text = overview.link_facts(scenario, scheme)["links"]["eu"]["text"]
    edge, drone = np.array([scenario.nodes.edge, scenario.nodes.uav])
    distance = np.linalg.norm(drone - edge)
    noise_dbm = -71 + (10 * np.log10(0.25) if scheme == "fdma" else 0)
    free_space_snr = 10 * np.log10(200) - 20 * np.log10(distance) - 41.99 - noise_dbm
    clear = 100 / (1 + 12.08 * np.exp(-0.11 * (np.degrees(np.arcsin((drone - edge)[2] / distance)) - 12.08)))
    expected = [distance, free_space_snr - 1.6, round(clear), free_space_snr - 23, round(100 - clear)]
    assert figures(text) == pytest.approx(expected, abs=0.06)

    hilly = overview.link_facts(scenario.replace({"terrain.loss_eu_db": 7}), scheme)["links"]["eu"]["text"]
    weaker = np.subtract(expected, [0, 7, 0, 7, 0])
    assert figures(hilly) == pytest.approx([*weaker, 7], abs=0.06)


@given(
    shown_scenario(),
    SOME_SCHEMES,
    RESULT,
    st.sampled_from(["power.pmax_dbm", "nodes.uav.z", "sic.xi_db"]),
    st.booleans(),
)
@example(HIGH_UP, ["adm", "nadm_cc", "nadm_ec"], "throughput", "power.pmax_dbm", False)
@example(nc.Scenario(), ["adm", "oma"], "throughput", "power.pmax_dbm", False)
def test_a_sweep(scenario, schemes, name, key, with_adm):
    schemes = list(dict.fromkeys(["adm"] * with_adm + schemes))
    chosen = {"compare.schemes": schemes, "compare.result": name, "compare.x": key, "compare.points": 9}
    sweep = comparison.sweep_of(State.of(scenario, chosen))
    sentence = comparison.sweep_sentence(sweep, sweep.values(scenario))
    if name == "throughput" and "oma" in schemes and len(schemes) > 1:
        name = "goodput"
        assert name in sentence.lower()
    assert ("keeps the share that is set" in sentence) == ("fdma" in schemes)
    curves = {scheme: getattr(nc.evaluate(scenario, scheme, {key: sweep.x}), name) for scheme in schemes}
    table = np.array(list(curves.values()))
    if "all along" in sentence or "hardly changes" in sentence:
        assert words.tied(name, table.min(axis=1), table.max(axis=1)).all()
    elif "The best" in sentence:
        assert figures(sentence)[0] == printed(name, table.max() if words.is_rate(name) else table.min())
    else:
        wins, _, losses = sentence.partition(" is beaten at ")
        points = {count: f"{count} of 9 points" for count in range(1, 9)} | {0: "no point", 9: "every point"}
        groups = {
            "every fixed order shown": FIXED_ORDERS,
            "equal turns": ["oma"],
            "the divided band": ["fdma"],
        }
        for rival, members in groups.items():
            won = [words.beats(name, curves["adm"], curves[one]) for one in members if one in schemes]
            counts = [points[np.all(won, axis=0).sum()]] if won else []
            assert re.findall(rf"{rival} at (.+? points?)", wins) == counts
        beaten = words.beats(name, table, curves["adm"]).any(axis=0).sum()
        assert ("is never beaten" in sentence) == (beaten == 0)
        if beaten:
            assert losses.startswith(f"{points[beaten]},")
            *_, theirs, ours = figures(losses)
            assert (theirs > ours) if words.is_rate(name) else (theirs < ours)
            pairs = zip(curves[named(sentence)[0]], curves["adm"], strict=True)
            assert (theirs, ours) in [(printed(name, one), printed(name, other)) for one, other in pairs]


def test_an_outage_axis_follows_the_data_unless_it_is_set():
    quiet = nc.Scenario().replace({"power.noise_dbm": -150})
    chosen = {"compare.result": "op_center1", "compare.to": 20}

    def ends(**more):
        sweep = comparison.sweep_of(
            State.of(quiet, chosen | {f"compare.{key}": v for key, v in more.items()})
        )
        return comparison.sweep_figure(sweep, sweep.values(quiet))["layout"]["yaxis"]["range"]

    highest = nc.evaluate(quiet.replace({"power.pmax_dbm": 0}), "oma").op_center1
    assert highest < 10 ** ends()[1] < 15 * highest
    assert ends(y_min=1e-9, y_max=0.1) == pytest.approx([-9, -1])
    assert ends(y_min=0.01)[1] > -2
    with pytest.raises(nc.InputError, match="must rise"):
        ends(y_min=0.5, y_max=0.1)


@settings(max_examples=30)
@given(shown_scenario(), SOME_SCHEMES, RESULT)
def test_a_path(scenario, schemes, name):
    path = nc.trajectories(scenario.replace({"mobility.steps": 25, "mobility.step_s": 20}))
    runs = {scheme: nc.replay(scenario, path, scheme) for scheme in schemes}
    edge = motion.edge_sentence(path.time, {scheme: run.performance for scheme, run in runs.items()})
    assert figures(edge) == [printed("op_edge", min(run.mean.op_edge for run in runs.values()))]
    assert "ticked" in edge or named(edge) == schemes
    sentence = motion.series_sentence(
        path.time, name, {s: getattr(run.performance, name) for s, run in runs.items()}
    )
    if name == "throughput" and "oma" in schemes and len(schemes) > 1:
        name = "goodput"
        assert name in sentence
    assert [("keeps the share that is set" in said) for said in (edge, sentence)] == ["fdma" in schemes] * 2
    means = {scheme: getattr(run.mean, name) for scheme, run in runs.items()}
    best = (max if words.is_rate(name) else min)(means.values())
    assert figures(sentence)[0] == printed(name, best)
    winners = named(sentence.partition(";")[0]) or schemes
    assert set(winners) == {scheme for scheme, mean in means.items() if words.tied(name, mean, best)}


@settings(max_examples=15)
@given(shown_scenario(), st.sampled_from([0.01, 0.05, 0.5, 5]))
@example(nc.preset("low-power"), 0.05)
@example(nc.Scenario(), 0.5)
def test_a_smaller_step_is_advised_only_where_it_helps(scenario, size):
    def climb(step_size):
        return nc.gradient_ascent(scenario, step_size=step_size, max_steps=150)

    run, peak = climb(size), nc.optimize_power(scenario).performance.throughput
    sentence = convergence.ascent_sentence(run, peak, size, climb)
    assert ("ties" in sentence) != words.beats("throughput", peak, run.performance.throughput)
    if "overshoots" in sentence:
        better = climb(float(f"{size / 5:.2g}")).performance.throughput
        advised = f"a step of {size / 5:g} reaches" in sentence
        assert advised == words.beats("throughput", better, run.performance.throughput)
    if "reaches" in sentence:
        assert (
            figures(sentence)[-1]
            == printed("throughput", better)
            > printed("throughput", run.performance.throughput)
        )


@pytest.mark.parametrize("name", ["paper", "low-power"])
def test_the_study_counts_its_runs(name):
    study = gradient.study(nc.preset(name), "adm", 40)
    said = figures(convergence.study_sentence(study, 40))
    assert said[1] == pytest.approx(np.mean((study.best - study.ascended) ** 2), rel=0.05)
    assert said[-3:-1] == [(study.status == gradient.AT_EDGE).sum(), (study.status == gradient.RUNNING).sum()]


def test_a_study_in_which_every_run_reaches_the_best_says_so():
    study = gradient.study(nc.Scenario().replace({"rates": {"center": 0, "edge": 0}}), "adm", 2)
    assert convergence.study_sentence(study, 2).startswith("At all 100 positions the ascent ties")


def test_a_search_says_when_its_box_stopped_it_and_when_the_grid_beat_it():
    rural = nc.preset("rural-rescue")
    best, box = nc.optimize_placement(rural), box_around(rural)
    on_a_side = any(at in ends for at, ends in zip(best.position, box.ranges, strict=True))
    assert on_a_side
    assert "side of the box" in placement.sides_sentence(best.sides)
    for goal, found, on_grid, phrase in [
        (Goal(), 0.5, 0.50001, "at least as good"),
        (Goal(), 0.5, 0.51, "missed it"),
        (Goal("op_edge"), -0.1, -0.2, "at least as good"),
        (Goal("op_edge"), -0.2, -0.1, "missed it"),
        (Goal("throughput", 0.1), -0.2, -0.3, "no point under the ceiling"),
        (Goal("throughput", 0.1), -0.9, 0.3, "missed it"),
    ]:
        assert phrase in placement.check_sentence(rural, goal, box, found, on_grid)
