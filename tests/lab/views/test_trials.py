import dataclasses
import json

import numpy as np
import pytest

import noma_core as nc
from noma_core.results import OUTAGES, RESULTS
from noma_core.simulation import plain
from noma_core.simulation.estimates import METHODS
from noma_lab import words
from noma_lab.state import read_query
from noma_lab.state.call import Call
from noma_lab.state.options import OPTIONS
from noma_lab.studies.overview import MARKER_POWERS, outage_markers
from noma_lab.views import compare, trials
from noma_lab.web.replies import to_json

POWERS = {"power.pmax_dbm": MARKER_POWERS}


def steps(query, schemes=("adm",), vary=POWERS):
    """Every step of the job, with its state passed through JSON as a browser does."""
    call, runs = Call(read_query(query)), []
    while not runs or runs[-1].done < runs[-1].total:
        runs.append(trials.next_step(call, schemes, vary))
        job = runs[-1].answer("chart", [], "line").next_job
        call = dataclasses.replace(call, job=json.loads(to_json([job]))[0])
    return runs


def assert_as_library(run, query, vary=POWERS):
    state = read_query(query)
    for scheme, found in run.estimates.items():
        expected = nc.simulate(state.scenario, scheme, vary=vary, method=state.options["markers.method"])
        for name in RESULTS:
            assert np.array_equal(getattr(found, name), getattr(expected, name))
            assert np.array_equal(found.interval(name), expected.interval(name))
            assert np.array_equal(
                getattr(run.exact[scheme], name), getattr(nc.evaluate(state.scenario, scheme, vary), name)
            )


def test_the_choice_offers_the_librarys_methods():
    option = OPTIONS["markers.method"]
    assert (list(option.choices), option.default) == (list(METHODS), "plain")


@pytest.mark.parametrize("method", METHODS)
def test_steps_add_up_to_the_librarys_result(method):
    query = f"markers.method={method}&simulation.trials=140000"
    vary = {"power.theta2": np.array([[0.3], [0.8]]), "power.pmax_dbm": np.array([0.0, 30, 60])}
    runs = steps(query, ["adm", "try_both", "oma"], vary)
    assert len(runs) > 1
    assert_as_library(runs[-1], query, vary)
    assert runs[-1].verdict.startswith("140,000 trials agree with the analysis")
    assert runs[-1].verdict.endswith(f"({method} sampling).")


@pytest.mark.parametrize("method", METHODS)
def test_what_is_kept_between_requests_never_changes_a_result(method):
    settings = ["", "power.theta1=0.3", "nodes.uav.z=30", "fading.m_eu=2", "simulation.seed=9", "sic.xi_fc=1"]
    for setting in (*settings, "simulation.trials=8000", "power.noise_dbm=-90", ""):
        query = f"markers.method={method}&simulation.trials=9000&{setting}"
        for scheme in ("adm", "oma"):
            assert_as_library(steps(query, [scheme])[-1], query)


def test_a_changed_setting_draws_nothing_and_a_swept_one_costs_nothing(monkeypatch):
    [first] = steps("simulation.seed=77")
    monkeypatch.setattr(plain, "draw_chunks", None)
    assert (steps("simulation.seed=77&nodes.uav.x=3")[0].tally != first.tally).any()
    assert steps("simulation.seed=77&power.pmax_dbm=12")[0] is first


def test_the_sentence_says_how_deep_the_comparison_went():
    [run] = steps("markers.method=importance&power.noise_dbm=-100")
    least = min(getattr(run.estimates["adm"], name).min() for name in OUTAGES)
    assert least < 1e-8
    assert f"down to {words.number(least, 2)} " in run.verdict


@pytest.mark.parametrize(
    ("result", "foot"), [("op_edge", 0), ("op_center1", 0), ("op_center1", 1e-5), ("goodput", 0)]
)
def test_compare_names_the_least_marker_that_it_shows(result, foot):
    query = "markers.method=importance&power.noise_dbm=-100&simulation.trials=9000&compare.simulate=1"
    query += f"&compare.schemes=adm&compare.result={result}" + (f"&compare.y_min={foot}" if foot else "")
    outputs = compare.markers.compute(Call(read_query(query))).outputs
    [markers], said = outputs["sweep-chart"]["layer"], outputs["sweep-agreement"]["text"]
    least = markers["y"][markers["y"] >= foot].min()
    depth = "" if result == "goodput" else f"down to {words.number(least, 2)} "
    assert said == f"9,000 trials agree with the analysis {depth}(importance sampling)."


@pytest.mark.parametrize("method", METHODS)
def test_an_upper_bound_is_explained(method):
    [run] = steps(f"markers.method={method}&rates.edge=0")
    text = run.answer("chart", outage_markers(run.estimates["adm"]), "line").outputs["line"]["text"]
    assert text.endswith("▽ is an upper bound.")


@pytest.mark.parametrize(("method", "caught"), [("plain", False), ("importance", True)])
def test_only_importance_sampling_catches_a_wrong_tail(monkeypatch, method, caught):
    def wrong(*arguments):
        return nc.evaluate(*arguments)._map(lambda outage: np.where(outage < 1e-7, 1.5 * outage, outage))

    monkeypatch.setattr(trials, "evaluate", wrong)
    for name in ("_EXACT", "_FIRST_STEPS"):
        monkeypatch.setattr(trials, name, trials.Recent(1))
    [run] = steps(f"markers.method={method}&power.noise_dbm=-100")
    assert ("DISAGREE" in run.verdict) == caught
    assert f"{method} sampling" in run.verdict


@pytest.mark.parametrize("method", METHODS)
def test_a_job_state_that_does_not_fit_is_refused(method):
    state = read_query(f"markers.method={method}&simulation.trials=900000")
    good = trials.next_step(Call(state), ["adm"], POWERS).answer("chart", [], "line").next_job.model_dump()
    tallies = np.ones(len(good["tallies"]))
    damages = [{"tallies": bad.tolist()} for bad in (tallies[1:], -tallies, 1e30 * tallies, np.nan * tallies)]
    for damage in [*damages, {"trials_done": 5}, {"trials_done": 1000 * good["trials_done"]}]:
        with pytest.raises(nc.InputError, match="does not fit"):
            trials.next_step(Call(state, job=good | damage), ["adm"], POWERS)
