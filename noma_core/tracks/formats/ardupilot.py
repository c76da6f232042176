"""ArduPilot's DataFlash log, binary (``.bin``) or as text (``.log``).

The log describes its own messages in ``FMT`` messages, so NumPy can decode all those of one kind at once.
"""

import re
import struct
from array import array
from collections import defaultdict

import numpy as np

from noma_core.tracks.columns.cells import to_numbers
from noma_core.tracks.columns.flags import by_fix_type
from noma_core.tracks.formats.autopilot import Stream, read_stream
from noma_core.tracks.log import GROUND, SEA, Findings, Heights, Log
from noma_core.tracks.model import MB, Floats
from noma_core.tracks.options import Options

Messages = dict[str, dict[str, Floats]]

_WANTED = ("GPS", "GPS2", "POS")
_TIMES = {"TimeUS": 1e-6, "T": 1e-3, "TimeMS": 1e-3, "Time": 1e-3}
_HEIGHTS = {"RelHomeAlt": GROUND, "Alt": SEA, "RelAlt": GROUND, "RAlt": GROUND}
_FIELDS = {"Lat", "Lng", "Status", "I", *_TIMES, *_HEIGHTS}

_MARK = b"\xa3\x95"
_FMT_ID = 128
_FMT = struct.Struct("<3xBB4s16s64s")
_TYPES = {
    "b": "i1", "B": "u1", "M": "u1", "h": "<i2", "H": "<u2", "i": "<i4", "I": "<u4", "q": "<i8", "Q": "<u8",
    "g": "<f2", "f": "<f4", "d": "<f8", "c": "<i2", "C": "<u2", "e": "<i4", "E": "<u4", "L": "<i4",
    "n": "S4", "N": "S16", "Z": "S64", "a": "S64",
}  # fmt: skip
_DIVISORS = {"c": 100, "C": 100, "e": 100, "E": 100, "L": 10**7}


def recognises(head: bytes) -> bool:
    return head.startswith(_MARK + b"\x80") or _MARK + b"\x80\x80\x59FMT" in head


def recognises_text(head: str) -> bool:
    return bool(re.search(r"(?m)^FMT, ?\d++, ?\d++,", head))


def read(data: bytes, options: Options, found: Findings) -> Log:
    layouts, starts = _index(data, found)
    messages = {name: _decode(data, starts[kind], *layout) for kind, (name, *layout) in layouts.items()}
    return _read(messages, options, found)


def read_text(text: str, options: Options, found: Findings) -> Log:
    before, _, last = text.rpartition("\n")
    # A last line without its end is whole if it is as long as the one of its kind before it.
    kind, _, fields = last.partition(",")
    previous = before.rpartition(f"\n{kind},")[2].partition("\n")[0]
    if last.strip() and (last.count(",") != previous.count(",") + 1 or len(fields) < len(previous)):
        found.cut_off()
        text = before
    messages = {}
    for name in _WANTED:
        if layout := re.search(rf"(?m)^FMT, ?\d++, ?\d++, ?{name}, ?\w++,(.*)", text):
            labels = [label.strip() for label in layout[1].split(",")]
            rows = [row.split(",") for row in re.findall(rf"(?m)^{name},(.*)", text)]
            rows = [row for row in rows if len(row) >= len(labels)]
            places = {label: i for i, label in enumerate(labels) if label in _FIELDS}
            messages[name] = {label: to_numbers([r[i] for r in rows], False) for label, i in places.items()}
    return _read(messages, options, found)


def _index(data: bytes, found: Findings) -> tuple[dict[int, tuple[str, str, str]], dict[int, "array[int]"]]:
    """The name, types and labels of each wanted kind of message, and where its messages start."""
    lengths = [0] * 256
    lengths[_FMT_ID] = _FMT.size
    layouts: dict[int, tuple[str, str, str]] = {}
    starts: dict[int, array[int]] = defaultdict(lambda: array("q"))
    at, size, damaged = max(data.find(_MARK), 0), len(data), False
    while at + 3 <= size:
        found.progress(at, size)
        stop = min(at + MB, size - 2)
        while at < stop:
            kind = data[at + 2]
            length = lengths[kind]
            if not length or data[at] != 0xA3 or data[at + 1] != 0x95:
                at = data.find(_MARK, at + 1)
                damaged |= at >= 0
                at = at if at >= 0 else size  # The rest is padding.
                continue
            if at + length > size:
                at = size + 1
                break
            if kind in layouts:
                starts[kind].append(at)
            elif kind == _FMT_ID:
                defined, its_length, *texts = _FMT.unpack_from(data, at)
                name, types, labels = (text.partition(b"\0")[0].decode("latin-1") for text in texts)
                if not lengths[defined] and its_length >= 3:
                    lengths[defined] = its_length
                    if name in _WANTED and _size(types) == its_length:
                        layouts[defined] = (name, types, labels)
            at += length
    found.progress(size, size)
    if damaged:
        found.note("Parts of the log are damaged, and are passed over.")
    if at != size:
        found.cut_off()
    return layouts, starts


def _size(types: str) -> int | None:
    return 3 + sum(np.dtype(_TYPES[code]).itemsize for code in types) if set(types) <= set(_TYPES) else None


def _decode(data: bytes, starts: "array[int]", types: str, labels: str) -> dict[str, Floats]:
    fields = {}
    offset = 3
    for code, label in zip(types, labels.split(","), strict=False):
        kind = np.dtype(_TYPES[code])
        if label in _FIELDS and kind.kind != "S":
            # A view in which every byte of the file begins a number of this type.
            anywhere = np.ndarray(len(data) - kind.itemsize + 1, kind, data, strides=(1,))
            fields[label] = anywhere[np.asarray(starts) + offset].astype(float) / _DIVISORS.get(code, 1)
        offset += kind.itemsize
    return fields


def _read(messages: Messages, options: Options, found: Findings) -> Log:
    streams = {}
    for name in _WANTED:
        fields = messages.get(name, {})
        clock = next((label for label in _TIMES if label in fields), None)
        if clock is None or not {"Lat", "Lng"} <= fields.keys():
            continue
        receivers = fields.get("I", np.zeros(len(fields[clock])))
        for receiver in range(4):
            if (own := receivers == receiver).any():
                heights = {f"{h} [m]": Heights(fields[h][own], _HEIGHTS[h]) for h in _HEIGHTS if h in fields}
                streams[f"{name} {receiver + 1}" if receiver else name] = Stream(
                    {"latitude": fields["Lat"][own], "longitude": fields["Lng"][own]},
                    heights,
                    fields[clock][own] * _TIMES[clock],
                    by_fix_type(fields["Status"][own]) if "Status" in fields else None,
                )
    return read_stream(streams, options, found)
