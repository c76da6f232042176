"""Each page while a slider moves and after it is let go, with whole and with real fading shapes."""

import asyncio
import math
import time

from playwright.async_api import Page

import noma_core as nc
from benchmarks import hands
from noma_lab.state import State

SECONDS = 3
ROUNDS = 2
_SLIDER = '[data-slider="rates.center"]'
_SHAPES = {"whole": "", "real": hands.REAL_SHAPES}
_FIRST_CHARTS = {
    "explore": ("?", hands.path_of("#outage-chart .js-line")),
    "compare": ("compare?", hands.path_of("#sweep-chart .js-line")),
    "optimize": ("optimize?", "document.querySelector('#split-map .plot').data[0].z"),
    "mobility": ("mobility?", hands.path_of("#throughput-series .js-line")),
}
_LOWER_DOWN = {
    "compare": ["#ranking"],
    "optimize": ["#position-map", "#path-map", "#study-chart"],
    "mobility": ["#mean-chart"],
}
_TIME_SETTLING = f"""async () => {{
  const {{ runners }} = {hands.VIEWS};
  const working = (runner) => runner.wanted && runner.name !== "plan-schemes" && (runner.due || runner.busy
  || runner.job); window.settling = new Promise((done) => addEventListener("pointerup", async () => {{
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


async def _slide(page: Page, seconds: float, look: str, number: int) -> list[float]:
    """Swing the centre rate between about 0.6 and 2.2, and end where no other drag does, past any cache."""
    return await hands.drag(
        page, _SLIDER, lambda t: (40 * math.cos(5 * (t - seconds) + 0.8 + number / 7) - 55, 0), seconds, look
    )


async def _round(bench: hands.Bench, number: int) -> dict[str, float]:
    empty, found = await bench.empty_per_s(SECONDS), {}
    for kind, shapes in _SHAPES.items():
        for name, (route, look) in _FIRST_CHARTS.items():
            async with await hands.open_page(bench.browser, bench.url + route + shapes, ".main-svg") as page:
                repaints = await _slide(page, SECONDS, look, number)
                found[f"{name}_{kind}_over_empty"] = hands.per_second(repaints) / empty
                slowest = await _settling_s(page)
                for index, card in enumerate(_LOWER_DOWN.get(name, []), start=1):
                    await page.locator(card).evaluate(
                        "(element) => element.scrollIntoView({ block: 'center' })"
                    )
                    await page.wait_for_timeout(1500)
                    await _slide(page, 0.5, "0", number + index * ROUNDS)
                    slowest = max(slowest, await _settling_s(page))
                found[f"{name}_{kind}_settled"] = slowest * empty
        village = f"{bench.url}plan?{State.of(nc.preset('village')).query}&{shapes}"
        async with await hands.open_page(
            bench.browser, village, "#plan-schemes-says:has-text('goal')"
        ) as page:
            await hands.drag(page, "[data-node=edge] circle", lambda t: (20 * t + number, 0), 1, "0")
            found[f"plan_{kind}_settled"] = await _settling_s(page) * empty
        async with await bench.browser.new_page(viewport={"width": 1366, "height": 768}) as page:
            start = time.perf_counter()
            await page.goto(f"{bench.url}optimize?power.pmax_dbm={30.01 + number / 100}&{shapes}")
            await page.wait_for_selector("#best-split table")
            await page.evaluate(f"async () => ({hands.VIEWS}).settled()")
            found[f"optimize_cold_{kind}_s"] = time.perf_counter() - start
    return found | {
        "optimize_cold_real_over_whole": found["optimize_cold_real_s"] / found["optimize_cold_whole_s"]
    }


async def _measure() -> dict[str, float]:
    async with hands.bench() as bench:
        return hands.medians([await _round(bench, number) for number in range(ROUNDS)])


def measure() -> dict[str, float]:
    return asyncio.run(_measure())
