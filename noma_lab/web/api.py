"""The routes that the pages call. They hold no state between requests."""

import json
import socket
from functools import partial
from typing import Annotated, Any

import numpy as np
from flask import Blueprint, Response, abort, g, request
from pydantic import BaseModel, ConfigDict, Field

import noma_core
from noma_core.errors import InputError
from noma_core.scenario import Scenario, flat
from noma_lab.state import files, limits, read_link, read_query
from noma_lab.state.call import Call
from noma_lab.state.query import parse_typed
from noma_lab.state.terrain import TerrainMissingError, find_terrain
from noma_lab.views.registry import VIEWS, Answer, View
from noma_lab.web import queues
from noma_lab.web.cache import ResultCache
from noma_lab.web.replies import respond, to_json

_RETRY_AFTER_S = 1.0


class _Link(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)

    query: Annotated[str, Field(max_length=3 * limits.QUERY_CHARACTERS)]


class _Typed(_Link):
    key: str
    text: str


class _ViewRequest(_Link):
    """The fields of a :class:`Call` that come from the browser."""

    dragging: bool = False
    curves_only: bool = False
    refine: bool = False
    job: dict[str, Any] | None = None
    terrain: str | None = None
    """The digest of the terrain that this browser has uploaded for the site."""
    track: (
        Annotated[list[list[float]], Field(min_length=1, max_length=limits.STEPS, fail_fast=True)] | None
    ) = None


def _read_call(view: View, body: _ViewRequest) -> Call:
    track = None
    if view.takes_track and body.track:
        if len({len(row) for row in body.track}) != 1:
            raise InputError("A table needs rows of equal length.")
        track = np.array(body.track)
    state = read_query(body.query).only(view.keys)
    return Call(
        state,
        dragging=body.dragging,
        curves_only=body.curves_only,
        crowded=queues.INLINE.is_crowded,
        refine=body.refine,
        track=track,
        terrain=find_terrain(state.scenario, body.terrain) if view.takes_terrain else None,
        job=body.job,
    )


def _compute(name: str, call: Call) -> bytes:
    result = VIEWS[name].compute(call)
    return to_json(result if isinstance(result, Answer) else Answer(result))


def _answer(view: View, call: Call, cache: ResultCache) -> Response:
    """Compute the view in its queue, unless the cache has its answer."""
    work = partial(_compute, view.name, call)
    if view.priority == "inline":
        return respond(queues.INLINE.run(work))
    queue = queues.QUEUES[view.priority]
    if view.when == "on_request":
        return _cached(view, call, cache, partial(queue.run, work))
    # The page asks for any other view again by itself, so a busy server may turn it away.
    # The place is taken before the cache is asked, because a request may also wait there for an equal one.
    with queue.place():
        return _cached(view, call, cache, partial(queue.run_unless_busy, work, _still_waiting))


def _cached(view: View, call: Call, cache: ResultCache, compute: queues.Work) -> Response:
    if not view.cached or call.track is not None:
        return respond(compute())
    terrain = call.terrain.digest if call.terrain else None
    key = json.dumps([view.name, call.state.query, call.dragging, call.refine, call.job, terrain])
    answer, was_stored = cache.fetch(key, compute)
    return respond(answer, **{"X-Cache": "hit" if was_stored else "miss"})


def _still_waiting() -> bool:
    """A page hangs up on a request once its user has moved on. Only gunicorn lets us see that."""
    if (connection := request.environ.get("gunicorn.socket")) is None:
        return True
    try:
        return bool(connection.recv(1, socket.MSG_PEEK | socket.MSG_DONTWAIT))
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
        try:
            return _answer(view, _read_call(view, body), cache)
        except TerrainMissingError as missing:
            return respond(to_json({"needs_terrain": True, "error": str(missing)}))
        except queues.ServerBusyError:
            g.waited = True  # keeps it out of the log, where a full lecture hall would put dozens a second
            return respond(to_json({"retry_after_s": _RETRY_AFTER_S}))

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
