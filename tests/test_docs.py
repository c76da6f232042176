import doctest
import re
import shlex

import pytest

from benchmarks.rig import ROOT
from noma_lab.cli import main
from noma_lab.cli.reference import manual_page
from noma_lab.views.registry import VIEWS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)
    assert found
    return found


def test_the_parameter_page_is_current():
    assert (ROOT / "docs" / "parameters.md").read_text(encoding="utf-8") == manual_page()


def test_links_lead_somewhere():
    link = re.compile(r"\]\(([^)#]+)")
    targets = [
        page.parent / path for page in PAGES for path in link.findall(page.read_text(encoding="utf-8"))
    ]
    assert targets
    assert [target for target in targets if not target.exists()] == []


def test_every_picture_is_shown():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert set(re.findall(r"pictures/([^)]+)\)", text)) == {
        picture.name for picture in (ROOT / "docs" / "pictures").iterdir()
    }


@pytest.mark.parametrize("page", ["docs/api.md", "docs/planning.md"])
def test_the_python_examples_run(page, capsys):
    for example in examples(page, "python"):
        exec(example, {})
        assert capsys.readouterr().out


@pytest.mark.parametrize("page", ["README.md", "docs/walkthrough-explore.md"])
def test_the_python_sessions_print_what_is_shown(page):
    session = doctest.DocTestParser().get_doctest("\n".join(examples(page, "pycon")), {}, page, page, 0)
    result = doctest.DocTestRunner().run(session)
    assert result.attempted
    assert not result.failed


def test_the_readmes_commands_print_what_is_shown(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    [session] = examples("README.md", "console")
    commands = re.findall(r"^\$ noma-lab (.+)\n([^$]+)", session, re.M)
    assert len(commands) == session.count("$")
    for arguments, shown in commands:
        assert not main(shlex.split(arguments))
        printed = "".join(capsys.readouterr()).replace("\N{NO-BREAK SPACE}", " ")
        if shown.endswith("...\n"):
            assert printed.startswith(shown.removesuffix("...\n"))
        else:
            assert printed == shown


def test_the_example_of_a_view_answers(client, monkeypatch):
    monkeypatch.setitem(VIEWS, "height", None)  # so that the example's view is removed afterwards
    [example] = examples("docs/contributing.md", "python")
    exec(example, {})
    outputs = client.post("/api/view/height", json={"query": "scheme=oma"}).json["outputs"]
    assert len(outputs["height-chart"]["chart"]["data"][0]["y"]) == 120
    assert "lower outage" in outputs["height-chart-sentence"]["text"]
