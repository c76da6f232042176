"""Limits, files of other kinds, and arbitrary bytes."""

import dataclasses
import gzip
import io
import json
import random

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from benchmarks.tracks import ardupilot
from noma_core.errors import InputError
from noma_core.tracks import MAX_BYTES, MAX_LOG_BYTES, MAX_POINTS, inspect_track
from tests.core.tracks.logs import FILES, MISREAD, zipped

SEEDED = settings(
    derandomize=True, database=None, deadline=None, max_examples=150, suppress_health_check=list(HealthCheck)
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
    """Returns whether it was a track."""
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
        assert (np.diff(track.filled().time) > 0).all()
        json.dumps(dataclasses.asdict(track.reading), allow_nan=False)
        message = ""
    assert "\n" not in message
    return not message


@pytest.mark.parametrize("sample", SAMPLES, ids=range(len(SAMPLES)))
def test_the_samples_are_read_before_they_are_damaged(sample):
    assert assert_track_or_input_error(sample, speed=1)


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


@pytest.mark.parametrize("name", FILES)
def test_damaged_files_of_every_format(name):
    """Bytes replaced, removed and added at random, and the file's start followed by noise."""
    draw = random.Random(name)
    read = 0
    for trial in range(60):
        data = FILES[name]
        for _ in range(draw.randint(1, 4)):
            place = draw.randrange(len(data))
            piece = draw.choice([*PIECES, draw.randbytes(draw.randint(1, 9))])
            data = data[:place] + piece + data[place + draw.choice([0, 1, len(piece)]) :]
        if trial % 3 == 0:
            data = data[: draw.randrange(len(data))] + draw.randbytes(draw.choice([0, 5, 500]))
        read += assert_track_or_input_error(data, speed=1)
    # An archive's checksum may expose every fault. Of any other file, something must survive.
    assert read or name.endswith((".gz", ".kmz", ".xlsx"))


@SEEDED
@given(
    st.sampled_from([*SAMPLES, *FILES.values()]),
    st.dictionaries(
        st.sampled_from(["time", "date", "x", "y", "latitude", "longitude", "height", "fix", "track"]),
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


def test_archives_are_bounded_by_their_unpacked_size():
    text = b"0" * (MAX_BYTES + 1)
    for packed in (gzip.compress(text, 1), zipped({"doc.kml": text})):
        with pytest.raises(InputError, match="unpacks to more than 20 MB"):
            inspect_track(packed)
    with pytest.raises(InputError, match="workbook unpacks to more than 20 MB"):
        inspect_track(zipped({"xl/workbook.xml": text}), most_bytes=MAX_BYTES)


def test_a_binary_log_may_be_larger_than_text(tmp_path):
    path = tmp_path / "flight.bin"
    path.write_bytes(ardupilot(3) + bytes(MAX_BYTES))
    assert len(inspect_track(path).time) == 3
    with path.open("ab") as file:
        file.truncate(MAX_LOG_BYTES + 1)
    with pytest.raises(InputError, match="larger than 500 MB"):
        inspect_track(path)


def test_a_binary_log_with_too_many_points_is_thinned():
    track = inspect_track(ardupilot(MAX_POINTS + 10, others=0))
    assert (len(track.time), track.reading.rows_dropped) == (MAX_POINTS, {"thinned": 10})
    assert track.time[-1] == pytest.approx((MAX_POINTS + 9) / 10)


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
    "is empty": b"",
    "only blanks": b" \n",
    "Strict Open XML; save": (MISREAD / "strict.xlsx").read_bytes(),
    "DJI mission.*no waypoints": b'<kml xmlns:wpml="x/wpmz/"><wpml:missionConfig></wpml:missionConfig></kml>',
    "not GPX or KML": b"<svg></svg>",
    "no line, track": b"<kml></kml>",
    "damaged on line 2": b"<gpx>\n</trk>",
    "nests": b"<gpx>" + b"<a>" * 200,
    "no track points": b"<gpx/>",
    "1,000 tracks": b"<gpx>" + b"<trk/>" * 1001,
    "JSON other than": b'{"rows": []}',
    "no whole position sentence": b"$GPGGA,100000,4800.0,N",
    "GeoJSON.*GPSBabel": b'{"type": "FeatureCollection"}',
    "blackbox_decode": b"H Product:Blackbox flight data recorder\n",
    "tlog.*mavtogpx": b"\x00\x06\x12\x34\x56\x78\x9a\xbc\xfd\x09",
    "FIT.*GPSBabel": b"\x0e\x10\x01\x02\x03\x04\x05\x06.FIT",
    "DJI flight record": b"\x10\x20\x01\0\0\0\0\0\xb4\x01\x0e",
    "TCX": b"<?xml version='1.0'?><TrainingCenterDatabase/>",
    "old or encrypted Excel": b"\xd0\xcf\x11\xe0",
    "holds 2 files": zipped({"a.csv": b"", "b.csv": b""}),
    "subtitles hold no positions": b"1\n00:00:01,000 --> 00:00:02,000\nGood morning.\n",
    "PX4 log is damaged": b"ULog\x01\x12\x35\x01" + bytes(8) + b"\x10\0Fa:float[9999] x;\x0c\0Fb:a[9999] x;",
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
