import base64
import io
import shutil
import subprocess

import pytest
from PIL import Image
from playwright.sync_api import expect
from pptx import Presentation

import noma_core as nc
from noma_lab import words
from noma_lab.state import State
from tests.browser.sharing import CAPTION, add_snapshot, keep_snapshots

TALK = [
    ("Explore <b>", CAPTION, "", "v=1&rates.edge=0.2&simulation.trials=2000"),
    ("Fly", "A long caption. " * 25, "optimize", "v=1&optimize.steps=5&focus=position-map"),
    ("Ranking", "", "compare", "v=1&propagation.carrier_ghz=0.8&focus=ranking"),
]
USERS_WORK = """() => [location.href, history.length, { ...sessionStorage },
    document.documentElement.dataset.theme, document.querySelector(".page").id, scrollY]"""


def export(lab, name):
    with lab.page.expect_download(timeout=180_000) as download:
        lab(f'[data-export="{name}"]').click()
        expect(lab("#notices progress")).to_be_visible()
    return download.value.path().read_bytes()


def pages_of(pdf):
    text = subprocess.run(["pdftotext", pdf, "-"], capture_output=True, check=True).stdout.decode()
    return text.split("\f")[:-1]


def need(*programs):
    if missing := [name for name in programs if not shutil.which(name)]:
        pytest.skip(f"{missing[0]} is not installed (apt-get install libreoffice-impress poppler-utils).")


def test_the_deck_holds_every_snapshot_and_leaves_the_users_work_alone(visit, tmp_path):
    lab = visit("compare?v=1", color_scheme="dark")
    lab.type("rates.edge", 0.4)
    keep_snapshots(lab, TALK)
    lab.click("Snapshots")
    before = lab.page.evaluate(USERS_WORK)
    (tmp_path / "talk.pptx").write_bytes(export(lab, "slides.pptx"))
    assert lab.page.evaluate(USERS_WORK) == before
    lab.page.keyboard.press("Escape")
    lab.click("Undo")
    assert lab.state.query == "v=1"
    expect(lab("[data-action=undo]")).to_be_disabled()

    deck = Presentation(tmp_path / "talk.pptx")
    *slides, last = deck.slides
    for slide, (name, caption, *_), count in zip(slides, TALK, (1, 1, 0), strict=True):
        title, message = (holder.text for holder in slide.placeholders)
        assert title == name
        assert message == caption.strip() if caption else "best fixed order" in message
        assert not any(link.is_external for link in slide.part.rels.values())  # the server is on loopback
        pictures = [shape for shape in slide.shapes if hasattr(shape, "image")]
        assert len(pictures) == count
        for shape in pictures:
            image = Image.open(io.BytesIO(shape.image.blob)).convert("L")
            assert image.width / shape.width.inches > 280
            assert image.width / image.height == pytest.approx(shape.width / shape.height, rel=0.01)
            assert image.getpixel((0, 0)) > 200  # light, though the page is dark
            assert image.getextrema()[0] < 80
        boxes = [(s.left, s.top, s.left + s.width, s.top + s.height) for s in slide.shapes]
        for index, (left, top, right, foot) in enumerate(boxes):
            assert right <= deck.slide_width
            assert foot <= deck.slide_height
            assert not any(left < r and le < right and top < f and t < foot for le, t, r, f in boxes[:index])
    said = [" ".join(s.text for s in slide.shapes if s.has_text_frame) for slide in deck.slides]
    assert words.result("goodput", nc.evaluate(nc.Scenario().replace({"rates.edge": 0.2})).goodput) in said[0]
    notes = [slide.notes_slide.notes_text_frame.text for slide in slides]
    assert [label in said[0] for label in ("phase 1", "phase 2")] == [False, True]  # three numbers at most
    assert "phase 1" in notes[0]
    assert ["The best on this map" in text for text in (said[1], notes[1])] == [False, True]
    [assumed] = (shape.table for shape in last.shapes if getattr(shape, "has_table", False))
    assumed = {row.cells[0].text: row.cells[1].text for row in assumed.rows}
    assert assumed["Band"] == "Slides 1–2: 3 GHz. Slide 3: 0.8 GHz."
    assert assumed["Limits"] == "Power budget 30 dBm"
    [table] = (shape.table for shape in deck.slides[2].shapes if getattr(shape, "has_table", False))
    assert len(table.rows) == 1 + len(nc.SCHEMES)

    need("soffice", "pdftotext")
    profile = f"-env:UserInstallation={(tmp_path / 'office').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "pdf", "talk.pptx"], cwd=tmp_path, check=True
    )
    rendered = pages_of(tmp_path / "talk.pdf")
    titles = [name for name, *_ in TALK] + ["Assumptions"]
    assert [title in page for title, page in zip(titles, rendered, strict=True)] == [True] * 4


def test_the_html_slides_open_offline_and_print_a_slide_a_page(visit, tmp_path):
    lab = visit("compare?v=1")
    talk = [
        ("Walk <b>", CAPTION, "mobility", "v=1&mobility.steps=50&focus=player"),
        ("Order", "", "learn", "v=1&learn.lesson=order"),
    ]
    keep_snapshots(lab, talk)
    lab.click("Snapshots")
    before = lab.page.evaluate(USERS_WORK)
    (tmp_path / "talk.html").write_bytes(export(lab, "slides.html"))
    assert lab.page.evaluate(USERS_WORK) == before
    lab.page.context.set_offline(True)
    lab.requests.clear()
    lab.page.goto((tmp_path / "talk.html").as_uri())
    assert [url for url in lab.requests if not url.startswith("data:")] == [(tmp_path / "talk.html").as_uri()]
    expect(lab("h2")).to_have_text(["Walk <b>", "Order", "Assumptions"])
    expect(lab(".caption [contenteditable]").first).to_have_text(CAPTION)
    expect(lab("script")).to_have_count(0)
    assert lab("img").evaluate_all("(images) => images.map((image) => image.naturalWidth > 0)") == [True]
    expect(lab(".slide").nth(1)).to_contain_text("goes first")

    need("pdftotext")
    lab.page.pdf(path=tmp_path / "talk.pdf", prefer_css_page_size=True)
    assert [page.split()[0] for page in pages_of(tmp_path / "talk.pdf")] == ["Walk", "Order", "Assumptions"]


def test_a_plan_leaves_with_its_verdict_its_figures_and_its_map(visit, tmp_path):
    village = nc.preset("village")
    lab = visit(f"plan?{State.of(village).query}")
    expect(lab("#plan-verdict")).to_have_attribute("data-met", "true")
    verdict = lab("#plan-verdict").inner_text()
    numbers = " ".join(" ".join(lab("[data-key-number]").all_inner_texts()[:3]).split())
    add_snapshot(lab, "Village")
    lab.click("Snapshots")
    (tmp_path / "talk.html").write_bytes(export(lab, "slides.html"))
    lab.page.goto((tmp_path / "talk.html").as_uri())
    expect(lab(".caption").first).to_have_text(verdict)
    figures = lab(".tile p:last-child").all_inner_texts()
    assert [" ".join(figure.split()) in numbers for figure in figures] == [True] * 3
    expect(lab(".slide").last).to_contain_text(f"Phones {village.service.phone_dbm:g} dBm")
    assert "mast alone" in lab("img").get_attribute("src")


def test_a_map_keeps_an_image_under_its_shapes_and_only_a_usable_link_is_kept(visit):
    lab = visit()
    lab.expect_exact_kpis()
    red, problems = lab.page.evaluate("""async () => {
        const load = (name) => import(new URL(name, document.querySelector("script[type=module]").src));
        const [{ svg, h }, { mapPicture }, { toPng }, { linkProblem }] = await Promise.all(
            ["dom.js", "export/map-picture.js", "export/picture.js", "slides/deck.js"].map(load));
        const canvas = h("canvas");
        Object.assign(canvas.getContext("2d"), { fillStyle: "red" }).fillRect(0, 0, 300, 150);
        const map = document.querySelector("#map");
        map.querySelector(".grid").after(svg("image", { href: canvas.toDataURL(), width: 60, height: 30 }));
        const site = "https://lab.example.edu/?";
        const links = [site, site + "x".repeat(2080), "http://localhost:8050/", "http://[::1]/"];
        return [await toPng(mapPicture(map), 1), links.map((link) => Boolean(linkProblem(new URL(link))))];
    }""")
    assert Image.open(io.BytesIO(base64.b64decode(red))).getpixel((3, 3))[:3] == (255, 0, 0)
    assert problems == [False, True, True, True]


def test_an_export_can_be_cancelled_and_a_failure_names_its_snapshot(visit):
    lab, downloads = visit("compare?rates.edge=0.3"), []
    lab.page.on("download", lambda download: downloads.append(download))
    lab.click("Snapshots")
    lab.click("PowerPoint deck")
    expect(lab("#notices")).to_contain_text("no snapshots yet")

    keep_snapshots(lab, TALK * 20)
    lab.click("PowerPoint deck")
    expect(lab("#notices")).to_contain_text("Slide 1 of 60")
    expect(lab("iframe")).to_have_count(1)
    lab("#notices").get_by_role("button", name="Cancel").click()
    expect(lab("#notices")).to_contain_text("cancelled")
    expect(lab("iframe")).to_have_count(0)

    keep_snapshots(lab, [("Broken", "", "", "v=1&power.theta1=7")])
    lab.click("One HTML file")
    expect(lab("#notices")).to_contain_text("Snapshot 1, “Broken”: power.theta1")
    assert (downloads, lab.state.query) == ([], "v=1&rates.edge=0.3")


def test_a_talk_past_the_size_limit_comes_in_parts(visit):
    lab, downloads = visit("compare?v=1"), []
    lab.page.on("download", lambda download: downloads.append(download))
    lab("#deck").evaluate("(deck) => (deck.dataset.megabytes = 0.001)")
    keep_snapshots(lab, TALK[2:] * 2)
    lab.click("Snapshots")
    lab.click("PowerPoint deck")
    expect(lab("#notices")).to_contain_text("Saved 3 slides in 3 files", timeout=120_000)
    lab.eventually(lambda: lab.page.evaluate("0") or len(downloads), 3)
    assert [len(Presentation(file.path().open("rb")).slides) for file in downloads] == [1, 1, 1]


def test_a_first_visit_fetches_none_of_the_export_code(visit):
    lab = visit()
    expect(lab("#outage-chart .js-line").first).to_be_attached()
    scripts = [url.partition("/js/")[2] for url in lab.requests if "/js/" in url]
    assert scripts
    assert [name for name in scripts if name.startswith(("export/", "slides/", "report", "embed"))] == []
