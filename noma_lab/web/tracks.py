"""The route that reads an uploaded flight log."""

import dataclasses
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from flask import Blueprint, Response, request
from pydantic import TypeAdapter

from noma_core import tracks
from noma_core.errors import InputError
from noma_core.tracks.options import WORDS, check_options
from noma_lab.state import limits
from noma_lab.studies import flights
from noma_lab.web.queues import QUEUES
from noma_lab.web.replies import respond, to_json

_TRACK_CHOICES = TypeAdapter(dict[str, str | float | int])
_SKETCH_POINTS = 300


def _inspect(data: bytes, choices: dict[str, Any]) -> tracks.Track:
    return tracks.inspect_track(data, most_bytes=tracks.MAX_BYTES, **choices)


def _extent(track: tracks.Track) -> dict[str, Any]:
    return {
        "duration": track.time[-1],
        "reach": np.linalg.norm(track.xyz[:, :2] - track.xyz[0, :2], axis=1).max(),
        "heights": [track.xyz[:, 2].min(), track.xyz[:, 2].max()],
    }


def _ways(data: bytes, choices: dict[str, Any], assumed: tracks.Track) -> Iterator[dict[str, Any]]:
    """A sketch of the track for each answer to its first doubt. An answer that fails is left out."""
    for place, (label, settling) in enumerate(assumed.reading.doubts[0].ways.items()):
        with suppress(InputError):
            track = _inspect(data, choices | settling) if place else assumed
            sketch = flights.thinned(np.column_stack((track.time, track.xyz)), _SKETCH_POINTS)
            yield {"label": label, "choices": settling, "sketch": sketch, **_extent(track)}


def _read_track(data: bytes, choices: dict[str, Any]) -> bytes:
    """What was understood of a log, with its rows, or with the question that must be answered first."""

    def answer(reading: tracks.Reading, **content: Any) -> bytes:
        return to_json({"reading": dataclasses.asdict(reading), "words": WORDS, **content})

    try:
        track = _inspect(data, choices)
    except tracks.NeedsChoice as question:
        return answer(question.reading, needs=question.argument, question=str(question))
    reading = track.reading
    if reading.doubts:
        return answer(reading, question=reading.doubts[0].question, ways=list(_ways(data, choices, track)))
    if not reading.has_heights and "altitude" not in choices:
        question_text = "No heights are read from the file: give an altitude."
        return answer(reading, needs="altitude", question=question_text, **_extent(track))
    rows = flights.thinned(flights.track_table(track.filled()), limits.STEPS)
    return answer(reading, rows=rows, **_extent(track))


routes = Blueprint("tracks", __name__)


@routes.post("/api/track")
def open_track() -> Response:
    request.max_content_length = tracks.MAX_BYTES
    choices: dict[str, Any] = _TRACK_CHOICES.validate_json(request.args.get("choices", "{}"))
    check_options(choices)
    return respond(QUEUES["low"].run(partial(_read_track, request.get_data(), choices)))
