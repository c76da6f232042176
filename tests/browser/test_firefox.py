"""Explore in Firefox. Playwright drives only its own build of it, so this speaks WebDriver BiDi."""

import itertools
import json
import shutil
from contextlib import suppress

import pytest
from websockets.sync.client import connect

import noma_core as nc
from benchmarks import rig
from noma_lab.studies.overview import POWERS

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
ENTER = "\ue007"
# Firefox's own traffic is switched off, and it can look up no name.
PREFERENCES = {
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.update.enabled": False,
    "browser.startup.page": 0,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.getAddons.cache.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
}


class Tab:
    def __init__(self, line):
        self.line, self.numbers, self.faults = line, itertools.count(), []
        self.call("session.new", capabilities={})
        self.call("session.subscribe", events=["log.entryAdded"])
        self.context = self.call("browsingContext.create", type="tab")["context"]

    def call(self, method, **params):
        self.line.send(json.dumps({"id": next(self.numbers), "method": method, "params": params}))
        while (message := json.loads(self.line.recv(90)))["type"] == "event":
            if message["params"]["level"] == "error":
                self.faults.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def evaluate(self, code):
        expression, target = f"JSON.stringify(({code}) ?? null)", {"context": self.context}
        answer = self.call("script.evaluate", expression=expression, target=target, awaitPromise=False)
        assert answer["type"] == "success", answer
        return json.loads(answer["result"]["value"])

    def expect(self, code, expected):
        with suppress(TimeoutError):
            rig.wait_until(lambda: self.evaluate(code) == expected, code)
        assert self.evaluate(code) == expected, self.faults

    def type(self, key, text):
        self.evaluate(f"""(field => (field.focus(), field.select()))(
            [...document.querySelectorAll('input[data-key="{key}"]')].find((one) => one.offsetParent))""")
        strokes = [{"type": way, "value": letter} for letter in text + ENTER for way in ("keyDown", "keyUp")]
        keyboard = {"type": "key", "id": "keyboard", "actions": strokes}
        self.call("input.performActions", context=self.context, actions=[keyboard])


@pytest.fixture
def tab(tmp_path):
    if not FIREFOX:
        pytest.skip("Needs: apt-get install firefox-esr")
    lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in PREFERENCES.items())
    (tmp_path / "user.js").write_text("".join(lines))
    port, env = rig.free_port(), {"HOME": str(tmp_path), "MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1"}
    command = [FIREFOX, "--headless", "--no-remote", "--profile", tmp_path, "--remote-debugging-port", port]
    with rig.running(command, port, env), connect(f"ws://127.0.0.1:{port}/session", proxy=None) as line:
        yield Tab(line)


def expect_results(tab, scenario):
    result = nc.evaluate(scenario)
    for name in ("throughput", "op_edge", "op_center1", "op_center2"):
        shown = f"Number(document.getElementById('kpi-{name.replace('_', '-')}')?.dataset.value)"
        tab.expect(shown, pytest.approx(getattr(result, name), abs=1e-12))
    curve = nc.evaluate(scenario, vary={"power.pmax_dbm": POWERS}).op_edge
    drawn = "document.querySelector('#outage-chart .plot')?.data?.find((t) => t.name === 'Edge user')?.y"
    tab.expect(drawn, pytest.approx(curve.tolist()))
    tab.expect("document.querySelector('#outage-chart .js-line')?.getBoundingClientRect().width > 100", True)


def test_explore_shows_the_cores_numbers_draws_them_and_follows_a_change(tab):
    scenario = nc.Scenario().replace({"nodes.uav": [-5, -9, 12]})
    line = "document.querySelector('#outage-chart .js-line').getAttribute('d')"
    with rig.dashboard(workers=1) as (url, _):
        tab.call("browsingContext.setViewport", context=tab.context, viewport={"width": 1366, "height": 768})
        address = url + "?v=1&nodes.uav=-5,-9,12"
        tab.call("browsingContext.navigate", context=tab.context, url=address, wait="complete")
        expect_results(tab, scenario)
        before = tab.evaluate(line)

        tab.type("power.theta1", "0.3")
        expect_results(tab, scenario.replace({"power.theta1": 0.3}))
        tab.expect(f"{line} !== {json.dumps(before)}", True)
        tab.expect("new URLSearchParams(location.search).get('power.theta1')", "0.3")
        assert tab.evaluate("document.getElementById('load-failure')") is None
        assert tab.faults == []
