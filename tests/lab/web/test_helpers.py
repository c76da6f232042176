import signal
import subprocess
import sys

import pytest

from benchmarks.rig import ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no helpers.")
# Each runs in a process of its own, since pytest's have threads.
KILLED_WORKER = """
import functools, os, signal, time
from noma_lab.web.helpers import ForkServer, Helper

def work(worker):
    os.kill(worker, signal.SIGKILL)
    time.sleep(20)
    print("still working", flush=True)

Helper(ForkServer(), 1).run(functools.partial(work, os.getpid()))
"""
WORKER = """
import os
from functools import partial
from noma_core.errors import InputError
from noma_lab.web.helpers import ForkServer, Helper

def refuse():
    raise InputError("too far")

helper = Helper(ForkServer(), 1)
for work in (refuse, partial(int, "x"), partial(os._exit, 1)):
    try:
        helper.run(work)
    except Exception as error:
        print(type(error).__name__, str(error).splitlines()[-1])
print(helper.run(os.getpid) != os.getpid())
"""
BROKEN = """
import os, socket
from noma_lab.web.helpers import ForkServer, Helper

def refuse(*_):
    raise OSError("not on this machine")

def lose_descriptor(*arguments, receive=socket.recv_fds):
    message, descriptors, *_ = receive(*arguments)
    os.close(descriptors[0])
    return message, []

{fault}
print(Helper(ForkServer(), 1).run(os.getpid) == os.getpid())
"""


@pytest.mark.parametrize(
    "fault",
    ["os.fork = refuse", "os.setpgid = refuse", "os.nice = refuse", "socket.recv_fds = lose_descriptor"],
)
def test_a_worker_whose_helpers_cannot_start_does_the_work_itself(fault):
    program = BROKEN.format(fault=fault)
    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True) == "True\n"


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
