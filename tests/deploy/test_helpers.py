"""A server's helper processes, under signals and sudden deaths."""

import os
import signal

import pytest

from benchmarks import rig
from tests.deploy.servers import alive, ask, expect_gone, family, linux_only, status

pytestmark = linux_only


@pytest.fixture(scope="module")
def lab():
    with rig.dashboard(workers=1) as started:
        yield started


def use_every_queue(url, rate):
    """Each test gives its own ``rate``, so that the cache cannot answer."""
    assert "equal turns" in ask(url, "ranking", f"rates.edge={rate}")[1]["ranking-sentence"]["text"]
    for view in ("compare", "explore-simulation"):
        assert ask(url, view, f"rates.edge={rate}")[1]


def priority(pid):
    return os.getpriority(os.PRIO_PROCESS, pid)


def test_helpers_have_no_signal_handlers_and_outlive_a_resize_and_orders_to_gunicorn(lab):
    url, server = lab
    use_every_queue(url, 0.1)
    _, *ours = before = family(server)
    for pid in ours:
        assert int(status(pid, "SigCgt"), 16) & (2**31 - 1) == 0  # the C library has signals of its own above
        for number in (signal.SIGWINCH, signal.SIGHUP, signal.SIGUSR1, signal.SIGUSR2, signal.SIGTTOU):
            os.kill(pid, number)
    use_every_queue(url, 0.11)
    assert family(server) == before


def test_dead_helpers_are_replaced_again_and_again(lab):
    url, server = lab
    for rate in (0.2, 0.21):
        worker, fork_server, *helpers = family(server)
        for pid in helpers:
            os.kill(pid, signal.SIGKILL)
        use_every_queue(url, rate)
        assert family(server)[:2] == [worker, fork_server]
        assert all(alive(pid) and priority(pid) > priority(worker) for pid in family(server)[2:])


def test_a_worker_that_can_get_no_helper_answers_and_is_replaced(lab):
    url, server = lab
    worker, *ours = family(server)
    for pid in ours:
        os.kill(pid, signal.SIGKILL)
    expect_gone(ours)
    assert "equal turns" in ask(url, "ranking", "rates.edge=0.3")[1]["ranking-sentence"]["text"]
    expect_gone([worker])
    use_every_queue(url, 0.31)
    assert all(map(alive, family(server)))


def test_helpers_end_with_their_worker(lab):
    url, server = lab
    worker, *ours = family(server)
    os.kill(worker, signal.SIGKILL)
    expect_gone(ours)
    use_every_queue(url, 0.4)
