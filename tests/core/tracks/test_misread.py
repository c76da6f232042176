"""Logs that invite a misreading: the checks for sense, the file's own flags, and doubts."""

from functools import partial

import numpy as np
import pytest

from noma_core.errors import InputError
from noma_core.tracks import TrackDoubt, inspect_track, read_track
from tests.core.tracks.logs import MISREAD, kml, waypoints

# The arguments; then points, seconds, farthest metres, lowest and highest height; then the first doubt.
ANSWERS = {
    "mission.waypoints": ({"speed": 5}, (4, None, 135.5, 0, 30), None),
    "longitude_first.csv": ({}, (5, 8, 36.5, 0, 40), "latitude"),
    "decimetres.csv": ({}, (5, 8, None, 0, 20), "height_unit"),
    "units_above_header.csv": ({}, (5, 8, None, 0, 30.48), None),
    "mission_heights.csv": ({"speed": 5}, (3, None, None, 40, 60), None),
    "no_fix_rows.csv": ({}, (4, 6, 33.3, 0, 15), None),
    "first_height_zero.gpx": ({}, (5, 8, None, 0, 20), None),
    "height_above_sea.csv": ({}, (4, 15, None, 0, 3), "height_above"),
    "stray_id.csv": ({}, (7, 12, None, 0, 6), None),
    "subtitles.srt": ({}, (4, 3, 33.3, 0, 15), None),
    "walk.ns_movements": ({}, (3, 20, 50, 0, 0), None),
    "walk.movements": ({"track": 1}, (3, 20, 50, 0, 0), None),
    "glider.igc": ({}, (4, 6, 55.6, 0, 3), None),
    "short_header.csv": ({}, (5, 8, None, 0, 20), None),
    "week_rollover.gpx": ({}, (10, 18, None, 0, 0), None),
    "odd_unit_in_row.csv": ({}, (6, 20, None, 0, 30.48), None),
    "radar_feet.csv": ({}, (9, 80, None, 0, 400), "height_unit"),
    "ned_lands_lower.txt": ({}, (10, 45, 90, -2, 30), "height_axis"),
    "late_fix.csv": ({}, (7, 30, None, 0, 20), "height_above"),
    "up_is_range.csv": ({}, (6, 5, 1.5, 1.4, 2.4), "height"),
    "short_line_zero_heights.kml": ({"speed": 5}, (12, None, None, 0, 16), "jumps"),
    "clamped.kml": ({"speed": 5, "altitude": 60}, (3, None, None, 60, 60), None),
    "dji_mission.kmz": ({"speed": 5}, (3, None, 66.7, 30, 60), None),
    "dji_fly_mission.kmz": ({"speed": 5}, (3, None, 66.7, 30, 60), None),
    # 50 m up, 222.4 m north, 223.9 m east, 315.5 m home and 50 m down; the loop adds six legs east or west.
    "alt_zero_holds.waypoints": ({"speed": 5}, (6, 172.36, 315.55, 0, 50), None),
    "jump_tag.waypoints": ({"speed": 5}, (12, 441, 315.55, 0, 50), None),
    "alternate_landing.plan": ({"speed": 5}, (5, 225.9, 555.95, 0, 80), None),
    "payload_place.waypoints": ({"speed": 5}, (6, None, 1111.9, 0, 50), None),
    "px4_vehicle_gnss.ulg": ({}, (20, 19, None, 0, 19), None),
    "nul_padded.csv": ({}, (8, 35, None, 0, 14), None),
    "no_timecodes.srt": ({}, (8, 7, 77.9, 0, 0), None),
    "teleport.ns_movements": ({}, (4, 110, 502.5, 0, 0), None),
}


def doubted(track):
    return [next(iter(next(iter(doubt.ways.values())))) for doubt in track.reading.doubts]


@pytest.mark.parametrize("name", ANSWERS)
def test_known_cases(name):
    arguments, expected, doubt = ANSWERS[name]
    track = inspect_track(MISREAD / name, **arguments)
    reach = np.hypot(*(track.xyz[:, :2] - track.xyz[0, :2]).T).max()
    found = (len(track.time), track.time[-1], reach, track.xyz[:, 2].min(), track.xyz[:, 2].max())
    for value, answer in zip(found, expected, strict=True):
        assert answer is None or value == pytest.approx(answer, abs=0.05)
    assert next(iter(doubted(track)), None) == doubt


def log(header="t,lat,lon,elevation (m)", count=12, **columns):
    """A flight north at 5.6 m/s that climbs from 400 m at 1 m/s. A dictionary replaces single cells."""
    cells = {
        "t": range(count),
        "lat": [f"{46 + k * 5e-5:.6f}" for k in range(count)],
        "lon": ["7.000001"] * count,
    }
    cells["z"] = range(400, 400 + count)
    for name, change in columns.items():
        cells[name] = (
            [change.get(k, v) for k, v in enumerate(cells[name])] if isinstance(change, dict) else change
        )
    rows = (",".join(map(str, row)) for row in zip(*cells.values(), strict=True))
    return "\n".join([header, *rows, ""]).encode()


def heights(data, **arguments):
    return inspect_track(data, **arguments).xyz[:, 2].tolist()


@pytest.mark.parametrize(
    ("label", "bad", "good"),
    [
        ("fix_type", 1, 3), ("fix_type", 1, 6), ("GPS Fix", "NoSoln", "3D"), ("VALID", "NO FIX", "SPS"),
        ("fix_quality", 0, 1), ("status", "V", "A"), ("gpsValid", "False", "True"), ("satellites", 0, 9),
        ("GPS_numSat", 2, 9), ("field.status.status", -1, 0),
    ],
)  # fmt: skip
def test_rows_flagged_as_having_no_fix_are_dropped(label, bad, good):
    data = log(f"t,lat,lon,elevation (m),{label}", flag=[bad] * 3 + [good] * 9)
    track = inspect_track(data)
    assert (track.reading.rows_dropped, doubted(track)) == ({"flagged as having no fix": 3}, [])
    assert len(inspect_track(data, fix="none").time) == 12


@pytest.mark.parametrize(
    ("label", "values"),
    [("status", [0, 1, 3]), ("satellites", [0, 0, 0]), ("fix", [1, 4, 5]), ("RC_GPS.gpsNum", [0, 9, 9])],
)
def test_columns_that_only_look_like_a_lost_fix(label, values):
    track = inspect_track(log(f"t,lat,lon,elevation (m),{label}", flag=values * 4))
    assert (len(track.time), doubted(track)) == (12, [])


@pytest.mark.parametrize("wrong", [{0: 0}, {0: 0, 1: 0, 2: 0, 3: 0, 4: 0, 5: 0, 6: 0}, {0: 9000}])
def test_false_first_heights_do_not_set_the_ground(wrong):
    assert heights(log(z=wrong)) == [0] * len(wrong) + list(range(12 - len(wrong)))


@pytest.mark.parametrize("wrong", [{5: 0}, {5: 1400}, {5: -3000, 6: -3000}])
def test_spikes_in_the_height_are_bridged(wrong):
    track = inspect_track(log(z=wrong))
    assert (track.xyz[:, 2].tolist(), doubted(track)) == (list(range(12)), [])
    assert heights(log(z=wrong), jumps="keep")[5] == wrong[5] - 400


def test_a_spike_in_level_flight():
    assert heights(log(z=[400] * 9 + [700, 400, 400])) == [0] * 12


@pytest.mark.parametrize("row", [0, 5, 11])
def test_a_stray_fix_is_dropped(row):
    track = inspect_track(log(lat={row: 46.02}))
    assert (track.reading.rows_dropped, doubted(track)) == ({"impossible jump": 1}, [])
    assert np.abs(track.xyz[:, 1]).max() < 62


def test_fast_but_true_flights_are_left_alone():
    dive = [4000] * 6 + [4000 - 70 * k for k in range(6)]
    assert heights(log(z=dive)) == [z - 4000 for z in dive]
    jet = log(lat=[46 + k * 0.002 for k in range(12)])
    lost_telemetry = log(lat=[46, 46.0003] + [46.0006] * 8 + [46.003, 46.0033])
    for data in (jet, lost_telemetry):
        assert inspect_track(data).reading.rows_dropped == {}


@pytest.mark.parametrize(
    ("label", "times"),
    [
        ("time (s)", [1_095_242_400 + k + 1024 * 604_800 * (k > 2) for k in range(12)]),
        ("time (s)", [1_714_557_600 + k - 1024 * 604_800 * (k > 8) for k in range(12)]),
        ("iTOW (ms)", [(604_795 + k) % 604_800 * 1000 for k in range(12)]),
        ("time (us)", [(4_290 + k) * 10**6 % 2**32 for k in range(12)]),
    ],
    ids=["week number", "week number backwards", "time of week", "32 bits"],
)
def test_time_runs_on_over_a_rollover(label, times):
    track = inspect_track(log(f"{label},lat,lon,elevation (m)", t=times))
    np.testing.assert_allclose(track.time, range(12), atol=1e-6)


def test_a_longitude_beyond_90_settles_the_order():
    assert "latitude" not in doubted(inspect_track(log("", lon=[120.000001] * 12)))


def test_an_impossible_speed_warns_even_in_the_shortest_file():
    with pytest.warns(UserWarning, match="faster than sound"):
        read_track(log(count=2, lat={1: 46.5}))


def test_subtitles_without_time_codes_may_have_trailing_spaces():
    data = (MISREAD / "no_timecodes.srt").read_bytes().replace(b"\n", b"  \r\n")
    assert inspect_track(data).time.tolist() == list(range(8))


def test_a_clamped_line_can_still_give_its_altitudes():
    track = inspect_track(MISREAD / "clamped.kml", speed=5, height="altitude [m]", height_above="ground")
    assert track.xyz[:, 2].tolist() == [521.3, 515.9, 519.4]


def test_a_node_that_is_moved_stays_until_then():
    track = inspect_track(MISREAD / "teleport.ns_movements").filled()
    assert set(track.xyz[track.time < 100, 0]) == {0}
    assert set(track.xyz[track.time >= 100, 0]) == {500}


def test_a_stray_id_can_still_be_chosen_away():
    assert len(inspect_track(MISREAD / "stray_id.csv", track=2).time) == 6


def test_one_column_has_one_role():
    with pytest.raises(InputError, match="'lon' cannot be both longitude and height"):
        inspect_track(log(), height="lon")
    assert not inspect_track(log("t,lat,b,alt"), latitude="lat", longitude="alt").reading.has_heights


DOUBTS = {
    "no header": ("latitude", log("", z=[""] * 12)),
    "no header over a height": ("height_unit", log("", lon=[120.000001] * 12, z=range(12))),
    "no unit": ("height_unit", log("t,lat,lon,rel_alt", z=range(12))),
    "an unknown unit": ("height_unit", b"t,x (m),y (m),z (Fuss)\n0,0,0,1\n1,1,0,2\n"),
    "no unit beside feet": ("height_unit", b"t,x (ft),y (ft),z\n0,0,0,1\n1,1,0,2\n"),
    "large whole numbers": (
        "height_unit",
        b"t,lat,lon,rel_alt\n0,460000000,70000000,0\n9,460001000,70000000,2000",
    ),
    "local millimetres": ("length_unit", b"t,x,y,z\n0,0,0,0\n1,50,0,300\n2,90,0,700\n"),
    "two points that climb too fast": ("height_unit", log("t,lat,lon,rel_alt", count=2, z=[0, 900])),
    "high, but no altitude": ("height_above", log("t,lat,lon,height (m)")),
    "local altitude": ("height_above", b"t,easting,northing,altitude (m)\n0,0,0,500\n1,9,0,502\n"),
    "another thing's height": ("height", log("t,lat,lon,cloud height agl (m)")),
    "a range sensor": ("height", log("t,lat,lon,sonar height (m)", z=range(12))),
    "down in a small room": ("height_axis", b"t,x,y,z\n0,0,0,0\n1,1,0,-0.5\n2,2,0,-1\n"),
    "down beside degrees": ("height_axis", log("t,lat,lon,z (m)", z=range(0, -12, -1))),
    "plane or copter": ("vehicle", waypoints((0, 16, 0, 0, 48, 11, 500), (3, 22, 15, 0, 48.001, 11, 30))),
    "a line with no mode": (
        "height",
        kml("<Placemark><LineString><coordinates>1,4,521 1,4.002,519</coordinates></LineString></Placemark>"),
    ),
    "mid-air or sea level": ("height_above", log("t,lat,lon,altitude (m)", z=range(60, 72))),
    "height or sea level": ("height_above", log("t,lat,lon,height (m)", z=range(60, 72))),
    "climbs too fast": ("height_unit", log("t,lat,lon,rel_alt", z=range(0, 3600, 300))),
    "beside miles": ("height_unit", log("t,lat,lon,rel_alt,speed (mph)", z=range(12), more=range(12))),
    "height steps": ("jumps", log(z=[*range(400, 405), *range(5, 12)])),
    "height saw": ("jumps", log(count=100, z=[400 + 4 * (k % 20) for k in range(100)])),
    "slow leap from zero": ("jumps", log("t,lat,lon,altitude (m)", t=range(0, 720, 60), z={0: 0})),
    "metres or degrees": (
        "x",
        log("", lat=[46.001 + k / 100 for k in range(12)], t=range(0, 108, 9), z=[""] * 12),
    ),
    "position steps": ("jumps", log(lat={k: 47 + k * 5e-5 for k in range(5)})),
    "never a fix": ("fix", log("t,lat,lon,elevation (m),fix", flag=[0] * 12)),
    "unnamed cell": ("height", log("t,lat,lon,rel_alt (m)", z=range(12), more=[0.5] * 12)),
    "unnamed end": ("header", b"t,x,y,z\n1,0,0,0,1.5\n2,2,1,1,1.5\n3,4,2,2,1.5\n"),
    "seconds or less": ("time_unit", b"t,x,y,z\n0,0,0,1\n100,1,0,1\n200,2,0,1\n"),
    "two fields": ("time_unit", b"t,x,y,z\n10:00,0,0,1\n10:30,1,0,1\n"),
    "down or up": ("height_axis", b"t,x,y,z\n0,0,0,0\n1,1,0,-5\n2,2,0,-9\n"),
    "unknown camera": (
        "latitude",
        b"1\n00:00:00,000 --> 00:00:01,000\nGPS(7.0,46.0,9) Hb:0\n\n"
        b"2\n00:00:01,000 --> 00:00:02,000\nGPS(7.0,46.0001,9) Hb:1\n",
    ),
}


@pytest.mark.filterwarnings("ignore:The track moves faster than sound")
@pytest.mark.parametrize("name", DOUBTS)
def test_a_doubt_warns_and_each_way_settles_it_differently(name):
    argument, data = DOUBTS[name]
    inspect = partial(inspect_track, speed=5)
    with pytest.warns(TrackDoubt, match=f"Settle it with {argument}=") as warned:
        assumed = read_track(data, speed=5, altitude=0)
    assert issubclass(warned[0].category, UserWarning)
    assert warned[0].filename == __file__
    (doubt,) = assumed.reading.doubts
    tracks = [inspect(data, **arguments) for arguments in doubt.ways.values()]
    assert [doubted(track) for track in tracks] == [[]] * len(tracks)
    assert len({track.time.tobytes() + track.xyz.tobytes() for track in tracks}) == len(tracks)
    for same in (tracks[0], inspect_track(data, **assumed.reading.chosen)):
        assert np.array_equal(same.xyz, assumed.xyz)
        assert np.array_equal(same.time, assumed.time)


SETTLED = {
    "never low": (log("t,lat,lon,altitude (m)"), 0),
    "lands": (log("t,lat,lon,height (m)", z=range(11, -1, -1)), 11),
    "takes off": (log("t,lat,lon,altitude (m)", lat=[46] * 12, z=range(60, 72)), 0),
    "beside an altitude": (
        log("t,lat,lon,height (m),altitude (m)", z=range(60, 72), more=range(90, 102)),
        60,
    ),
    "beside metres": (log("t,lat,lon,altitude,speed (m/s)", more=range(12)), 0),
    "a receiver": (log("t,lat,lon,height,hdop", more=[1.5] * 12), 0),
    "named as the position is": (log("t,rover_lat,rover_lon,rover_alt_m"), 0),
    "down a valley": (log("t,lat,lon,height above take-off (m)", z=range(0, -12, -1)), 0),
    "INAV": (log("t,GPS_coord[0],GPS_coord[1],GPS_altitude,GPS_fixType", flag=[2] * 12), 0),
}


@pytest.mark.parametrize("name", SETTLED)
def test_what_the_file_settles_is_no_doubt(name):
    data, first = SETTLED[name]
    track = inspect_track(data)
    assert (doubted(track), track.xyz[0, 2], np.ptp(track.xyz[:, 2])) == ([], first, 11)
