import signal
import subprocess
import sys

import pytest

from benchmarks.rig import ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no helpers.")
# Each runs in a process of its own, since pytest's have threads.
KILLED_WORKER = """
import os, signal, time
from noma_lab.web.helpers import Helper, Nursery

def work(worker):
    os.kill(worker, signal.SIGKILL)
    time.sleep(20)
    print("still working", flush=True)

Helper(Nursery(), 1).run(work, os.getpid())
"""
WORKER = """
import os
from noma_core.errors import InputError
from noma_lab.web.helpers import Helper, Nursery

def refuse():
    raise InputError("too far")

helper = Helper(Nursery(), 1)
for work in ([refuse], [int, "x"], [os._exit, 1]):
    try:
        helper.run(*work)
    except Exception as error:
        print(type(error).__name__, str(error).splitlines()[-1])
print(helper.run(os.getpid) != os.getpid())
"""


def test_errors_come_back_and_deadly_work_spares_the_worker():
    assert subprocess.check_output([sys.executable, "-c", WORKER], cwd=ROOT, text=True).splitlines() == [
        "InputError too far",
        "RuntimeError ValueError: invalid literal for int() with base 10: 'x'",
        "RuntimeError Two helpers in a row died during this work.",
        "True",
    ]


def test_a_busy_helper_ends_with_its_worker():
    result = subprocess.run([sys.executable, "-c", KILLED_WORKER], cwd=ROOT, capture_output=True)
    assert (result.returncode, result.stdout) == (-signal.SIGKILL, b"")
