"""The named fields of a known format, with the caller's corrections applied."""

from dataclasses import replace
from typing import Any

import numpy as np

from noma_core.tracks.log import SEA, Findings, Heights, Log
from noma_core.tracks.model import Flags, Floats
from noma_core.tracks.options import OFF, Options, find
from noma_core.tracks.units import LENGTH_UNITS


def from_fields(
    position: dict[str, Floats],
    heights: dict[str, Heights],
    seconds: Floats | None,
    options: Options,
    found: Findings,
    fixed: Flags | None = None,
) -> Log:
    """`position` has x and y, or latitude and longitude under any names. The best height is first."""
    columns = position | {name: column.metres for name, column in heights.items()}
    columns |= {} if seconds is None else {"time": seconds}
    found.columns = list(columns)

    def choose(role: str, default: str | None) -> Any:
        wanted = getattr(options, role)
        if wanted == OFF:
            return None
        name = default if wanted is None else found.columns[find("column", wanted, found.columns)]
        found.chosen[role] = name
        return name

    local = bool(options.x or options.y) or ("x" in position and not (options.latitude or options.longitude))
    first_role, second_role = ("x", "y") if local else ("latitude", "longitude")
    first, second = position
    if local != ("x" in position):  # x goes with the longitude, and y with the latitude.
        first, second = second, first
    if choose(first_role, first) == second or choose(second_role, second) == first:
        first, second = second, first
    points = np.column_stack([columns[choose(first_role, first)], columns[choose(second_role, second)]])
    if local:
        found.chosen["length_unit"] = options.length_unit or "m"
        points = points * LENGTH_UNITS[found.chosen["length_unit"]]

    filled = [name for name, column in heights.items() if np.isfinite(column.metres).any()]
    name = choose("height", min(filled, key=lambda n: not np.nan_to_num(columns[n]).any(), default=None))
    height = None
    if name is not None:
        found.chosen["height_unit"] = options.height_unit or "m"
        height = heights.get(name) or Heights(columns[name], None)
        height = replace(height, metres=height.metres * LENGTH_UNITS[found.chosen["height_unit"]])
    time = choose("time", None if seconds is None else "time")
    return Log(points, not local, None if time is None else columns[time], height, fixed)


def from_corners(corners: list[list[float]], above: str, options: Options, found: Findings) -> Log:
    """A mission's path, from the latitude, longitude, height and wait of each corner."""
    if (options.height_above or above) == SEA:
        found.warn("The mission gives no height for the ground, so its first point is put on the ground.")
    latitude, longitude, height, waits = np.array(corners).T
    position = {"latitude": latitude, "longitude": longitude}
    log = from_fields(position, {"height [m]": Heights(height, above)}, None, options, found)
    return replace(log, corners_only=True, waits=waits)
