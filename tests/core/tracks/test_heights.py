"""A known flight, in units, axes and datums chosen at random, is read right or raises a doubt."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from noma_core.tracks import inspect_track

METRES_IN = {"m": 1, "ft": 0.3048, "cm": 0.01, "mm": 0.001}
# Each label with the sign of its axis, whether it counts from the sea, and whether it says both.
HEIGHTS = [
    ("height above take-off", 1, False, True),
    ("rel_alt", 1, False, True),
    ("altitude_msl", 1, True, True),
    ("GPS altitude", 1, True, True),
    ("altitude", 1, False, False),
    ("altitude", 1, True, False),
    ("height", 1, False, False),
    ("height", 1, True, False),
    ("z", 1, False, False),
    ("z", -1, False, False),
    ("down", -1, False, False),
]
WAYS_TO_STATE_A_UNIT = ["brackets", "suffix", "row below", "row above", "cells"]


@st.composite
def flights(draw):
    """Metres above the take-off, every 10 s. The log may begin in the air, and land a little lower."""
    top = draw(st.integers(10, 120))
    first = draw(st.sampled_from([0, 0, 2.5, 8, top]))
    last = draw(st.sampled_from([0, -2, top]))
    return np.array([first, *[top] * draw(st.sampled_from([1, 3, 30])), last], float)


def write(columns, units, stating):
    """A table whose columns, by label, are in these units. `stating` says where the units are written."""
    label = {"brackets": "{} ({})", "suffix": "{}_{}"}.get(stating, "{}")
    lines = [",".join(label.format(name, unit) for name, unit in zip(columns, units, strict=True)) + ",load"]
    if stating in ("row below", "row above"):
        lines.insert(0 if stating == "row above" else 1, ",".join([*units, "G"]))
    for row in zip(*columns.values(), strict=True):
        cells = [f"{value:.7f}" for value in row]
        if stating == "cells":
            cells = [c if unit == "deg" else f"{c} {unit}" for c, unit in zip(cells, units, strict=True)]
        lines.append(",".join([*cells, "1.0"]))
    return "\n".join(lines).encode()


def readings(data, **arguments):
    """The heights that each series of answers to the doubts leads to."""
    track = inspect_track(data, **arguments)
    if not track.reading.doubts:
        return [track.xyz[:, 2]]
    ways = track.reading.doubts[0].ways.values()
    return [heights for way in ways for heights in readings(data, **arguments, **way)]


@settings(derandomize=True, database=None, deadline=None, max_examples=300)
@given(
    flights(),
    st.sampled_from(HEIGHTS),
    st.sampled_from(list(METRES_IN)),
    st.sampled_from([*WAYS_TO_STATE_A_UNIT, "nowhere", "nowhere"]),
    st.sampled_from([12, 90, 480, 2500]),
    st.booleans(),
)
def test_a_flight_is_read_right_or_doubted(flight, height, unit, stating, ground, geographic):
    label, sign, from_sea, says_its_datum = height
    steps = np.arange(len(flight))
    # Local coordinates with no unit anywhere are metres, and their z and height count from the ground.
    geographic = geographic or (stating == "nowhere" and unit != "m") or (label == "height" and from_sea)
    columns = {"time": 10.0 * steps}
    if geographic:
        columns |= {"lat": 48 + 2e-4 * steps, "lon": np.full(len(steps), 11.5)}
    else:
        columns |= {"east": 20 * steps / METRES_IN[unit], "north": 0 * steps}
    columns[label] = sign * (flight + ground if from_sea else flight) / METRES_IN[unit]
    data = write(columns, ["s", *["deg" if geographic else unit] * 2, unit], stating)

    # Heights above the sea can only be measured from the first point.
    truth = flight - flight[0] if from_sea else flight
    track = inspect_track(data, time_unit="s")
    if stating != "nowhere" and says_its_datum:
        assert not track.reading.doubts
    if stating != "nowhere" or unit in ("m", "ft"):
        assert any(np.allclose(heights, truth, atol=1e-3) for heights in readings(data, time_unit="s"))
    else:
        assert track.reading.doubts
