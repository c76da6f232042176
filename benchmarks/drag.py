"""A real mouse drag on Explore and on Plan, against an empty Dash callback."""

import asyncio

import numpy as np
from playwright.async_api import Page

import noma_core as nc
from benchmarks import browser
from noma_lab.state import State

SECONDS = 5
DELAY_MS = 50
ROUNDS = 3
_WATCH_ICON = """() => {
  const icon = document.querySelector("[data-node=uav]");
  window.seen = { updates: [], moves: 0, followed: 0 };
  const chart = document.querySelector("#outage-chart");
  chart.addEventListener("painted", () => seen.updates.push(performance.now()));
  let before;
  addEventListener("pointermove", () => (before = icon.getAttribute("transform")), true);
  addEventListener("pointerdown", () => addEventListener("pointermove", () => {
    seen.moves++;
    seen.followed += icon.getAttribute("transform") !== before;
  }));
}"""


def _unevenness(times: list[float]) -> float:
    return float(np.percentile(np.diff(times), 95) / np.median(np.diff(times)))


async def _explore(page: Page) -> dict[str, float]:
    await page.evaluate(_WATCH_ICON)
    curve = browser.path_of("#outage-chart .js-line")
    repaints = await browser.drag(page, "#map [data-node=uav] circle", browser.circling, SECONDS, curve)
    seen = await page.evaluate("seen")
    return {
        "repaints_per_s": browser.per_second(repaints),
        "gap_p95_over_median": _unevenness(seen["updates"]),
        "frame_gap_p95_over_median": _unevenness(repaints),
        "icon_followed": seen["followed"] / seen["moves"],
    }


async def _round(bench: browser.Bench, delay_ms: int) -> dict[str, float]:
    answers = await bench.empty_per_s(SECONDS, delay_ms)
    async with await browser.open_page(bench.browser, bench.url, "#outage-chart .errorbar", delay_ms) as page:
        found = await _explore(page)
    found |= {"empty_per_s": answers, "drag_over_empty": found["repaints_per_s"] / answers}
    if delay_ms:
        return found
    coverage, profile = browser.path_of("[data-coverage]"), browser.path_of("#profile-direct .js-fill")
    return found | {
        "coverage_over_empty": await _plan_repaints(bench, "village", coverage) / answers,
        "terrain_coverage_over_empty": await _plan_repaints(bench, "valley", coverage) / answers,
        "profile_over_empty": await _plan_repaints(bench, "valley", profile) / answers,
    }


async def _plan_repaints(bench: browser.Bench, preset: str, shape: str) -> float:
    """How often a second ``shape`` changes while the edge user is dragged on Plan."""

    def narrow_circle(seconds: float) -> tuple[float, float]:
        right, down = browser.circling(seconds)
        return right / 2, down

    url = f"{bench.url}plan?{State.of(nc.preset(preset)).query}"
    async with await browser.open_page(bench.browser, url, "#plan-verdict[data-met]") as page:
        await page.evaluate(f"async () => ({browser.VIEWS}).settled()")
        repaints = await browser.drag(page, "[data-node=edge] circle", narrow_circle, SECONDS, shape)
    return browser.per_second(repaints)


async def _measure() -> dict[str, float]:
    async with browser.bench() as bench:
        results: dict[str, float] = {}
        for prefix, delay_ms in (("", 0), ("delayed_", DELAY_MS)):
            results |= browser.medians([await _round(bench, delay_ms) for _ in range(ROUNDS)], prefix)
        return results


def measure() -> dict[str, float]:
    return asyncio.run(_measure())
