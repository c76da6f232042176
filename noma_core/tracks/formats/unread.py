"""Formats that are recognised only to say what they are, and how to convert them."""

import re

from noma_core.errors import InputError

_GPSBABEL = "convert it to GPX with GPSBabel"
_AS_CSV = "export its times and positions as CSV"
_BINARY = {
    rb"H Product:Blackbox": ("a Betaflight or INAV log", "convert it with blackbox_decode --merge-gps"),
    rb".{4}\0{4}[\x90\xb4]\x01[\x01-\x1f]": ("a DJI flight record", "export CSV with Airdata or dji-log"),
    rb".{16}BUILD|DJI_LOG_V|LOGH": ("a DJI .DAT log", "convert it to CSV with DatCon"),
    rb"\0[\x04-\x07].{6}[\xfd\xfe]": (
        "a MAVLink telemetry log (.tlog)",
        "convert it to GPX with mavtogpx.py, or use the vehicle's own .bin or .ulg",
    ),
    rb"[\x0c\x0e].{7}\.FIT": ("a Garmin FIT file", _GPSBABEL),
    rb"\xb5\x62": ("a u-blox binary log", "convert it to NMEA or KML with u-center"),
    rb"#ROSBAG|\x89MCAP": ("a ROS bag", "export its position topic as CSV"),
    rb"SQLite format 3": ("an SQLite database, such as a ROS 2 bag or a GeoPackage", _AS_CSV),
    rb"MATLAB \d|\x89HDF|PAR1|\x93NUMPY": ("a MATLAB, HDF5, Parquet or NumPy file", _AS_CSV),
    rb"\0\0\x27\x0a": ("a shapefile", "convert it to GPX or KML with ogr2ogr"),
    rb"\0.{3}ftyp": ("a video", "use the .srt file that the drone wrote beside it"),
    rb"lchm": ("a Litchi mission in its binary form", "export it as CSV from the Mission Hub"),
    rb"\xd0\xcf\x11\xe0": ("an old or encrypted Excel workbook", "save it as .xlsx or CSV"),
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|\x1f\x8b|.{257}ustar": (
        "an archive other than a single ZIP or gzip",
        "unpack it first",
    ),
}
_XML = {
    "TrainingCenterDatabase": ("a Garmin TCX file", _GPSBABEL),
    "fcd-export": ("SUMO floating car data", "convert it with traceExporter.py --ns2mobility-output"),
    "Workbook": ("an Excel 2003 XML workbook", "save it as .xlsx or CSV"),
    "html": ("a web page", "download the log itself, not the page that shows it"),
}


def _refusal(kind: str, remedy: str) -> InputError:
    return InputError(f"The file is {kind}, which is not read; {remedy}.")


def refuse_binary(head: bytes) -> None:
    for signature, verdict in _BINARY.items():
        if re.match(signature, head, re.DOTALL):
            raise _refusal(*verdict)


def refuse_json(head: str) -> None:
    if re.match(r'\{\s*+"|\[\s*+[{\[]', head):
        if re.search(r'"(?:Feature|FeatureCollection|LineString)"', head):
            raise _refusal("GeoJSON", _GPSBABEL)
        raise _refusal("JSON other than a QGroundControl plan", _AS_CSV)


def xml_refusal(root: str) -> InputError:
    unknown = (f"XML of the kind {root!r}, not GPX or KML", "convert it to one of those")
    return _refusal(*_XML.get(root, unknown))
