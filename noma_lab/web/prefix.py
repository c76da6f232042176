"""Serving under a path such as ``/lab/``, whether or not a proxy strips that path from its requests.

The routes themselves know no prefix. Only the addresses that the pages send to the browser carry it.
"""

import os
import re
from collections.abc import Iterable
from urllib.parse import quote, unquote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from noma_core.errors import InputError, shown

VARIABLE = "NOMA_LAB_PREFIX"
_ALLOWED = re.compile(r"([A-Za-z0-9/_.~@+-]|%[0-9A-Fa-f]{2})*")


def escaped(path: str) -> str:
    """``path`` in one spelling, whichever of its characters were escaped. It is JupyterHub's spelling too."""
    return quote(unquote(path), safe="/@")


def url_prefix() -> str:
    """The path of the first page as a browser sends it, with a slash at both ends."""
    name = os.environ.get(VARIABLE, "").strip("/")
    if not _ALLOWED.fullmatch(name):
        raise InputError(
            f"{VARIABLE} cannot be {shown(name)}: use letters, digits and / - _ . ~ @ + only, "
            "and write any other character as in a URL, such as %20 for a space."
        )
    return f"/{escaped(name)}/" if name else "/"


def under_prefix(app: WSGIApplication, prefix: str) -> WSGIApplication:
    """``app``, answering both with ``prefix`` at the start of a request's path and without it."""
    mount = unquote(prefix, encoding="latin-1").rstrip("/")  # WSGI decodes a path in this way

    def serve(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if mount and f"{path}/".startswith(f"{mount}/"):
            environ.update(SCRIPT_NAME=mount, PATH_INFO=path.removeprefix(mount))
        return app(environ, start_response)

    return serve
