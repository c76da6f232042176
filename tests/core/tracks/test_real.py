"""Public logs of other projects, against their known durations, distances and heights."""

from pathlib import Path

import gpxpy
import numpy as np
import pytest

from noma_core.tracks import NeedsChoice, read_track

FLIGHTS = Path(__file__).resolve().parents[4] / "shared" / "flights"
# The reference distances are on a sphere, and the reader works on the ellipsoid.
SPHERE_TOLERANCE = 0.005

pytestmark = [
    pytest.mark.filterwarnings("error"),
    pytest.mark.skipif(not FLIGHTS.is_dir(), reason="Third-party data is absent: the real flight logs"),
]


def farthest(track):
    return np.hypot(*(track.xyz[:, :2] - track.xyz[0, :2]).T).max()


@pytest.mark.parametrize(
    ("name", "duration", "top", "distance"), [("dji.csv", 22.2, 10.5, 21.4), ("opentx.csv", 1090.2, 159, 476)]
)
def test_drone_logs(name, duration, top, distance):
    track = read_track(FLIGHTS / name)
    assert track.time[-1] == pytest.approx(duration, abs=0.05)
    assert (track.xyz[:, 2].min(), track.xyz[:, 2].max()) == (0, top)
    assert farthest(track) == pytest.approx(distance, rel=SPHERE_TOLERANCE)


def test_car():
    track = read_track(FLIGHTS / "car.gpx")
    assert (len(track.time), track.time[-1]) == (104, 514)
    assert farthest(track) == pytest.approx(941, rel=SPHERE_TOLERANCE)


def test_car_agrees_with_gpxpy():
    points = gpxpy.parse((FLIGHTS / "car.gpx").read_text()).tracks[0].segments[0].points
    track = read_track(FLIGHTS / "car.gpx")
    assert track.time.tolist() == [(p.time - points[0].time).total_seconds() for p in points]
    assert track.xyz[:, 2].tolist() == [p.elevation - points[0].elevation for p in points]


def test_euroc():
    track = read_track(FLIGHTS / "euroc.txt")
    assert track.time[-1] == pytest.approx(161.65, abs=1e-5)
    assert np.array_equal(track.xyz, np.loadtxt(FLIGHTS / "euroc.txt")[:, 1:4])


@pytest.mark.parametrize(("number", "points"), [(2, 173), (8, 21)])
def test_no_times_asks_for_a_track_and_then_a_speed(number, points):
    with pytest.raises(NeedsChoice) as first:
        read_track(FLIGHTS / "no_times.gpx")
    assert (first.value.argument, len(first.value.reading.tracks)) == ("track", 8)
    with pytest.raises(NeedsChoice) as second:
        read_track(FLIGHTS / "no_times.gpx", track=number)
    assert second.value.argument == "speed"
    reading = read_track(FLIGHTS / "no_times.gpx", track=number, speed=2).reading
    assert reading.rows_used + sum(reading.rows_dropped.values()) == points


# The arguments, then the duration, the farthest distance and the range of heights where they are known.
NATIVE = {
    "px4.ulg": ({}, 6.19, 1.9, None),
    "ardupilot.bin": ({}, 208.9, 82.8, None),
    "dji.srt": ({}, 467, 330.5, (-1.7, 118.7)),
    "glider.kml": ({}, None, 3584, (-17, 310)),
    "receiver.nmea": ({}, 153, 4.9, (-2.1, 18.6)),
    "circuit.waypoints": ({"speed": 5}, None, 121.1, (0, 20)),
    "litchi_mission.csv": ({"speed": 5}, None, 222.9, (100, 100)),
    "rwp.movements.gz": ({"track": 1, "altitude": 0}, 600, 234.2, None),
    "rwp.ns_movements": ({"track": 1, "altitude": 0}, 600, 234.2, None),
}


@pytest.mark.parametrize("name", NATIVE)
def test_native_formats(name):
    arguments, duration, distance, heights = NATIVE[name]
    track = read_track(FLIGHTS / name, **arguments)
    # The answers are given to one decimal.
    assert farthest(track) == pytest.approx(distance, rel=SPHERE_TOLERANCE, abs=0.05)
    assert duration is None or track.time[-1] == pytest.approx(duration, abs=0.05)
    assert heights is None or (track.xyz[:, 2].min(), track.xyz[:, 2].max()) == pytest.approx(heights)
    assert name != "glider.kml" or len(track.time) == 1329


@pytest.mark.parametrize("node", range(1, 11))
def test_both_forms_of_one_movement_agree(node):
    ns2, own = (
        read_track(FLIGHTS / f"rwp.{end}", track=node, altitude=0) for end in ("ns_movements", "movements.gz")
    )
    # The conversion to ns-2 adds a border of 10 m.
    at_own_times = np.column_stack([np.interp(own.time, ns2.time, axis) for axis in ns2.xyz.T])
    np.testing.assert_allclose(at_own_times, own.xyz + np.array([10, 10, 0]), atol=1e-6)


@pytest.mark.parametrize("name", ["dji.csv", "opentx.csv", "car.gpx", "euroc.txt", *NATIVE])
def test_chosen_values_give_the_same_track(name):
    track = read_track(FLIGHTS / name, **NATIVE.get(name, [{}])[0])
    again = read_track(FLIGHTS / name, **track.reading.chosen)
    assert np.array_equal(again.time, track.time)
    assert np.array_equal(again.xyz, track.xyz)
    assert again.reading.chosen == track.reading.chosen
