"""The app under a path, behind a proxy that strips the path from requests and one that does not."""

import threading
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

from playwright.sync_api import expect

from benchmarks import rig

PREFIX = "/user/j%C3%BCrgen@example.edu/proxy/8050/"
"""As JupyterHub writes it for the user jürgen@example.edu."""


@contextmanager
def proxy(server_url, strips):
    """The address of a proxy on loopback that passes what is under ``PREFIX`` to the server."""

    class Forward(BaseHTTPRequestHandler):
        def forward(self):
            path = self.path.replace("%40", "@")
            if not path.startswith(PREFIX):
                return self.send_error(404)
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            with closing(HTTPConnection(urlsplit(server_url).netloc)) as server:
                path = path.replace(PREFIX, "/") if strips else path
                server.request(self.command, path, body, dict(self.headers))
                answer = server.getresponse()
                self.send_response_only(answer.status)
                for name, value in answer.getheaders():
                    if name != "Connection":
                        self.send_header(name, value)
                self.end_headers()
                return self.wfile.write(answer.read())

        do_GET = do_POST = forward

    with ThreadingHTTPServer(("127.0.0.1", 0), Forward) as listener:
        listener.socket.listen(128)  # a page asks for dozens of files at once
        threading.Thread(target=listener.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{listener.server_port}{PREFIX}"
        listener.shutdown()


def test_a_prefix_works_whether_or_not_the_proxy_strips_it(visit):
    with rig.dashboard(workers=1, env={"NOMA_LAB_PREFIX": PREFIX.rstrip("/")}) as (url, _):
        for strips in (True, False):
            with proxy(url, strips) as base:
                lab = visit("compare/?rates.edge=0.2", base=base)
                assert lab.page.url == f"{base}compare?v=1&rates.edge=0.2"
                lab.open("Explore")
                lab.expect_exact_kpis()
                expect(lab("#outage-chart .js-line").first).to_be_attached()
                lab.base = base.removesuffix(PREFIX)
                lab.go(PREFIX.replace("@", "%40"))
                assert lab.page.url.startswith(f"{base}?v=1")
                lab.page.goto("about:blank")


def test_a_page_under_a_prefix_that_was_not_set_names_the_setting(browser, url):
    with proxy(url, strips=True) as base, browser.new_page() as page:
        page.goto(base + "plan")
        expect(page.locator("#load-failure")).to_contain_text(f"NOMA_LAB_PREFIX={PREFIX}")
