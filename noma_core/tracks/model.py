"""What the reader returns, and its limits."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from noma_core.errors import InputError

Floats = NDArray[np.float64]

MAX_BYTES = 20 * 1024 * 1024
MAX_POINTS = 500_000
MAX_COLUMNS = 2000
MAX_TRACKS = 1000


@dataclass(frozen=True)
class Reading:
    """How a file was understood, in plain values that convert to JSON.

    `chosen` maps each keyword argument of `read_track` to the value used, or to None where it played
    no part. Passing it back as arguments gives the same track. Its "track" is a 1-based place in `tracks`.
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


@dataclass(frozen=True, eq=False)
class Track:
    """A recorded path.

    `time` has shape (n,), in seconds from 0, strictly increasing. `xyz` has shape (n, 3), in metres east,
    north and up. `nodes` holds the paths of center, edge and uav when the file has all three.
    """

    time: Floats
    xyz: Floats
    reading: Reading
    nodes: dict[str, Floats] = field(default_factory=dict)


class NeedsChoice(InputError):
    """The file can be read once `argument` is given. `reading` is what is understood so far."""

    def __init__(self, message: str, argument: str, reading: Reading) -> None:
        super().__init__(message)
        self.argument = argument
        self.reading = reading

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.argument, self.reading)


@dataclass
class Findings:
    """A `Reading` in the making."""

    format: str
    encoding: str
    chosen: dict[str, Any]
    columns: list[str] = field(default_factory=list)
    tracks: list[str] = field(default_factory=list)
    dropped: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    has_heights: bool = False

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def drop(self, reason: str, count: int | np.integer) -> None:
        if count:
            self.dropped[reason] = self.dropped.get(reason, 0) + int(count)

    def reading(self, rows_used: int = 0) -> Reading:
        return Reading(
            format=self.format,
            encoding=self.encoding,
            columns=self.columns,
            tracks=self.tracks,
            chosen=self.chosen,
            rows_used=rows_used,
            rows_dropped=self.dropped,
            has_heights=self.has_heights,
            notes=self.notes,
        )

    def ask(self, argument: str, message: str) -> NeedsChoice:
        return NeedsChoice(message, argument, self.reading())


def too_many_points() -> InputError:
    return InputError(f"The file has more than {MAX_POINTS:,} points; cut it or thin it out first.")


def counted(count: int | np.integer, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def one_line(name: str) -> str:
    """A name from a file, made short and printable."""
    return " ".join("".join(c if c.isprintable() else " " for c in name[:120]).split())
