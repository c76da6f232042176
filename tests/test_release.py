"""The files that describe a release agree with the package."""

import re
import tomllib

import yaml

import noma_core as nc
from benchmarks.rig import ROOT


def test_the_citation_describes_this_package():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert citation["version"] == nc.__version__
    assert citation["abstract"] == project["description"]
    assert citation["license"] == project["license"]


def test_the_changelog_begins_with_this_version():
    releases = re.findall(r"^## (.+)$", (ROOT / "CHANGELOG.md").read_text(encoding="utf-8"), re.M)
    assert releases[0] == nc.__version__
