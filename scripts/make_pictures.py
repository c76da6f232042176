"""Remake the manual's pictures by following its walk-throughs in a browser.

``python -m scripts.make_pictures`` makes them all, and ``python -m scripts.make_pictures plan drag`` some.
"""

import io
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from benchmarks import rig
from benchmarks.browser import VIEWS
from scripts.record_drag import record_drag

FOLDER = rig.ROOT / "docs" / "pictures"


def _settle(page: Page) -> None:
    page.wait_for_selector("nav [aria-current]", state="attached")
    page.wait_for_timeout(500)
    page.evaluate(f"async () => ({VIEWS}).settled()")
    page.mouse.move(0, 0)
    page.wait_for_timeout(500)


def _click(page: Page, button: str) -> None:
    page.get_by_role("button", name=button, exact=True).click()


def _type(page: Page, key: str, text: str) -> None:
    field = page.locator(f'input[data-key="{key}"]:visible').first
    field.fill(text)
    field.press("Enter")
    field.blur()


def _save(page: Page, name: str, part: str | None = None) -> None:
    """Save the window, or the part that a selector names, with a palette to keep the file small."""
    shot = page.locator(part).first.screenshot() if part else page.screenshot()
    picture = Image.open(io.BytesIO(shot)).convert("RGB")
    small = picture.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=3, dither=Image.Dither.NONE)
    small.save(FOLDER / f"{name}.png", optimize=True)


def explore(page: Page) -> None:
    page.goto("/")
    _click(page, "Close the welcome")
    _settle(page)
    _click(page, "Pin as baseline")
    for axis, metres in zip("xyz", ("-5", "-9", "12"), strict=True):
        _type(page, f"nodes.uav.{axis}", metres)
    _settle(page)
    _save(page, "explore")
    page.get_by_role("button", name="Unpin").click()
    for name in ("Compare", "Optimize"):
        page.get_by_role("link", name=name, exact=True).click()
        page.wait_for_selector(f".page-{name.lower()} .main-svg")
        _settle(page)
        _save(page, name.lower())


def teach(page: Page) -> None:
    page.goto("/learn?learn.lesson=cancel")
    page.locator("#lesson-cancel .predict button").first.click()
    _settle(page)
    _save(page, "lesson")
    page.goto("/learn?learn.lesson=check&check.primer=b")
    _settle(page)
    _save(page, "self-check")


def plan(page: Page) -> None:
    page.goto("/plan")
    _settle(page)
    _save(page, "valley")
    page.locator(".schemes-card").scroll_into_view_if_needed()
    _save(page, "rivals", ".schemes-card")

    _click(page, "Snapshots")
    page.locator("#snapshot-form [name=title]").fill("One drone reaches the hamlet")
    _click(page, "Add this view")
    with page.expect_download() as download:
        _click(page, "One HTML file")
    page.keyboard.press("Escape")

    _type(page, "service.edge_mbps", "8")
    _settle(page)
    _save(page, "remedies", ".verdict-card")

    with tempfile.TemporaryDirectory() as folder:
        slides = Path(folder, "slides.html")
        download.value.save_as(slides)
        page.goto(slides.as_uri())
        _save(page, "slide", ".slide")


WALK_THROUGHS = {"explore": explore, "teach": teach, "plan": plan}


def main(names: list[str]) -> None:
    known = [*WALK_THROUGHS, "drag"]
    if unknown := set(names) - set(known):
        sys.exit(f"No pictures are called {unknown.pop()}; choose from {', '.join(known)}.")
    # Waitress has no helpers of low priority, which would starve on a busy machine.
    address = f"127.0.0.1:{(port := rig.free_port())}"
    url = f"http://{address}/"
    with rig.running([sys.executable, "-m", "waitress", f"--listen={address}", "app:server"], port):
        for name in names or known:
            if name == "drag":
                record_drag(url, FOLDER / "drag.gif")
                continue
            with (
                sync_playwright() as playwright,
                playwright.chromium.launch(**rig.launch_options()) as chromium,
            ):
                page = chromium.new_page(base_url=url, viewport={"width": 1366, "height": 768})
                page.set_default_timeout(60_000)
                WALK_THROUGHS[name](page)


if __name__ == "__main__":
    main(sys.argv[1:])
