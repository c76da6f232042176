"""What the reader returns, and its limits."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from noma_core.errors import InputError
from noma_core.tables import Table, coordinates

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Rows = NDArray[np.intp]

MB = 1024 * 1024
MAX_BYTES = 20 * MB
"""Of a text file, and of anything that the page reads."""
MAX_WORKBOOK_BYTES = 100 * MB
MAX_LOG_BYTES = 500 * MB
"""Of an autopilot's binary log."""
MAX_POINTS = 500_000
MAX_COLUMNS = 2000
MAX_TRACKS = 1000
MAX_METRES = 1e9
INSTANT_S = 1e-6
"""How long a simulated node takes to jump, since the times of a track must rise."""

_FILL_STEP_M = 0.5
_FILL_POINTS = 10_000


@dataclass(frozen=True)
class Doubt:
    """A choice that changes the track, and that the file does not settle.

    Attributes:
        question: What is open, as a sentence.
        ways: For each way to read the file, by its name, the arguments of `read_track` that choose it.
            The first is the one that was taken.
    """

    question: str
    ways: dict[str, dict[str, Any]]

    def advice(self, form: str = "{}={!r}", joint: str = ", ") -> str:
        """The question, what was assumed, and the arguments that settle it, each written in ``form``."""
        spelled = [joint.join(form.format(*item) for item in way.items()) for way in self.ways.values()]
        others = "".join(f", or {way}" for way in spelled[1:])
        return f"{self.question} Assumed: {next(iter(self.ways))}. Settle it with {spelled[0]}{others}."


@dataclass(frozen=True)
class Reading:
    """How a file was understood, in plain values that convert to JSON.

    Attributes:
        format: The kind of file, such as "table", "GPX" or "PX4 log".
        encoding: That of its text, or "binary".
        columns: The names that the column arguments of `read_track` accept.
        tracks: The names of the tracks, if there are several.
        chosen: Each argument of `read_track` with the value used, or None where it played no part. Passing
            it back gives the same track, with no doubts. Its "track" is a place in ``tracks``, from 1.
        rows_used: The number of points.
        rows_dropped: The number of rows left out, by reason.
        has_heights: Whether the heights are the file's.
        notes: Each assumption and repair, as a sentence.
        doubts: The choices that the file leaves open.
        corners_only: Whether the points are only the ends of straight legs, as in a mission.
        warnings: Those of the notes that say where the track departs from the file.
    """

    format: str
    encoding: str
    columns: list[str]
    tracks: list[str]
    chosen: dict[str, Any]
    rows_used: int
    rows_dropped: dict[str, int]
    has_heights: bool
    notes: list[str]
    doubts: list[Doubt] = field(default_factory=list)
    corners_only: bool = False
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True, eq=False, repr=False)
class Track(Table):
    """A recorded or planned path. ``pandas.DataFrame(track.to_dict())`` has a row for each point.

    Attributes:
        time: Shape (n,), in seconds from 0, strictly increasing.
        xyz: Shape (n, 3), in metres east, north and up.
        reading: How the file was understood: its ``format``, ``notes``, ``doubts`` and ``chosen`` arguments.
        nodes: The paths of center, edge and uav, each of shape (n, 3), when the file has all three.

    :func:`read_track` has an example.
    """

    time: Floats
    xyz: Floats
    reading: Reading
    nodes: dict[str, Floats] = field(default_factory=dict)

    def filled(self) -> "Track":
        """The track with points along its legs, if the file gives only their ends; otherwise itself.

        Results at the corners of a mission say little about the flight between them. The added points lie
        0.5 m apart, or as much further as keeps them to 10,000.

        Returns:
            A :class:`Track` of the same duration.

        Example:
            >>> import noma_core as nc
            >>> walk = nc.read_track(b"0.0 0 0 10.0 30 40", altitude=0)
            >>> len(walk.time), len(walk.filled().time)
            (2, 101)
        """
        if not self.reading.corners_only:
            return self
        legs = np.linalg.norm(np.diff(self.xyz, axis=0), axis=1)
        parts = np.maximum(np.ceil(legs / max(_FILL_STEP_M, legs.sum() / _FILL_POINTS)), 1)
        parts[np.diff(self.time) < 2 * INSTANT_S] = 1
        ends = np.concatenate(([0], np.cumsum(parts)))
        time = np.unique(np.interp(np.arange(ends[-1] + 1), ends, self.time))
        xyz = np.column_stack([np.interp(time, self.time, axis) for axis in self.xyz.T])
        return Track(time, xyz, replace(self.reading, corners_only=False))

    def _columns(self) -> dict[str, Any]:
        columns = {"time_s": self.time, **coordinates("", self.xyz)}
        for name, path in self.nodes.items():
            columns |= coordinates(f"{name}_", path)
        return columns

    def _notes(self) -> dict[str, Any]:
        doubts = {f"doubt {i}": doubt.advice() for i, doubt in enumerate(self.reading.doubts, 1)}
        notes = {f"note {i}": note for i, note in enumerate(self.reading.notes, 1)}
        return {"format": self.reading.format, **doubts, **notes}


class TrackDoubt(UserWarning):
    """The file leaves open a choice that changes the track. The message names the argument for it.

    :func:`read_track` warns with this, and goes on with its best guess. To stop at a guess instead, call
    ``warnings.simplefilter("error", nc.TrackDoubt)`` first.

    Example:
        >>> import noma_core as nc
        >>> import warnings
        >>> log = b"time (s),latitude,longitude,height\\n0,46,7,0\\n60,46.001,7,30\\n"
        >>> with warnings.catch_warnings(record=True, action="always") as caught:
        ...     guessed = nc.read_track(log)
        >>> caught[0].category is nc.TrackDoubt
        True
        >>> nc.read_track(log, height_unit="ft").reading.doubts
        []
    """


class NeedsChoice(InputError):
    """The file can be read once `argument` is given. `reading` is what is understood so far."""

    def __init__(self, message: str, argument: str, reading: Reading) -> None:
        super().__init__(message)
        self.argument = argument
        self.reading = reading

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.argument, self.reading)


def too_many_points() -> InputError:
    return InputError(f"The file has more than {MAX_POINTS:,} points; cut it or thin it out first.")


def counted(count: int | np.integer, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def one_line(name: str) -> str:
    """A name from a file, made short and printable."""
    return " ".join("".join(c if c.isprintable() else " " for c in name[:120]).split())
