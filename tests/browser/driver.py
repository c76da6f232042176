"""Drives a page as a user would, and reads what it shows."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

import noma_core as nc
from benchmarks import rig
from benchmarks.browser import VIEWS
from noma_core.results import STORED
from noma_lab.state import read_query


class Lab:
    def __init__(self, page, base, folder):
        self.folder = folder
        self.page, self.base, self.faults, self.requests = page, base, [], []
        page.on("pageerror", lambda error: self.faults.append(error.stack))
        page.on(
            "console", lambda line: "Content Security Policy" in line.text and self.faults.append(line.text)
        )
        page.on("request", self._note)

    def _note(self, request):
        self.requests.append(request.url)
        if not request.url.startswith((self.base, "data:", "blob:", "file:")):
            self.faults.append(f"A request left the app: {request.url}")

    def __call__(self, selector):
        return self.page.locator(selector)

    def go(self, path):
        self.page.goto(self.base + path)
        self.page.wait_for_function(
            "() => location.search.startsWith('?v=1') && document.querySelector('.field input, .menu "
            "[data-export]')"
        )

    def unfold(self, selector):
        """Open the folds and menus around these elements, unless one of them is on show already."""
        self(selector).evaluate_all("""(elements) => {
            if (elements.some((element) => element.checkVisibility())) return;
            let fold = elements.find((element) => !element.closest("[hidden]"));
            while ((fold = fold?.parentElement.closest("details"))) fold.open = true; }""")

    def click(self, name):
        self.unfold(f':is(main, .panel) button:text-is("{name}")')
        self.page.get_by_role("button", name=name, exact=True).click()

    def open(self, name):
        self.page.get_by_role("link", name=name, exact=True).click()
        expect(self(f".page-{name.lower()} [data-export]").first).to_be_attached()

    def type(self, key, text):
        self.unfold(f'input[data-key="{key}"]')
        field = self(f'input[data-key="{key}"]:visible').first
        field.fill(str(text))
        field.press("Enter")

    def choose(self, key, value):
        self.unfold(f'select[data-key="{key}"]')
        self(f'select[data-key="{key}"]:visible').select_option(value)

    def tick(self, key, value="on"):
        self.unfold(f'input[data-key="{key}"]')
        self(f'input[data-key="{key}"][value="{value}"]').click()

    @property
    def state(self):
        return read_query(urlsplit(self.page.evaluate("location.href")).query)

    def eventually(self, read, expected):
        try:
            rig.wait_until(lambda: read() == expected, "the page", 30)
        except TimeoutError:
            assert read() == expected

    def kpis(self):
        shown = (self(f"#kpi-{name.replace('_', '-')}").get_attribute("data-value") for name in STORED)
        return [float(value or "nan") for value in shown]

    def expect_exact_kpis(self):
        """The numbers on screen are the core's for the scenario in the address."""
        result = nc.evaluate(self.state.scenario, self.state.scheme)
        self.eventually(self.kpis, pytest.approx([getattr(result, name) for name in STORED], abs=1e-12))

    def numbers(self, selector):
        return self(f"{selector} [data-result]").evaluate_all(
            "(cells) => cells.map((cell) => Number(cell.dataset.value))"
        )

    def trace(self, chart, name, field="y"):
        code = (
            "([id, name, field]) => document.querySelector(`#${id} .plot`).data?.find((t) => t.name === "
            "name)?.[field]"
        )
        return self.page.evaluate(code, [chart, name, field])

    def reveal(self, selector):
        self.unfold(selector)
        self(selector).evaluate("(element) => element.scrollIntoView({ block: 'center' })")

    def settle(self):
        """Wait until everything on the page, on screen or not, is computed and drawn."""
        self.page.wait_for_selector("nav [aria-current]", state="attached")
        self.page.evaluate(f"async () => ({VIEWS}).settled()")

    def centre(self, selector):
        self(selector).evaluate("(element) => element.scrollIntoView({ block: 'nearest' })")
        box = self(selector).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def grab(self, selector, right, down, steps=8):
        """Press on an element and move, leaving the button down."""
        x, y = self.centre(selector)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right, y + down, steps=steps)
        return x + right, y + down

    def drag(self, selector, right, down):
        self.grab(selector, right, down)
        self.page.mouse.up()

    def click_chart(self, chart, x, y):
        """Click at a point given in the chart's own units."""
        expect(self(f"#{chart} .nsewdrag")).to_be_attached()
        self(f"#{chart}").scroll_into_view_if_needed()
        place = """(plot, [x, y]) => {
            const {xaxis, yaxis} = plot._fullLayout, box = plot.getBoundingClientRect();
            return [box.left + xaxis._offset + xaxis.d2p(x), box.top + yaxis._offset + yaxis.d2p(y)]; }"""
        self.page.mouse.move(*self(f"#{chart} .plot").evaluate(place, [x, y]), steps=2)
        self.page.wait_for_timeout(150)  # Plotly reports a click on the point that it last hovered
        self.page.mouse.down()
        self.page.mouse.up()

    def saved(self, action):
        with self.page.expect_download() as download:
            action()
        return download.value.path().read_bytes()

    def export(self, chart, kind):
        self(f'summary:has(+ div [data-export="{chart}.{kind}"])').click()
        return self.saved(self(f'[data-export="{chart}.{kind}"]').click)

    def upload(self, selector, name, content):
        (self.folder / name).write_bytes(content)
        self(selector).set_input_files(self.folder / name)
