"""The notebooks run, and still print what is saved in them. `make notebooks` saves them again."""

import re

import pytest

import noma_core as nc

pytest.importorskip("nbclient")

from scripts.run_notebooks import NOTEBOOKS, read, run

each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def texts(notebook):
    """What each output says. For a picture that is its size and its number of axes."""
    return [output.get("text") or output.data["text/plain"] for output in outputs(notebook)]


@each_notebook
def test_a_notebook_prints_what_is_saved_in_it(path):
    assert texts(run(path)) == texts(read(path))


@each_notebook
def test_a_notebook_is_saved_with_small_pictures_and_no_warnings(path):
    saved = outputs(read(path))
    assert any("image/png" in output.get("data", {}) for output in saved)
    assert {output.name for output in saved if output.output_type == "stream"} == {"stdout"}
    assert path.stat().st_size < 200_000


@each_notebook
def test_a_notebook_uses_only_public_names(path):
    text = "\n".join(cell.source for cell in read(path).cells)
    assert set(re.findall(r"^.*import.*noma_.*$|^from noma_.*$", text, re.M)) == {"import noma_core as nc"}
    assert set(re.findall(r"\bnc\.(\w+)", text)) <= set(nc.__all__)
