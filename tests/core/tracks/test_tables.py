"""One made-up flight, written as different loggers and spreadsheets write it."""

import numpy as np
import pytest

from noma_core.errors import InputError
from noma_core.tracks import NeedsChoice, inspect_track

STEPS = range(30)
TIME = np.arange(30) / 2
# At 48 degrees north, 1e-5 degrees are 0.74625 m east and 1.11190 m north (WGS 84 radii of curvature).
XYZ = np.arange(30)[:, None] * [2 * 0.74625, 1.11190, 0.5]


def fields(k):
    t, lat, lon, h = k / 2, 48 + k * 1e-5, 11 + k * 2e-5, k / 2
    return {
        "k": k, "t": t, "ms": k * 500, "boot_us": 900_000_000 + k * 500_000, "epoch": 1_700_000_000 + t,
        "ns": 1_700_000_000 * 10**9 + k * 5 * 10**8, "serial": f"{45000.5 + t / 86400:.10f}",
        "s": f"{t:06.3f}", "whole": f"{int(t):02d}", "lat": f"{lat:.6f}", "lon": f"{lon:.6f}",
        "lat7": round(lat * 1e7), "lon7": round(lon * 1e7), "lat_s": f"{k * 0.036:.3f}",
        "lon_s": f"{k * 0.072:.3f}", "lat_m": f"{k * 0.0006:07.4f}", "lon_m": f"{k * 0.0012:07.4f}",
        "h": h, "ft": f"{h / 0.3048:.4f}", "sea": 500 + h, "sea_mm": 500_000 + k * 500, "mm": k * 500,
        "x": f"{XYZ[k, 0]:.4f}", "y": f"{XYZ[k, 1]:.4f}", "nano": k % 2 * 5 * 10**8,
    }  # fmt: skip


def table(header, row):
    return "\n".join(([header] if header else []) + [row.format(**fields(k)) for k in STEPS]) + "\n"


def read(text, **arguments):
    """Read, and check that the reported choices reproduce the track."""
    track = inspect_track(text.encode(), **arguments)
    again = inspect_track(text.encode(), **track.reading.chosen)
    assert np.array_equal(again.time, track.time)
    assert np.array_equal(again.xyz, track.xyz)
    assert not again.reading.doubts
    return track


def assert_is_the_flight(track):
    np.testing.assert_allclose(track.time, TIME, atol=1e-4)
    np.testing.assert_allclose(track.xyz, XYZ, atol=2e-3)


LOGS = {
    "airdata": (
        "time(millisecond),datetime(utc),latitude,longitude,height_above_ground_at_drone_location(feet),"
        "ground_elevation_at_drone_location(feet),altitude_above_seaLevel(feet),height_above_takeoff(feet),"
        "height_sonar(feet),max_altitude(feet), xSpeed(mph), ySpeed(mph),message",
        '{ms},2024-03-05 10:00:{whole},{lat},{lon},{k},{k},{sea},{ft},{k},{k},1,2,"Wind, strong"',
    ),
    "litchi": (
        "latitude,longitude,altitude(feet),ascent(feet),time(millisecond),datetime(utc),home_latitude,"
        "home_longitude,velocityX(mph),velocityY(mph)",
        "{lat},{lon},{ft},0,{ms},2024-03-05 10:00:{s},48.0,11.0,1,1",
    ),
    "dji": (
        "sep=,\nCUSTOM.date [local],CUSTOM.updateTime [local],OSD.flyTime,OSD.flyTime [s],HOME.latitude,"
        "HOME.longitude,HOME.height [ft],OSD.latitude,OSD.longitude,OSD.vpsHeight [ft],OSD.height [ft],"
        "OSD.altitude [ft]",
        "3/5/2024,1:00:{s} PM,0m {t}s,{t},48.1,11.1,1640,{lat},{lon},{k},{ft},{sea}",
    ),
    "px4-gps": ("timestamp,time_utc_usec,lat,lon,alt,eph", "{boot_us},0,{lat7},{lon7},{sea_mm},0.8"),
    "px4-local": (
        "timestamp,ref_lat,ref_lon,x,y,z,vx,vy,ref_alt,xy_valid",
        "{boot_us},48.1,11.1,{y},{x},-{h},1,1,500,1",
    ),
    "mavlink": ("time_boot_ms,lat,lon,alt,relative_alt,vx,vy", "{ms},{lat7},{lon7},9,{mm},0,0"),
    "ardupilot": ("TimeUS,Status,GMS,Lat,Lng,Alt,Spd", "{boot_us},3,{ms},{lat},{lon},{sea},2"),
    "ardupilot-ekf": ("TimeUS,Roll,VN,VE,VD,PN,PE,PD", "{boot_us},0,1,1,1,{y},{x},-{h}"),
    "ned": ("t,north_m,east_m,down_m", "{t},{y},{x},-{h}"),
    "betaflight": (
        '"Product","Blackbox"\n"rollPID","45,80,30"\n"looptime",125\n'
        "loopIteration, time (us), GPS_numSat, GPS_coord[0], GPS_coord[1], GPS_altitude, GPS_speed (m/s)",
        "{k}, {boot_us}, 9, {lat}, {lon}, {sea}, 3.1",
    ),
    "edgetx": ("Date,Time,GPS,Alt(m),Alt(m),Rud,Ele,Ail", "2024-03-05,10:00:{s},{lat} {lon},{h},{h},0,{k},0"),
    "gpslogger": (
        "time,lat,lon,elevation,accuracy,provider",
        "2024-03-05T10:00:{s}Z,{lat},{lon},{sea},4,gps",
    ),
    "phyphox": (
        '"Time (s)","Latitude (°)","Longitude (°)","Height (m)","Velocity (m/s)","Vertical Accuracy (m)"',
        "{t:.5E},{lat},{lon},{sea:.5E},NaN,3",
    ),
    "euroc": (
        "#timestamp [ns], p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_x [], q_RS_y [], q_RS_z [], "
        "v_RS_R_x [m s^-1], v_RS_R_y [m s^-1], v_RS_R_z [m s^-1]",
        "{ns},{x},{y},{h},0,0,1,1,1,1",
    ),
    "tum": (
        "# ground truth\n# file: 'a.bag'\n# timestamp tx ty tz qx qy qz qw",
        "{epoch} {x} {y} {h} 0 0 0 1",
    ),
    "ros": (
        "%time,field.header.seq,field.pose.position.x,field.pose.position.y,field.pose.position.z,"
        "field.pose.orientation.x,field.pose.orientation.y",
        "{ns},{k},{x},{y},{h},0,0",
    ),
    "bare-local": ("", "{epoch} {x} {y} {h} 0 0 0 1"),
    "bare-degrees": ("", "2024-03-05 10:00:{s},{lat},{lon},{sea}"),
    "bare-spaces": ("", "2024-03-05 10:00:{s} {lat} {lon} {sea}"),
    "bare-pair": ("", "{t};{lat} {lon};{sea}"),
    "bare-time-last": ("", "{lat},{lon},{sea},{epoch}"),
    "spaced-units": ("time [s]  x [m]  y [m]  z [ft]", "{t}  {x}  {y}  {ft}"),
    "spaced-date": ("time lat lon alt_m", "2024-03-05 10:00:{s} {lat} {lon} {sea}"),
    "units-row": ("time,x,y,z\nms,m,m,ft", "{ms},{x},{y},{ft}"),
    "units-above": ("#ms,degrees,degrees,ft msl\ntime,lat,lon,alt", "{ms},{lat},{lon},{ft}"),
    "units-row-with-a-number": ("time,x,y,z,load\nms,m,m,ft,1", "{ms},{x},{y},{ft},2"),
    "unknown-units-above": ("#s,dd,dd,ft\ntime,lat,lon,alt", "{t},{lat},{lon},{ft}"),
    "prose-title": ("Position in m ENU\nt x y z", "{t} {x} {y} {h}"),
    "down-in-brackets": ("t,x,y,z (down)", "{t},{x},{y},-{h}"),
    "down-after-z": ("t,x,y,z_down", "{t},{x},{y},-{h}"),
    "title-with-a-unit-word": ("Flown,by,Ann,in\nt,x,y,z", "{t},{x},{y},{h}"),
    "one-name-two-cells": ("time,GPS,alt (m),RSSI", "{t},{lat},{lon},{sea},80"),
    "one-name-and-a-last-separator": ("time,GPS,alt (m),", "{t},{lat},{lon},{sea},"),
    "comments-under-header": ("time,GPS,alt (m)\n# exported\n# by Ann", "{t},{lat},{lon},{sea}"),
    "one-name-longitude-first": ("time,lon/lat,alt (m)", "{t},{lon},{lat},{sea}"),
    "unnamed-row-numbers": ("time,lat,lon,alt_m", "{k},{t},{lat},{lon},{sea}"),
    "units-in-cells": ("time,x,y,z", "{ms} ms,{x} m,{y} m,{ft} ft"),
    "bare-milliseconds": ("time,x,y,z", "{ms},{x},{y},{h}"),
    "serial-days": ("Date,lat,lon,alt_m", "{serial},{lat},{lon},{sea}"),
    "minutes-seconds": ("Date,Time,lat,lon,alt_m", "3/5/2024,42:{t:04.1f},{lat},{lon},{sea}"),
    "month-name": ("when;lat;lon;alt_m", "Mar 5, 2024 10:00:{s} AM;{lat};{lon};{sea}"),
    "packed-date": ("time,lat,lon,alt_m", "20240305T1000{s},{lat},{lon},{sea}"),
    "clock-columns": ("year,day,hour,minute,second,lat,lon,alt_m", "2024,5,10,0,{t},{lat},{lon},{sea}"),
    "ros2": ("stamp.sec,stamp.nanosec,x,y,z", "17000000{whole},{nano},{x},{y},{h}"),
    "columbus": ("DATE,TIME,LATITUDE N/S,LONGITUDE E/W,HEIGHT", "240305,1000{s},{lat}N,0{lon}E,{sea}"),
    "letters": ("t,lat,lon,alt_m", "{t},{lat}N,E {lon},{sea}"),
    "sexagesimal": ("t,lat,lon,alt_m", "{t},48°0'{lat_s}\"N,11°0'{lon_s}\"E,{sea}"),
    "nmea-fields": ("t,lat,ns,lon,ew,alt_m", "{t},48{lat_m},N,011{lon_m},E,{sea}"),
    "quoted-pair": ("t,position,alt_m", '{t},"({lat}, {lon})",{sea}'),
    "reversed-pair": ("t,lon/lat,alt_m", "{t},{lon} {lat},{sea}"),
    "well-known-text": ("t,geometry,alt_m", "{t},POINT ({lon} {lat}),{sea}"),
    "gis": ("X,Y,ele_m,time", "{lon},{lat},{sea},2024/03/05 10:00:{s}+00"),
    "german": ("Zeit (s);Breitengrad;Längengrad;Höhe (m)", "{t};{lat};{lon};{h}"),
    "line-break-in-cell": ("t,note,x,y,z", '{t},"two\nlines",{x},{y},{h}'),
}


@pytest.mark.parametrize("name", LOGS)
def test_loggers(name):
    track = read(table(*LOGS[name]))
    assert_is_the_flight(track)
    assert bool(track.reading.doubts) == (name.startswith("bare-") and "{lat}" in LOGS[name][1])


PLAIN = table("time,latitude,longitude,height_m", "{t},{lat},{lon},{h}")
HEADER, *ROWS = PLAIN.splitlines()
RESAVED = {
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", " | "),
    "decimal-commas": PLAIN.replace(",", ";").replace(".", ","),
    "spaces-and-decimal-commas": PLAIN.replace(",", " ").replace(".", ","),
    "quoted-decimal-commas": '"' + PLAIN.replace(",", '","').replace(".", ",").replace("\n", '"\n"')[:-1],
    "declared-delimiter": "sep=;\n" + PLAIN.replace(",", ";"),
    "title": "Flight 7, 5 March,,,\nHome,48.0,11.0,\n,,,\n" + PLAIN,
    "empty-rows": PLAIN.replace("\n", "\r\n,,,\r\n\r\n"),
    "empty-columns": "".join(f",{line},,\n" for line in PLAIN.splitlines()),
    "whole-rows-quoted": "".join(f'"{line}"\n' for line in PLAIN.splitlines()),
    "capitals": PLAIN.upper(),
    "footer": PLAIN + "Total,,,217.5\n",
    "repeated-header": "\n".join([HEADER, *ROWS[:9], HEADER, *ROWS[9:]]),
    "newest-first": "\n".join([HEADER, *ROWS[::-1]]),
    "shuffled": "\n".join([HEADER, *np.random.default_rng(1).permutation(ROWS)]),
    "cut-short": PLAIN + "15.0,48.0003,1",
}


@pytest.mark.parametrize("name", RESAVED)
def test_saved_again(name):
    track = read(RESAVED[name])
    assert_is_the_flight(track)
    assert not track.reading.doubts
    assert any("cut off" in note for note in track.reading.notes) == (name == "cut-short")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(encoding):
    assert_is_the_flight(inspect_track(table(*LOGS["german"]).encode(encoding)))


def test_decimal_commas_between_commas_are_refused():
    with pytest.raises(InputError, match="semicolons"):
        read(PLAIN.replace(".", ","))


@pytest.mark.parametrize(
    "text", ['t,x,y\n0,"1,200",0.5\n1,"1,201.5",1', "t;x;y\n0;1.200;0,5\n1;1.201,5;1"], ids=["comma", "point"]
)
def test_thousands_separators(text):
    assert read(text).xyz[:, 0].tolist() == [1200, 1201.5]


def times(*cells, **arguments):
    return read("time;x;y\n" + "".join(f"{cell};{k};0\n" for k, cell in enumerate(cells)), **arguments).time


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (("23:59:58", "23:59:59", "00:00:01"), [0, 1, 3]),
        (("00:00:01", "23:59:59", "23:59:58"), [0, 1, 3]),
        (("11:59:59 AM", "12:00:00 PM", "1:00:00 p.m."), [0, 1, 3601]),
        (("11:59:59 PM", "12:00:01 AM"), [0, 2]),
        (("59:59.5", "00:00.5"), [0, 1]),
        (("2024-03-31T01:59:59+01:00", "2024-03-31T03:00:01+02:00"), [0, 2]),
        (("31.12.2023 23:59:59,5", "01.01.2024 00:00:00,5"), [0, 1]),
        (("01/02/2024 23:59:59", "02/02/2024 00:00:01"), [0, 2]),
        (("01/02/24 10:00:00", "01/02/24 10:00:05"), [0, 5]),
        (("Sun Mar 31 23:59:59 2024", "Mon Apr 1 00:00:01 2024"), [0, 2]),
        (("105958", "105959", "110000", "110001"), [0, 1, 2, 3]),
        (("0", "60", "120"), [0, 60, 120]),
        (("1700000000000", "1700000000250"), [0, 0.25]),
        (("1970-01-01 00:00:01", "2024-03-05 10:00:00", "2024-03-05 10:00:01"), [0, 1]),
        (("0", "1", "900", "3", "4"), [0, 1, 3, 4]),
        (("0", "1", "2", "0", "1", "2", "3", "4"), [0, 1, 2, 3, 4]),
    ],
)
def test_times(cells, expected):
    np.testing.assert_allclose(times(*cells), expected, atol=1e-9)


def test_two_field_times_follow_the_time_unit():
    assert times("10:00", "10:30")[-1] == 30
    assert times("10:00", "10:30", time_unit="min")[-1] == 1800


def test_ambiguous_dates_are_asked_about():
    cells = ("01/02/2024 10:00:00", "01/04/2024 10:00:00")
    with pytest.raises(NeedsChoice) as asked:
        times(*cells)
    assert asked.value.argument == "date_order"
    assert times(*cells, date_order="mdy")[-1] == 2 * 86400
    assert times(*cells, date_order="dmy")[-1] == 60 * 86400


def test_a_date_order_that_does_not_fit_is_refused():
    with pytest.raises(InputError, match="does not fit"):
        times("25/02/2024 10:00:00", "25/02/2024 10:00:01", date_order="mdy")


def test_dropped_rows_are_counted_by_reason():
    text = (
        "t,lat,lon,height\n0,0,0,0\n1,,,0\n2,48,11,1\n2,48,11,1\n,48,11,1\n3,95,11,1\n4,48,11,\n6,48,11,5\n"
    )
    track = read(text)
    assert track.reading.rows_dropped == dict.fromkeys(
        ["no fix (0, 0)", "no position", "repeated time", "no time", "position out of range"], 1
    )
    assert track.xyz.tolist() == [[0, 0, 1], [0, 0, 3], [0, 0, 5]]


def test_labels_in_one_case_keep_their_meaning():
    text = table(
        "flyTime [s],updateTime,maxHeight,gpsLat,gpsLon,heightAboveTakeoff",
        "{k},10:00:{s},{k},{lat},{lon},{h}",
    )
    assert_is_the_flight(read(text.upper()))


def test_other_spellings_of_numbers():
    assert read("t,x,y\n0,−1,0\n1,(2.5),0\n2,3-,0\n3,－４．５,0").xyz[:, 0].tolist() == [-1, -2.5, -3, -4.5]


def test_a_hover_in_metres_is_not_taken_for_degrees():
    track = read("t,x,y,z\n0,4.001,5.001,1.001\n1,4.002,5.003,1.003\n2,4.001,5.002,1.002")
    assert track.xyz[0].tolist() == [4.001, 5.001, 1.001]


def test_the_origin_is_a_valid_local_position():
    assert read("t,x,y,z\n0,0,0,7\n1,5,6,8").xyz.tolist() == [[0, 0, 7], [5, 6, 8]]


def test_southern_and_western_hemispheres():
    track = read("t,lat,lon\n0,33.0000S,70.0000W\n1,33.0001S,70.0001W")
    assert (track.xyz[1, :2] < -9).all()


def test_the_date_line_is_no_jump():
    track = read("t,lat,lon\n0,0.0,179.9999\n1,0.0,-179.9999")
    assert track.xyz[1, 0] == pytest.approx(22.264, abs=1e-3)


@pytest.mark.parametrize(
    ("label", "first"),
    [("height", 20), ("rel_alt", 20), ("alt (m AGL)", 20), ("altitude", 0), ("height_msl", 0)],
)
def test_only_altitude_above_the_sea_is_rebased(label, first):
    track = read(f"t,lat,lon,{label}\n0,48,11,20\n1,48,11,25")
    assert track.xyz[:, 2].tolist() == [first, first + 5]
    assert any("sea level" in note for note in track.reading.notes) == (first == 0)


def test_an_elevator_stick_is_no_elevation():
    track = read(table("Time,GPS,Rud,Ele,Ail", "10:00:{s},{lat} {lon},0,{k},0"))
    assert not track.reading.has_heights
