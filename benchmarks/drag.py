"""A real mouse drag on Explore, against an empty Dash callback; and what a visit downloads."""

import asyncio
import math
import sys
import time

import numpy as np
from playwright.async_api import Browser, Page, async_playwright

from benchmarks import rig

SECONDS = 5
DELAY_MS = 50
MOUSE_HZ = 60
ROUNDS = 3
_CURVES = "#outage-chart .errorbar"

_ASK_EACH_FRAME = """(seconds) => new Promise((done) => {
  const times = [], start = performance.now();
  let waiting = false;
  window.answered = () => { waiting = false; times.push(performance.now()); };
  (function frame(now) {
    if (now - start > 1000 * seconds) return done(times);
    if (!waiting) { waiting = true; dash_clientside.set_props("ask", { data: now }); }
    requestAnimationFrame(frame);
  })(start);
})"""
# A repaint is a frame in which the edge user's curve has a new shape, however many answers came.
_WATCH_FRAMES = """() => {
  const shape = () => document.querySelector("#outage-chart .js-line").getAttribute("d");
  const icon = document.querySelector("[data-node=uav]");
  window.seen = { times: [], updates: [], moves: 0, followed: 0 };
  const chart = document.querySelector("#outage-chart");
  chart.addEventListener("painted", () => seen.updates.push(performance.now()));
  let last = shape(), before;
  (function frame(now) {
    if (shape() !== last) { last = shape(); seen.times.push(now); }
    requestAnimationFrame(frame);
  })(0);
  addEventListener("pointermove", () => (before = icon.getAttribute("transform")), true);
  addEventListener("pointerdown", () => addEventListener("pointermove", () => {
    seen.moves++;
    seen.followed += icon.getAttribute("transform") !== before;
  }));
}"""


async def _open(browser: Browser, url: str, ready: str, delay_ms: int = 0) -> Page:
    page = await browser.new_page(viewport={"width": 1366, "height": 768})
    await page.goto(url)
    await page.wait_for_selector(ready, state="attached")
    await page.wait_for_timeout(1000)
    if delay_ms:
        conditions = {"offline": False, "latency": delay_ms, "downloadThroughput": -1, "uploadThroughput": -1}
        session = await page.context.new_cdp_session(page)
        await session.send("Network.enable")
        await session.send("Network.emulateNetworkConditions", conditions)
    return page


def _unevenness(times: list[float]) -> float:
    return float(np.percentile(np.diff(times), 95) / np.median(np.diff(times)))


async def _drag(page: Page) -> dict[str, float]:
    await page.evaluate(_WATCH_FRAMES)
    box = await page.locator("[data-node=uav] circle").bounding_box()
    assert box
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    await page.mouse.move(x, y)
    await page.mouse.down()
    # A real mouse keeps its own pace. Waiting for the page after each move would measure the driver.
    session, moves, start = await page.context.new_cdp_session(page), [], time.perf_counter()
    for tick in range(1, SECONDS * MOUSE_HZ + 1):
        await asyncio.sleep(start + tick / MOUSE_HZ - time.perf_counter())
        turn = 3 * tick / MOUSE_HZ
        place = {"x": x + 70 * math.sin(turn), "y": y + 70 * (1 - math.cos(turn))}
        event = {"type": "mouseMoved", "button": "left", "buttons": 1, **place}
        moves.append(asyncio.create_task(session.send("Input.dispatchMouseEvent", event)))
    await asyncio.gather(*moves)
    seen = await page.evaluate("seen")
    return {
        "repaints_per_s": 1000 / float(np.mean(np.diff(seen["times"]))),
        "gap_p95_over_median": _unevenness(seen["updates"]),
        "frame_gap_p95_over_median": _unevenness(seen["times"]),
        "icon_followed": seen["followed"] / seen["moves"],
    }


async def _downloads(browser: Browser, url: str) -> dict[str, float]:
    sizes = "performance.getEntries().map((entry) => [entry.name, entry.transferSize ?? 0])"
    async with await _open(browser, url, _CURVES) as page:
        first = await page.evaluate(sizes)
        await page.goto(url)
        await page.wait_for_selector(_CURVES, state="attached")
        again = await page.evaluate(sizes)
    return {
        "first_load_mb": sum(size for _, size in first) / 1e6,
        "scripts_fetched_again": sum(size > 0 for name, size in again if name.endswith(".js")),
    }


async def _round(browser: Browser, url: str, yardstick: str, delay_ms: int) -> dict[str, float]:
    async with await _open(browser, yardstick, "#ready", delay_ms) as page:
        answers = len(await page.evaluate(_ASK_EACH_FRAME, SECONDS)) / SECONDS
    async with await _open(browser, url, _CURVES, delay_ms) as page:
        found = await _drag(page)
    return found | {"empty_per_s": answers, "drag_over_empty": found["repaints_per_s"] / answers}


async def _measure(url: str, yardstick: str) -> dict[str, float]:
    async with (
        async_playwright() as playwright,
        await playwright.chromium.launch(**rig.launch_options()) as browser,
    ):
        results = await _downloads(browser, url)
        for prefix, delay_ms in (("", 0), ("delayed_", DELAY_MS)):
            rounds = [await _round(browser, url, yardstick, delay_ms) for _ in range(ROUNDS)]
            results |= {prefix + name: float(np.median([one[name] for one in rounds])) for name in rounds[0]}
        return results


def measure() -> dict[str, float]:
    address = f"127.0.0.1:{(port := rig.free_port())}"
    yardstick = [sys.executable, "-m", "gunicorn", "--bind", address, "benchmarks.empty_app:server"]
    with rig.dashboard() as (url, _), rig.running(yardstick, port):
        return asyncio.run(_measure(url, f"http://{address}/"))
