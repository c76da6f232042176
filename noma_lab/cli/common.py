"""Options and output shared by the commands."""

import csv
import functools
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import click
from tqdm import tqdm

from noma_core.errors import InputError, shown
from noma_core.scenario import Scenario
from noma_core.scenario.presets import PRESETS, preset
from noma_core.scenario.schemes import SCHEMES
from noma_lab.state import files, limits, parse_setting

Command = Callable[..., Any]
_SCHEME = click.Choice(SCHEMES)
scheme_option = click.option("--scheme", type=_SCHEME, default="adm", show_default=True)
json_option = click.option("--json", "as_json", is_flag=True, help="Write JSON.")
out_option = click.option("--out", type=click.Path(dir_okay=False), default="-", help="Write to this file.")


def schemes_option(*default: str) -> Callable[[Command], Command]:
    return click.option(
        "--scheme",
        "schemes",
        type=_SCHEME,
        multiple=True,
        default=default,
        show_default=True,
        callback=lambda _context, _option, names: list(dict.fromkeys(names)),
        help="May be repeated.",
    )


def assignment(option: str, text: str, form: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"{option} takes {form}, not {shown(text)}.")
    return key.strip(), value.strip()


def scenario_options(command: Command) -> Command:
    """Give a command the scenario that FILE, ``--preset`` and ``--set`` describe."""

    @click.argument("file", type=click.File("rb"), required=False)
    @click.option(
        "--preset",
        "preset_name",
        type=click.Choice(list(PRESETS)),
        help="Start from a preset instead of FILE.",
    )
    @click.option(
        "--set", "settings", multiple=True, metavar="KEY=VALUE", help="Change a key; may be repeated."
    )
    @functools.wraps(command)
    def with_scenario(
        file: IO[bytes] | None, preset_name: str | None, settings: tuple[str, ...], **others: Any
    ) -> Any:
        if file and preset_name:
            raise InputError("Give a FILE or --preset, not both.")
        start = (
            Scenario.from_dict(files.read_json(file.read(limits.FILE_BYTES + 1)))
            if file
            else preset(preset_name or "paper")
        )
        pairs = (assignment("--set", setting, "KEY=VALUE") for setting in settings)
        return command(start.replace({key: parse_setting(key, value) for key, value in pairs}), **others)

    return with_scenario


def progress(total: int, unit: str) -> tqdm:
    """A bar on standard error, which appears only once a run has lasted a second."""
    return tqdm(total=total, unit=unit, unit_scale=True, delay=1, leave=False)


@contextmanager
def output(path: str) -> Iterator[IO[str]]:
    """Standard output, or a file that replaces ``path`` only once it is complete."""
    if path == "-" or (Path(path).exists() and not Path(path).is_file()):
        with click.open_file(path, "w") as stream:
            yield stream
        return
    if not Path(path).parent.is_dir():
        raise InputError(f"Cannot write {path}: its folder does not exist.")
    partial = Path(path + ".partial")
    try:
        with partial.open("w", encoding="utf-8") as stream:
            yield stream
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_rows(path: str, rows: list[dict[str, Any]], as_json: bool, single: bool = False) -> None:
    """Rows of numbers and fixed names, as CSV or JSON."""
    with output(path) as stream:
        if as_json:
            stream.write(json.dumps(rows[0] if single else rows, indent=2) + "\n")
        else:
            csv.writer(stream, lineterminator="\n").writerows([rows[0], *(row.values() for row in rows)])
