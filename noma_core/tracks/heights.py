"""Check a log's heights, and measure them from the ground at the start."""

import numpy as np

from noma_core.errors import shown
from noma_core.tracks.jumps import without_height_jumps
from noma_core.tracks.log import GROUND, SEA, Findings, Log
from noma_core.tracks.model import MAX_METRES, Floats, Rows, counted
from noma_core.tracks.options import Options
from noma_core.tracks.units import LENGTH_UNITS, unit_ways

# Drones are held below 120 m nearly everywhere, so a height that never gets under this is from the sea.
_NEVER_LOW_M = 150.0
_ON_THE_GROUND_M = 3.0
_NEGLIGIBLE_M = 1.0
_BRISK_CLIMB_M_S = 20.0


def above_ground(
    log: Log, rows: Rows, time: Floats | None, xy: Floats, options: Options, found: Findings
) -> Floats:
    """The height of each of the rows. `time` and `xy` are those of the rows."""
    heights = log.heights
    assert heights is not None
    name = shown(found.chosen["height"])
    z = heights.metres[rows]
    z[np.abs(z) > MAX_METRES] = np.nan
    if heights.direction_assumed and options.height_axis is None and not log.nodes:
        _doubt_direction(z, name, found)
    z = 0.0 - z if found.chosen["height_axis"] == "down" else z
    # Local coordinates are computed, and a mission is planned, so their heights may do what they like.
    mend = log.geographic and log.waits is None and found.chosen["jumps"] != "keep"
    if mend and heights.above != GROUND:
        z = _without_false_zeros(z, time, heights.above == SEA, options, found)
    if heights.unit_assumed:
        z = _in_the_likeliest_unit(z, time, name, log.geographic, found)
    if mend and time is not None:
        z = without_height_jumps(z, time, options, found)
    known = np.isfinite(z)
    if not known.all():
        along = np.arange(len(z)) if time is None else time
        z = np.where(known, z, np.interp(along, along[known], z[known]))
        found.note(f"The height is interpolated at {counted((~known).sum(), 'point')} without one.")
    if options.altitude is not None:
        found.note("The altitude is not used, since the file has heights; height=none replaces them.")

    if (options.height_above or heights.above or _datum(z, xy, heights.likely, name, found)) == GROUND:
        return z
    if z[0]:
        found.note(f"The heights in {name} count from sea level, so the first ({z[0]:.6g} m) is subtracted.")
    return z - z[0]


def _doubt_direction(z: Floats, name: str, found: Findings) -> None:
    """Ask about an axis that goes further below the ground than above it, by more than a sensor drifts."""
    depth, top = -np.nanmin(z), np.nanmax(z)
    if depth > max(2.0, top) or depth > max(0.3, 10 * top):
        ways = {"it points down": {"height_axis": "down"}, "it points up": {"height_axis": "up"}}
        found.doubt(f"The values in {name} go far below zero, as they do when the axis points down.", ways)


def _without_false_zeros(
    z: Floats, time: Floats | None, from_sea: bool, options: Options, found: Findings
) -> Floats:
    """A receiver writes 0 until it knows its altitude. That shows in a leap to the true one."""
    known = np.flatnonzero(np.isfinite(z))
    zero = z[known] == 0
    edges = zero[:-1] != zero[1:]
    climbs = np.abs(np.diff(z[known]))
    usual = climbs[~zero[:-1] & ~zero[1:]]
    usual_climb = float(np.median(usual)) if usual.size else 0.0
    if not edges.any() or (leap := climbs[edges].min()) <= max(20.0, 5 * usual_climb):
        return z
    rate = 0.0 if time is None else (climbs / np.diff(time[known]))[edges].min()
    impossible = (rate > 10 or leap > 100) if from_sea else rate > 30
    # A few points, or points without times, may have been drawn so on purpose.
    certain = impossible and time is not None and usual.size > 0
    if not (certain or from_sea or rate > 10 or leap > _NEVER_LOW_M):
        return z
    if not certain and options.jumps is None:
        ways = {"0 means unknown": {"jumps": "mend"}, "0 is a true height": {"jumps": "keep"}}
        found.doubt(f"The height leaps between exactly 0 and {leap:,.0f} m or more.", ways)
    found.note(f"The height 0 at {counted(zero.sum(), 'point')} is taken for unknown: the rest lie far off.")
    found.chosen["jumps"] = "mend"
    return np.where(z == 0, np.nan, z)


def _too_fast_climb(z: Floats, time: Floats) -> float:
    """The usual rate of the climbs that are too fast, if there are so many that they are no glitch; or 0."""
    known = np.flatnonzero(np.isfinite(z))
    each_second = known[np.unique(np.floor(time[known]), return_index=True)[1]]
    rates = np.abs(np.diff(z[each_second])) / np.maximum(np.diff(time[each_second]), 1.0)
    fast = rates[rates > _BRISK_CLIMB_M_S]
    enough = max(1, min(3, len(rates)), int(np.count_nonzero(rates)) // 5)
    return float(np.median(fast)) if len(fast) >= enough else 0.0


def _in_the_likeliest_unit(
    z: Floats, time: Floats | None, name: str, geographic: bool, found: Findings
) -> Floats:
    """Ask for a unit that the file does not give. Local coordinates are metres, unless nothing climbs so."""
    rate = 0.0 if time is None else _too_fast_climb(z, time)
    if rate:
        question = (
            f"The column {name} names no unit, and in metres it would climb or sink at {rate:,.0f} m/s."
        )
        slow = [unit for unit in ("ft", "dm", "cm") if rate * LENGTH_UNITS[unit] <= _BRISK_CLIMB_M_S] + ["mm"]
        # A racing drone or a skydiver does reach 100 m/s.
        units = [*slow, "m"] if geographic and rate > 100 else ["m", *slow]
    elif geographic and np.nanmax(np.abs(z)) > 0:
        question, units = f"The column {name} names no unit.", ["m", "ft"]
    else:
        return z
    found.doubt(question, unit_ways("height_unit" if geographic else "length_unit", units))
    return z * LENGTH_UNITS[units[0]]


def _datum(z: Floats, xy: Floats, likely: str, name: str, found: Findings) -> str:
    """Whether heights that the file does not explain are above the ground or the sea."""
    if abs(z[0]) <= _NEGLIGIBLE_M:
        return likely
    lands, never_low = abs(z.min()) <= _ON_THE_GROUND_M, z.min() > _NEVER_LOW_M
    if likely == GROUND and (lands or abs(z[0]) <= _ON_THE_GROUND_M):
        return GROUND
    risen = np.argmax(z > z[0] + 5)
    takes_off = risen > 0 and np.hypot(*(xy[risen] - xy[0])) < 5 and z.min() > z[0] - _NEGLIGIBLE_M
    if (takes_off and never_low) or (likely == SEA and (takes_off or never_low)):
        return SEA
    order = (GROUND, SEA) if lands or (likely == GROUND and not never_low) else (SEA, GROUND)
    labels = {GROUND: "above the ground", SEA: "above sea level"}
    question = f"The column {name} starts at {z[0]:.4g} m, which may be above the ground or the sea."
    found.doubt(question, {labels[datum]: {"height_above": datum} for datum in order})
    return order[0]
