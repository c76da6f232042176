"""Recognise a file's format from its content, and hand it to that format's reader."""

import re

from noma_core.errors import InputError
from noma_core.text import decode_text
from noma_core.tracks.columns.table import read_table
from noma_core.tracks.formats import (
    ardupilot,
    bonnmotion,
    gpx,
    igc,
    kml,
    litchi,
    nmea,
    ns2,
    plain,
    plan,
    px4,
    srt,
    unread,
    waypoints,
    wpml,
    xlsx,
)
from noma_core.tracks.log import Findings, Log
from noma_core.tracks.options import Options
from noma_core.tracks.sources import ZIP

_HEAD = 16384
_ROOT = re.compile(
    r"(?:<\?.*?\?>\s*+|<!--.*?-->\s*+|<!(?!--)(?:[^>\[]|\[.*?\])*+>\s*+)*+<(?:[\w.-]++:)?([\w.-]{1,40})",
    re.DOTALL,
)
_BINARY = {"PX4 log": px4, "ArduPilot log": ardupilot}
_XML = {"gpx": ("GPX", gpx.read), "kml": ("KML", kml.read), "Document": ("KML", kml.read)}
# The first format that recognises a text reads it.
_TEXT = {
    "QGroundControl plan": (plan.recognises, plan.read),
    "waypoint mission": (waypoints.recognises, waypoints.read),
    "DJI subtitles": (srt.recognises, srt.read),
    "ArduPilot log": (ardupilot.recognises_text, ardupilot.read_text),
    "IGC": (igc.recognises, igc.read),
    "NMEA": (nmea.recognises, nmea.read),
    "ns-2 movements": (ns2.recognises, ns2.read),
    "BonnMotion movements": (bonnmotion.recognises, bonnmotion.read),
}
_NEED_THE_WHOLE_TEXT = (plan.recognises, ns2.recognises, bonnmotion.recognises)


def read_rows(data: bytes, options: Options, found: Findings) -> Log:
    for found.format, reader in _BINARY.items():
        if reader.recognises(data[:4096]):
            return reader.read(data, options, found)
    if data.startswith(ZIP):
        found.format = "workbook"
        return _table(xlsx.sheet_text(data, options, found), options, found)
    unread.refuse_binary(data[:_HEAD])

    whole, found.encoding = decode_text(data)
    if not found.encoding.startswith("utf"):
        found.note(f"The file is not Unicode; it is read as {found.encoding}, which affects names only.")
    text = whole.lstrip()
    if not text:
        raise InputError("The file holds only blanks or zero bytes." if data else "The file is empty.")
    if root := _ROOT.match(text):
        if root[1] not in _XML:
            raise unread.xml_refusal(root[1])
        found.format, read = ("DJI mission", wpml.read) if wpml.recognises(text) else _XML[root[1]]
        return read(text, options, found)
    for found.format, (recognises, read) in _TEXT.items():
        if recognises(text if recognises in _NEED_THE_WHOLE_TEXT else text[:_HEAD]):
            return read(text, options, found)
    unread.refuse_json(text[:_HEAD])
    found.format = "table"
    return _table(whole, options, found)


def _table(text: str, options: Options, found: Findings) -> Log:
    table = read_table(text, options.header, found)
    if litchi.recognises(table):
        found.format = "Litchi mission"
        return litchi.read(table, options, found)
    return plain.read(table, options, found)
