import re

import pytest

from benchmarks.rig import ROOT
from noma_lab.cli.reference import manual_page
from noma_lab.views.registry import VIEWS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_parameter_page_is_current():
    assert (ROOT / "docs" / "parameters.md").read_text(encoding="utf-8") == manual_page()


def test_links_lead_somewhere():
    link = re.compile(r"\]\(([^)#]+)")
    targets = [
        page.parent / path for page in PAGES for path in link.findall(page.read_text(encoding="utf-8"))
    ]
    assert targets
    assert [target for target in targets if not target.exists()] == []


@pytest.mark.parametrize("page", ["README.md", "docs/api.md"])
def test_the_python_examples_run(page, capsys):
    examples = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)
    assert examples
    for example in examples:
        exec(example, {})
        assert capsys.readouterr().out


def test_the_example_of_a_view_answers(client, monkeypatch):
    monkeypatch.setitem(VIEWS, "height", None)  # so that the example's view is removed afterwards
    [example] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/contributing.md").read_text("utf-8"), re.S)
    exec(example, {})
    outputs = client.post("/api/view/height", json={"query": "scheme=oma"}).json["outputs"]
    assert len(outputs["height-chart"]["chart"]["data"][0]["y"]) == 120
    assert "lower outage" in outputs["height-chart-sentence"]["text"]
