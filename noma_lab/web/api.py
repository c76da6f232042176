"""The routes that the pages call. They hold no state between requests."""

import json
import socket
from contextlib import nullcontext
from functools import partial
from typing import Annotated

import numpy as np
from flask import Blueprint, Response, abort, g, request
from pydantic import BaseModel, ConfigDict, Field

import noma_core
from noma_core.arrays import Array
from noma_core.errors import InputError
from noma_core.scenario import Scenario, flat
from noma_lab.state import files, limits, read_link, read_query
from noma_lab.state.call import Call
from noma_lab.state.query import parse_typed
from noma_lab.views.registry import VIEWS, Progress
from noma_lab.web import lanes
from noma_lab.web.cache import ResultCache
from noma_lab.web.replies import respond, to_json

_ASK_AGAIN_S = 1.0
_Table = list[list[float]]


class _Link(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)

    query: Annotated[str, Field(max_length=3 * limits.QUERY_CHARACTERS)]


class _Typed(_Link):
    key: str
    text: str


class _ViewRequest(_Link):
    moving: bool = False
    brief: bool = False
    refine: bool = False
    done: Annotated[int, Field(ge=0, le=limits.TRIALS)] = 0
    carry: Annotated[_Table, Field(max_length=limits.STEPS, fail_fast=True)] = [[]]
    track: Annotated[_Table, Field(min_length=1, max_length=limits.STEPS, fail_fast=True)] | None = None


def _array(rows: _Table) -> Array:
    if len({len(row) for row in rows}) != 1:
        raise InputError("A table needs rows of equal length.")
    return np.array(rows)


def _answer(name: str, call: Call) -> bytes:
    result = VIEWS[name].compute(call)
    if not isinstance(result, Progress):
        return to_json({"outputs": result})
    more = {"done": result.done, "carry": result.carry} if result.done < result.total else None
    return to_json({"outputs": result.outputs, "next": more, "progress": result.done / result.total})


def _still_waiting() -> bool:
    """A page hangs up on a request once its user has moved on. Only gunicorn lets us see that."""
    if (line := request.environ.get("gunicorn.socket")) is None:
        return True
    try:
        return bool(line.recv(1, socket.MSG_PEEK | socket.MSG_DONTWAIT))
    except (BlockingIOError, ValueError):  # nothing to read; or TLS, which cannot peek
        return True
    except OSError:
        return False


def routes(cache: ResultCache) -> Blueprint:
    api = Blueprint("api", __name__)

    @api.get("/healthz")
    def health() -> Response:
        return respond(to_json({"status": "ok", "version": noma_core.__version__}))

    @api.post("/api/view/<name>")
    def run_view(name: str) -> Response:
        if name not in VIEWS:
            abort(404, "There is no such view.")
        view, body = VIEWS[name], _ViewRequest.model_validate_json(request.get_data())
        track = _array(body.track) if view.takes_track and body.track else None
        state = read_query(body.query).only(view.keys)
        call = Call(
            state, body.moving, body.done, _array(body.carry), body.refine, track, body.brief, lanes.crowded()
        )
        # What follows the state is asked for again by its page, so it can be put aside under load.
        follows = view.lane is not None and view.when != "asked"
        compute = partial(
            lanes.run, view.lane, _answer, name, call, wanted=_still_waiting if follows else None
        )
        try:
            with lanes.place_in(view.lane) if view.lane and follows else nullcontext():
                if not view.cached or track is not None:
                    return respond(compute())
                key = json.dumps([name, state.query, body.moving, body.refine, body.done, body.carry])
                answer, hit = cache.fetch(key, compute)
        except lanes.PutAsideError:
            g.waited = True  # a full hall would log dozens of these a second
            return respond(to_json({"outputs": {}, "busy": _ASK_AGAIN_S}))
        return respond(answer, **{"X-Cache": "hit" if hit else "miss"})

    @api.post("/api/link")
    def open_link() -> Response:
        state, problems = read_link(_Link.model_validate_json(request.get_data()).query)
        return respond(to_json({"values": state.values, "problems": problems}))

    @api.post("/api/value")
    def read_value() -> Response:
        body = _Typed.model_validate_json(request.get_data())
        return respond(to_json({"value": parse_typed(read_query(body.query), body.key, body.text)}))

    @api.post("/api/file")
    def open_file() -> Response:
        request.max_content_length = limits.FILE_BYTES
        content = files.read_json(request.get_data())
        if isinstance(content, dict) and "snapshots" in content:
            return respond(
                to_json({"snapshots": [one.model_dump() for one in files.read_snapshots(content)]})
            )
        return respond(to_json({"values": flat(Scenario.from_dict(content))}))

    return api
