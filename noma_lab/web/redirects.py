"""Redirects that hold behind any proxy."""

from flask import Response, request


def by_path(response: Response) -> Response:
    """Leave out the scheme and host, which only the browser knows: behind a TLS proxy we see plain http."""
    if (response.location or "").startswith(request.host_url):
        response.location = "/" + response.location.removeprefix(request.host_url).lstrip("/")
    return response
