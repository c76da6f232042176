"""In CI only absent third-party data may skip a test."""

import os
import shutil
import subprocess
import sys

from benchmarks.rig import ROOT

TESTS = """
import pytest

@pytest.mark.skip(reason="Third-party data is absent: a log.")
def test_allowed(): ...

def test_allowed_late():
    pytest.skip("Third-party data is absent: another log.")

@pytest.mark.skip(reason="No browser.")
def test_refused(): ...
"""


def test_any_other_skip_fails_and_the_allowed_ones_say_why(tmp_path):
    shutil.copy(ROOT / "tests" / "conftest.py", tmp_path)
    (tmp_path / "test_some.py").write_text(TESTS)
    (tmp_path / "test_whole_file.py").write_text("import pytest\npytest.importorskip('no_such_library')")
    command = [sys.executable, "-m", "pytest", "-ra", "--continue-on-collection-errors"]
    result = subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"NOMA_LAB_NO_SKIPS": "1"}, capture_output=True, text=True
    )
    assert result.returncode == 1
    assert "2 skipped, 2 errors" in result.stdout
    assert "Third-party data is absent: a log." in result.stdout
