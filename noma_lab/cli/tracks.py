"""Reading a flight log for a command."""

from typing import Any

import click

import noma_core as nc
from noma_core.errors import InputError
from noma_core.tracks import NeedsChoice
from noma_core.tracks.options import check_options
from noma_lab.cli import common

LOG_HELP = "Replay a CSV, TSV or GPX log."


def read_log(file: str, corrections: tuple[str, ...], **arguments: Any) -> nc.Track:
    """Read a track, and say on standard error what was understood."""
    arguments |= dict(common.assignment("--read", setting, "NAME=VALUE") for setting in corrections)
    check_options(arguments)
    try:
        track = nc.read_track(file, **arguments)
    except NeedsChoice as question:
        flag = "--speed M_PER_S" if question.argument == "speed" else f"--read {question.argument}=VALUE"
        raise InputError(f"{question} On the command line that is {flag}.") from None
    reading = track.reading
    chosen = ", ".join(f"{key}={value!r}" for key, value in reading.chosen.items() if value is not None)
    dropped = "".join(f"; dropped {count:,} ({reason})" for reason, count in reading.rows_dropped.items())
    summary = f"Read {reading.rows_used:,} points over {track.time[-1]:,.1f} s{dropped}. {chosen}"
    click.echo("\n".join([summary, *reading.notes]), err=True)
    return track
