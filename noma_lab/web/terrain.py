"""The routes that take a site's terrain, and places typed on it."""

import base64
from functools import partial
from typing import Annotated, Literal

from flask import Blueprint, Response, request
from pydantic import BaseModel, ConfigDict, Field

from noma_core.errors import InputError
from noma_core.terrain import packing, sources
from noma_core.terrain.reader import read_terrain
from noma_lab.state import limits, read_query
from noma_lab.state.places import typed_place
from noma_lab.state.terrain import keep
from noma_lab.web.queues import QUEUES
from noma_lab.web.replies import respond, to_json

routes = Blueprint("terrain", __name__)
_FORM_OVERHEAD_BYTES = 100_000


class _Reading(BaseModel):
    """The arguments of :func:`read_terrain`, which checks their values."""

    model_config = ConfigDict(extra="forbid")

    latitude: float | None = None
    longitude: float | None = None
    height_unit: str | None = None
    epsg: int | None = None
    below_sea: str | None = None


class _TypedPlace(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    query: Annotated[str, Field(max_length=3 * limits.QUERY_CHARACTERS)]
    node: Literal["fc", "edge", "center"]
    text: Annotated[str, Field(max_length=400)]


def _read(files: list[sources.Upload], reading: _Reading) -> bytes:
    land = read_terrain(files, **reading.model_dump())
    packed = packing.pack(land)
    copy = base64.b64encode(packed).decode()
    return to_json({"digest": keep(packed), "site": land.site, "notes": land.notes, "packed": copy})


def _restore(packed: bytes) -> bytes:
    packing.unpack(packed)  # refuses anything that is not a terrain
    return to_json({"digest": keep(packed)})


@routes.post("/api/terrain/files")
def read_files() -> Response:
    """Read the window around a site from elevation files, and give the browser a packed copy to keep."""
    request.max_content_length = sources.MAX_BYTES + _FORM_OVERHEAD_BYTES
    reading = _Reading.model_validate(request.form.to_dict())
    files = [(file.filename or "The file", file.read()) for file in request.files.getlist("files")]
    if not files:
        raise InputError(f"No file was sent: choose {sources.FORMATS}.")
    return respond(QUEUES["low"].run(partial(_read, files, reading)))


@routes.post("/api/terrain/packed")
def restore_packed() -> Response:
    """Take back the browser's packed copy of a terrain."""
    request.max_content_length = packing.MAX_PACKED_BYTES
    return respond(QUEUES["medium"].run(partial(_restore, request.get_data())))


@routes.post("/api/place")
def read_place() -> Response:
    body = _TypedPlace.model_validate_json(request.get_data())
    return respond(to_json({"values": typed_place(read_query(body.query).scenario, body.node, body.text)}))
