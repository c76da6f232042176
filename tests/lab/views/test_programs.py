"""Each program from Copy as Python is run, and held against what its page's views send."""

import base64
import re

import numpy as np
import pytest

import noma_core as nc
from noma_core.results import RESULTS
from noma_core.scenario.schemes import RULES
from noma_lab.lessons.course import LESSONS
from noma_lab.paper.catalog import FIGURES
from noma_lab.state import State, plan_handover
from noma_lab.studies import flights
from tests.lab.views.asking import elements, outputs, post, results

VILLAGE = nc.preset("village")


def run(client, page, state, **fields):
    program = post(client, f"python-{page}", state, **fields)["content"]["python"]
    assert program.isascii()
    assert set(re.findall(r"\bnc\.(\w+)", program)) <= set(nc.__all__)
    names = {}
    exec(program, names)
    assert names["scenario"] == state.scenario
    return names


def curve(trace):
    y = trace["y"]
    return np.frombuffer(base64.b64decode(y["bdata"]), y["dtype"]) if isinstance(y, dict) else np.array(y)


def test_explore_prints_its_headline_numbers(client, capsys):
    state = State.of(nc.preset("valley"), {"scheme": "nadm_ec"})
    run(client, "explore", state)
    printed = dict(line.split() for line in capsys.readouterr().out.splitlines())
    shown = outputs(client, "explore", state)
    for name in RESULTS:
        on_screen = shown[f"kpi-{name.replace('_', '-')}"]["attributes"]["data-value"]
        assert float(printed[name]) == pytest.approx(float(on_screen), abs=1e-12)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"compare.x": "rates.both", "compare.result": "goodput", "compare.schemes": ["fdma", "oma"]},
        {"compare.x": "nodes.uav.z", "compare.from": 30.0, "compare.result": "op_edge"}
        | {"compare.family": "power.pmax_dbm", "compare.values": "100 mW 1 W"},
        {"compare.result": "ergodic_edge", "compare.schemes": ["adm", "try_both"], "compare.points": 3}
        | {"compare.family": "rates.both"},
    ],
)
def test_compare_computes_its_curves_and_ranking(client, options):
    state = State.of(VILLAGE, options)
    found = run(client, "compare", state)
    traces = outputs(client, "compare", state)["sweep-chart"]["chart"]["data"]
    drawn = [curve(trace) for trace in traces]
    computed = np.vstack([*found["curves"].values()])
    assert computed == pytest.approx(np.array(drawn), abs=1e-12)
    ranking = outputs(client, "ranking", state)["ranking"]
    assert results(ranking, "goodput") == pytest.approx(
        sorted((result.goodput for result in found["results"].values()), reverse=True)
    )


@pytest.mark.parametrize(
    "options",
    [
        {"optimize.goal": "op_edge", "optimize.z_max": 20.0, "scheme": "nadm_ce"},
        {"optimize.goal": "capped", "optimize.ceiling": 0.2, "optimize.x_min": -5.0},  # no split meets it
    ],
)
def test_optimize_finds_what_its_buttons_apply(client, options):
    state = State.of(nc.Scenario(), options)
    found = run(client, "optimize", state)
    for best, view, card in (("split", "split-map", "best-split"), ("spot", "placement", "best-placement")):
        answer = outputs(client, view, state)[card]
        assert results(answer, "op_edge") == [found[best].performance.op_edge]
        assert results(answer, "goodput") == [found[best].performance.goodput]
        assert f'"power.theta1": {found[best].theta1!r}' in elements(answer, "data-set")[0]["data-set"]


@pytest.mark.parametrize(
    ("name", "options"), [("village", {"plan.x": -800.0, "plan.y": 50.0}), ("valley", {"scheme": "fdma"})]
)
def test_plan_prints_the_verdicts_plan_and_its_links(client, capsys, name, options):
    state = State.of(nc.preset(name), options)
    plan = run(client, "plan", state)["plan"]
    assert str(plan.links) in capsys.readouterr().out
    verdict = outputs(client, "plan", state)["plan-verdict"]["attributes"]
    assert plan.worst_loss == float(verdict["data-value"])


def test_a_plan_for_a_real_place_reads_its_tile(client, tmp_path, monkeypatch):
    ridge = 300 + 80 * np.cos(np.arange(1201) / 6)
    np.tile(ridge, (1201, 1)).astype(">i2").tofile(tmp_path / "N44W072.hgt")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NOMA_LAB_TERRAIN_DIR", str(tmp_path))
    site = VILLAGE.replace({"site.latitude": 44.5, "site.longitude": -71.5})
    state = State.of(site, {"scheme": "fdma", "plan.x": -700.0, "plan.y": 0.0})
    plan = run(client, "plan", state)["plan"]
    assert plan.scenario.terrain.ground_fc_m > 200
    verdict = outputs(client, "plan", state)["plan-verdict"]["attributes"]
    assert plan.worst_loss == pytest.approx(float(verdict["data-value"]), rel=1e-9)


def check_means(client, state, **fields):
    found = run(client, "mobility", state, **fields)
    shown = outputs(client, "journey", state, **fields)
    for chart, key in (("throughput", "play.rate"), ("outage", "play.outage")):
        name = state.options[key]
        means = [getattr(mean, name) for mean in found["means"].values()]
        assert results(shown[f"{chart}-table"], name)[::4] == pytest.approx(means, abs=1e-12)
    return found


def test_mobility_gives_the_means_of_its_walk(client):
    short = nc.Scenario().replace({"mobility.steps": 40, "simulation.seed": 7})
    state = State.of(short, {"play.rate": "goodput", "play.reoptimize": True, "scheme": "nadm_ee"})
    best = check_means(client, state)["best"]
    sentence = outputs(client, "reoptimize", state)["reoptimize-sentence"]["text"]
    assert re.search(rf"{re.escape(RULES['nadm_ee'].label)}.* to {best.goodput:.4f}", sentence)


def test_mobility_gives_the_means_around_a_plan(client):
    planned = nc.plan(VILLAGE, "oma", over=(-800, 0)).scenario
    check_means(client, State.of(planned).changed(plan_handover(planned, "oma")))


@pytest.mark.parametrize(
    "options", [{}, {"track.y": -9.0}, {"track.node": "edge", "track.x": -9.0, "track.others": "move"}]
)
def test_mobility_asks_for_the_log_and_places_it(client, tmp_path, monkeypatch, options):
    (tmp_path / "your-log.csv").write_text("t,x,y,z\n0,0,0,20\n1,5,0,20\n10,5,20,30\n")
    monkeypatch.chdir(tmp_path)
    track = flights.track_table(nc.read_track("your-log.csv")).tolist()
    state = State.of(nc.Scenario(), options)
    check_means(client, state, track=track)
    assert "needs your log file" in post(client, "python-mobility", state, track=track)["content"]["python"]


def test_every_lesson_and_figure_has_a_program_for_its_own_scenario(client):
    opened = [(lesson.route, State.of(lesson.scenario, lesson.options)) for lesson in LESSONS.values()]
    for route, state in [*opened, *((figure.route, figure.state) for figure in FIGURES)]:
        program = post(client, f"python-{route or 'explore'}", state)["content"]["python"]
        names = {}
        exec("\n\n".join(program.split("\n\n")[:2]), names)
        assert names["scenario"] == state.scenario
        compile(program, "program", "exec")
