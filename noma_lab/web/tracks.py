"""The route that reads an uploaded flight log."""

import dataclasses
from typing import Any

import numpy as np
from flask import Blueprint, Response, request
from pydantic import TypeAdapter

from noma_core import tracks
from noma_core.tracks.options import check_options
from noma_lab.state import limits
from noma_lab.studies import flights
from noma_lab.web import lanes
from noma_lab.web.replies import respond, to_json

_TRACK_CHOICES = TypeAdapter(dict[str, str | float | int])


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


routes = Blueprint("tracks", __name__)


@routes.post("/api/track")
def open_track() -> Response:
    request.max_content_length = tracks.MAX_BYTES
    choices: dict[str, Any] = _TRACK_CHOICES.validate_json(request.args.get("choices", "{}"))
    check_options(choices)
    return respond(lanes.run("heavy", _read_track, request.get_data(), choices))
