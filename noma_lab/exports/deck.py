"""Slides as a PowerPoint file.

The browser draws the pictures and lays each slide out (assets/js/slides/layout.js), so that this file and the
HTML slides look the same. Places are in pixels of a 1280 by 720 slide.
"""

import base64
import binascii
import io
import re
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from noma_core.errors import InputError
from noma_lab.exports.colors import light_theme
from noma_lab.state import limits

if TYPE_CHECKING:
    from pptx.slide import Slide as PptxSlide

DECK_BYTES = 20 * 2**20
"""Of one request. The browser sends a longer talk in parts."""
LINK_CHARACTERS = 2080
"""About the longest address that Office opens."""
WIDTH, HEIGHT = 1280, 720
_EMU = 9525
_PICTURE_SIDE = 4096
_FONT = "Arial"
_TITLE_AND_CONTENT = 1
_PLACEHOLDERS = {"title": 0, "caption": 1}
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")

_Words = Annotated[str, Field(max_length=4000), AfterValidator(lambda text: _UNWRITABLE.sub(" ", text))]
_Length = Annotated[float, Field(ge=0, le=WIDTH)]
_Size = Annotated[float, Field(ge=6, le=96)]


class _Model(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Paragraph(_Model):
    text: _Words
    size: _Size
    color: Literal["ink", "muted", "accent"] = "ink"
    bold: bool = False
    before: _Length = 0


class Box(_Model):
    x: _Length
    y: _Length
    width: _Length
    height: _Length


class _Shape(_Model):
    box: Box


class Text(_Shape):
    kind: Literal["title", "caption", "text", "tile"]
    """A tile is text on a tinted ground."""
    paragraphs: Annotated[list[Paragraph], Field(min_length=1, max_length=60)]
    link: Annotated[str, Field(pattern=r"^https?://[!-~]+$", max_length=LINK_CHARACTERS)] | None = None
    align: Literal["left", "right"] = "left"


class Picture(_Shape):
    kind: Literal["picture"]
    png: str
    """In base 64."""
    description: _Words


class Table(_Shape):
    kind: Literal["table"]
    rows: Annotated[list[Annotated[list[_Words], Field(max_length=16)]], Field(min_length=1, max_length=30)]
    widths: Annotated[list[_Length], Field(min_length=1, max_length=16)]
    heights: Annotated[list[_Length], Field(max_length=30)]
    size: _Size
    align: Literal["left", "right"]
    """Of every column but the first."""


class Slide(_Model):
    shapes: Annotated[
        list[Annotated[Text | Picture | Table, Field(discriminator="kind")]], Field(max_length=40)
    ]
    notes: _Words = ""


class Deck(_Model):
    slides: Annotated[list[Slide], Field(min_length=1, max_length=limits.SNAPSHOTS + 1, fail_fast=True)]
    """One for each snapshot, and the assumptions."""


def _emu(box: Box) -> list[Any]:
    """The box in Office's own unit."""
    return [round(_EMU * length) for length in (box.x, box.y, box.width, box.height)]


def _color(name: str) -> Any:
    from pptx.dml.color import RGBColor

    return RGBColor.from_string(light_theme()[f"--{name}"][1:])


def _write(frame: Any, paragraphs: list[Paragraph], align: str) -> None:
    from pptx.enum.text import PP_ALIGN
    from pptx.util import Pt

    for index, given in enumerate(paragraphs):
        paragraph = frame.add_paragraph() if index else frame.paragraphs[0]
        paragraph.alignment = PP_ALIGN.RIGHT if align == "right" else PP_ALIGN.LEFT
        paragraph.space_before = Pt(0.75 * given.before)
        run = paragraph.add_run()
        run.text = given.text
        run.font.size, run.font.bold = Pt(0.75 * given.size), given.bold
        run.font.color.rgb = _color(given.color)


def _add_text(slide: "PptxSlide", text: Text) -> None:
    from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE

    # The title and caption fill the layout's placeholders, so that outlines and other themes find them.
    shape: Any
    if text.kind in _PLACEHOLDERS:
        shape = slide.placeholders[_PLACEHOLDERS[text.kind]]
        shape.left, shape.top, shape.width, shape.height = _emu(text.box)
    else:
        shape = slide.shapes.add_textbox(*_emu(text.box))
    frame, tile = shape.text_frame, text.kind == "tile"
    frame.word_wrap, frame.auto_size = True, MSO_AUTO_SIZE.NONE
    frame.vertical_anchor = MSO_ANCHOR.MIDDLE if tile else MSO_ANCHOR.TOP
    frame.margin_left = frame.margin_right = 14 * _EMU if tile else 0
    frame.margin_top = frame.margin_bottom = 0
    if tile:
        shape.fill.solid()
        shape.fill.fore_color.rgb = _color("page")
    _write(frame, text.paragraphs, text.align)
    if text.link:
        frame.paragraphs[0].runs[0].hyperlink.address = text.link


def _add_picture(slide: "PptxSlide", picture: Picture) -> None:
    from PIL import Image

    try:
        png = base64.b64decode(picture.png, validate=True)
        if max(int.from_bytes(png[16:20]), int.from_bytes(png[20:24])) > _PICTURE_SIDE:
            raise OSError
        Image.open(io.BytesIO(png), formats=["PNG"]).verify()
    except (binascii.Error, OSError, SyntaxError, ValueError):
        raise InputError(
            f"A slide's picture must be a PNG of at most {_PICTURE_SIDE} pixels a side."
        ) from None
    shape = slide.shapes.add_picture(io.BytesIO(png), *_emu(picture.box))
    shape.element.xpath(".//p:cNvPr")[0].set("descr", picture.description)


def _add_table(slide: "PptxSlide", given: Table) -> None:
    from pptx.enum.text import MSO_ANCHOR
    from pptx.oxml import parse_xml
    from pptx.oxml.ns import nsdecls

    if len(given.heights) != len(given.rows) or any(len(row) != len(given.widths) for row in given.rows):
        raise InputError("A slide's table needs a height for each row and a width for each column.")
    frame = slide.shapes.add_table(len(given.rows), len(given.widths), *_emu(given.box))
    frame.element.xpath(".//a:tableStyleId")[0].text = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"  # no style
    table: Any = frame.table
    for column, width in zip(table.columns, given.widths, strict=True):
        column.width = round(_EMU * width)
    rule = f'<a:solidFill><a:srgbClr val="{_color("line")}"/></a:solidFill>'
    for index, (row, texts, height) in enumerate(zip(table.rows, given.rows, given.heights, strict=True)):
        row.height = round(_EMU * height)
        for place, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            cell.margin_left = cell.margin_right = 6 * _EMU
            cell.margin_top = cell.margin_bottom = 0
            cell._tc.get_or_add_tcPr().append(parse_xml(f'<a:lnB {nsdecls("a")} w="{_EMU}">{rule}</a:lnB>'))
            words = Paragraph(text=text or " ", size=given.size, color="ink" if index else "muted")
            _write(cell.text_frame, [words], "right" if place and given.align == "right" else "left")


def _blank_deck() -> Any:
    """python-pptx's template made 16:9, in our type and colours, with a body that has no bullets."""
    from pptx import Presentation
    from pptx.opc.constants import RELATIONSHIP_TYPE
    from pptx.oxml import parse_xml
    from pptx.oxml.ns import nsdecls

    deck: Any = Presentation()
    master, stretch = deck.slide_master, WIDTH * _EMU / deck.slide_width
    deck.slide_width, deck.slide_height = _EMU * WIDTH, _EMU * HEIGHT
    deck.element.sldSz.attrib.pop("type", None)
    for page in (master, *deck.slide_layouts):
        for offset in page.element.xpath(".//p:sp//a:xfrm/a:off | .//p:sp//a:xfrm/a:ext"):
            name = "x" if "x" in offset.attrib else "cx"
            offset.set(name, str(round(stretch * int(offset.get(name)))))
    level = master.element.xpath(".//p:bodyStyle/a:lvl1pPr")[0]
    level.attrib.update({"marL": "0", "indent": "0"})
    level.replace(level.find("{*}buChar"), parse_xml(f"<a:buNone {nsdecls('a')}/>"))
    theme = master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    accent = str(_color("accent")).encode()
    styled = re.sub(
        rb'(<a:(?:hlink|folHlink|accent1)>\s*<a:srgbClr val=")\w+', rb"\g<1>" + accent, theme.blob
    )
    theme._blob = styled.replace(b'"Calibri"', f'"{_FONT}"'.encode())
    about = deck.core_properties
    about.title, about.author, about.last_modified_by, about.comments = "NOMA Lab slides", "", "", ""
    about.created = about.modified = datetime.now(UTC).replace(tzinfo=None)
    return deck


def _list_notes_master(deck: Any) -> None:
    """python-pptx adds the notes' master without listing it, and Keynote then refuses the whole file."""
    from pptx.opc.constants import RELATIONSHIP_TYPE
    from pptx.oxml import parse_xml
    from pptx.oxml.ns import nsdecls

    if deck.element.xpath("p:notesMasterIdLst"):
        return
    relation = deck.part.relate_to(deck.notes_master.part, RELATIONSHIP_TYPE.NOTES_MASTER)
    entry = f'<p:notesMasterId r:id="{relation}"/>'
    listing = parse_xml(f"<p:notesMasterIdLst {nsdecls('p', 'r')}>{entry}</p:notesMasterIdLst>")
    deck.element.sldMasterIdLst.addnext(listing)


def as_pptx(deck: Deck) -> bytes:
    """The file. Text and tables stay editable, and each picture carries its description."""
    presentation = _blank_deck()
    for given in deck.slides:
        slide = presentation.slides.add_slide(presentation.slide_layouts[_TITLE_AND_CONTENT])
        for shape in given.shapes:
            if isinstance(shape, Text):
                _add_text(slide, shape)
            elif isinstance(shape, Picture):
                _add_picture(slide, shape)
            else:
                _add_table(slide, shape)
        for unused in [holder for holder in slide.placeholders if not holder.text_frame.text]:
            unused.element.getparent().remove(unused.element)
        if given.notes:
            slide.notes_slide.notes_text_frame.text = given.notes
    _list_notes_master(presentation)
    file = io.BytesIO()
    presentation.save(file)
    return file.getvalue()
