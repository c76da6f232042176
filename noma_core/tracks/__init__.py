"""Read real flight logs and GPS tracks."""

from noma_core.tracks.model import MAX_BYTES, MAX_POINTS, NeedsChoice, Reading, Track
from noma_core.tracks.reader import inspect_track, read_track
from noma_core.tracks.units import LENGTH_UNITS, TIME_UNITS

__all__ = [
    "LENGTH_UNITS",
    "MAX_BYTES",
    "MAX_POINTS",
    "TIME_UNITS",
    "NeedsChoice",
    "Reading",
    "Track",
    "inspect_track",
    "read_track",
]
