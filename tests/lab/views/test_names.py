"""One name for each thing: drone and mast, and on a page a label rather than a key."""

import json
import re

import dash
import pytest
from plotly.utils import PlotlyJSONEncoder

import noma_core as nc
from benchmarks.rig import ROOT
from noma_lab.glossary import GLOSSARY
from noma_lab.state import State
from noma_lab.state.labels import LABELS, with_labels
from noma_lab.ui.schema import schema
from tests.lab.views.asking import outputs, walk

PAPERS_NAMES = re.compile(r"\bUAV\b(?!-enabled)|[Ff]usion cent|\bFC\b")  # "UAV-enabled" is in its title
INTRODUCTIONS = {"noma_lab/glossary.py", "noma_lab/lessons/course.py", "noma_lab/web/index.html"}
"""The glossary, the lesson that brings in the drone, and the welcome strip give the paper's names."""


def sentences(tree):
    return [part for part in walk(tree) if isinstance(part, str) and PAPERS_NAMES.search(part)]


def test_no_text_in_the_source_has_the_papers_names():
    """This covers every sentence, error, export and command, whichever input it takes to show it."""
    found = set()
    for folder in ("noma_core", "noma_lab", "pages", "assets"):
        for path in (ROOT / folder).rglob("*"):
            is_source = path.suffix in (".py", ".js", ".html", ".css")
            if is_source and PAPERS_NAMES.search(path.read_text(encoding="utf-8")):
                found.add(path.relative_to(ROOT).as_posix())
    assert found == INTRODUCTIONS


def test_the_pages_give_the_papers_names_only_in_the_glossary_and_one_lesson(client):
    layouts = [page["layout"]() for page in dash.page_registry.values() if callable(page["layout"])]
    sent = json.loads(json.dumps([*layouts, schema()], cls=PlotlyJSONEncoder))
    [introduction] = set(sentences(sent)) - {*GLOSSARY, *GLOSSARY.values()}
    assert "drone (or UAV)" in introduction


@pytest.mark.parametrize("view", ["explore", "compare", "ranking", "position-map", "journey", "distances"])
def test_the_views_send_neither_those_names_nor_keys_as_text(client, view):
    state = State.of(nc.Scenario().replace({"mobility.steps": 5}), {"compare.x": "nodes.uav.z"})
    sent = outputs(client, view, state)
    assert sentences(sent) == []
    prose = [part for part in walk(sent) if isinstance(part, str) and " " in part and part[0] != "{"]
    assert prose
    assert [part for part in prose if with_labels(part) != part] == []


@pytest.mark.parametrize(
    ("view", "query", "said"),
    [
        ("compare", "compare.from=60", "The sweep of “Power budget” is reversed"),
        ("compare", "compare.x=rates.both&compare.family=rates.edge", "and “Edge user rate” set the same"),
        ("journey", "mobility.steps=50000", "Steps is 50,000"),
    ],
)
def test_a_views_error_names_the_label(client, view, query, said):
    error = client.post(f"/api/view/{view}", json={"query": query}).json["error"]
    assert said in error
    assert not any(key in error for key in LABELS)


def test_a_field_names_the_label_and_a_link_or_file_the_key(client):
    typed = client.post("/api/value", json={"query": "", "key": "nodes.uav.z", "text": "rates.edge"})
    assert typed.json["error"].startswith("Drone height cannot be 'rates.edge'")
    [problem] = client.post("/api/link", json={"query": "nodes.uav.z=-1"}).json["problems"]
    assert problem.startswith("nodes.uav.z cannot be")
    assert "nodes.uav.z" in client.post("/api/file", json={"nodes": {"uav": [0, 0, -1]}}).json["error"]
