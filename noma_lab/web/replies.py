"""JSON replies."""

from typing import Any

import orjson
from dash.development.base_component import Component
from flask import Response
from pydantic import BaseModel


def _plain(value: Any) -> Any:
    if isinstance(value, Component):
        return {"tag": type(value).__name__.lower(), "props": value.to_plotly_json()["props"]}
    if isinstance(value, BaseModel):
        return value.model_dump()
    return list(value) if isinstance(value, tuple) else value.tolist()


def to_json(content: Any) -> bytes:
    """JSON for figures with NumPy arrays, job states and Dash's HTML components."""
    return orjson.dumps(content, default=_plain, option=orjson.OPT_SERIALIZE_NUMPY)


def respond(body: bytes, **headers: str) -> Response:
    return Response(body, mimetype="application/json", headers={"Cache-Control": "no-store", **headers})
