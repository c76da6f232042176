"""The app factory."""

import json
import logging
import re
from pathlib import Path
from string import Template
from typing import Any

import dash
from flask import Flask
from threadpoolctl import threadpool_limits

from noma_lab.exports.deck import DECK_BYTES
from noma_lab.paths import ASSETS, PAGES
from noma_lab.state import limits
from noma_lab.ui.schema import schema
from noma_lab.views import programs, sharing, tour  # noqa: F401 (registers the views that belong to no page)
from noma_lab.web import api, exports, guards, redirects, static, terrain, tracks
from noma_lab.web.cache import ResultCache
from noma_lab.web.framing import frame_origins
from noma_lab.web.prefix import escaped, under_prefix, url_prefix

_STYLES = (
    "theme",
    "shell",
    "welcome",
    "tables",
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

    def strip_relative_path(self, path: str) -> Any:
        """Dash's router sends the path decoded, and would compare it with a prefix that is escaped."""
        return super().strip_relative_path(escaped(path))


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
    startup_check = (ASSETS / "js" / "startup-check.js").read_text(encoding="utf-8")
    app = _LeanDash(
        "noma_lab",
        server=server,  # type: ignore[arg-type]  # Dash annotates this too narrowly
        routes_pathname_prefix="/",
        requests_pathname_prefix=prefix,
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
            prefix=prefix,
            static=assets,
            startup_check=startup_check,
            frame_origins=" ".join(origins),
            most_slides=limits.SNAPSHOTS,
            deck_mb=DECK_BYTES // 2**20,
            styles="".join(f'<link rel="stylesheet" href="{assets}/css/{name}.css">' for name in _STYLES),
            schema=json.dumps(schema(), separators=(",", ":")).replace("<", "\\u003c"),
        ),
    )
    app.layout = dash.page_container
    server.register_blueprint(api.routes(ResultCache(server)))
    server.register_blueprint(tracks.routes)
    server.register_blueprint(terrain.routes, url_prefix=prefix)
    server.register_blueprint(exports.routes)
    redirects.install(server)
    static.install(server)
    guards.install(app, prefix, origins, startup_check)
    server.wsgi_app = under_prefix(server.wsgi_app, prefix)  # type: ignore[method-assign, assignment]
    return app
