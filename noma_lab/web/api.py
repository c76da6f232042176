"""The routes that the pages call. They hold no state between requests."""

import dataclasses
import json
from functools import partial
from typing import Annotated, Any

import numpy as np
import orjson
from dash.development.base_component import Component
from flask import Blueprint, Response, abort, request
from pydantic import BaseModel, ConfigDict, Field, TypeAdapter

import noma_core
from noma_core import tracks
from noma_core.arrays import Array
from noma_core.errors import InputError
from noma_core.scenario import Scenario, flat
from noma_core.tracks.options import check_options
from noma_lab import files, flights, limits
from noma_lab.state import read_link, read_query
from noma_lab.views import VIEWS, Call, Progress
from noma_lab.web import lanes
from noma_lab.web.cache import ResultCache

_Table = list[list[float]]
_TRACK_CHOICES = TypeAdapter(dict[str, str | float | int])


class _Link(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)

    query: Annotated[str, Field(max_length=3 * limits.QUERY_CHARACTERS)]


class _ViewRequest(_Link):
    moving: bool = False
    refine: bool = False
    done: Annotated[int, Field(ge=0, le=limits.TRIALS)] = 0
    carry: Annotated[_Table, Field(max_length=limits.STEPS, fail_fast=True)] = [[]]
    track: Annotated[_Table, Field(min_length=1, max_length=limits.STEPS, fail_fast=True)] | None = None


def _array(rows: _Table) -> Array:
    if len({len(row) for row in rows}) != 1:
        raise InputError("A table needs rows of equal length.")
    return np.array(rows)


def _plain(value: Any) -> Any:
    if isinstance(value, Component):
        return {"tag": type(value).__name__.lower(), "props": value.to_plotly_json()["props"]}
    return list(value) if isinstance(value, tuple) else value.tolist()


def to_json(content: Any) -> bytes:
    """JSON for figures with NumPy arrays, and for Dash's HTML components."""
    return orjson.dumps(content, default=_plain, option=orjson.OPT_SERIALIZE_NUMPY)


def _respond(body: bytes, **headers: str) -> Response:
    return Response(body, mimetype="application/json", headers={"Cache-Control": "no-store", **headers})


def _answer(name: str, call: Call) -> bytes:
    result = VIEWS[name].compute(call)
    if not isinstance(result, Progress):
        return to_json({"outputs": result})
    more = {"done": result.done, "carry": result.carry} if result.done < result.total else None
    return to_json({"outputs": result.outputs, "next": more, "progress": result.done / result.total})


def _read_track(data: bytes, choices: dict[str, Any]) -> bytes:
    """What was understood of a log, with its rows, or with the question that must be answered first."""
    try:
        track = tracks.inspect_track(data, **choices)
    except tracks.NeedsChoice as question:
        asked = {"needs": question.argument, "question": str(question)}
        return to_json({"reading": dataclasses.asdict(question.reading), **asked})
    summary = {
        "reading": dataclasses.asdict(track.reading),
        "duration": track.time[-1],
        "reach": np.linalg.norm(track.xyz[:, :2] - track.xyz[0, :2], axis=1).max(),
        "heights": [track.xyz[:, 2].min(), track.xyz[:, 2].max()],
    }
    if not track.reading.has_heights and "altitude" not in choices:
        return to_json(
            summary | {"needs": "altitude", "question": "The file has no heights: give an altitude."}
        )
    return to_json(summary | {"rows": flights.thinned(flights.track_table(track), limits.STEPS)})


def routes(cache: ResultCache) -> Blueprint:
    api = Blueprint("api", __name__)

    @api.get("/healthz")
    def health() -> Response:
        return _respond(to_json({"status": "ok", "version": noma_core.__version__}))

    @api.post("/api/view/<name>")
    def run_view(name: str) -> Response:
        if name not in VIEWS:
            abort(404, "There is no such view.")
        view, body = VIEWS[name], _ViewRequest.model_validate_json(request.get_data())
        track = _array(body.track) if view.takes_track and body.track else None
        state = read_query(body.query).only(view.keys)
        call = Call(state, body.moving, body.done, _array(body.carry), body.refine, track)
        compute = partial(lanes.run, view.lane, _answer, name, call)
        if not view.cached or track is not None:
            return _respond(compute())
        key = json.dumps([name, state.query, body.moving, body.refine, body.done, body.carry])
        answer, hit = cache.fetch(key, compute)
        return _respond(answer, **{"X-Cache": "hit" if hit else "miss"})

    @api.post("/api/link")
    def open_link() -> Response:
        state, problems = read_link(_Link.model_validate_json(request.get_data()).query)
        return _respond(to_json({"values": state.values, "problems": problems}))

    @api.post("/api/file")
    def open_file() -> Response:
        request.max_content_length = limits.FILE_BYTES
        content = files.read_json(request.get_data())
        if isinstance(content, dict) and "snapshots" in content:
            return _respond(
                to_json({"snapshots": [one.model_dump() for one in files.read_snapshots(content)]})
            )
        return _respond(to_json({"values": flat(Scenario.from_dict(content))}))

    @api.post("/api/track")
    def open_track() -> Response:
        request.max_content_length = tracks.MAX_BYTES
        choices: dict[str, Any] = _TRACK_CHOICES.validate_json(request.args.get("choices", "{}"))
        check_options(choices)
        return _respond(lanes.run("heavy", _read_track, request.get_data(), choices))

    return api
