"""Limits, files of other kinds, and arbitrary bytes."""

import dataclasses
import io
import json

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from noma_core.errors import InputError
from noma_core.tracks import MAX_BYTES, MAX_POINTS, inspect_track

SEEDED = settings(
    derandomize=True, database=None, deadline=None, max_examples=250, suppress_health_check=list(HealthCheck)
)
SAMPLES = [
    b"time (ms),lat,lon,alt\n0,48.0001,11.0001,500\n100,48.0002,11.0002,501\n200,48.0003,11.0002,503\n",
    b'Date;Time;GPS;Height [ft]\n01/02/24;11:59:59 PM;"48,1 11,1";3\n02/02/24;12:00:01 AM;"48,2 11,1";4\n',
    b"# t x y z\n1700000000.1 0 0 1\n1700000000.2 1 0 1\n1700000000.4 1 2 1\n",
    b"0,1,2,3\n1,2,3,4\n2,4,3,5\n3,4,4,4\n",
    b'<gpx><trk><name>a</name><trkseg><trkpt lat="1" lon="2"><ele>3</ele><time>2024-03-05T10:00:00Z</time>'
    b'</trkpt><trkpt lat="1.1" lon="2"><time>2024-03-05T10:00:09+01:00</time></trkpt></trkseg></trk></gpx>',
]
PIECES = [*(bytes([c]) for c in b',;\t \n"#:-./09<>&\0\xff'), b"", b"nan", b"1e308", b"1e-320", "²٣".encode()]


def assert_track_or_input_error(data, **arguments):
    try:
        track = inspect_track(data, **arguments)
    except InputError as error:
        message = str(error)
    else:
        assert track.time[0] == 0
        assert (np.diff(track.time) > 0).all()
        assert track.xyz.shape == (track.reading.rows_used, 3)
        assert np.isfinite(track.xyz).all()
        assert np.isfinite(track.time).all()
        json.dumps(dataclasses.asdict(track.reading), allow_nan=False)
        message = ""
    assert "\n" not in message


@SEEDED
@given(st.binary(max_size=200) | st.lists(st.sampled_from(PIECES), max_size=60).map(b"".join))
def test_arbitrary_bytes(data):
    assert_track_or_input_error(data, speed=1)


@pytest.mark.parametrize("sample", SAMPLES, ids=range(len(SAMPLES)))
@SEEDED
@given(st.lists(st.tuples(st.integers(0, 250), st.integers(0, 4), st.sampled_from(PIECES)), max_size=5))
def test_mutated_files(sample, edits):
    for place, length, piece in edits:
        place %= len(sample)
        sample = sample[:place] + piece + sample[place + length :]
    assert_track_or_input_error(sample, speed=1)


@SEEDED
@given(
    st.sampled_from(SAMPLES),
    st.dictionaries(
        st.sampled_from(["time", "date", "x", "y", "latitude", "longitude", "height", "track"]),
        st.integers(1, 4) | st.just("none"),
        max_size=4,
    ),
)
def test_any_choice_of_columns(sample, arguments):
    assert_track_or_input_error(sample, speed=1, **arguments)


def test_too_many_bytes(tmp_path):
    data = bytes(MAX_BYTES + 1)
    (tmp_path / "big.csv").write_bytes(data)
    for source in (data, io.BytesIO(data), tmp_path / "big.csv"):
        with pytest.raises(InputError, match="larger than 20 MB"):
            inspect_track(source)


@pytest.mark.parametrize(
    ("head", "point"), [(b"t,x,y\n", b"1,2,3\n"), (b"<gpx>", b"<wpt/>")], ids=["table", "gpx"]
)
def test_too_many_points(head, point):
    with pytest.raises(InputError, match="more than 500,000 points"):
        inspect_track(head + point * (MAX_POINTS + 1))


def test_exactly_the_most_points():
    data = "t,x,y\n" + "".join(f"{k},1,2\n" for k in range(MAX_POINTS))
    assert inspect_track(data.encode()).reading.rows_used == MAX_POINTS


REFUSED = {
    "entities": b'<!DOCTYPE gpx [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><gpx>&b;</gpx>',
    "entities or defaults": b'<!DOCTYPE gpx [<!ATTLIST wpt lat CDATA "1">]><gpx><wpt/></gpx>',
    "empty": b" \n",
    "not GPX": b"<kml></kml>",
    "damaged on line 2": b"<gpx>\n</trk>",
    "nests": b"<gpx>" + b"<a>" * 200,
    "no track points": b"<gpx/>",
    "1,000 tracks": b"<gpx>" + b"<trk/>" * 1001,
    "JSON": b'{"type": "Feature"}',
    "NMEA": b"$GPGGA,100000,4800.0,N",
    "no rows of numbers": b"time,x,y\n",
    "at least 2 points": b"t,x,y\n0,1,2\n",
    "2,000 columns": b"1," * 3000,
    "line of more than": b"1," * 100_000,
    "not a latitude": b"t,lat,lon\n0,5300000.5,400000.5\n1,5300001.5,400000.5",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_cause(cause):
    with pytest.raises(InputError, match=cause):
        inspect_track(REFUSED[cause])
