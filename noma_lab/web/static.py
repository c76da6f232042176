"""Static files: named by version so that browsers keep them, and compressed once a process."""

import gzip
import hashlib
import mimetypes
from functools import cache
from importlib.metadata import version as installed
from importlib.resources import files
from pathlib import Path

from flask import Flask, Response, abort, request

import noma_core
import noma_lab
from noma_lab.paths import ASSETS, PAGES

_FOREVER = "public, max-age=31536000, immutable"
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
"""Stated here because the Windows registry often calls JavaScript plain text, which browsers refuse."""
_COMPILE_AT_ONCE = b"//# allFunctionsCalledOnLoad\n"
"""Has Chromium compile a script on another thread while it downloads, and not later on the page's own."""


@cache
def version() -> str:
    """A digest of the code and of the libraries that shape its results."""
    digest = hashlib.sha256(" ".join(map(installed, ("dash", "plotly", "numpy", "scipy"))).encode())
    for folder in (Path(noma_core.__file__).parent, Path(noma_lab.__file__).parent, PAGES, ASSETS):
        for path in sorted(folder.rglob("*")):
            if path.suffix in (".py", *_TYPES):
                digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def plotly_js() -> Path:
    return Path(str(files("plotly") / "package_data" / "plotly.min.js"))


@cache
def _files() -> dict[str, Path]:
    ours = {path.relative_to(ASSETS).as_posix(): path for path in ASSETS.rglob("*") if path.suffix in _TYPES}
    return ours | {"plotly.min.js": plotly_js()}


def _content(name: str) -> bytes:
    content = _files()[name].read_bytes()
    return _COMPILE_AT_ONCE + content if name == "plotly.min.js" else content


@cache
def _packed(name: str) -> bytes:
    return gzip.compress(_content(name), mtime=0)


def _gzipped(response: Response, body: bytes) -> Response:
    response.set_data(body)
    response.content_encoding = "gzip"
    return response


def install(server: Flask) -> None:
    dash_bundles: dict[bytes, bytes] = {}
    _packed("plotly.min.js")  # before the workers fork, so that they share it
    for suffix, kind in _TYPES.items():
        mimetypes.add_type(kind, suffix)  # where Dash looks up the types of its own files

    @server.get("/static/<asked>/<path:name>")
    def static_file(asked: str, name: str) -> Response:
        if name not in _files():
            abort(404)
        path = _files()[name]
        # A page from before an upgrade still gets its files, but must not keep them under the old name.
        headers = {"Cache-Control": _FOREVER if asked == version() else "no-store", "Vary": "Accept-Encoding"}
        response = Response(mimetype=_TYPES[path.suffix], headers=headers)
        if request.accept_encodings["gzip"]:
            return _gzipped(response, _packed(name))
        response.set_data(_content(name))
        return response

    @server.after_request
    def compress_dash_bundle(response: Response) -> Response:
        if response.status_code != 200 or not request.path.startswith("/_dash-component-suites/"):
            return response
        response.vary.add("Accept-Encoding")
        if not request.accept_encodings["gzip"]:
            return response
        # Keyed by content, since any number of fingerprinted paths name the same bundle.
        body = response.get_data()
        if body not in dash_bundles:
            dash_bundles[body] = gzip.compress(body, mtime=0)
        return _gzipped(response, dash_bundles[body])
