"""The manual's site, built as `make docs` builds it and opened from disk."""

import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

import noma_core as nc
from benchmarks.rig import ROOT

pytest.importorskip("sphinx")

BROKEN_LINKS = (
    "\n[A page](no-such-page.md), [an anchor](model.md#no-such-anchor), ![a picture](no-such.png)\n"
)


def test_the_site_names_broken_links_and_works_offline(browser, tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "build", "node_modules"))
    with (source / "docs" / "reference.md").open("a", encoding="utf-8") as file:
        file.write(BROKEN_LINKS)
    command = [
        sys.executable,
        "-m",
        "sphinx",
        "--quiet",
        "--fail-on-warning",
        "--conf-dir",
        "docs",
        ".",
        site,
    ]
    build = subprocess.run(command, cwd=source, capture_output=True, text=True)
    assert build.returncode == 1
    for target in ("no-such-page", "no-such-anchor", "no-such.png"):
        assert target in build.stderr

    with browser.new_page() as page:
        requested, errors = [], []
        page.on("request", lambda request: requested.append(request.url))
        page.on("requestfailed", lambda request: errors.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.route("http*://**", lambda route: route.abort())
        for path in site.rglob("*.html"):
            page.goto(path.as_uri())
        assert [url for url in requested if not url.startswith(("file:", "data:"))] == []
        assert [error for error in errors if "no-such.png" not in str(error)] == []

        page.goto((site / "index.html").as_uri())
        page.get_by_placeholder("Search").fill("read_terrain")
        page.keyboard.press("Enter")
        page.get_by_role("link", name="noma_core.read_terrain").click()
        for name in nc.__all__:
            expect(page.locator(f'[id="noma_core.{name}"] + dd')).not_to_be_empty()
