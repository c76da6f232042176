import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks import rig
from tests.browser.driver import Lab

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    if not rig.find_browser():
        pytest.skip(rig.NO_BROWSER)
    with sync_playwright() as playwright:
        # Without a GPU, the 3-D surface needs Chromium's software WebGL.
        yield playwright.chromium.launch(**rig.launch_options("--enable-unsafe-swiftshader"))


@pytest.fixture(scope="session")
def url(browser):
    # Linux shares the processors out by session, so another test's browser cannot starve the helpers.
    with rig.dashboard(start_new_session=True) as (address, _):
        yield address


@pytest.fixture
def visit(browser, url, tmp_path):
    """Opens a page in a new browser profile. A script error, or a request to another host, fails the test."""
    labs = []

    def open_page(path="", base=url, **profile):
        settings = {
            "viewport": {"width": 1366, "height": 768},
            "reduced_motion": "reduce",
            "permissions": ["clipboard-read", "clipboard-write"],
        }
        labs.append(Lab(browser.new_page(**settings | profile), base, tmp_path))
        labs[-1].go(path)
        return labs[-1]

    yield open_page
    for lab in labs:
        lab.page.context.close()
    assert [fault for lab in labs for fault in lab.faults] == []
