"""Each import contract that ``make lint`` checks is broken by the import that it is there to stop."""

import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from benchmarks.rig import ROOT

CONTRACTS = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
BREACHES = [
    ("witness", {"noma_core.exact.planted": "noma_core.simulation.draws"}),
    (
        "witness",
        {
            "noma_core.simulation.planted": "noma_core.channel.planted",
            "noma_core.channel.planted": "noma_core.exact.outage",
        },
    ),
    ("laws", {"noma_core.simulation.planted": "noma_core.channel.fading"}),
    ("core-layers", {"noma_core.scenario.planted": "noma_core.channel.links"}),
    ("lab-layers", {"noma_lab.charts.planted": "noma_lab.views.registry"}),
    ("no-web", {"noma_core.tracks.planted": "plotly.io"}),
    ("pages", {"pages.planted": "pages.explore"}),
    ("layout", {"noma_lab.ui.planted": "noma_core.exact.outage"}),
    ("layout", {"pages.planted": "noma_core"}),
]


def test_every_contract_is_tried():
    assert {contract for contract, _ in BREACHES} == {contract["id"] for contract in CONTRACTS}


@pytest.mark.parametrize(("contract", "imports"), BREACHES, ids=[contract for contract, _ in BREACHES])
def test_a_contract_names_the_import_that_breaks_it(contract, imports, tmp_path):
    for package in ("noma_core", "noma_lab", "pages"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    for importer, imported in imports.items():
        tmp_path.joinpath(*importer.split(".")).with_suffix(".py").write_text(f"import {imported}\n")
    linter = shutil.which("lint-imports", path=Path(sys.executable).parent)
    command = [linter, "--no-cache", "--no-logo", "--contract", contract]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode, "0 kept, 1 broken" in result.stdout) == (1, True), result.stdout
    assert set(re.findall(r"[\w.]+\.planted", result.stdout)) == set(imports)
