"""Check a log's heights, and measure them from the ground at the start."""

import numpy as np

from noma_core.errors import shown
from noma_core.tracks.jumps import without_height_jumps
from noma_core.tracks.log import GROUND, SEA, Findings, Heights, Log
from noma_core.tracks.model import MAX_METRES, Floats, Rows, counted
from noma_core.tracks.options import Options
from noma_core.tracks.units import LENGTH_UNITS, unit_ways

# Drones are held below 120 m nearly everywhere, so a height that never gets under this is from the sea.
_NEVER_LOW_M = 150.0
_ON_THE_GROUND_M = 3.0
_BRISK_CLIMB_M_S = 20.0


def above_ground(
    log: Log, rows: Rows, time: Floats | None, xy: Floats, options: Options, found: Findings
) -> Floats:
    """The height of each of the rows. `time` and `xy` are those of the rows."""
    assert log.heights is not None
    name = shown(found.chosen["height"])
    z = log.heights.metres[rows]
    z[np.abs(z) > MAX_METRES] = np.nan
    z = 0.0 - z if options.height_axis == "down" else z
    # Local coordinates and plans are computed or drawn, and may do what they like.
    if log.geographic and not log.corners_only:
        mend = found.chosen["jumps"] != "keep"
        if mend and log.heights.above != GROUND:
            z = _without_false_zeros(z, time, log.heights.above == SEA, options, found)
        if time is not None and log.heights.unit_assumed:
            z = _in_a_flyable_unit(z, time, name, found)
        if time is not None and mend:
            z = without_height_jumps(z, time, options, found)
    known = np.isfinite(z)
    if not known.all():
        along = np.arange(len(z)) if time is None else time
        z = np.where(known, z, np.interp(along, along[known], z[known]))
        found.note(f"The height is interpolated at {counted((~known).sum(), 'point')} without one.")
    if options.altitude is not None:
        found.note(
            "The altitude is not used, since the file has heights; set height to none to replace them."
        )

    if (options.height_above or log.heights.above or _datum(z, xy, log.heights, name, found)) == SEA:
        if z[0]:
            found.note(
                f"The heights in {name} count from sea level, so the first ({z[0]:.6g} m) is subtracted."
            )
        return z - z[0]
    if not log.geographic and options.height_axis is None and np.median(z) < -2 and z.max() < 1:
        ways = {"it points up": {"height_axis": "up"}, "it points down": {"height_axis": "down"}}
        found.doubt(
            f"The heights in {name} lie below the ground, as they do when the axis points down.", ways
        )
    return z


def _without_false_zeros(
    z: Floats, time: Floats | None, from_sea: bool, options: Options, found: Findings
) -> Floats:
    """A receiver writes 0 until it knows its altitude. That shows in a leap to the true one."""
    known = np.flatnonzero(np.isfinite(z))
    zero = z[known] == 0
    edges = zero[:-1] != zero[1:]
    climbs = np.abs(np.diff(z[known]))
    usual = climbs[~zero[:-1] & ~zero[1:]]
    if not edges.any() or not usual.size or climbs[edges].min() <= max(20.0, 5 * float(np.median(usual))):
        return z
    rate = 0.0 if time is None else (climbs / np.diff(time[known]))[edges].min()
    leap = climbs[edges].min()
    certain = (rate > 10 or leap > 100) if from_sea else rate > 30
    if not (certain or from_sea or rate > 10 or leap > _NEVER_LOW_M):
        return z
    if not certain and options.jumps is None:
        ways = {"0 means unknown": {"jumps": "mend"}, "0 is a true height": {"jumps": "keep"}}
        found.doubt(
            f"The height leaps between 0 and {leap:,.0f} m or more, and otherwise changes slowly.", ways
        )
    found.note(
        f"The height 0 at {counted(zero.sum(), 'point')} is taken for unknown, as the others lie far off."
    )
    found.chosen["jumps"] = "mend"
    return np.where(z == 0, np.nan, z)


def _in_a_flyable_unit(z: Floats, time: Floats, name: str, found: Findings) -> Floats:
    """Doubt the metre where it would make the climbs too fast, time and again."""
    known = np.flatnonzero(np.isfinite(z))
    each_second = known[np.unique(np.floor(time[known]), return_index=True)[1]]
    rates = np.abs(np.diff(z[each_second])) / np.maximum(np.diff(time[each_second]), 1.0)
    fast = rates[rates > _BRISK_CLIMB_M_S]
    if len(fast) < max(3, int(np.count_nonzero(rates)) // 5):
        return z
    rate = float(np.median(fast))
    units = ["m", "ft", "dm", "cm", "mm"]
    flyable = [unit for unit in units if rate * LENGTH_UNITS[unit] <= _BRISK_CLIMB_M_S][:3] or ["mm"]
    # A racing drone or a skydiver does reach 100 m/s.
    units = ["m", *flyable] if rate <= 100 else [*flyable, "m"]
    question = f"The column {name} names no unit, and in metres it would climb or sink at {rate:,.0f} m/s."
    found.doubt(question, unit_ways("height_unit", units))
    return z * LENGTH_UNITS[units[0]]


def _datum(z: Floats, xy: Floats, heights: Heights, name: str, found: Findings) -> str:
    """Whether heights that the file does not explain are above the ground or the sea."""
    if z.min() > _NEVER_LOW_M:
        return SEA
    if abs(z[0]) <= _ON_THE_GROUND_M:
        return heights.likely
    lands = abs(z.min()) <= _ON_THE_GROUND_M
    if lands and heights.likely == GROUND:
        return GROUND
    risen = np.argmax(z > z[0] + 5)
    takes_off = risen and np.hypot(*(xy[risen] - xy[0])) < 5 and z.min() > z[0] - _ON_THE_GROUND_M
    if takes_off and heights.likely == SEA:
        return SEA
    # A file that flags its fixes comes from a receiver, which knows only the sea.
    on_ground = lands or (heights.likely == GROUND and found.chosen["fix"] is None)
    order = (GROUND, SEA) if on_ground else (SEA, GROUND)
    labels = {GROUND: "above the ground", SEA: "above sea level"}
    question = (
        f"The column {name} starts at {z[0]:.4g} m, and does not say if that is above the ground or the sea."
    )
    found.doubt(question, {labels[datum]: {"height_above": datum} for datum in order})
    return order[0]
