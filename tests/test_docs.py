import re

import pytest

from benchmarks.rig import ROOT
from noma_lab.cli.reference import manual_page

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
    [example] = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)
    exec(example, {})
    assert capsys.readouterr().out
