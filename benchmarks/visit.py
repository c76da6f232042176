"""A first visit to Explore against a plain Dash page with one chart, and what a visit downloads."""

import asyncio

from playwright.async_api import Browser

from benchmarks import browser

ROUNDS = 7
_CURVES = "#outage-chart .errorbar"
# A task that is queued in a frame runs once that frame has been painted.
_WATCH = """window.shown = {};
(function frame() {
  for (const [name, selector] of [["numbers", "#kpi-op-edge[data-value]"], ["curves", ".js-line"]]) {
    if (document.querySelector(selector)) setTimeout(() => (shown[name] ??= performance.now()));
  }
  if (!shown.curves) requestAnimationFrame(frame);
})()"""


async def _visit(chromium: Browser, url: str) -> dict[str, float]:
    """Milliseconds from the request to each thing on screen, with nothing in the browser's cache."""
    async with await chromium.new_page(viewport={"width": 1366, "height": 768}) as page:
        await page.add_init_script(_WATCH)
        await page.wait_for_timeout(500)
        await page.goto(url, wait_until="commit")
        await page.wait_for_function("() => window.shown?.curves", polling=500)
        return dict(await page.evaluate("shown"))


async def _downloads(chromium: Browser, url: str) -> dict[str, float]:
    sizes = "performance.getEntries().map((entry) => [entry.name, entry.transferSize ?? 0])"
    async with await browser.open_page(chromium, url, _CURVES) as page:
        first = await page.evaluate(sizes)
        await page.goto(url)
        await page.wait_for_selector(_CURVES, state="attached")
        again = await page.evaluate(sizes)
    return {
        "first_load_mb": sum(size for _, size in first) / 1e6,
        "scripts_fetched_again": sum(size > 0 for name, size in again if name.endswith(".js")),
    }


async def _measure() -> dict[str, float]:
    async with browser.bench() as bench:
        results, rounds = await _downloads(bench.browser, bench.url), []
        await _visit(bench.browser, bench.plain_url)  # both servers have now answered once
        for _ in range(ROUNDS):
            plain = (await _visit(bench.browser, bench.plain_url))["curves"]
            ours = await _visit(bench.browser, bench.url)
            rounds.append({"plain_ms": plain} | {f"{name}_over_plain": ours[name] / plain for name in ours})
        return results | browser.medians(rounds)


def measure() -> dict[str, float]:
    return asyncio.run(_measure())
