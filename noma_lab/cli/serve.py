"""``noma-lab serve``."""

import threading
import webbrowser

import click

from noma_lab.web import serving


@click.command()
@click.option("--host", default=serving.HOST, show_default=True, help="0.0.0.0 serves the whole network.")
@click.option("--port", type=click.IntRange(1, 65535), default=serving.PORT, show_default=True)
@click.option("--workers", type=click.IntRange(1, 256), help="Processes.  [default: one a core, from 2 to 8]")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def serve(host: str, port: int, workers: int | None, no_browser: bool) -> None:
    """Serve the dashboard."""
    from noma_lab.web.factory import create_app, url_prefix  # the other commands start faster without Dash

    serving.check_address(host, port)
    address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    url = f"http://{address.replace('0.0.0.0', '127.0.0.1')}{url_prefix()}"

    def announce() -> None:
        click.echo(f"NOMA Lab is at {url} (Ctrl+C stops it)")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()

    serving.run(create_app().server, address, workers or serving.default_workers(), announce)
