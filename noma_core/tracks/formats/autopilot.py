"""What the logs of PX4 and ArduPilot share: several sources of position, of which one is read."""

from dataclasses import dataclass

import numpy as np

from noma_core.errors import InputError
from noma_core.tracks.formats.fields import from_fields
from noma_core.tracks.log import Findings, Heights, Log
from noma_core.tracks.model import Flags, Floats
from noma_core.tracks.options import Options, choose_track


@dataclass(frozen=True)
class Stream:
    """The messages of one receiver or estimator."""

    position: dict[str, Floats]
    heights: dict[str, Heights]
    seconds: Floats
    fixed: Flags | None

    def usable(self) -> int:
        points = np.array(list(self.position.values()))
        located = np.isfinite(points).all(axis=0) & points.any(axis=0)
        return int((located if self.fixed is None else located & self.fixed).sum())


def read_stream(streams: dict[str, Stream], options: Options, found: Findings) -> Log:
    """The stream that is asked for, or else the first that has a fix."""
    if not streams:
        raise InputError(f"The {found.format} has none of the position messages that are read.")
    listed = list(streams.values())
    default = next((i for i, stream in enumerate(listed) if stream.usable() > 1), 0)
    sizes = [len(stream.seconds) for stream in listed]
    stream = listed[choose_track(list(streams), sizes, options.track, found, default)]
    return from_fields(stream.position, stream.heights, stream.seconds, options, found, stream.fixed)
