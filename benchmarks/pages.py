"""Each page while a slider moves and after it is let go, with whole and with real fading shapes."""

import asyncio
import math
import time

from playwright.async_api import Page

import noma_core as nc
from benchmarks import browser
from noma_lab.state import State
from noma_lab.state.options.learn import LESSON_NAMES

SECONDS = 3
ROUNDS = 3
_SLIDER = '[data-slider="rates.center"]'
_SHAPES = {"whole": "", "real": browser.REAL_SHAPES}
_FIRST_CHARTS = {
    "explore": ("?", browser.path_of("#outage-chart .js-line")),
    "compare": ("compare?v=1&", browser.path_of("#sweep-chart .js-line")),
    "optimize": ("optimize?v=1&", "document.querySelector('#split-map .plot').data[0].z"),
    "mobility": ("mobility?v=1&", browser.path_of("#throughput-series .js-line")),
}
_LOWER_DOWN = {
    "compare": ["#ranking"],
    "optimize": ["#position-map", "#path-map", "#study-chart"],
    "mobility": ["#mean-chart"],
}
_PLANS = {"plan": 1, "unmet_plan": 3}
"""The village's edge rate in Mbit/s. A plan that is not met has settled when all its remedies are found."""
_UNFOLD = "document.querySelectorAll('.folded-cards').forEach((fold) => (fold.open = true))"
_ALL_SETTLED = f"async () => ({browser.VIEWS}).settled()"
_TIME_SETTLING = f"""async () => {{
  const {{ runners }} = {browser.VIEWS};
  const working = (runner) =>
    runner.isWanted && runner.spec.name !== "plan-schemes" && !runner.isSettled;
  window.settling = new Promise((done) => addEventListener("pointerup", async () => {{
    const start = performance.now();
    do await new Promise(requestAnimationFrame); while ([...runners.values()].some(working));
    await new Promise(requestAnimationFrame);
    setTimeout(() => done((performance.now() - start) / 1000));
  }}));
}}"""


async def _settling_s(page: Page) -> float:
    await page.evaluate(_TIME_SETTLING)
    await page.mouse.up()
    return float(await page.evaluate("settling"))


async def _slide(page: Page, seconds: float, watched: str, number: int) -> list[float]:
    """Swing the centre rate from about 0.6 to 2.2. Each drag ends elsewhere, so no cache can answer."""
    return await browser.drag(
        page,
        _SLIDER,
        lambda t: (40 * math.cos(5 * (t - seconds) + 0.8 + number / 7) - 55, 0),
        seconds,
        watched,
    )


async def _tool(bench: browser.Bench, name: str, shapes: str, number: int) -> tuple[float, float]:
    """The first chart's repaints a second, and the slowest settling over the page's scroll positions."""
    route, watched = _FIRST_CHARTS[name]
    async with await browser.open_page(bench.browser, bench.url + route + shapes, ".main-svg") as page:
        repaints, slowest = await _slide(page, SECONDS, watched, number), await _settling_s(page)
        await page.evaluate(_UNFOLD)
        for index, card in enumerate(_LOWER_DOWN.get(name, []), start=1):
            await page.locator(card).evaluate("(element) => element.scrollIntoView({ block: 'center' })")
            await page.wait_for_timeout(1500)
            await _slide(page, 0.5, "0", number + index * ROUNDS)
            slowest = max(slowest, await _settling_s(page))
    return browser.per_second(repaints), slowest


async def _plan_s(bench: browser.Bench, edge_mbps: float, shapes: str, number: int) -> float:
    site = State.of(nc.preset("village").replace({"service.edge_mbps": edge_mbps}))
    url = f"{bench.url}plan?{site.query}&{shapes}"
    async with await browser.open_page(bench.browser, url, "#plan-schemes-sentence:has-text('goal')") as page:
        await page.evaluate(_ALL_SETTLED)
        await browser.drag(page, "[data-node=edge] circle", lambda t: (20 * t + number, 0), 1, "0")
        return await _settling_s(page)


async def _lesson_s(bench: browser.Bench, name: str, number: int) -> float:
    url, slider = f"{bench.url}learn?learn.lesson={name}&learn.guess=skip", "[data-slider]:visible >> nth=0"
    async with await browser.open_page(bench.browser, url, slider) as page:
        await page.evaluate(_ALL_SETTLED)
        await browser.drag(page, slider, lambda t: (60 * t + 10 * number, 0), 0.5, "0")
        return await _settling_s(page)


async def _cold_optimize_s(bench: browser.Bench, shapes: str, number: int) -> float:
    async with await bench.browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        start = time.perf_counter()
        await page.goto(f"{bench.url}optimize?power.pmax_dbm={30.01 + number / 100}&{shapes}")
        await page.wait_for_selector("#best-split table")
        await page.evaluate(_UNFOLD)
        await page.evaluate(_ALL_SETTLED)
        return time.perf_counter() - start


async def _round(bench: browser.Bench, number: int) -> dict[str, float]:
    empty = await bench.empty_per_s(SECONDS)
    found: dict[str, float] = {}
    for kind, shapes in _SHAPES.items():
        for name in _FIRST_CHARTS:
            repaints, settling_s = await _tool(bench, name, shapes, number)
            found |= {
                f"{name}_{kind}_over_empty": repaints / empty,
                f"{name}_{kind}_settled": settling_s * empty,
            }
        for name, edge_mbps in _PLANS.items():
            found[f"{name}_{kind}_settled"] = await _plan_s(bench, edge_mbps, shapes, number) * empty
        found[f"optimize_cold_{kind}_s"] = await _cold_optimize_s(bench, shapes, number)
    found["learn_whole_settled"] = (
        max([await _lesson_s(bench, name, number) for name in LESSON_NAMES]) * empty
    )
    return found | {
        "optimize_cold_real_over_whole": found["optimize_cold_real_s"] / found["optimize_cold_whole_s"]
    }


async def _measure() -> dict[str, float]:
    async with browser.bench() as bench:
        return browser.medians([await _round(bench, number) for number in range(ROUNDS)])


def measure() -> dict[str, float]:
    return asyncio.run(_measure())
