"""Each sentence that a lesson computes, held against the core over the whole range of its settings."""

import re

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import noma_core as nc
from noma_core.channel.links import link_budget
from noma_core.scenario import flat
from noma_core.simulation.symbols import bit_error_rates
from noma_lab.lessons import (
    bit_errors,
    cancelling,
    constellations,
    floors,
    losses,
    primer,
    transmission,
    units,
    worth,
)
from noma_lab.lessons.course import LESSONS
from noma_lab.state import State
from noma_lab.state.call import Call
from noma_lab.state.options import OPTIONS
from noma_lab.state.options.learn import LESSON_KEYS
from noma_lab.studies import rivals
from noma_lab.views import learn
from noma_lab.web.replies import to_json


def _values(key):
    declared = OPTIONS[f"lesson.{key}"].parameter
    return st.sampled_from([declared.low, declared.high]) | st.floats(declared.low, declared.high)


changes = st.lists(st.sampled_from(LESSON_KEYS), max_size=4).flatmap(
    lambda keys: st.fixed_dictionaries({f"lesson.{key}": _values(key) for key in keys})
)
seeded = settings(max_examples=40, derandomize=True, deadline=None)


def scenario_of(name, options):
    return LESSONS[name].scenario_in(State.of(nc.Scenario(), options))


def numbers(text):
    return [
        float(word.replace("−", "-").replace(",", "")) for word in re.findall(r"−?\d[\d,]*(?:\.\d+)?", text)
    ]


def near_percent(share):
    if 0 < share < 0.001 or 0.99 < share < 1:
        return 0.1 if share < 0.5 else 99  # “under” and “over”
    return pytest.approx(100 * share, abs=0.501 if share >= 0.0995 else 0.0501)


@seeded
@given(st.floats(0, 1) | st.sampled_from([1e-9, 0.0996, 0.9951, 0.99996]), st.floats(-150, 60))
def test_rounding_never_makes_a_chance_a_certainty_and_watts_are_the_dbm(share, dbm):
    (shown,) = numbers(units.percent(share))
    assert shown == near_percent(share)
    assert (shown in (0, 100)) == (share in (0, 1))
    size, unit = units.watts(dbm).split()
    scale = {"k": 1e3, "": 1, "m": 1e-3, "µ": 1e-6, "n": 1e-9, "p": 1e-12, "f": 1e-15}[unit[:-1]]
    assert float(size) * scale == pytest.approx(10 ** (dbm / 10 - 3), rel=0.005, abs=0)


@pytest.mark.parametrize("name", LESSONS)
@settings(seeded, max_examples=12)
@given(options=changes)
def test_no_picture_prints_a_stand_in_for_zero_or_a_number_that_is_none(name, options):
    options.pop("lesson.mobility.radius_m", None)  # a tiny one is refused, as on Mobility
    outputs = learn.picture.compute(Call(State.of(nc.Scenario(), options | {"learn.lesson": name})))
    texts = to_json([[one.get("text"), one.get("html")] for one in outputs.values()]).decode()
    assert not re.search(r"\b(nan|inf)\b|−0\.0\s|−[5-9]\d\d\.\d\sdB|−1\d\d\d", texts)
    traces = [trace for one in outputs.values() if "chart" in one for trace in one["chart"]["data"]]
    assert traces or name == "order", "only the step-by-step story has no chart"
    for trace in traces:
        assert np.isfinite([y for y in trace["y"] if y is not None]).all(), trace["name"]


@seeded
@given(changes)
def test_the_primer_counts_the_packets_that_it_draws(options):
    scenario = scenario_of("primer", options)
    figure, sentence = primer.fading_figure(scenario)
    drawn = {trace["name"]: np.array(trace["y"]) for trace in figure["data"]}
    *_, lost, sent, outage, allowed = numbers(sentence)
    assert (lost, sent) == (
        len(drawn["Packet lost"]),
        len(drawn["Packet lost"]) + len(drawn["Packet arrives"]),
    )
    assert (drawn["Packet lost"] <= drawn["Threshold"][0] + 0.01).all()
    assert (drawn["Packet arrives"] >= drawn["Threshold"][0] - 0.01).all()
    exact = nc.evaluate(scenario).op_center1
    assert outage == near_percent(exact)
    assert (allowed, "more than" in sentence) == (5, exact > 0.05)


@seeded
@given(changes)
@example({"lesson.power.theta1": 0.1})
def test_the_sinr_is_enough_exactly_when_it_passes_the_threshold(options):
    scenario = scenario_of("cancel", options)
    budget, sentence = link_budget(flat(scenario)), cancelling.power_figure(scenario)[1]
    edge, center = budget.edge_at_uav, budget.center_at_uav
    if "no SINR" in sentence or "no power" in sentence:
        assert (edge.threshold if "no SINR" in sentence else edge.mean_snr) < 1e-20
        return
    faded = edge.mean_snr / 10
    cancels = center.mean_snr / (1 + faded) > center.threshold
    assert ("too weak to decode" not in sentence) == cancels
    in_the_way = [center.mean_snr, center.residual_mean] if cancels else [center.mean_snr]
    exact = 10 * np.log10([edge.threshold, *(faded / (1 + power) for power in in_the_way)])
    assert numbers(sentence) == pytest.approx(exact, abs=0.051)
    for word, margin in zip(re.findall(r"\((.*?)\)", sentence), exact[1:] - exact[0], strict=True):
        assert {"enough": margin > 0, "too low": margin < 0, "borderline": abs(margin) <= 0.1}[word]


@seeded
@given(changes, st.sampled_from(["relay", "cancel", "fly"]))
def test_the_least_loss_is_the_curves_and_a_negligible_gain_is_none(options, name):
    scenario = scenario_of(name, options)
    key = "power.theta1" if name == "cancel" else "nodes.uav.z"
    figure, sentence = (
        losses.against_split(scenario) if name == "cancel" else losses.against_height(scenario, 80)
    )
    now, curve = (
        nc.evaluate(scenario).op_edge,
        nc.evaluate(scenario, vary={key: figure["data"][0]["x"]}).op_edge,
    )
    assert numbers(sentence)[0] == near_percent(now)
    if "The least" in sentence:
        said_now, least, place = numbers(sentence)
        assert least < said_now or "over" in sentence or "under" in sentence
        assert least == near_percent(curve.min())
        assert place == pytest.approx(figure["data"][0]["x"][curve.argmin()], abs=0.5 * (name != "cancel"))
    else:
        assert (np.ptp(curve) if "the same" in sentence else now - curve.min()) < 0.01


@seeded
@given(changes, st.sampled_from(["bpsk", "qpsk"]), st.booleans(), st.integers(0, 10**6))
def test_the_constellations_count_their_errors(options, modulation, stronger_first, number):
    reading = constellations.read(scenario_of("signals", options), modulation, stronger_first, number)
    (_, added), *decisions = constellations.figures(reading)
    center, edge = np.abs(reading.burst.channels)
    if "equally" not in added:
        assert ("edge user" in added) == (edge > center)
    assert (reading.burst.gains.argmax() == reading.order[0]) == stronger_first
    for (figure, sentence), user, decided in zip(decisions, reading.order, reading.decided, strict=True):
        sent = reading.burst.sent[user]
        assert sentence.startswith(("Centre", "Edge")[user])
        assert numbers(sentence)[0] == sum(int(bits).bit_count() for bits in sent ^ decided)
        assert len(figure["data"][2]["x"]) == (sent != decided).sum()


@pytest.mark.parametrize(
    ("changed", "versus", "said"),
    [
        ({}, "nadm_cc", ["ADM wins", "ADM wins"]),
        ({"power.theta1": 0.98, "power.theta2": 0.98}, "nadm_cc", ["ADM loses", "ADM loses"]),
        ({"power.theta1": 1, "power.theta2": 0}, "nadm_ee", ["tie", "tie"]),
    ],
)
def test_the_bit_error_sentence_says_wins_losses_and_ties(changed, versus, said):
    scenario = LESSONS["signals"].scenario.replace(changed)
    sentence = bit_errors.error_figure(scenario, versus, "bpsk")[1]
    assert re.findall("ADM wins|ADM loses|tie", sentence) == said
    other_draws = scenario.replace({"simulation.seed": 7})
    ours, theirs = (bit_error_rates(other_draws, scheme, "bpsk", [50], 40_000) for scheme in ("adm", versus))
    for word, gap in zip(said, (theirs.edge - ours.edge, theirs.center2 - ours.center2), strict=True):
        assert {"ADM wins": gap > 0, "ADM loses": gap < 0, "tie": abs(gap) < 0.015}[word]


@settings(seeded, max_examples=20)
@given(changes, st.integers(0, transmission.DRAWS - 1))
def test_a_story_forwards_exactly_when_it_shows_the_edge_packet_decoded(options, index):
    for story in transmission.side_by_side(scenario_of("order", options), "nadm_cc", index)[1]:
        at_uav, outcome = re.split("the drone (forwards|stays silent)", to_json(story).decode())[:2]
        decoded = re.search(r"dge user: SINR[^✓✗]*✓", at_uav)
        assert bool(decoded) == (outcome == "forwards")


def test_a_story_shows_why_each_packet_arrives_and_when_the_weaker_signal_led():
    scenario = LESSONS["order"].scenario
    sent = transmission.batch(scenario, "nadm_ee")
    weaker_led = (sent.uav.edge.power < sent.uav.center.power) & (sent.uav.margin(for_center=False) > 1)
    at_drone = []
    for index in (weaker_led.argmax(), weaker_led.argmin()):
        story = to_json(transmission.side_by_side(scenario, "nadm_ee", int(index))[1][1]).decode()
        assert f"Centre packet 1: SINR {units.decibels(sent.center_in_phase1.sinr[index])}" in story
        at_drone.append(story.partition("Phase 2")[0])
    assert ["the weaker signal" in text for text in at_drone] == [True, False]


@seeded
@given(changes)
@example({})
def test_the_floor_is_what_endless_power_leaves(options):
    scenario = scenario_of("floor", options)
    figure, sentence = floors.floor_figure(scenario)
    loud = scenario.replace({"power.pmax_dbm": 60, "power.noise_dbm": -174})
    now, floor, _ = numbers(sentence)
    assert now == near_percent(nc.evaluate(scenario).op_edge)
    assert floor <= max(100 * nc.evaluate(loud).op_edge + 0.501, 0.1)
    if not options:
        assert floor == near_percent(nc.evaluate(loud).op_edge)
    assert all(trace.get("showlegend", True) for trace in figure["data"] if trace["name"] != "Current power")


@seeded
@given(changes)
def test_the_last_lesson_counts_the_megabits_that_arrive_and_the_edge_users_loss(options):
    scenario = scenario_of("worth", options)
    service, found = scenario.service, worth.contest(scenario)
    scheduled = scenario.replace({"band.center": rivals.scheduled_share(scenario)})
    for scheme, mbps, edge_loss in found:
        r = nc.evaluate(scheduled, scheme)
        center = service.center_mbps * (1 - (r.op_center1 + r.op_center2) / 2)
        assert [mbps, edge_loss] == pytest.approx(
            [center + service.edge_mbps * (1 - r.op_edge), r.op_edge], abs=1e-9
        )
    figure, sentence = worth.goodput_figure(scenario, found)
    expected = [
        service.center_mbps + service.edge_mbps,
        found.adm.mbps,
        found.turns.mbps,
        found.scheduler.mbps,
    ]
    assert numbers(sentence) == pytest.approx(expected, abs=0.051)
    loss, _, share = numbers(worth.edge_sentence(scenario, found))
    assert [loss, share] == [near_percent(found.adm.edge_loss), near_percent(scheduled.band.center)]
    [curve] = (trace for trace in figure["data"] if trace["name"] == "Scheduler")
    there = worth.contest(scenario.replace({"service.center_mbps": curve["x"][20]}))
    assert curve["y"][20] == pytest.approx(there.scheduler.mbps, abs=1e-3)


@pytest.mark.parametrize(
    ("mbps", "edge_loss", "said"),
    [
        (20.1, 0.105, "level"),
        (21, 0.1, "better"),
        (20, 0.05, "better"),
        (19, 0.1, "worse"),
        (20, 0.2, "worse"),
        (25, 0.2, "a trade-off"),
        (15, 0.05, "a trade-off"),
    ],
)
def test_more_megabits_are_no_win_if_the_edge_user_pays(mbps, edge_loss, said):
    assert worth.standing(worth.Delivery("adm", mbps, edge_loss), worth.Delivery("oma", 20, 0.1)) == said


@seeded
@given(changes)
def test_goodput_times_bandwidth_is_the_megabits_that_arrive(options):
    scenario = scenario_of("split", options)
    result, rates = nc.evaluate(scenario), scenario.rates
    now, band, arrives, sent, edge, _ = numbers(worth.goodput_sentence(scenario))
    assert now == pytest.approx(result.goodput, abs=0.0051)
    assert [arrives, sent] == pytest.approx(
        [band * result.goodput, band * (2 * rates.center + rates.edge)], abs=0.07
    )
    assert edge == pytest.approx(band * rates.edge * (1 - result.op_edge), abs=0.006)
