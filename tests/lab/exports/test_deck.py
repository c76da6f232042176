import base64
import io

import pytest
from PIL import Image
from pptx import Presentation

from noma_lab.exports.deck import DECK_BYTES
from noma_lab.state import limits

BOX = {"x": 56, "y": 40, "width": 400, "height": 200}


def png(width=8):
    file = io.BytesIO()
    Image.new("RGB", (width, 4)).save(file, "PNG")
    return base64.b64encode(file.getvalue()).decode()


def text(kind, words, **more):
    return {"kind": kind, "box": BOX, "paragraphs": [{"text": words, "size": 24}], **more}


def picture(content):
    return {"kind": "picture", "box": BOX, "png": content, "description": "A <chart>"}


TABLE = {"kind": "table", "box": BOX, "rows": [["a", "b"]], "widths": [200, 200], "heights": [30]}
TABLE |= {"size": 16, "align": "right"}


def test_text_stays_text_in_the_layouts_placeholders(client):
    caption, link = '<a:t>&amp; "x"\x07 =1+1', "https://lab.example.edu/?v=1&rates.edge=0.2"
    shapes = [text("title", "T <b>"), text("caption", caption), text("text", "Live", link=link)]
    slides = [{"shapes": [*shapes, picture(png()), TABLE], "notes": "Say this"}, {"shapes": shapes[:1]}]
    deck = Presentation(io.BytesIO(client.post("/api/export/deck", json={"slides": slides}).data))
    first, second = deck.slides
    assert deck.slide_width * 9 == deck.slide_height * 16
    assert [holder.text for holder in first.placeholders] == ["T <b>", caption.replace("\x07", " ")]
    assert first.shapes[2].text_frame.paragraphs[0].runs[0].hyperlink.address == link
    assert first.shapes[3].element.xpath(".//p:cNvPr/@descr") == ["A <chart>"]
    assert first.shapes[4].table.cell(0, 1).text == "b"
    assert first.notes_slide.notes_text_frame.text == "Say this"
    assert len(second.shapes) == 1  # no empty placeholder is left
    # Keynote opens a deck with notes only if their master is listed, right after the slides' own.
    [relation] = deck.element.xpath("p:sldMasterIdLst/following-sibling::*[1]/p:notesMasterId/@r:id")
    assert deck.part.related_part(relation) is first.notes_slide.part.notes_master.part


@pytest.mark.parametrize(
    ("slides", "message"),
    [
        ([], "at least 1"),
        ([{"shapes": []}] * (limits.SNAPSHOTS + 2), "at most 201"),
        (
            [{"shapes": [text("text", "Live", link="https://lab.example.edu/?" + "x" * 2080)]}],
            "2080 characters",
        ),
        ([{"shapes": [picture("not base 64")]}], "must be a PNG"),
        ([{"shapes": [picture(png()[:40])]}], "must be a PNG"),
        ([{"shapes": [picture(png(5000))]}], "4096 pixels"),
        ([{"shapes": [text("text", "Live", link="javascript:alert(1)")]}], "should match"),
        ([{"shapes": [TABLE | {"heights": []}]}], "a height for each row"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_deck_is_refused_with_its_cause(client, slides, message):
    reply = client.post("/api/export/deck", json={"slides": slides})
    assert reply.status_code == 400
    assert message in reply.json["error"]


def test_the_limit_on_size_is_stated_and_kept(client):
    assert "holds 20 MB" in client.get("/").text
    reply = client.post("/api/export/deck", data=b" " * (DECK_BYTES + 1))
    assert (reply.status_code, reply.json["error"]) == (413, "The upload is over the limit of 20 MB.")
