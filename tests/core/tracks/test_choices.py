"""Arguments, questions, GPX files and the exported trajectory."""

import dataclasses
import io
import json
import pickle
import warnings

import numpy as np
import pytest

from noma_core.errors import InputError
from noma_core.tracks import NeedsChoice, inspect_track, read_track

pytestmark = pytest.mark.filterwarnings("ignore:The track moves faster than sound")
TABLE = b"t,x,y,z\n0,0,0,1\n2,3,4,1\n"


def asked(data, **arguments):
    with pytest.raises(NeedsChoice) as caught:
        inspect_track(data, **arguments)
    return caught.value


def points(tag="trkpt", start=0, timed=True):
    return "".join(
        f'<{tag} lat="48.000{k}" lon="11"><ele>{500 + k}</ele><name>p</name>'
        + (f"<time>2024-03-05T10:00:0{k}Z</time>" if timed else "")
        + f"<extensions><v:time>9</v:time></extensions></{tag}>"
        for k in range(start, start + 3)
    )


def gpx(body):
    return f'<?xml version="1.0"?><gpx xmlns="http://www.topografix.com/GPX/1/1">{body}</gpx>'.encode()


def test_every_kind_of_source(tmp_path):
    path = tmp_path / "flight.csv"
    path.write_bytes(TABLE)
    for source in (path, str(path), TABLE, io.BytesIO(TABLE)):
        assert read_track(source).xyz.tolist() == [[0, 0, 1], [3, 4, 1]]


@pytest.mark.parametrize("source", ["missing.csv", ".", "a\0b", 3, None, io.StringIO("t,x,y")])
def test_bad_sources(source):
    with pytest.raises(InputError):
        read_track(source)


@pytest.mark.parametrize(
    "arguments",
    [
        {"speed": 0}, {"speed": float("nan")}, {"speed": 10**400}, {"speed": "fast"}, {"speed": True},
        {"altitude": float("inf")}, {"altitude": [1]}, {"time": 0}, {"time": 9}, {"time": 1.5},
        {"time": 10**5000}, {"time": {}}, {"x": "east"}, {"x": "none"}, {"x": 2, "y": 2},
        {"x": 2, "latitude": 3}, {"time_unit": "ft"}, {"length_unit": 3}, {"date_order": "dym"},
        {"jumps": "no"}, {"height_above": 3}, {"progress": 1}, {"time": 4, "height": 4},
        {"track": 2}, {"track": "other"}, {"colour": "red"},
    ],
    ids=lambda arguments: "-".join(arguments),
)  # fmt: skip
def test_bad_arguments(arguments):
    with pytest.raises(InputError) as caught:
        inspect_track(TABLE, **arguments)
    assert "\n" not in str(caught.value)


def test_columns_and_units_can_be_given():
    data = b"a,b,c,d\n0,0,0,10\n500,1,2,20\n"
    assert asked(data).reading.columns == ["a", "b", "c", "d"]
    assert asked(data, x="b").argument == "y"
    track = read_track(
        data, time="a", x=2, y="3", height="d", time_unit="ms", length_unit="km", height_unit="ft"
    )
    assert track.time.tolist() == [0, 0.5]
    assert track.xyz.tolist() == [[0, 0, 3.048], [1000, 2000, 6.096]]


def test_without_times_a_speed_is_needed():
    assert asked(TABLE, time="none").argument == "speed"
    assert read_track(b"x,y,z\n0,0,1\n0,0,1\n3,4,1", speed=2).time.tolist() == [0, 2.5]


def test_times_that_a_spreadsheet_rounded_away_are_named():
    assert "all its times are the same" in str(asked(b"time,x,y\n1.4E+09,0,0\n1.4E+09,1,1"))


def test_without_heights_only_read_track_warns():
    with pytest.warns(UserWarning, match="z = 0"):
        assert not read_track(TABLE, height="none").xyz[:, 2].any()
    with warnings.catch_warnings(action="error"):
        assert not inspect_track(TABLE, height="none").reading.has_heights
        assert read_track(TABLE, height="none", altitude=30).xyz[:, 2].tolist() == [30, 30]


def test_a_reading_is_json_and_a_question_can_be_pickled():
    reading = dataclasses.asdict(read_track(TABLE).reading)
    assert json.loads(json.dumps(reading)) == reading
    assert pickle.loads(pickle.dumps(asked(TABLE, time="none"))).argument == "speed"


@pytest.mark.parametrize("later", [[], ["adm_goodput"]])
def test_the_exported_trajectory_comes_back_bit_for_bit(later):
    values = np.random.default_rng(1).normal(0, 30, (40, 12 + len(later)))
    values[:, 0] = np.arange(40) * 0.1
    axes = [f"{node}_{axis}_m" for node in ("center", "edge", "uav") for axis in "xyz"]
    header = ",".join(["time_s", *axes, "adm_throughput", "adm_op_edge", *later])
    data = "\n".join([header, *(",".join(map(repr, row)) for row in values.tolist())]).encode()
    track = read_track(data)
    assert np.array_equal(track.time, values[:, 0])
    assert list(track.nodes) == ["center", "edge", "uav"]
    assert np.array_equal(np.hstack(list(track.nodes.values())), values[:, 1:10])
    assert np.array_equal(track.xyz, track.nodes["uav"])
    assert np.array_equal(read_track(data, **track.reading.chosen).xyz, track.xyz)
    for arguments in ({"track": "edge"}, track.reading.chosen | {"track": 2}):
        assert np.array_equal(read_track(data, **arguments).xyz, track.nodes["edge"])


@pytest.mark.parametrize(
    "data",
    [
        b"t,red_x,red_y,blue_x,blue_y\n0,1,1,5,5\n1,2,2,6,6\n2,3,3,7,7",
        b"t,drone_id,x,y\n0,red,1,1\n0,blue,5,5\n1,red,2,2\n1,blue,6,6\n2,red,3,3\n2,blue,7,7",
    ],
    ids=["columns", "rows"],
)
def test_several_tracks_in_a_table(data):
    question = asked(data)
    assert (question.argument, question.reading.tracks) == ("track", ["red (3 points)", "blue (3 points)"])
    for choice in (2, "blue", "blue (3 points)"):
        track = inspect_track(data, track=choice)
        assert (track.xyz[:, 0].tolist(), track.nodes, track.reading.chosen["track"]) == ([5, 6, 7], {}, 2)


def test_gpx_segments_are_joined():
    track = read_track(gpx(f"<trk><trkseg>{points()}</trkseg><trkseg>{points(start=5)}</trkseg></trk>"))
    assert track.reading.format == "GPX"
    assert track.time.tolist() == track.xyz[:, 2].tolist() == [0, 1, 2, 5, 6, 7]
    assert track.xyz[1, 1] == pytest.approx(11.119, abs=1e-3)


@pytest.mark.parametrize("body", [f"<rte>{points('rtept', timed=False)}</rte>", points("wpt", timed=False)])
def test_gpx_routes_and_waypoints(body):
    assert asked(gpx(body)).argument == "speed"
    assert read_track(gpx(body), speed=1).time[-1] == pytest.approx(2 * np.hypot(11.119, 1), abs=1e-2)


def test_gpx_names_stay_text():
    data = gpx(f"<trk><name>&lt;b&gt;</name><trkseg>{points()}</trkseg></trk><rte>{points('rtept')}</rte>")
    assert asked(data).reading.tracks == ["<b> (3 points)", "route 2 (3 points)"]
    assert read_track(data, track="<b>").reading.rows_used == 3


def test_gpx_that_stops_early_is_read_up_to_there():
    track = read_track(gpx(f"<trk><trkseg>{points()}")[:-20])
    assert track.reading.rows_used == 2
    assert any("stops before its end" in note for note in track.reading.notes)


def test_gpx_saved_in_another_encoding_than_it_declares():
    text = gpx(f"<trk><trkseg>{points()}</trkseg></trk>").decode().replace("?>", ' encoding="UTF-8"?>')
    assert read_track(text.encode("utf-16")).reading.rows_used == 3


def test_a_track_is_a_table():
    track = read_track(TABLE)
    columns = {name: values.tolist() for name, values in track.to_dict().items()}
    assert columns == {"time_s": [0, 2], "x_m": [0, 3], "y_m": [0, 4], "z_m": [1, 1]}
    assert "2 values from 0 to 4" in repr(track)


def test_gpx_takes_the_corrections_of_a_table():
    data = gpx(f"<trk><trkseg>{points()}</trkseg></trk>")
    assert read_track(data, height_unit="ft").xyz[-1, 2] == pytest.approx(2 * 0.3048)
    assert read_track(data, height_above="ground").xyz[0, 2] == 500
    assert read_track(data, height="none", altitude=9).xyz[:, 2].tolist() == [9, 9, 9]
    assert read_track(data, time="none", speed=2).time[1] == pytest.approx(np.hypot(11.119, 1) / 2, abs=1e-3)
    assert read_track(data, latitude=2, longitude=1).xyz[1, 1] == pytest.approx(0, abs=1e-3)
    assert read_track(data, height=3, time=4).time.tolist() == [0, 1, 2]


def test_a_speed_and_an_altitude_take_units():
    track = read_track(b"x,y\n0,0\n30,40", speed="36 km/h", altitude="100 ft")
    assert (track.time[-1], track.xyz[0, 2]) == pytest.approx((5, 30.48))
