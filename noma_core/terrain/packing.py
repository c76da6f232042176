"""A terrain as compact bytes and back, for a browser to keep and a server to cache.

The form is a signature line, a line of JSON, and the compressed heights as 32-bit floats.
"""

import hashlib
import zlib
from typing import Annotated

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from noma_core.errors import InputError
from noma_core.terrain.model import MAX_SIDE, Terrain

MAX_PACKED_BYTES = 17_000_000
"""Room for the largest grid even if it does not compress. The usual window takes under 2 MB."""
_SIGNATURE = b"NOMA Lab terrain 1\n"
_MAX_HEADER_BYTES = 50_000
_FLOAT = np.dtype("<f4")
_DAMAGED = "The stored terrain is damaged: load its elevation file again."


class _Header(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    rows: Annotated[int, Field(ge=2, le=MAX_SIDE)]
    columns: Annotated[int, Field(ge=2, le=MAX_SIDE)]
    spacing_m: float
    west_m: float
    south_m: float
    latitude: float
    longitude: float
    name: str
    made_up: bool
    notes: tuple[str, ...]


def pack(land: Terrain) -> bytes:
    """The bytes from which :func:`unpack` restores exactly this terrain."""
    rows, columns = land.heights_m.shape
    described = {name: getattr(land, name) for name in _Header.model_fields.keys() - {"rows", "columns"}}
    header = _Header(rows=rows, columns=columns, **described).model_dump_json().encode()
    heights = land.heights_m if land.unmapped is None else np.where(land.unmapped, np.inf, land.heights_m)
    # The first bytes of all the floats, then the second bytes, and so on: like bytes compress far better.
    planes = heights.astype(_FLOAT).view(np.uint8).reshape(-1, _FLOAT.itemsize).T
    return _SIGNATURE + header + b"\n" + zlib.compress(planes.tobytes(), level=3)


def unpack(data: bytes) -> Terrain:
    """The terrain that :func:`pack` wrote. The bytes need not be trusted.

    Raises:
        InputError: They are too many, damaged, or not a packed terrain.
    """
    if len(data) > MAX_PACKED_BYTES:
        raise InputError(f"The stored terrain is over the limit of {MAX_PACKED_BYTES // 10**6} MB.")
    if not data.startswith(_SIGNATURE):
        raise InputError("This is not a terrain that NOMA Lab stored: load the elevation file again.")
    text, _, compressed = data.removeprefix(_SIGNATURE).partition(b"\n")
    if len(text) > _MAX_HEADER_BYTES:
        raise InputError(_DAMAGED)
    inflater = zlib.decompressobj()
    try:
        header = _Header.model_validate_json(text)
        size = header.rows * header.columns * _FLOAT.itemsize
        planes = inflater.decompress(compressed, size + 1)
    except (ValidationError, zlib.error):
        raise InputError(_DAMAGED) from None
    if len(planes) != size or not inflater.eof or inflater.unused_data:
        raise InputError(_DAMAGED)
    floats = np.frombuffer(planes, np.uint8).reshape(_FLOAT.itemsize, -1).T.copy().view(_FLOAT)
    heights = floats.reshape(header.rows, header.columns)
    unmapped = np.isposinf(heights)
    heights[unmapped | np.isnan(heights)] = np.nan
    described = header.model_dump(exclude={"rows", "columns"})
    return Terrain(heights, **described, unmapped=unmapped if unmapped.any() else None)


def digest(data: bytes) -> str:
    """The SHA-256 of a packed terrain in hexadecimal, by which a cache can name it."""
    return hashlib.sha256(data).hexdigest()
