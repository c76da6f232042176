"""From paths, uploads and archives to plain files of a known format, which are safe to give to GDAL.

GDAL never sees a name that came from an upload or an archive, and never chooses a driver itself.
"""

import codecs
import gzip
import io
import os
import re
import zipfile
import zlib
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO, Any

from noma_core.errors import InputError, shown
from noma_core.terrain.tiles import corner_in_name, tile_name

MAX_BYTES = 100_000_000
"""The limit on one file, packed or unpacked, and on all uploads together."""
MAX_FILES = 64
_MAX_UNPACKED_BYTES = 4 * MAX_BYTES
_MAX_PRJ_BYTES = 20_000
_CHUNK_BYTES = 2**20
GRID_SUFFIXES = (".hgt", ".tif", ".tiff", ".asc")
_COMPANIONS = (".xml", ".tfw", ".ovr", ".msk")
"""Files that come with a download and are often chosen along with it. They are never read."""
FORMATS = "SRTM .hgt (zipped too), GeoTIFF or an ESRI ASCII grid"

_TIFF_STARTS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_ZIP_STARTS = (b"PK\3\4", b"PK\5\6")
_GZIP_START = b"\x1f\x8b\x08"
_PICTURE_STARTS = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"RIFF")
_ASCII_HEADER = re.compile(
    rb"(\s*(ncols|nrows|[xy]llc(orner|enter)|cellsize|d[xy]|nodata_value)\s+\S+)+", re.IGNORECASE
)
_HGT_BYTES = {2 * 1201**2, 2 * 3601**2, 2 * 1801 * 3601}
_UNPACKING_ERRORS = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError, ValueError)

Upload = tuple[str, bytes]
Source = str | os.PathLike[str] | Upload


@dataclass(frozen=True)
class GridFile:
    name: str
    """As its owner knows it, for messages."""
    path: Path
    driver: str
    projection: str | None = None
    """The text of the .prj file of the same name."""


def grid_files(
    source: Source | Sequence[Source], folder: Path, tiles: Collection[str] = ()
) -> list[GridFile]:
    """The grids in ``source``. Whatever has to be unpacked or renamed is written to ``folder``.

    Of an archive with several .hgt tiles, only those among ``tiles`` are unpacked, if it has any of them.
    """
    sources: Any = source if isinstance(source, list | tuple) and not _is_upload(source) else [source]
    if not 1 <= len(sources) <= MAX_FILES:
        raise InputError(f"Give 1 to {MAX_FILES} elevation files, not {len(sources):,}.")
    if sum(len(one[1]) for one in sources if _is_upload(one)) > MAX_BYTES:
        raise _too_large("The upload")
    stage = _Stage(folder, tiles)
    for one in sources:
        if _is_upload(one):
            stage.add(_base_name(one[0]), io.BytesIO(one[1]))
        else:
            stage.add_path(one)
    return stage.finished()


def _is_upload(source: Any) -> bool:
    is_pair = isinstance(source, tuple | list) and len(source) == 2
    return is_pair and isinstance(source[0], str) and isinstance(source[1], bytes | bytearray | memoryview)


def _base_name(name: str) -> str:
    """The last part of a path from any system, short and printable."""
    last = PurePosixPath(name.replace("\\", "/")).name
    return "".join(filter(str.isprintable, last))[-120:] or "The file"


def _stem(name: str) -> str:
    return PurePosixPath(name).stem.lower()


def _too_large(name: str) -> InputError:
    return InputError(
        f"{name} is over the limit of {MAX_BYTES // 10**6} MB: cut out the area around the site."
    )


class _Stage:
    """Collects the grids and the projections of several sources."""

    def __init__(self, folder: Path, tiles: Collection[str]) -> None:
        self._folder, self._tiles = folder, tiles
        self._grids: list[tuple[str, Path, str]] = []
        self._projections: dict[str, str] = {}
        self._written_bytes = 0

    def finished(self) -> list[GridFile]:
        if not self._grids:
            raise InputError(f"There are no heights among these files. Give {FORMATS}.")
        return [
            GridFile(name, path, driver, self._projections.get(_stem(name)))
            for name, path, driver in self._grids
        ]

    def add_path(self, source: Any) -> None:
        if not isinstance(source, str | os.PathLike):
            raise InputError(
                f"An elevation file is given by its path, or as (name, bytes), not {shown(source)}."
            )
        path = Path(source)
        try:
            if not path.is_file():
                raise InputError(f"There is no elevation file at {shown(str(source))}.")
            if path.stat().st_size > MAX_BYTES:
                raise _too_large(path.name)
            with path.open("rb") as stream:
                self.add(_base_name(path.name), stream, on_disk=path.absolute())
            for beside in (path.with_suffix(".prj"), path.with_suffix(".PRJ")):
                if beside.is_file():
                    with beside.open("rb") as stream:
                        self._add_projection(_base_name(beside.name), stream)
        except OSError as error:
            raise InputError(f"Cannot read {shown(str(source))}: {error.strerror}.") from None

    def add(self, name: str, stream: IO[bytes], on_disk: Path | None = None) -> None:
        start = stream.read(4)
        stream.seek(0)
        try:
            if start.startswith(_ZIP_STARTS):
                self._add_archive(name, stream)
            elif start.startswith(_GZIP_START):
                unpacked: Any = gzip.GzipFile(fileobj=stream)
                self._add_plain(re.sub(r"(?i)\.gz$", "", name), unpacked)
            else:
                self._add_plain(name, stream, on_disk)
        except InputError:
            raise
        except _UNPACKING_ERRORS:
            raise InputError(f"{name} cannot be unpacked: it is damaged, cut short or encrypted.") from None

    def _add_archive(self, name: str, stream: IO[bytes]) -> None:
        with zipfile.ZipFile(stream) as archive:
            members = [(_base_name(member.filename), member) for member in archive.infolist()]
            members = [(inner, member) for inner, member in members if _is_worth_unpacking(inner)]
            if not members:
                raise InputError(f"{name} holds no .hgt, .tif or .asc file.")
            elsewhere = {inner for inner, _ in members if _hgt_tile(inner) not in (None, *self._tiles)}
            if any(_hgt_tile(inner) in self._tiles for inner, _ in members):
                members = [(inner, member) for inner, member in members if inner not in elsewhere]
            for inner, member in members:
                if member.file_size > MAX_BYTES:
                    raise _too_large(f"{inner} in {name}")
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise InputError(f"{name} is packed in an unusual way: unpack it first.")
                with archive.open(member) as unpacked:
                    self._add_plain(inner, unpacked)

    def _add_projection(self, name: str, stream: IO[bytes]) -> None:
        self._projections[_stem(name)] = stream.read(_MAX_PRJ_BYTES).decode("utf-8-sig", errors="replace")

    def _add_plain(self, name: str, stream: IO[bytes], on_disk: Path | None = None) -> None:
        if name.lower().endswith(".prj"):
            self._add_projection(name, stream)
            return
        if name.lower().endswith(_COMPANIONS):
            return
        if len(self._grids) == MAX_FILES:
            raise InputError(f"There are more than {MAX_FILES} grids: give only those around the site.")
        start = stream.read(512)
        driver = _driver(name, start)
        own_name = f"{_hgt_tile(name)}.hgt" if driver == "SRTMHGT" else "grid"
        # An ASCII grid is always copied, since GDAL would read whatever .prj file lies beside it.
        if on_disk and (driver == "GTiff" or on_disk.name == own_name):
            path = on_disk
        else:
            start = start.removeprefix(codecs.BOM_UTF8).lstrip() if driver == "AAIGrid" else start
            path = self._written(name, own_name, start, stream)
        if driver == "SRTMHGT" and path.stat().st_size not in _HGT_BYTES:
            raise InputError(
                f"{name} has {path.stat().st_size:,} bytes, which no SRTM tile has: its download may have "
                "been cut short, or be a login page."
            )
        if driver == "AAIGrid":
            _require_numbers(name, path)
        self._grids.append((name, path, driver))

    def _written(self, name: str, own_name: str, start: bytes, rest: IO[bytes]) -> Path:
        path = self._folder / str(len(self._grids)) / own_name
        path.parent.mkdir()
        with path.open("wb") as copy:
            copy.write(start)
            for chunk in chunks(rest):
                self._written_bytes += copy.write(chunk)
                if copy.tell() > MAX_BYTES:
                    raise _too_large(name)
                if self._written_bytes > _MAX_UNPACKED_BYTES:
                    most_mb = _MAX_UNPACKED_BYTES // 10**6
                    raise InputError(
                        f"The files unpack to over {most_mb} MB: give only those around the site."
                    )
        return path


def _require_numbers(name: str, path: Path) -> None:
    """Refuse an ASCII grid with words such as NA among its heights, which GDAL would read as sea level."""
    with path.open("rb") as stream:
        header = _ASCII_HEADER.match(stream.read(1024))
        stream.seek(header.end() if header else 0)
        for chunk in chunks(stream):
            whole_lines = chunk + stream.readline()
            if whole_lines.lower().replace(b"nan", b"").translate(None, b"0123456789+-.,e \t\r\n\x1a"):
                raise InputError(
                    f"{name} has something other than numbers among its heights. Write voids as its "
                    "NODATA_value."
                )


def chunks(stream: IO[bytes]) -> Iterator[bytes]:
    while chunk := stream.read(_CHUNK_BYTES):
        yield chunk


def _is_worth_unpacking(name: str) -> bool:
    """Archives also hold documents, a Mac's hidden copies, and layers of quality flags beside the heights."""
    is_other_layer = _stem(name).endswith(("_num", "_msk", "_stk", "_edm", "_flm", "_hem", "_wbm"))
    return name.lower().endswith((*GRID_SUFFIXES, ".prj")) and not name.startswith(".") and not is_other_layer


def _hgt_tile(name: str) -> str | None:
    corner = corner_in_name(name) if name.lower().endswith(".hgt") else None
    return tile_name(*corner) if corner else None


def _driver(name: str, start: bytes) -> str:
    """GDAL's driver for a file that starts so. An .hgt file has no signature, and is known by its name."""
    if not start:
        raise InputError(f"{name} is empty.")
    if start.startswith(_TIFF_STARTS):
        return "GTiff"
    if _ASCII_HEADER.match(start.removeprefix(codecs.BOM_UTF8)):
        return "AAIGrid"
    if _hgt_tile(name):
        return "SRTMHGT"
    if name.lower().endswith(".hgt"):
        raise InputError(
            f"Only its name says where an .hgt tile lies: give {name} its own, such as N44W072.hgt."
        )
    if start.startswith(_PICTURE_STARTS):
        raise InputError(f"{name} is a picture, not elevation. Give {FORMATS}.")
    raise InputError(f"{name} is not an elevation file that can be read. Give {FORMATS}.")
