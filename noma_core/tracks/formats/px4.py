"""PX4's ULog, by way of pyulog."""

import io
import sys
from contextlib import redirect_stdout
from functools import cache
from typing import Any

import numpy as np

from noma_core.errors import InputError
from noma_core.tracks.columns.flags import by_fix_type
from noma_core.tracks.formats.autopilot import Stream, read_stream
from noma_core.tracks.log import GROUND, SEA, Findings, Heights, Log, Progress
from noma_core.tracks.model import MB, Floats
from noma_core.tracks.options import Options

_RECEIVERS = ["vehicle_gnss", "vehicle_gps_position", "sensor_gnss", "sensor_gps"]
_TOPICS = [*_RECEIVERS, "vehicle_global_position", "vehicle_local_position"]
_MAX_FIELDS = 65535  # A message has no more bytes than this.


def recognises(head: bytes) -> bool:
    return head.startswith(b"ULog\x01\x12\x35")


class _WatchedFile(io.BytesIO):
    """Reports progress, and ends early if searching past damage would take more than linear time."""

    def __init__(self, data: bytes, progress: Progress) -> None:
        super().__init__(data)
        self.size, self.progress = len(data), progress
        self.cut = self.reporting = False
        self._stdout = sys.stdout
        self._read = self._reported = 0

    def read(self, count: int | None = -1, /) -> bytes:
        chunk = io.BytesIO.read(self, count)
        self._read += len(chunk)
        if self._read > self._reported:
            if self._read > 3 * self.size + MB:
                self.cut = True
                return b""
            self._reported += MB
            self.reporting = True
            with redirect_stdout(self._stdout):
                self.progress(min(self.tell(), self.size), self.size)
            self.reporting = False
        # Only the three bytes that begin a message may find the file at its end.
        if len(chunk) != count and (chunk or count != 3):
            self.cut = True
        return chunk


def read(data: bytes, options: Options, found: Findings) -> Log:
    # A card that loses power leaves the rest of the file as zeros.
    file = _WatchedFile(data.rstrip(b"\0") if data.endswith(bytes(4096)) else data, found.progress)
    log = _parse(file, _WatchedFile(data, lambda done, total: None))
    found.progress(file.size, file.size)
    if log.file_corruption:
        found.note("Parts of the log are damaged, and are passed over.")
    if file.cut or file.size < len(data):
        found.cut_off()
    streams = {}
    for topic in sorted(log.data_list, key=lambda topic: (_TOPICS.index(topic.name), topic.multi_id)):
        fields = {name.rpartition(".")[2]: values for name, values in reversed(topic.data.items())}
        if stream := _stream(fields):
            streams[f"{topic.name} {topic.multi_id + 1}" if topic.multi_id else topic.name] = stream
    return read_stream(streams, options, found)


def _parse(file: _WatchedFile, header: _WatchedFile) -> Any:
    from pyulog import ULog

    @cache
    def fields(name: str) -> int:
        if name not in formats:
            return 1
        return sum(max(count, 1) * fields(kind) for kind, count, _ in formats[name].fields)

    try:
        # pyulog prints what it finds wrong, which would land in the command line's CSV.
        with redirect_stdout(io.StringIO()):
            formats = ULog(header, parse_header_only=True).message_formats
            if all(fields(name) <= _MAX_FIELDS for name in formats):
                return ULog(file, _TOPICS)
    except Exception:  # It raises whatever the damaged bytes lead to.
        if file.reporting:
            raise
    raise InputError("The PX4 log is damaged or cut off in its definitions, or is of a newer kind.")


def _stream(fields: dict[str, Any]) -> Stream | None:
    def first(*names: str, scale: float = 1.0) -> Floats | None:
        """Older versions count in whole numbers of a small unit, and newer ones in degrees and metres."""
        values = next((fields[name] for name in names if name in fields), None)
        return None if values is None else values.astype(float) * (scale if values.dtype.kind == "i" else 1)

    seconds = first("timestamp")
    latitude = first("lat", "latitude_deg", "latitude", scale=1e-7)
    longitude = first("lon", "longitude_deg", "longitude", scale=1e-7)
    north, east, down = first("x"), first("y"), first("z")
    if seconds is None:
        return None
    types, valid = first("fix_type"), first("xy_valid", "lat_lon_valid")
    fixed = None if valid is None else np.not_equal(valid, 0)
    if types is not None:
        fixed = by_fix_type(types)
    if latitude is not None and longitude is not None:
        altitude = first("alt", "altitude_msl_m", "altitude_msl", scale=1e-3)
        heights = {} if altitude is None else {"altitude [m]": Heights(altitude, SEA)}
        return Stream({"latitude": latitude, "longitude": longitude}, heights, seconds / 1e6, fixed)
    if north is None or east is None or down is None:
        return None
    return Stream({"x": east, "y": north}, {"height [m]": Heights(0.0 - down, GROUND)}, seconds / 1e6, fixed)
