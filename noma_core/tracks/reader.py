"""From a file to a `Track`."""

import warnings
from typing import Any

import numpy as np

from noma_core.errors import InputError
from noma_core.tracks.assembly import assemble
from noma_core.tracks.formats.recognition import read_rows
from noma_core.tracks.log import Findings, Progress
from noma_core.tracks.model import MAX_LOG_BYTES, Track, TrackDoubt
from noma_core.tracks.options import ARGUMENTS, OFF, SWITCHES, WORDS, check_options
from noma_core.tracks.sources import Source, load


def read_track(
    source: Source,
    *,
    time: str | int | None = None,
    date: str | int | None = None,
    x: str | int | None = None,
    y: str | int | None = None,
    latitude: str | int | None = None,
    longitude: str | int | None = None,
    height: str | int | None = None,
    fix: str | int | None = None,
    time_unit: str | None = None,
    length_unit: str | None = None,
    height_unit: str | None = None,
    height_above: str | None = None,
    height_axis: str | None = None,
    date_order: str | None = None,
    header: str | None = None,
    jumps: str | None = None,
    vehicle: str | None = None,
    track: str | int | None = None,
    speed: float | None = None,
    altitude: float | None = None,
    progress: Progress | None = None,
) -> Track:
    """Read a flight log, a GPS track, a planned mission or a mobility trace.

    The format is recognised from the content: PX4 ``.ulg``, ArduPilot ``.bin`` and ``.log``, DJI ``.srt``,
    GPX, KML, KMZ, NMEA, IGC, missions (``.plan``, ``.waypoints``, DJI, Litchi), ns-2 and BonnMotion
    movements, and tables as text or ``.xlsx``. Any of them may be gzipped or zipped. Whatever is not given is
    taken from the file, and ``track.reading`` says how. A column is named by its label in
    ``track.reading.columns``, or by its number from 1.

    Args:
        source: A path, the file's bytes, or a file opened in binary mode. Text may be up to 20 MB and
            500,000 points, a workbook 100 MB and a binary log 500 MB, all when unpacked.
        time: The column of times, or "none" to use ``speed`` instead.
        date: The column of dates that goes with it, or "none".
        x: The column of metres east.
        y: The column of metres north.
        latitude: The column of latitudes, in place of ``x`` and ``y``.
        longitude: The column of longitudes; the same as ``latitude`` if one cell holds both.
        height: The column of heights, or "none" to use ``altitude`` instead.
        fix: The column that flags rows without a satellite fix, or "none" to keep those rows.
        time_unit: "s", "ms", "us", "ns", "min", "h" or "d". For times such as 12:30, that of the last field.
        length_unit: That of ``x`` and ``y``: "m", "ft", "km", "dm", "cm", "mm", "in", "yd" or "mi".
        height_unit: That of ``height``, from the same list.
        height_above: "ground" keeps the heights as they are; "sea" measures them from the first point.
        height_axis: "up", or "down" to reverse the sign of the heights.
        date_order: "dmy", "mdy" or "ymd".
        header: "left" or "right": the end of the rows that a header with too few names belongs to.
        jumps: "mend", the default, removes jumps that nothing could fly; "keep" leaves them.
        vehicle: What flies a mission: "ardupilot-copter", "px4-copter", "ardupilot-plane" or "px4-plane".
        track: The name of one of several tracks, or its number from 1.
        speed: In m/s along the path, from 0.001 to 10,000, for a file without usable times.
        altitude: The constant height in m, from 0 to 100,000, for a file without heights.
        progress: Called with the bytes read so far and their total, as a binary log is read.

    Returns:
        A `Track`: ``time`` of shape (n,), in seconds from 0, and ``xyz`` of shape (n, 3), in metres east,
        north and up. Latitude and longitude become metres from the first point.

    Raises:
        InputError: If the file or an argument cannot be used. If one more argument would do, the error has
            its name in ``argument``, and what is understood so far in ``reading``.

    Warns:
        TrackDoubt: For each choice that changes the track and that the file does not settle. The message
            names the argument that settles it.
        UserWarning: For a mission's command that is not flown, an impossible speed, or a lack of heights.

    Example:
        >>> import noma_core as nc
        >>> log = b"time (ms),east (m),north (m),height (ft)\\n0,0,0,0\\n2000,3,4,50\\n5000,6,8,100\\n"
        >>> track = nc.read_track(log)
        >>> track
        Track
          time_s  3 values from 0 to 5
          x_m     3 values from 0 to 6
          y_m     3 values from 0 to 8
          z_m     3 values from 0 to 30.48
          format  table
        >>> nc.read_track(log, height_unit="m").xyz[-1].tolist()
        [6.0, 8.0, 100.0]
    """
    arguments = {name: value for name, value in locals().items() if name in ARGUMENTS}
    result = inspect_track(source, progress=progress, **arguments)
    for doubt in result.reading.doubts:
        warnings.warn(doubt.advice(), TrackDoubt, stacklevel=2)
    for sentence in result.reading.warnings:
        warnings.warn(sentence, UserWarning, stacklevel=2)
    return result


def inspect_track(
    source: Source, *, progress: Progress | None = None, most_bytes: int = MAX_LOG_BYTES, **arguments: Any
) -> Track:
    """`read_track` without Python's warnings, whose filters are shared by all threads of a server.

    ``most_bytes`` lowers the limits on the size of the file, packed and unpacked.
    """
    options = check_options(arguments)
    found = Findings(dict.fromkeys(ARGUMENTS), most_bytes=most_bytes)
    if progress is not None:
        if not callable(progress):
            raise InputError("progress must be a function of the bytes read and their total.")
        found.progress = progress
    found.chosen.update({role: OFF for role in SWITCHES if getattr(options, role) == OFF})
    found.chosen.update({name: getattr(options, name) for name in WORDS})
    # A damaged file may hold any number. What is not finite is dropped, and counted, further on.
    with np.errstate(all="ignore"):
        return assemble(read_rows(load(source, found), options, found), options, found)
