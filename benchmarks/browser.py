"""A browser with a mouse, and the empty Dash callback that the pages are measured against."""

import asyncio
import math
import sys
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Any, NamedTuple

import numpy as np
from playwright.async_api import Browser, Page, async_playwright

from benchmarks import rig

REAL_SHAPES = "fading.m_cf=10.1&fading.m_cu=2.5&fading.m_eu=1.5&fading.m_uf=4.5"
VIEWS = "await import(document.querySelector('script[type=module]').src.replace('main.js', 'views.js'))"
"""JavaScript for the page's own module of views."""
MOUSE_HZ = 60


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


async def open_page(browser: Browser, url: str, ready: str, delay_ms: int = 0) -> Page:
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


# A repaint is a frame in which the watched expression has a new value, however many answers came.
_WATCH_FRAMES = """(watched) => {
  const shape = new Function(`return ${watched}`);
  window.repaints = [];
  let last = shape();
  (function frame(now) {
    if (shape() !== last) { last = shape(); repaints.push(now); }
    requestAnimationFrame(frame);
  })(0);
}"""


class Bench(NamedTuple):
    browser: Browser
    url: str
    empty_url: str
    plain_url: str

    async def empty_per_s(self, seconds: float, delay_ms: int = 0) -> float:
        async with await open_page(self.browser, self.empty_url, "#ready", delay_ms) as page:
            return len(await page.evaluate(_ASK_EACH_FRAME, seconds)) / seconds


@asynccontextmanager
async def bench() -> AsyncIterator[Bench]:
    def yardstick(name: str) -> tuple[Any, str]:
        address = f"127.0.0.1:{(port := rig.free_port())}"
        command = [sys.executable, "-m", "gunicorn", "--bind", address, f"benchmarks.{name}:server"]
        return rig.running(command, port), f"http://{address}/"

    (empty, empty_url), (plain, plain_url) = yardstick("empty_app"), yardstick("plain_app")
    with rig.dashboard() as (url, _), empty, plain:
        async with (
            async_playwright() as playwright,
            await playwright.chromium.launch(**rig.launch_options()) as browser,
        ):
            yield Bench(browser, url, empty_url, plain_url)


def path_of(selector: str) -> str:
    """JavaScript for the shape of an SVG path."""
    return f"document.querySelector({selector!r})?.getAttribute('d')"


def circling(seconds: float) -> tuple[float, float]:
    return 70 * math.sin(3 * seconds), 70 * (1 - math.cos(3 * seconds))


async def drag(
    page: Page, handle: str, offset_at: Callable[[float], tuple[float, float]], seconds: float, watched: str
) -> list[float]:
    """Press on ``handle`` and move it, leaving the button down. Returns the moments at which the
    JavaScript expression ``watched`` changed."""
    await page.evaluate(_WATCH_FRAMES, watched)
    box = await page.locator(handle).bounding_box()
    assert box
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    await page.mouse.move(x, y)
    await page.mouse.down()
    # A real mouse keeps its own pace. Waiting for the page after each move would measure the driver.
    session, moves, start = await page.context.new_cdp_session(page), [], time.perf_counter()
    for tick in range(1, round(seconds * MOUSE_HZ) + 1):
        await asyncio.sleep(start + tick / MOUSE_HZ - time.perf_counter())
        right, down = offset_at(tick / MOUSE_HZ)
        event = {"type": "mouseMoved", "button": "left", "buttons": 1, "x": x + right, "y": y + down}
        moves.append(asyncio.create_task(session.send("Input.dispatchMouseEvent", event)))
    await asyncio.gather(*moves)
    return list(await page.evaluate("repaints"))


def per_second(moments: list[float]) -> float:
    return 1000 / float(np.mean(np.diff(moments))) if len(moments) > 1 else 0.0


def medians(rounds: list[dict[str, float]], prefix: str = "") -> dict[str, float]:
    return {prefix + name: float(np.median([one[name] for one in rounds])) for name in rounds[0]}
