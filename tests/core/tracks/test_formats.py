"""Every format gives the same flight, and each is read by its own rules."""

import gzip
import subprocess
import sys

import numpy as np
import pytest

from benchmarks import tracks as large
from benchmarks.rig import ROOT
from noma_core.tracks import NeedsChoice, inspect_track, read_track
from tests.core.tracks import logs
from tests.core.tracks.logs import FILES, PLANNED, RECORDED, TIME, XYZ

pytestmark = pytest.mark.filterwarnings("error")
SPEED = float(np.linalg.norm(XYZ[1]))


def assert_is_the_flight(track, points=8):
    np.testing.assert_allclose(track.time, TIME[:points], atol=1e-3)
    np.testing.assert_allclose(track.xyz, XYZ[:points], atol=3e-3)


@pytest.mark.parametrize("name", FILES)
def test_the_flight_is_read_without_doubt(name):
    track = read_track(FILES[name], speed=SPEED)
    assert_is_the_flight(track)
    assert not any("cut off" in note or "damaged" in note for note in track.reading.notes)
    again = read_track(FILES[name], **track.reading.chosen)
    assert np.array_equal(again.xyz, track.xyz)
    assert again.reading.chosen == track.reading.chosen


@pytest.mark.parametrize("name", PLANNED)
def test_a_plan_asks_for_a_speed(name):
    with pytest.raises(NeedsChoice) as asked:
        read_track(PLANNED[name])
    assert asked.value.argument == "speed"


@pytest.mark.parametrize("name", ["px4-new.ulg", "ardupilot.bin", "receiver.nmea"])
def test_packed_logs(name):
    for packed in (gzip.compress(FILES[name]), logs.zipped({name: FILES[name], "__MACOSX/._a": b""})):
        assert_is_the_flight(read_track(packed))


@pytest.mark.parametrize(
    ("name", "lost"),
    [
        ("px4-old.ulg", 5), ("ardupilot-old.bin", 5), ("ardupilot.log", 3), ("mavic-pro.srt", 30),
        ("mini-3.srt", 40), ("track.kml", 50), ("line.kml", 90), ("track.gpx", 30), ("receiver.nmea", 130),
        ("glider.igc", 9), ("mission.waypoints", 9), ("flight.ns_movements", 9),
    ],
)  # fmt: skip
def test_a_cut_off_log_is_read_as_far_as_it_goes(name, lost):
    track = read_track(FILES[name][:-lost], speed=SPEED)
    assert_is_the_flight(track, points=7)
    assert any("cut off" in note for note in track.reading.notes)


def test_a_cut_off_archive():
    track = read_track(gzip.compress(large.table(5000))[:-2000], height_above="ground")
    assert 4000 < len(track.time) < 5000
    assert any("cut off" in note for note in track.reading.notes)


@pytest.mark.parametrize("write", [large.px4, large.ardupilot])
def test_binary_logs_report_progress_and_survive_damage(write, capsys):
    data = write(1000)
    reports = []
    assert len(read_track(data, progress=lambda *report: reports.append(report)).time) == 1000
    assert len(reports) > 3
    assert reports == sorted(reports)
    assert reports[-1] == (len(data), len(data))

    track = read_track(data[:50_000] + bytes(300) + data[50_300:200_000])
    assert track.time[-1] > 5
    assert any("damaged" in note for note in track.reading.notes)
    assert capsys.readouterr().out == ""


def test_a_progress_function_may_print_and_cancel(capsys):
    def cancel(done, total):
        print("stopping")
        raise TimeoutError

    with pytest.raises(TimeoutError):
        read_track(large.px4(10), progress=cancel)
    assert capsys.readouterr().out == "stopping\n"


def test_the_second_receiver_can_be_chosen():
    track = read_track(RECORDED["ardupilot.bin"], track="GPS 2")
    assert (track.reading.tracks, track.reading.chosen["track"]) == (
        ["GPS (9 points)", "GPS 2 (9 points)"],
        2,
    )


def test_a_sentence_with_a_wrong_checksum_is_dropped():
    track = read_track(RECORDED["receiver.nmea"].replace(b",506,", b",596,"))
    assert_is_the_flight(track)
    assert track.reading.rows_dropped["damaged sentence"] == 1


def test_subtitles_in_radians():
    rows = [(t, np.radians(lat), np.radians(lon), h) for t, lat, lon, h in logs.FLIGHT]
    text = logs.each(
        "{n}\n00:00:0{t},000 --> 00:00:0{n},000\n[latitude: {lat}] [longtitude: {lon}]\n\n", rows
    )
    # Six decimals of a radian are 6 m.
    np.testing.assert_allclose(read_track(text.encode(), altitude=0).xyz[:, :2], XYZ[:, :2], atol=7)


def test_a_line_on_the_ground_has_no_heights():
    line = "<Placemark><LineString><coordinates>11,48,0 11,48.001,0</coordinates></LineString></Placemark>"
    assert read_track(logs.kml(line), speed=1, altitude=25).xyz[:, 2].tolist() == [25, 25]


def test_several_sheets_with_tracks_are_asked_about():
    data = logs.workbook(
        {name: [["t", "x", "y", "z"], [0, 0, 0, z], [1, 1, 1, z]] for name, z in (("A", 5), ("B", 7))}
    )
    with pytest.raises(NeedsChoice, match="2: B"):
        read_track(data)
    assert read_track(data, track="B").xyz[:, 2].tolist() == [7, 7]


def test_an_ns2_order_interrupts_the_leg_before_it():
    script = b"""$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$node_(0) set Z_ 0\n$god_ set-dist 0 1 2
        $ns_ at 9 "$node_(0) setdest 10 4 1"\n$ns_ at 4 "$node_(0) setdest 100 0 2"\n"""
    track = read_track(script, altitude=5)
    assert np.column_stack((track.time, track.xyz)).tolist() == [
        [0, 0, 0, 5],
        [4, 0, 0, 5],
        [9, 10, 0, 5],
        [13, 10, 4, 5],
    ]


def test_a_table_that_begins_with_zeros_is_no_movement():
    data = "".join(f"0 {t} 1 2 3 4\n" for t in range(9)).encode()
    assert inspect_track(data, time=2, x=3, y=4).reading.format == "table"


def test_the_legs_of_a_plan_are_filled_and_a_recording_is_not():
    planned = read_track(PLANNED["mission.waypoints"], speed=SPEED).filled()
    assert np.linalg.norm(np.diff(planned.xyz, axis=0), axis=1).max() <= 0.5
    np.testing.assert_allclose(planned.xyz, planned.time[:, None] * XYZ[1], atol=0.01)
    recorded = read_track(RECORDED["track.kml"])
    assert recorded.filled() is recorded


def test_no_reader_library_is_imported_at_start_up():
    code = "import sys, noma_core; print({'pyulog', 'openpyxl'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "set()"
