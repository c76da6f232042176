"""Read flight logs, GPS tracks, planned missions and mobility traces.

`sources` loads and unpacks a file, `formats.recognition` picks the reader of its format, and `assembly`
turns the rows of any reader into a checked track.
"""

from noma_core.tracks.model import (
    MAX_BYTES,
    MAX_LOG_BYTES,
    MAX_POINTS,
    Doubt,
    NeedsChoice,
    Reading,
    Track,
    TrackDoubt,
)
from noma_core.tracks.reader import inspect_track, read_track
from noma_core.tracks.units import LENGTH_UNITS, TIME_UNITS

__all__ = [
    "LENGTH_UNITS",
    "MAX_BYTES",
    "MAX_LOG_BYTES",
    "MAX_POINTS",
    "TIME_UNITS",
    "Doubt",
    "NeedsChoice",
    "Reading",
    "Track",
    "TrackDoubt",
    "inspect_track",
    "read_track",
]
