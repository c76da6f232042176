"""The routes that turn what a page shows into files. They keep nothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Annotated, Any, Literal

from flask import Blueprint, Response, request
from pydantic import BaseModel, ConfigDict, Field

from noma_core.errors import InputError
from noma_lab.exports import deck
from noma_lab.exports.matplotlib_script import as_script
from noma_lab.exports.prepare import prepare_chart, scheme_shown
from noma_lab.exports.table import as_csv
from noma_lab.state import limits, read_query
from noma_lab.web.queues import QUEUES
from noma_lab.web.replies import respond, to_json

routes = Blueprint("exports", __name__)
_PPTX = "application/vnd.openxmlformats-officedocument.presentationml.presentation"


class _Figure(BaseModel):
    data: Annotated[list[dict[str, Any]], Field(max_length=400, fail_fast=True)]
    layout: dict[str, Any]


class _Chart(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    form: Literal["screen", "column", "script", "csv"]
    figure: _Figure
    title: Annotated[str, Field(max_length=400)] = ""
    caption: Annotated[str, Field(max_length=400)] = ""
    page: Annotated[str, Field(max_length=40)] = ""
    query: Annotated[str, Field(max_length=3 * limits.QUERY_CHARACTERS)] = ""
    link: Annotated[str, Field(max_length=4 * limits.QUERY_CHARACTERS)] = ""


@contextmanager
def _reading_a_figure() -> Iterator[None]:
    """A figure is free-form JSON, so one that the app did not draw shows only when a part of it is missed."""
    try:
        yield
    except InputError:
        raise
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise InputError(f"This is not a chart that NOMA Lab can export ({error!r:.100}).") from None


def _export_chart(chart: _Chart) -> bytes:
    figure, scheme = dict(chart.figure), scheme_shown(chart.page, read_query(chart.query))
    with _reading_a_figure():
        if chart.form == "csv":
            return to_json({"text": as_csv(figure, chart.caption)})
        ready = prepare_chart(figure, chart.title, scheme, column=chart.form != "screen")
        if chart.form == "script":
            return to_json({"text": as_script(ready, chart.caption, chart.link)})
        return to_json({"title": ready.title, "figure": ready.figure, **ready.legend._asdict()})


@routes.post("/api/export/chart")
def export_chart() -> Response:
    chart = _Chart.model_validate_json(request.get_data())
    return respond(QUEUES["medium"].run(partial(_export_chart, chart)))


@routes.post("/api/export/deck")
def export_deck() -> Response:
    request.max_content_length = deck.DECK_BYTES
    file = QUEUES["low"].run(partial(deck.as_pptx, deck.Deck.model_validate_json(request.get_data())))
    return Response(file, mimetype=_PPTX, headers={"Cache-Control": "no-store"})
