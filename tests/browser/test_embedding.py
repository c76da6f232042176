import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from playwright.sync_api import expect

from benchmarks import rig
from tests.browser.sharing import from_file_menu


@contextmanager
def course_site(folder):
    """The origin of a site on loopback that serves ``folder``."""
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def snippet(lab, part):
    from_file_menu(lab, "Embed in slides or a site…")
    lab("#embed select").select_option(part)
    lab.click("Copy the snippet")
    expect(lab("#notices")).to_contain_text("Snippet copied")
    return lab.page.evaluate("navigator.clipboard.readText()")


def expect_refusal(page, address):
    with page.expect_console_message(lambda line: "frame-ancestors" in line.text):
        page.goto(address)
    expect(page.frame_locator("iframe").locator("main")).to_have_count(0)


def test_only_a_listed_site_can_frame_a_chart_or_a_page(visit, browser, tmp_path):
    with (
        course_site(tmp_path) as listed,
        course_site(tmp_path) as other,
        rig.dashboard(workers=1, env={"NOMA_LAB_FRAME_ORIGINS": listed, "NOMA_LAB_PREFIX": "/lab"}) as (
            url,
            _,
        ),
        browser.new_page(viewport={"width": 1366, "height": 768}) as page,
    ):
        lab = visit("?rates.edge=0.2", base=url)
        (tmp_path / "chart.html").write_text(snippet(lab, "theta-map"), encoding="utf-8-sig")
        expect(lab("#embed-sites")).to_contain_text(listed)
        lab.page.keyboard.press("Escape")
        (tmp_path / "page.html").write_text(snippet(lab, ""), encoding="utf-8-sig")
        lab.page.goto("about:blank")

        frame = page.frame_locator("iframe")
        page.goto(f"{listed}/chart.html")
        expect(frame.locator("#theta-map .hm")).to_be_attached()
        for part in (".bar-top", ".panel", "#outage-chart"):
            expect(frame.locator(part)).to_be_hidden()
        assert frame.locator("#theta-map").bounding_box()["height"] > 400
        expect(frame.locator("#embed-link")).to_have_attribute("href", "?v=1&rates.edge=0.2&focus=theta-map")

        page.goto(f"{listed}/page.html")
        expect(frame.locator('input[type=text][data-key="rates.edge"]').first).to_have_value("0.2")
        expect(frame.locator("#outage-chart .js-line").first).to_be_attached()
        expect(frame.locator(".bar-top")).to_be_hidden()

        expect_refusal(page, f"{other}/chart.html")


def test_by_default_the_dialog_says_that_framing_is_refused_and_it_is(visit, browser, tmp_path):
    lab = visit("compare?v=1")
    (tmp_path / "chart.html").write_text(snippet(lab, "sweep-chart"), encoding="utf-8-sig")
    expect(lab("#embed-sites")).to_contain_text("cannot frame this server yet")
    with course_site(tmp_path) as site, browser.new_page() as page:
        expect_refusal(page, f"{site}/chart.html")


def test_a_frame_passes_the_clickers_keys_on_and_a_sandboxed_one_says_what_it_needs(browser, tmp_path):
    with (
        course_site(tmp_path) as site,
        rig.dashboard(workers=1, env={"NOMA_LAB_FRAME_ORIGINS": site}) as (url, _),
        browser.new_page() as page,
    ):
        (tmp_path / "deck.html").write_text(
            f'<iframe id="live" src="{url}?embed=1" width="1200" height="600"></iframe>'
            f'<iframe id="boxed" src="{url}?embed=1" sandbox="allow-scripts"></iframe>'
            "<script>heard = []; onmessage = ({ data }) => heard.push(JSON.parse(data).method);</script>"
        )
        page.goto(f"{site}/deck.html")
        expect(page.frame_locator("#boxed").locator("#load-failure")).to_contain_text("allow-same-origin")
        drone = page.frame_locator("#live").locator("#map [data-node=uav]")
        for key in ("PageDown", "ArrowRight", "PageUp"):  # the arrow moves the drone instead
            drone.press(key)
        page.wait_for_function("heard.length > 1")
        assert page.evaluate("heard") == ["next", "prev"]

        # A parent of the app's own origin gets the key itself.
        page.route(f"{url}deck", lambda route: route.fulfill(path=tmp_path / "deck.html"))
        page.goto(f"{url}deck")
        page.evaluate("() => { onkeydown = ({ key }) => heard.push(key); }")
        drone.press("PageDown")
        assert page.evaluate("heard") == ["PageDown"]
