"""What holds of every view: it answers, it writes only to its own page, and no input breaks it."""

import importlib
import json
import pkgutil
import re

import dash
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import noma_core as nc
import noma_lab.views
from noma_lab.state import State
from noma_lab.state.options import OPTIONS
from noma_lab.state.options.learn import LESSON_NAMES
from noma_lab.views.registry import VIEWS
from tests.strategies import any_json, any_scenario

for module in pkgutil.iter_modules(noma_lab.views.__path__, "noma_lab.views."):
    importlib.import_module(module.name)

TOOL_VIEWS = [name for name in VIEWS if not name.startswith("paper-")]
NEED_TERRAIN = ("plan-kml", "relief", "profile")
SMALL = {"mobility.steps": 5, "simulation.trials": 50}
EVERYTHING_ON = {
    "compare.simulate": True,
    "optimize.spots": True,
    "play.reoptimize": True,
    "learn.guess": "a",
}


def ask(client, view, query, **fields):
    return client.post(f"/api/view/{view}", json={"query": query, **fields})


def configs_and_ids(root):
    """The page's own configuration, and the ids of its elements, among them inputs that scripts build."""
    components = [part for part in root._traverse() if hasattr(part, "to_plotly_json")]
    ids = {getattr(part, "id", None) for part in components}
    ids |= {json.loads(getattr(part, "data-config", "{}")).get("id") for part in components}
    return json.loads(getattr(root, "data-config")), ids


@pytest.fixture(scope="module")
def page_ids(client):
    """For each view, the ids on the page that runs it."""
    found = {}
    for page in dash.page_registry.values():
        if callable(page["layout"]) and hasattr(root := page["layout"](), "data-config"):
            config, ids = configs_and_ids(root)
            found |= {spec["name"]: ids for spec in config["views"]}
    return found


def test_the_views_collected_here_are_all_that_the_app_has(page_ids):
    assert set(TOOL_VIEWS) == {name for name in VIEWS if not name.startswith("paper-")}
    assert {name for name in set(VIEWS) - set(page_ids) if not name.startswith("python-")} == {
        "report",
        "tour",
        "scenario-texts",
    }


def option_values(option):
    if declared := option.parameter:
        values = st.sampled_from([declared.low, declared.high]) | st.floats(declared.low, declared.high)
        return values.map(int) if declared.whole else values
    choices = st.sampled_from(list(option.choices) or [""])
    by_kind = {"choice": choices, "multi": st.lists(choices, max_size=2), "flag": st.booleans()}
    return by_kind.get(option.kind, st.just(""))


@pytest.mark.parametrize("view", TOOL_VIEWS)
def test_any_allowed_state_gets_an_answer_or_a_refusal(client, page_ids, view):
    answered = []

    @settings(max_examples=5)
    @given(
        any_scenario(),
        st.fixed_dictionaries({}, optional={key: option_values(option) for key, option in OPTIONS.items()}),
        st.sampled_from([0, 1e-7, 10, 5000]),
        st.sampled_from([1, 2, 30]),
    )
    @example(nc.Scenario(), EVERYTHING_ON, 10, 30)
    def check(scenario, options, radius, steps):
        sizes = {"mobility.radius_m": radius, "mobility.steps": steps, "simulation.trials": steps}
        if view in NEED_TERRAIN:
            scenario = scenario.replace({"site.map": "valley"})
        response = ask(
            client, view, State.of(scenario.replace(sizes), options | {"optimize.steps": steps}).query
        )
        assert response.status_code in (200, 400)
        assert not re.search(r"\bnan\b", response.text)
        if response.status_code == 200:
            assert set(response.json["outputs"]) <= page_ids.get(view, set())
        answered.append(response.status_code == 200)

    check()
    assert answered[0], "The default scenario was refused."
    assert any(answered[1:]), "Every drawn state was refused."


@pytest.mark.parametrize("lesson", LESSON_NAMES)
def test_a_lesson_writes_only_to_elements_of_its_page(client, page_ids, lesson):
    outputs = ask(client, "lesson", f"learn.lesson={lesson}").json["outputs"]
    assert outputs
    assert set(outputs) <= page_ids["lesson"]


@pytest.mark.parametrize(
    ("view", "changes"),
    [
        ("explore-simulation", {"simulation.trials": 900_000}),
        ("placement", {}),
        ("reoptimize", {"mobility.steps": 2000}),
        ("plan-schemes", {}),
        ("rate-regions", {}),
    ],
)
def test_a_job_goes_on_from_its_own_state_and_refuses_a_damaged_one(client, page_ids, view, changes):
    query = State.of(nc.Scenario().replace(changes), EVERYTHING_ON).query
    job = ask(client, view, query).json["next_job"]
    outputs = ask(client, view, query, job=job).json["outputs"]
    assert outputs
    assert set(outputs) <= page_ids[view]
    for damaged in [job | {"other": 1}, *(job | {field: bad} for field in job for bad in ("x", -1e9, [-1]))]:
        assert "does not fit the job" in ask(client, view, query, job=damaged).json["error"]


@settings(max_examples=100)
@given(
    st.sampled_from(["explore-simulation", "gradient", "reoptimize", "journey", "coverage"]),
    st.dictionaries(st.sampled_from(["dragging", "refine", "job", "track", "other"]), any_json, min_size=1),
)
def test_no_body_gives_a_500(client, view, body):
    query = State.of(nc.Scenario().replace(SMALL), EVERYTHING_ON | {"optimize.steps": 2}).query
    assert ask(client, view, query, **body).status_code in (200, 400)
