"""Redirects that hold behind any proxy."""

from urllib.parse import quote

from flask import Flask, Response, redirect, request
from werkzeug.wrappers import Response as Redirect


def install(server: Flask) -> None:
    @server.before_request
    def drop_trailing_slash() -> Redirect | None:
        """The pages link to each other by relative addresses, which ``/compare/`` would lead astray."""
        page = request.path.strip("/")
        if page and "/" not in page and request.path.endswith("/") and request.method == "GET":
            return redirect(f"../{quote(page)}?{request.query_string.decode('latin-1')}".rstrip("?"), 308)
        return None

    @server.after_request
    def drop_host(response: Response) -> Response:
        """Leave out the scheme and host, which only the browser knows: behind a TLS proxy we see http."""
        if response.location and response.location.startswith(request.host_url):
            response.location = "/" + response.location.removeprefix(request.host_url).lstrip("/")
        return response
