"""Jumps in measured positions and heights that nothing could fly."""

import numpy as np

from noma_core.tracks.log import Findings
from noma_core.tracks.model import Flags, Floats, Rows, counted
from noma_core.tracks.options import Options
from noma_core.tracks.projection import project

_SOUND_M_S = 340.0
_FASTEST_M_S = 100.0
_FASTEST_CLIMB_M_S = 50.0


def _jumps(places: Floats, time: Floats, fastest: float) -> tuple[Flags, Floats]:
    """Which steps are both too fast and ten times faster than those around them, and the length of each."""
    moves = np.linalg.norm(np.diff(places, axis=0), axis=1)
    jumps = np.zeros(len(moves), bool)
    # Rows often come faster than the receiver's fixes, so no step counts as shorter than a second.
    speeds = moves / np.maximum(np.diff(time), 1.0)
    fast = np.flatnonzero(speeds > fastest)
    if len(moves) < 3 or not fast.size:
        return jumps, moves
    around = np.lib.stride_tricks.sliding_window_view(np.pad(speeds, 3, "symmetric"), 7)
    # The third slowest of the seven steps is an ordinary one, even if four of them are jumps.
    ordinary = np.sort(around[fast])[:, 2]
    fast = fast[speeds[fast] > 10 * ordinary]
    changes = np.flatnonzero(moves)
    if len(fast) > max(2, len(changes) // 4):
        return jumps, moves
    # Lost telemetry repeats the last value and then catches up, which is no jump unless it leaps back.
    since = np.concatenate(([0], changes + 1))[np.searchsorted(changes, fast)]
    jumps[fast] = moves[fast] > fastest * (time[fast + 1] - time[since])
    out, back = fast[:-1], fast[1:]
    returns = 2 * np.linalg.norm(places[back + 1] - places[out], axis=1) < np.minimum(moves[out], moves[back])
    jumps[out[returns]] = jumps[back[returns]] = True
    return jumps, moves


def _stretches(jumps: Flags) -> tuple[Rows, int, Flags]:
    """Each point's stretch between jumps, the longest stretch, and the points of the brief ones."""
    stretch = np.concatenate(([0], np.cumsum(jumps)))
    sizes = np.bincount(stretch)
    brief = (sizes <= max(2, sizes.max() // 5)) & (sizes < sizes.max())
    return stretch, int(sizes.argmax()), brief[stretch]


def _mends(what: str, jumps: Floats, remedy: str, options: Options, found: Findings) -> bool:
    """Whether to mend lasting jumps of these sizes. One or two are a fault; more may be meant."""
    if options.jumps is None:
        question = f"The {what} jumps by {jumps.max():,.0f} m, faster than anything flies, and stays there."
        mend, keep = {remedy: {"jumps": "mend"}}, {"keep the jump": {"jumps": "keep"}}
        found.doubt(question, mend | keep if len(jumps) <= 2 else keep | mend)
    return found.chosen["jumps"] == "mend"


def without_position_jumps(
    rows: Rows, seconds: Floats, points: Floats, options: Options, found: Findings
) -> Rows:
    """Drop stray fixes. Of stretches that lie far apart, only the longest is kept."""
    xy = project(points[rows], len(rows) // 2)
    jumps, _ = _jumps(xy, seconds[rows], _FASTEST_M_S)
    if not jumps.any():
        return rows
    found.chosen["jumps"] = "mend"
    _, _, brief = _stretches(jumps)
    good = ~brief
    jumps, moves = _jumps(xy[good], seconds[rows[good]], _FASTEST_M_S)
    if jumps.any():
        if not _mends("position", moves[jumps], "use the longest stretch", options, found):
            return rows
        stretch, longest, _ = _stretches(jumps)
        good[good] = stretch == longest
    return found.keep(rows, good, "impossible jump")


def without_height_jumps(heights: Floats, time: Floats, options: Options, found: Findings) -> Floats:
    """Blank spikes, and close lasting steps by moving the other stretches to the longest."""
    known = np.flatnonzero(np.isfinite(heights))
    jumps, _ = _jumps(heights[known, None], time[known], _FASTEST_CLIMB_M_S)
    if not jumps.any():
        return heights
    found.chosen["jumps"] = "mend"
    _, _, brief = _stretches(jumps)
    known = known[~brief]
    mended = np.full(len(heights), np.nan)
    mended[known] = heights[known]
    jumps, moves = _jumps(heights[known, None], time[known], _FASTEST_CLIMB_M_S)
    if jumps.any():
        if not _mends("height", moves[jumps], "close the jump", options, found):
            return heights
        stretch, longest, _ = _stretches(jumps)
        offsets = np.concatenate(([0], np.cumsum(np.diff(heights[known])[jumps])))
        mended[known] -= (offsets - offsets[longest])[stretch]
    if brief.any():
        found.note(f"The height of {counted(brief.sum(), 'point')} leaps impossibly far, and is not used.")
    return mended


def note_oddities(time: Floats, xyz: Floats, found: Findings) -> None:
    """Point out what a wrong unit or a faulty fix looks like."""
    steps = np.diff(time)
    if steps.max() > max(10.0, 20 * np.median(steps)):
        found.note(f"The longest gap between two points is {steps.max():,.0f} s.")
    moves = np.linalg.norm(np.diff(xyz, axis=0), axis=1)
    if (moves > _SOUND_M_S * np.maximum(steps, 1.0)).any() or moves.sum() > _SOUND_M_S * time[-1]:
        found.warn("The track moves faster than sound in places; check the units, and look for faulty fixes.")
