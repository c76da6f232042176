"""The app factory."""

import json
import logging
import os
import re
from pathlib import Path
from string import Template
from typing import Any

import dash
from flask import Flask
from threadpoolctl import threadpool_limits

from noma_core.errors import InputError
from noma_lab.exports.deck import DECK_BYTES
from noma_lab.paths import ASSETS, PAGES
from noma_lab.state import limits
from noma_lab.ui.schema import schema
from noma_lab.views import sharing  # noqa: F401 (registers the File menu's views)
from noma_lab.web import api, exports, guards, redirects, static, tracks
from noma_lab.web.cache import ResultCache
from noma_lab.web.framing import frame_origins

_STYLES = (
    "theme",
    "shell",
    "controls",
    "cards",
    "map",
    "pages",
    "plan",
    "track",
    "learn",
    "present",
    "focus",
)


class _LeanDash(dash.Dash):
    def interpolate_index(self, *, scripts: str = "", **parts: Any) -> str:  # type: ignore[override]
        """Leave out Dash's data table, and its polyfill for browsers older than any that we serve."""
        needed = re.sub(r'<script src="[^"]*/dash/(deps/polyfill@|dash_table/)[^"]*"></script>', "", scripts)
        return str(super().interpolate_index(scripts=needed, **parts))


def url_prefix() -> str:
    """The path that the app is served under, with a slash at both ends."""
    name = os.environ.get("NOMA_LAB_PREFIX", "").strip("/")
    if not all(character.isascii() and (character.isalnum() or character in "/-_.~") for character in name):
        raise InputError(f"NOMA_LAB_PREFIX cannot be {name!r}: use letters, digits and / - _ . ~ only.")
    return f"/{name}/" if name else "/"


def create_app() -> dash.Dash:
    logging.basicConfig(
        level=logging.INFO, format="%(asctime)s [%(process)d] %(levelname)s %(name)s: %(message)s"
    )
    # The workers already fill the cores, and idle BLAS threads spin.
    threadpool_limits(1)
    prefix, server = url_prefix(), Flask("noma_lab", static_folder=None)
    origins = frame_origins()
    index = Template(Path(__file__).with_name("index.html").read_text(encoding="utf-8"))
    assets = f"{prefix}static/{static.version()}"
    app = _LeanDash(
        "noma_lab",
        server=server,  # type: ignore[arg-type]  # Dash annotates this too narrowly
        url_base_pathname=prefix,
        use_pages=True,
        pages_folder=str(PAGES),
        assets_folder=str(ASSETS),
        include_assets_files=False,
        include_pages_meta=False,
        suppress_callback_exceptions=True,
        add_log_handler=False,
        title="NOMA Lab",
        update_title=None,
        meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
        index_string=index.substitute(
            static=assets,
            frame_origins=" ".join(origins),
            most_slides=limits.SNAPSHOTS,
            deck_mb=DECK_BYTES // 2**20,
            styles="".join(f'<link rel="stylesheet" href="{assets}/css/{name}.css">' for name in _STYLES),
            schema=json.dumps(schema(), separators=(",", ":")).replace("<", "\\u003c"),
        ),
    )
    app.layout = dash.page_container
    server.register_blueprint(api.routes(ResultCache(server)), url_prefix=prefix)
    server.register_blueprint(tracks.routes, url_prefix=prefix)
    server.register_blueprint(exports.routes, url_prefix=prefix)
    redirects.install(server, prefix)
    static.install(server, prefix)
    guards.install(app, prefix, origins)
    return app
