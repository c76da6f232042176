"""Public logs of other projects, against the answers that come with them."""

from pathlib import Path

import gpxpy
import numpy as np
import pytest

from noma_core.tracks import NeedsChoice, read_track

FLIGHTS = Path(__file__).resolve().parents[4] / "shared" / "flights"
# The reference distances are on a sphere, and the reader works on the ellipsoid.
SPHERE_TOLERANCE = 0.005

pytestmark = pytest.mark.skipif(not FLIGHTS.is_dir(), reason="the third-party flight logs are not present")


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


@pytest.mark.parametrize("name", ["dji.csv", "opentx.csv", "car.gpx", "euroc.txt"])
def test_chosen_values_give_the_same_track(name):
    track = read_track(FLIGHTS / name)
    again = read_track(FLIGHTS / name, **track.reading.chosen)
    assert np.array_equal(again.time, track.time)
    assert np.array_equal(again.xyz, track.xyz)
    assert again.reading.chosen == track.reading.chosen
