"""Failed requests, dead workers, restarts and a URL prefix."""

import os
import signal
import sys

import pytest
from playwright.sync_api import expect

from benchmarks import rig

UAV = "#map [data-node=uav] circle"


def fail_once(lab, pattern, fault):
    """Let ``fault`` answer the next request that matches. The list returned gets that request."""
    caught = []
    lab.page.route(pattern, lambda route: (caught.append(route.request), fault(route)), times=1)
    return caught


@pytest.mark.parametrize(
    "fault",
    [lambda route: route.fulfill(status=500, body="oops"), lambda route: route.abort(), lambda route: None],
    ids=["500", "reset", "hang"],
)
def test_one_failed_request_does_not_freeze_the_page(visit, fault):
    lab = visit()
    lab.expect_exact_kpis()
    failed = fail_once(lab, "**/api/view/explore", fault)
    lab.drag(UAV, 50, 50)
    lab.expect_exact_kpis()
    assert failed


@pytest.mark.skipif(sys.platform != "linux", reason="Finding a server's workers needs Linux.")
def test_a_drag_survives_dead_workers_and_a_restart_under_a_prefix(visit):
    port, env = rig.free_port(), {"NOMA_LAB_PREFIX": "/class/lab"}
    with rig.dashboard(port, env=env) as (url, server):
        lab = visit(base=url)
        lab.expect_exact_kpis()
        x, y = lab.grab(UAV, 20, 20)
        workers = rig.children(server.pid)
        assert workers
        for worker in workers:
            os.kill(worker, signal.SIGKILL)
        lab.page.mouse.move(x + 20, y, steps=5)
        lab.page.wait_for_timeout(300)  # the address follows once the pointer rests
        lab.expect_exact_kpis()
    lab.page.mouse.move(x + 20, y + 40, steps=5)
    lab.page.mouse.up()
    expect(lab("#notices")).to_contain_text("connection to the server is lost")
    expect(lab("#kpi-throughput")).to_contain_class("stale")
    dragged = lab.state
    with rig.dashboard(port, env=env):
        lab.expect_exact_kpis()
        expect(lab("#notices")).to_be_empty()
        lab.open("Compare")
        expect(lab("#ranking table")).to_be_visible()
        assert (lab.state.scenario, lab.page.url.split("?")[0]) == (dragged.scenario, url + "compare")


def test_a_lost_page_request_is_made_again(visit):
    lab = visit("?rates.edge=0.2")
    failed = fail_once(lab, "**/_dash-update-component*", lambda route: route.abort())
    lab.open("Compare")
    assert failed
    assert lab.state.scenario.rates.edge == 0.2


def test_markers_that_are_put_aside_say_so_and_follow(visit):
    lab = visit()
    lab.page.route(
        "**/api/view/explore-simulation",
        lambda route: route.fulfill(json={"retry_after_s": 1.5}),
        times=1,
    )
    lab.type("rates.edge", 0.2)
    expect(lab(".status")).to_contain_text("The server is busy")
    expect(lab(".status")).to_be_hidden()
    expect(lab("#agreement")).not_to_contain_class("stale")
