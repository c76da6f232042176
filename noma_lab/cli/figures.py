"""``noma-lab figures``."""

from pathlib import Path

import click

from noma_lab.cli import common


@click.command()
@click.option(
    "--out", required=True, type=click.Path(file_okay=False, path_type=Path), help="The folder to write to."
)
def figures(out: Path) -> None:
    """Write the paper's figures as offline HTML, with their data as CSV and as Matplotlib scripts.

    \b
    Example:
      noma-lab figures --out figures
    """
    from noma_lab.paper import offline  # the other commands start faster without it
    from noma_lab.paper.catalog import FIGURES

    out.mkdir(parents=True, exist_ok=True)
    with common.progress(len(FIGURES), " figures") as bar:
        for figure in FIGURES:
            offline.write_figure(out, figure)
            bar.update()
    click.echo(f"Wrote {len(FIGURES)} figures; open {offline.write_index(out, FIGURES)}")
