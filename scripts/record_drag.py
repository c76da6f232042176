"""Record the README's animation, a real drag on Explore. ``make_pictures`` calls this."""

import asyncio
import base64
import io
import math
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from playwright.async_api import async_playwright

from benchmarks import browser, rig

SECONDS, FRAMES_A_SECOND = 4.0, 10
_UAV = "#map [data-node=uav] circle"


def _loop(seconds: float) -> tuple[float, float]:
    turn = 2 * math.pi * seconds / SECONDS
    return -60 * math.sin(turn), 45 * (1 - math.cos(turn))


async def _record(url: str) -> dict[float, bytes]:
    """What was on screen, by the time at which it was."""
    frames: dict[float, bytes] = {}
    async with (
        async_playwright() as playwright,
        await playwright.chromium.launch(**rig.launch_options()) as chromium,
    ):
        page = await browser.open_page(chromium, f"{url}?nodes.uav.z=16", "#outage-chart .errorbar")
        await page.get_by_role("button", name="Close the welcome").click()
        await page.wait_for_timeout(1000)
        session = await page.context.new_cdp_session(page)

        async def keep(frame: dict[str, Any]) -> None:
            frames[frame["metadata"]["timestamp"]] = base64.b64decode(frame["data"])
            await session.send("Page.screencastFrameAck", {"sessionId": frame["sessionId"]})

        session.on("Page.screencastFrame", keep)
        await session.send("Page.startScreencast", {"format": "png", "everyNthFrame": 3})
        await browser.drag(page, _UAV, _loop, SECONDS, "0")
        await page.mouse.up()
        await page.wait_for_timeout(1500)
        await session.send("Page.stopScreencast")
        frames[max(frames) + 1 / FRAMES_A_SECOND] = await page.screenshot()
    return frames


def record_drag(url: str, path: Path) -> None:
    frames = asyncio.run(_record(url))
    times = np.array(sorted(frames))
    # The still at the end comes first, so that a viewer that does not animate shows the whole page.
    shown = [times[-1], *times[times.searchsorted(np.arange(times[0], times[-1], 1 / FRAMES_A_SECOND))]]
    pictures = [Image.open(io.BytesIO(frames[at])).convert("RGB") for at in shown]
    palette = pictures[0].quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures)
    durations = [1200, *[1000 // FRAMES_A_SECOND] * len(rest)]
    first.save(path, save_all=True, append_images=rest, duration=durations, loop=0)
