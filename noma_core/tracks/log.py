"""What the reader of a format returns: its rows, not yet checked, and its notes and doubts."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from noma_core.tracks.model import MAX_LOG_BYTES, Doubt, Flags, Floats, NeedsChoice, Reading, Rows

Progress = Callable[[int, int], object]
GROUND, SEA = "ground", "sea"


@dataclass(frozen=True)
class Heights:
    """A column of heights in metres, NaN where a row has none."""

    metres: Floats
    above: str | None
    """`GROUND` or `SEA` if the file says which."""
    likely: str = SEA
    """What to assume if it does not."""
    unit_assumed: bool = False
    """Nothing in the file gives the unit, and `metres` holds its numbers as they are."""
    direction_assumed: bool = False


@dataclass(frozen=True)
class Log:
    """One track's rows in the order of the file. Every array has one entry a row, NaN where it is missing."""

    points: Floats
    """Latitude and longitude in degrees if `geographic`; otherwise east and north in metres."""
    geographic: bool
    seconds: Floats | None = None
    heights: Heights | None = None
    fixed: Flags | None = None
    """False where the file says that the receiver had no fix."""
    corners_only: bool = False
    waits: Floats | None = None
    """Seconds that a plan stays at each point."""
    planned_speed: float | None = None
    nodes: dict[str, Floats] = field(default_factory=dict)


@dataclass
class Findings:
    """What the readers find out as they go. It becomes the track's `Reading`."""

    chosen: dict[str, Any]
    progress: Progress = lambda done, total: None
    most_bytes: int = MAX_LOG_BYTES
    format: str = ""
    encoding: str = "binary"
    columns: list[str] = field(default_factory=list)
    tracks: list[str] = field(default_factory=list)
    dropped: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    has_heights: bool = False

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def warn(self, sentence: str) -> None:
        """A note that the user must not miss, because the track departs from the file."""
        if sentence not in self.notes:
            self.notes.append(sentence)
            self.warnings.append(sentence)

    def cut_off(self) -> None:
        self.note("The file is cut off: it stops before its end, and the points up to there are used.")

    def doubt(self, question: str, ways: dict[str, dict[str, Any]]) -> None:
        """Record an open choice. The caller goes on in the first of the ways."""
        self.doubts.append(Doubt(question, ways))
        self.chosen.update(next(iter(ways.values())))

    def drop(self, reason: str, count: int | np.integer) -> None:
        if count:
            self.dropped[reason] = self.dropped.get(reason, 0) + int(count)

    def keep(self, rows: Rows, good: Flags, reason: str) -> Rows:
        """The good rows. The others are counted as dropped."""
        self.drop(reason, (~good).sum())
        return rows[good]

    def reading(self, rows_used: int = 0, corners_only: bool = False) -> Reading:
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
            doubts=self.doubts,
            corners_only=corners_only,
            warnings=self.warnings,
        )

    def ask(self, argument: str, message: str) -> NeedsChoice:
        return NeedsChoice(message, argument, self.reading())
