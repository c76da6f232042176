"""``noma-lab serve``."""

import subprocess
import sys

import click

from noma_lab.web import serving
from noma_lab.web.prefix import url_prefix

_LOOPBACK = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def _address(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def _open_browser(url: str) -> None:
    """Open ``url`` from a new process. A thread would hang, since the forked workers inherit its pipes."""
    subprocess.Popen(
        [sys.executable, "-P", "-m", "webbrowser", url],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # so that Ctrl+C does not close the browser too
    )


@click.command()
@click.option("--host", default=serving.HOST, show_default=True, help="0.0.0.0 serves the whole network.")
@click.option("--port", type=click.IntRange(1, 65535), default=serving.PORT, show_default=True)
@click.option("--workers", type=click.IntRange(1, 256), help="Processes.  [default: one a core, from 2 to 8]")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def serve(host: str, port: int, workers: int | None, no_browser: bool) -> None:
    """Serve the dashboard."""
    from noma_lab.web.factory import create_app  # the other commands start faster without Dash

    serving.check_address(host, port)
    url = f"http://{_address(_LOOPBACK.get(host, host), port)}{url_prefix()}"

    def announce() -> None:
        click.echo(f"NOMA Lab is at {url} (Ctrl+C stops it)")
        if not no_browser:
            _open_browser(url)

    serving.run(create_app().server, _address(host, port), workers or serving.default_workers(), announce)
