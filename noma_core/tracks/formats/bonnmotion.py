"""BonnMotion's ``.movements``: a line for each node, of times and the positions reached at them."""

import re
from dataclasses import replace

import numpy as np

from noma_core.tracks.formats.fields import from_fields
from noma_core.tracks.log import GROUND, Findings, Heights, Log
from noma_core.tracks.model import MAX_POINTS, MAX_TRACKS, Floats, too_many_points
from noma_core.tracks.options import Options, choose_track

_START = re.compile(r"(?:#.*+\s++)*+0(?:\.0++)?[ \t]")


def _walks(text: str) -> tuple[list[Floats], bool]:
    """Each node's rows of time and position, and whether the last is cut off. Empty for other text."""
    if not _START.match(text):
        return [], False
    lines = []
    for line in text.split("\n"):
        if line.strip() and not line.startswith("#"):
            try:
                lines.append(np.array(line.split(), float))
            except ValueError:
                return [], False
            if lines[-1][0] != 0:
                return [], False
            if len(lines) > MAX_TRACKS:
                break
    if _is_table(lines):
        return [], False
    for width in (4,) if text.startswith("#3D") else (3, 4):
        cut = len(lines[-1]) % width
        may_be_cut_off = len(lines) > 1 and not text.endswith("\n")
        if any(len(line) % width for line in lines[:-1]) or (cut and not may_be_cut_off):
            continue
        walks = [line[: len(line) // width * width].reshape(-1, width) for line in lines]
        steps = np.concatenate([np.diff(walk[:, 0]) for walk in walks])
        if (steps >= 0).all() and steps.any():
            return walks, bool(cut)
    return [], False


def _is_table(lines: list[Floats]) -> bool:
    """A table may begin each row with a zero too, but its rows are alike, and one column counts up."""
    if len(lines) < 5 or len({len(line) for line in lines[:-1]}) > 1:
        return False
    steps = np.diff(lines[:-1], axis=0)
    # The nodes of a scenario all end at the same time.
    end_together = steps.shape[1] > 5 and not steps[:, -3].any() and len(lines) < 9
    return len(lines) > MAX_TRACKS or (bool((steps > 0).all(axis=0).any()) and not end_together)


def recognises(text: str) -> bool:
    return bool(_walks(text)[0])


def read(text: str, options: Options, found: Findings) -> Log:
    walks, cut = _walks(text)
    if cut:
        found.cut_off()
    return one_node({f"node {i}": walk for i, walk in enumerate(walks)}, options, found)


def one_node(walks: dict[str, Floats], options: Options, found: Findings) -> Log:
    """The chosen node of a mobility trace, from rows of time, x, y and perhaps z."""
    listed = list(walks.values())
    walk = listed[choose_track(list(walks), list(map(len, listed)), options.track, found)]
    if len(walk) > MAX_POINTS:
        raise too_many_points()
    time, x, y, *z = walk.T
    # Generators for the plane write a z of zero, or none.
    heights = {"z": Heights(z[0], GROUND)} if np.any(z) else {}
    log = from_fields({"x": x, "y": y}, heights, time, options, found)
    return replace(log, corners_only=True)
