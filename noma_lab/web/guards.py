"""What stands around every route: headers, plain errors, logs, and a check of Dash's one callback."""

import base64
import hashlib
import logging
import time
from collections.abc import Sequence
from functools import cache
from typing import Annotated, Literal

import dash
from dash.exceptions import DependencyException
from flask import Response, abort, g, jsonify, request
from pydantic import BaseModel, Field, ValidationError
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from noma_core.errors import InputError
from noma_lab.state import limits
from noma_lab.state.files import explain
from noma_lab.state.labels import with_labels
from noma_lab.web.prefix import escaped

_log = logging.getLogger("noma_lab")
_SLOW_S = 1.0
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
    "Cross-Origin-Opener-Policy": "same-origin",
}
_Text = Annotated[str, Field(max_length=10 * limits.QUERY_CHARACTERS)]


class _Content(BaseModel):
    id: Literal["_pages_content"]
    property: Literal["children"]


class _Title(BaseModel):
    id: Literal["_pages_store"]
    property: Literal["data"]


class _Path(BaseModel):
    id: Literal["_pages_location"]
    property: Literal["pathname"]
    value: _Text


class _Search(BaseModel):
    id: Literal["_pages_location"]
    property: Literal["search"]
    value: _Text | None = None


class _PageRequest(BaseModel):
    """The body of Dash's page router. Dash itself answers a malformed one with a 500.

    Unknown fields pass, since a later Dash may send more.
    """

    output: Literal[".._pages_content.children..._pages_store.data.."]
    outputs: tuple[_Content, _Title]
    inputs: tuple[_Path, _Search]
    changedPropIds: list[Literal["_pages_location.pathname", "_pages_location.search"]]
    parsedChangedPropsIds: list[_Text] = []


def _refusal(message: str, status: int) -> tuple[Response, int]:
    g.refusal = message
    return jsonify(error=message), status


def _refuse_input(error: InputError) -> tuple[Response, int]:
    """An error that is shown among the controls names their labels. One about a link or a file names keys."""
    among_controls = request.endpoint in ("api.run_view", "api.read_value")
    return _refusal(with_labels(str(error)) if among_controls else str(error), 400)


def install(app: dash.Dash, prefix: str, frame_origins: Sequence[str], inline_script: str) -> None:
    """``inline_script`` is our script inside the page, which the policy must allow."""
    server = app.server
    # The older header cannot name other origins, so with any listed the policy alone decides.
    headers = _HEADERS if frame_origins else _HEADERS | {"X-Frame-Options": "SAMEORIGIN"}
    ancestors = " ".join(["'self'", *frame_origins])
    server.config["MAX_CONTENT_LENGTH"] = limits.BODY_BYTES
    script_hash = base64.b64encode(hashlib.sha256(inline_script.encode()).digest()).decode()

    @cache
    def policy() -> str:
        """Made late, since Dash has all its inline scripts only once it has seen a request."""
        scripts = " ".join(["'self'", f"'sha256-{script_hash}'", *app.csp_hashes()])
        return (
            f"default-src 'self'; script-src {scripts}; "
            "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none'; "
            f"base-uri 'none'; form-action 'self'; frame-ancestors {ancestors}"
        )

    @server.before_request
    def check_page_request() -> None:
        g.started = time.perf_counter()
        if request.path == "/_dash-update-component" and request.method == "POST":
            path = _PageRequest.model_validate_json(request.get_data()).inputs[0].value
            if not escaped(path).startswith(prefix.rstrip("/")):
                abort(404)

    @server.after_request
    def finish(response: Response) -> Response:
        response.headers.update({**headers, "Content-Security-Policy": policy()})
        took = time.perf_counter() - g.get("started", time.perf_counter())
        if "refusal" in g or (took > _SLOW_S and "waited" not in g):
            _log.info(
                "%s %.200r %d in %.0f ms %s",
                request.method,
                request.path,
                response.status_code,
                1000 * took,
                g.get("refusal", ""),
            )
        return response

    server.register_error_handler(InputError, _refuse_input)
    server.register_error_handler(ValidationError, lambda error: _refusal(str(explain(error)), 400))
    server.register_error_handler(DependencyException, lambda error: _refusal("There is no such file.", 404))
    server.register_error_handler(HTTPException, lambda error: _refusal(error.description, error.code))

    @server.errorhandler(RequestEntityTooLarge)
    def too_large(error: RequestEntityTooLarge) -> tuple[Response, int]:
        return _refusal(
            f"The upload is over the limit of {(request.max_content_length or 0) // 2**20} MB.", 413
        )
