"""The bytes of a log, unpacked, and within the size limit of its kind."""

import io
import os
import stat
import zlib
from collections.abc import Callable
from typing import IO, Any

from noma_core.errors import InputError, shown
from noma_core.tracks.formats import ardupilot, px4
from noma_core.tracks.log import Findings
from noma_core.tracks.model import MAX_BYTES, MAX_LOG_BYTES, MAX_WORKBOOK_BYTES, MB

Source = str | os.PathLike[str] | bytes | IO[bytes]

ZIP, _GZIP = b"PK\x03\x04", b"\x1f\x8b"
_HEAD = 4096


def load(source: Any, found: Findings) -> bytes:
    """The content of the file, or of the log inside it. A workbook stays packed."""
    data = _read(source, found)
    if data.startswith(_GZIP):
        return _bounded(_gunzipper(data, found), found, "unpacks to more than")
    return _unzipped(data, found) if data.startswith(ZIP) else data


def _limit(head: bytes, found: Findings) -> int:
    large = head.startswith((ZIP, _GZIP)) or px4.recognises(head) or ardupilot.recognises(head)
    return min(MAX_LOG_BYTES if large else MAX_BYTES, found.most_bytes)


def _too_large(verb: str, limit: int, found: Findings) -> InputError:
    remedy = "cut it or thin it out first"
    if limit == found.most_bytes < MAX_LOG_BYTES:
        remedy = f"noma-lab mobility --track FILE reads binary logs up to {MAX_LOG_BYTES // MB} MB"
    return InputError(f"The file {verb} {limit // MB} MB; {remedy}.")


def _bounded(
    read: Callable[[int], bytes], found: Findings, verb: str = "is larger than", size: int = 0
) -> bytes:
    """All that `read` gives. Its start decides the limit, which a known `size` is held against at once."""
    data = io.BytesIO()
    # A pipe or a socket may hand over less than was asked for.
    while data.tell() < _HEAD and (chunk := read(_HEAD - data.tell())):
        data.write(chunk)
    limit = _limit(data.getvalue(), found)
    while max(size, data.tell()) <= limit and (chunk := read(4 * MB)):
        data.write(chunk)
    if max(size, data.tell()) > limit:
        raise _too_large(verb, limit, found)
    return data.getvalue()


def _read(source: Any, found: Findings) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source)
        if len(data) > (limit := _limit(data[:_HEAD], found)):
            raise _too_large("is larger than", limit, found)
        return data
    is_path = isinstance(source, str | os.PathLike)
    if not (is_path or callable(getattr(source, "read", None))):
        raise InputError(f"The track must be a path, bytes or a binary file, not {type(source).__name__}.")
    try:
        if not is_path:
            return _bounded(source.read, found)
        with open(source, "rb") as file:
            status = os.fstat(file.fileno())
            return _bounded(file.read, found, size=status.st_size if stat.S_ISREG(status.st_mode) else 0)
    except InputError:
        raise
    except (OSError, ValueError, TypeError) as error:
        if not is_path:
            raise InputError(
                "Cannot read the file object; it must be open for reading in binary mode."
            ) from None
        cause = getattr(error, "strerror", None) or "not a valid path"
        raise InputError(f"Cannot read {shown(os.fspath(source))}: {cause}.") from None


def _gunzipper(data: bytes, found: Findings) -> Callable[[int], bytes]:
    import gzip

    stream = gzip.GzipFile(fileobj=io.BytesIO(data))

    def read(count: int) -> bytes:
        try:
            return stream.read1(count)
        except EOFError:
            found.cut_off()
            return b""
        except (OSError, zlib.error):
            raise InputError("The gzip archive is damaged; pack the log again.") from None

    return read


def _unzipped(data: bytes, found: Findings) -> bytes:
    import zipfile

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = [name for name in archive.namelist() if not name.endswith("/") and "__MACOSX" not in name]
        if "xl/workbook.xml" in names:
            limit = min(MAX_WORKBOOK_BYTES, found.most_bytes)
            # `zipfile` never unpacks more of a member than its stated size.
            if sum(member.file_size for member in archive.infolist()) > limit:
                raise InputError(
                    f"The workbook unpacks to more than {limit // MB} MB; save the sheet as CSV."
                )
            if all(member.compress_type <= zipfile.ZIP_DEFLATED for member in archive.infolist()):
                if b"purl.oclc.org/ooxml" in archive.read("xl/workbook.xml"):
                    raise InputError("The workbook is Strict Open XML; save it as an Excel Workbook or CSV.")
                return data
        member = archive.getinfo(_the_log(names))
        if member.compress_type > zipfile.ZIP_DEFLATED:
            raise NotImplementedError  # The other methods cannot be unpacked a bounded part at a time.
        with archive.open(member) as file:
            return _bounded(file.read, found, "unpacks to more than", member.file_size)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, OverflowError):
        raise InputError(
            "The ZIP archive (or KMZ, or workbook) is damaged, cut off, encrypted or packed in an unusual "
            "way; unpack it or save it again."
        ) from None


def _the_log(names: list[str]) -> str:
    if "content.xml" in names or "xl/workbook.bin" in names:
        raise InputError("The file is an OpenDocument or binary Excel workbook; save it as .xlsx or CSV.")
    # A DJI mission flies its waylines. The main document of any other KMZ is its first KML, topmost first.
    maps = [name for name in names if name.lower().endswith((".kml", "waylines.wpml"))]
    if not maps and len(names) != 1:
        raise InputError(f"The ZIP archive holds {len(names):,} files; unpack it and choose the log.")
    return min(maps or names, key=lambda name: (not name.endswith(".wpml"), "/" in name))
