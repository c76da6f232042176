"""The named fields of a known format, with the caller's corrections applied."""

from dataclasses import replace

import numpy as np

from noma_core.tracks.log import Findings, Heights, Log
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

    def choose(role: str, default: str | None) -> str | None:
        wanted = getattr(options, role)
        if wanted == OFF:
            return None
        found.chosen[role] = (
            default if wanted is None else found.columns[find("column", wanted, found.columns)]
        )
        return found.chosen[role]

    local = options.x or options.y or ("x" in position and not (options.latitude or options.longitude))
    roles = ("x", "y") if local else ("latitude", "longitude")
    defaults = list(position)[:: 1 if bool(local) == ("x" in position) else -1]
    given = [getattr(options, role) and choose(role, None) for role in roles]
    if given[0] == defaults[1] or given[1] == defaults[0]:
        defaults.reverse()
    points = np.column_stack([columns[choose(*pair) or ""] for pair in zip(roles, defaults, strict=True)])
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
