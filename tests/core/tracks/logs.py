"""One made-up flight, written in every format that is read."""

import gzip
import io
import json
import struct
import zipfile
from datetime import datetime, timedelta
from functools import reduce
from operator import xor
from pathlib import Path

import numpy as np
import openpyxl

MISREAD = Path(__file__).resolve().parents[2] / "data" / "misread"
# Seconds, latitude, longitude and metres above the start, which lies 500 m above the sea.
FLIGHT = [(k, 48 + k * 1e-4, -11 - k * 2e-4, 2 * k) for k in range(8)]
TIME = np.arange(8)
# At 48 degrees north, 1e-4 degrees are 7.4625 m east and 11.1190 m north (WGS 84 radii of curvature).
XYZ = TIME[:, None] * [-2 * 7.4625, 11.1190, 2]
START = datetime(2024, 3, 5, 23, 59, 57)


def moment(seconds):
    return START + timedelta(seconds=seconds)


def each(row, rows=FLIGHT):
    return "".join(
        row.format(t=t, n=t + 1, lat=f"{lat:.6f}", lon=f"{lon:.6f}", h=h, sea=500 + h, at=moment(t))
        for t, lat, lon, h in rows
    )


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def ulog(topics):
    """`topics` gives each name its fields, their `struct` codes and its rows."""

    def message(kind, body):
        return struct.pack("<Hc", len(body), kind) + body

    parts = [b"ULog\x01\x12\x35\x01" + bytes(8)]
    parts += [message(b"F", f"{name}:uint64_t timestamp;{spec[0]}".encode()) for name, spec in topics.items()]
    for i, (name, (_, codes, rows)) in enumerate(topics.items()):
        parts.append(message(b"A", struct.pack("<BH", 0, i) + name.encode()))
        parts += [message(b"D", struct.pack(f"<HQ{codes}", i, *row)) for row in rows]
    return b"".join(parts)


def dataflash(messages):
    """`messages` gives each name its ArduPilot types, labels, `struct` codes and rows."""
    mark, layout = b"\xa3\x95", struct.Struct("<BB4s16s64s")
    parts = [mark + b"\x80" + layout.pack(128, 89, b"FMT", b"BBnNZ", b"Type,Length,Name,Format,Columns")]
    for i, (name, (types, labels, codes, rows)) in enumerate(messages.items(), 1):
        size = 3 + struct.calcsize(f"<{codes}")
        parts.append(mark + b"\x80" + layout.pack(i, size, name.encode(), types.encode(), labels.encode()))
        parts += [mark + bytes([i]) + struct.pack(f"<{codes}", *row) for row in rows]
    return b"".join(parts)


def sentence(body):
    return f"${body}*{reduce(xor, body.encode()):02X}\r\n"


def nmea_position(lat, lon):
    return f"48{(lat - 48) * 60:07.4f},N,011{(-lon - 11) * 60:07.4f},W"


def workbook(sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def kml(body):
    spaces = 'xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2"'
    return f"<kml {spaces}><Document>{body}</Document></kml>".encode()


def waypoints(*commands):
    """Each command is a frame, a command, two parameters, a latitude, a longitude and an altitude."""
    rows = ((i, 0, *command[:4], 0, 0, *command[4:], 1) for i, command in enumerate(commands))
    return ("QGC WPL 110\n" + "".join("\t".join(map(str, row)) + "\n" for row in rows)).encode()


def plan_item(frame, command, first, second, *place):
    return {
        "type": "SimpleItem",
        "frame": frame,
        "command": command,
        "params": [first, second, 0, None, *place],
    }


def plan(items, **settings):
    mission = {"plannedHomePosition": [48, -11, 500], "hoverSpeed": 4, "items": items, **settings}
    return json.dumps({"fileType": "Plan", "mission": mission}).encode()


def wpml(*routes, finish="noAction"):
    """DJI's waylines. Each route is the content of a folder."""
    spaces = 'xmlns="http://www.opengis.net/kml/2.2" xmlns:wpml="http://www.dji.com/wpmz/1.0.2"'
    config = f"<wpml:missionConfig><wpml:finishAction>{finish}</wpml:finishAction></wpml:missionConfig>"
    folders = "".join(f"<Folder>{route}</Folder>" for route in routes)
    return f"<kml {spaces}><Document>{config}{folders}</Document></kml>".encode()


def subtitles(text):
    return each("{n}\n00:00:0{t},000 --> 00:00:0{n},000\n" + text + "\n\n").encode()


# A receiver's first row has no fix, and lies 1 km off.
_SCALED = [(0, 480_100_000, -110_000_000, 0, 1)]
_SCALED += [((t + 1) * 10**6, round(lat * 1e7), round(lon * 1e7), 500 + h, 3) for t, lat, lon, h in FLIGHT]
_GX_TRACK = kml(
    "<Placemark><name>Take-off</name><Point><coordinates>1,2,3</coordinates></Point></Placemark>"
    "<Placemark><gx:Track><altitudeMode>absolute</altitudeMode>"
    + each("<when>{at:%Y-%m-%dT%H:%M:%S}Z</when>")
    + each("<gx:coord>{lon} {lat} {sea}</gx:coord>")
    + "</gx:Track></Placemark>"
)
_LINE = each("{lon}, {lat}, {h}\n<!-- battery: 1,2 -->")
_WAYPOINTS = [(3, 16, 0, 0, lat, lon, h) for _, lat, lon, h in FLIGHT[1:]]

RECORDED = {
    "px4-old.ulg": ulog({"vehicle_gps_position": (
        "int32_t lat;int32_t lon;int32_t alt;uint8_t fix_type;", "iiiB",
        [(us, lat, lon, sea * 1000, fix) for us, lat, lon, sea, fix in _SCALED])}),
    "px4-new.ulg": ulog({"sensor_gps": (
        "double latitude_deg;double longitude_deg;double altitude_msl_m;uint8_t fix_type;", "dddB",
        [(us, lat / 1e7, lon / 1e7, sea, fix) for us, lat, lon, sea, fix in _SCALED])}),
    "px4-indoors.ulg": ulog({
        "sensor_gps": ("int32_t lat;int32_t lon;uint8_t fix_type;", "iiB", [(0, 0, 0, 0), (1, 0, 0, 0)]),
        "vehicle_local_position": ("float x;float y;float z;bool xy_valid;", "fff?",
            [(0, 9, 9, 9, False), *(((t + 1) * 10**6, y, x, -z, True) for t, (x, y, z) in enumerate(XYZ))])}),
    "ardupilot.bin": dataflash({
        "MSG": ("QZ", "TimeUS,Message", "Q64s", [(0, b"a false mark \xa3\x95\x02 in a text")]),
        "GPS": ("QBBLLe", "TimeUS,I,Status,Lat,Lng,Alt", "QBBiii",
            [(us, i, fix, lat + i * 999, lon, sea * 100)
             for us, lat, lon, sea, fix in _SCALED for i in (1, 0)])}),
    "ardupilot-old.bin": dataflash({"GPS": ("BILLeI", "Status,TimeMS,Lat,Lng,Alt,T", "BIiiiI",
        [(fix, 7, lat, lon, sea * 100, us // 1000) for us, lat, lon, sea, fix in _SCALED])}),
    "ardupilot.log": ("FMT, 128, 89, FMT, BBnNZ, Type,Length,Name,Format,Columns\n"
        "FMT, 9, 24, GPS, QBLLe, TimeUS,Status,Lat,Lng,Alt\nGPS, 0, 1, 48.01, -11, 0\n"
        + each("IMU, 1, 2\nGPS, {n}000000, 3, {lat}, {lon}, {sea}\n")).encode(),
    "mavic-pro.srt": subtitles(
        "HOME(-11.0,48.0) 2024.03.05 10:00:00\nGPS({lon},{lat},16) BAROMETER:{h}\nISO:100"),
    "matrice.srt": subtitles("2024.03.05 10:00:00\nGPS({lat},{lon},0.0M) BAROMETER:{h}M"),
    "mini-2.srt": subtitles("F/2.8, SS 100, ISO 100, GPS ({lon}, {lat}, 19), D 2.0m, H {h}m, H.S 1.0m/s"),
    "mini-3.srt": subtitles(
        '<font size="28">[iso : 100] [latitude: {lat}] [longitude: {lon}] [rel_alt: {h} abs_alt: 9] </font>'),
    "mavic-2.srt": subtitles("[latitude : {lat}] [longtitude : {lon}] [altitude: {sea}]"),
    "track.kml": _GX_TRACK,
    "track.kmz": zipped({"files/icon.png": b"", "doc.kml": _GX_TRACK}),
    "points.kml": kml(each("<Placemark><TimeStamp><when>{at:%Y-%m-%dT%H:%M:%S}Z</when></TimeStamp><Point>"
        "<altitudeMode>relativeToGround</altitudeMode><coordinates>{lon},{lat},{h}</coordinates></Point></Placemark>")),
    "track.gpx": ('<gpx xmlns="http://www.topografix.com/GPX/1/1" xmlns:x="urn:other"><trk><trkseg>'
        '<trkpt lat="48.001" lon="-11"><time>2024-03-05T23:59:50Z</time><fix>none</fix></trkpt>'
        + each('<trkpt lat="{lat}" lon="{lon}"><ele>{sea}</ele><x:ele>7</x:ele>'
            '<time>{at:%Y-%m-%dT%H:%M:%S}Z</time>'
            "<extensions><x:wpt/><wpt/></extensions></trkpt>") + "</trkseg></trk></gpx>").encode(),
    "receiver.nmea": (sentence("GNRMC,235950.00,V,4801.0000,N,01100.0000,W,0,0,050324,,") + "".join(
        sentence(f"GNGGA,{moment(t):%H%M%S}.00,{nmea_position(lat, lon)},1,09,1.0,{500 + h},M,47,M,,")
        + sentence("GPGSV,1,1,01,28,64,316,40")
        + sentence(f"GNRMC,{moment(t):%H%M%S},A,{nmea_position(lat, lon)},0,0,{moment(t):%d%m%y},,")
        for t, lat, lon, h in FLIGHT)).encode(),
    "glider.igc": ("AXXX001\nHFDTE050324\nB2359504801000N01100000WV0000000000\n" + "".join(
        f"B{moment(t):%H%M%S}48{6 * t:05}N011{12 * t:05}WA00000{500 + h:05}\n"
        for t, _, _, h in FLIGHT)).encode(),
    "flight.xlsx": workbook({"Notes": [["Pilot", "Ann"], ["Wind", 3], ["Battery", 2]], "Log": [
        ["Flight 7"], [], ["Time", "Latitude", "Longitude", "Height (m)", "Remark"],
        *([moment(t), lat, lon, h, *(["two\nlines"] if t < 7 else [])] for t, lat, lon, h in FLIGHT)]}),
    "date-and-time.xlsx": workbook({"Log": [["Date", "Time", "Lat", "Lon", "Height (m)"],
        *([moment(t).date(), moment(t).time(), lat, lon, h] for t, lat, lon, h in FLIGHT)]}),
    "flight.csv.gz": gzip.compress(
        ("t,lat,lon,height_m\n" + each("{t},{lat},{lon},{h}\n")).encode(), mtime=0),
    "flight.movements": ("#3D\n"
        + " ".join(f"{t}.0 {x} {y} {z}" for t, (x, y, z) in enumerate(XYZ))).encode(),
    "flight.ns_movements": ("$node_(4) set X_ 0\n$node_(4) set Y_ 0\n" + "".join(
        f'$ns_ at {t}.0 "$node_(4) setdest {x} {y} {z} {np.linalg.norm(XYZ[1]) - 1e-9}"\n'
        for t, (x, y, z) in enumerate(XYZ[1:]))).encode(),
}  # fmt: skip
PLANNED = {
    "line.kml": kml("<Placemark><LineString><altitudeMode>relativeToGround</altitudeMode>"
        f"<coordinates>{_LINE}</coordinates></LineString></Placemark>"),
    "mission.waypoints": waypoints((0, 16, 0, 0, 48, -11, 500), *_WAYPOINTS),
    "mission.plan": plan([plan_item(*_WAYPOINTS[0]), {"type": "ComplexItem", "TransectStyleComplexItem": {
        "Items": [plan_item(*waypoint) for waypoint in _WAYPOINTS[1:]]}}]),
    "waylines.wpml": wpml(each("<Placemark><Point><coordinates>\n{lon},{lat}\n</coordinates></Point>"
        "<wpml:index>{t}</wpml:index><wpml:executeHeight>{h}</wpml:executeHeight></Placemark>")),
    "litchi.csv": ("latitude,longitude,altitude(m),curvesize(m),rotationdir\n"
        + each("{lat},{lon},{h},0,0\n")).encode(),
}  # fmt: skip
FILES = RECORDED | PLANNED
