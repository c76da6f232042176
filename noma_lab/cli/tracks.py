"""Reading a flight log for a command."""

import os
from typing import Any

import click

from noma_core.errors import InputError
from noma_core.tracks import MAX_LOG_BYTES, NeedsChoice, Track, inspect_track
from noma_core.tracks.model import MB
from noma_core.tracks.options import check_options
from noma_lab.cli import common

LOG_HELP = (
    f"Replay a log or a mission: PX4 .ulg or ArduPilot .bin (up to {MAX_LOG_BYTES // MB} MB), DJI .srt, GPX, "
    "KML, NMEA, IGC, CSV, .xlsx, .plan, .waypoints, DJI .kmz, Litchi, ns-2 or BonnMotion."
)


def read_log(file: str, corrections: tuple[str, ...], **arguments: Any) -> Track:
    """Read a track, and say on standard error what was understood and what is in doubt."""
    for setting in corrections:
        name, value = common.assignment("--read", setting, "NAME=VALUE")
        arguments[name] = value
    check_options(arguments)
    try:
        with common.progress(os.path.getsize(file), "B") as bar:

            def advance(done: int, total: int) -> None:
                bar.total = total
                bar.update(done - bar.n)

            track = inspect_track(file, progress=advance, **arguments)
    except NeedsChoice as question:
        flag = "--speed M_PER_S" if question.argument == "speed" else f"--read {question.argument}=VALUE"
        raise InputError(f"{question} On the command line that is {flag}.") from None
    reading, filled = track.reading, track.filled()
    chosen = ", ".join(f"{key}={value!r}" for key, value in reading.chosen.items() if value is not None)
    dropped = "".join(f"; dropped {count:,} ({reason})" for reason, count in reading.rows_dropped.items())
    lines = [f"Read {reading.rows_used:,} points over {track.time[-1]:,.1f} s{dropped}. {chosen}"]
    lines += [f"Warning: {note}" if note in reading.warnings else note for note in reading.notes]
    if len(filled.time) > len(track.time):
        lines.append(f"The straight legs between the points are replayed in {len(filled.time):,} steps.")
    lines += [f"Warning: {doubt.advice('--read {}={!r}', ' ')}" for doubt in reading.doubts]
    click.echo("\n".join(lines), err=True)
    return filled
