"""Where the server finds a site's terrain: the made-up valley, an upload, or the operator's tiles.

An upload is kept on disk under the digest of its bytes, where every worker finds it. The browser keeps its
own copy and sends it again if the server has lost it.
"""

import hashlib
import os
import re
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from noma_core.errors import InputError
from noma_core.scenario import Scenario
from noma_core.terrain import packing
from noma_core.terrain.folder import files_for_place
from noma_core.terrain.model import Terrain
from noma_core.terrain.places import Place
from noma_core.terrain.reader import read_terrain
from noma_core.terrain.tiles import tiles_advice
from noma_core.terrain.valley import valley
from noma_lab.paths import private_folder

KEPT_TERRAINS = 100
_SUFFIX = ".noma-lab-terrain"
_VALLEY = "valley"


class TerrainMissingError(InputError):
    def __init__(self, place: Place) -> None:
        super().__init__(
            "This site needs terrain that is not at hand: drop its elevation file on this page. "
            + tiles_advice(*place)
        )


@dataclass(frozen=True)
class TerrainSource:
    """Names a terrain. It is small, so it can go to a helper process and key a cache."""

    digest: str
    place: Place | None = None
    tiles: tuple[Path, ...] = ()
    """The operator's files, if it has to be read from those."""

    def load(self) -> Terrain:
        return _load(self)


def place_of(scenario: Scenario) -> Place | None:
    """The real place that the scenario names, if any."""
    site = scenario.site
    return None if site.is_flat or site.map == _VALLEY else Place(site.latitude, site.longitude)


def find_terrain(scenario: Scenario, uploaded_digest: str | None = None) -> TerrainSource | None:
    """The scenario's terrain, or None for flat ground. A user's own upload comes before the operator's tiles.

    Raises:
        TerrainMissingError: The scenario names a place, and its terrain is not on this server.
    """
    if scenario.site.map == _VALLEY:
        return TerrainSource(_VALLEY)
    if not (place := place_of(scenario)):
        return None
    if uploaded_digest:
        if re.fullmatch(r"[0-9a-f]{64}", uploaded_digest) and _path(uploaded_digest).exists():
            return TerrainSource(uploaded_digest, place)
    elif tiles := operator_tiles(place):
        versions = [(str(tile), tile.stat().st_mtime_ns) for tile in tiles]
        return TerrainSource(hashlib.sha256(repr((place, versions)).encode()).hexdigest(), place, tiles)
    raise TerrainMissingError(place)


def operator_tiles(place: Place) -> tuple[Path, ...]:
    folder = os.environ.get("NOMA_LAB_TERRAIN_DIR")
    return tuple(files_for_place(folder, *place)) if folder else ()


def keep(packed: bytes, digest: str | None = None) -> str:
    """Store a packed terrain for all workers, drop the oldest beyond the limit, and return its digest."""
    digest = digest or packing.digest(packed)
    path = _path(digest)
    with tempfile.NamedTemporaryFile(dir=path.parent, suffix=_SUFFIX, delete=False) as partial:
        partial.write(packed)
    os.replace(partial.name, path)
    with suppress(FileNotFoundError):  # another worker is doing the same
        by_age = sorted(path.parent.glob(f"*{_SUFFIX}"), key=lambda kept: kept.stat().st_mtime)
        for old in by_age[:-KEPT_TERRAINS]:
            old.unlink()
    return digest


def _path(digest: str) -> Path:
    try:
        return private_folder("terrain") / f"{digest}{_SUFFIX}"
    except OSError:
        raise InputError(
            "This server has no cache folder to keep terrain in: set NOMA_LAB_CACHE_DIR."
        ) from None


@lru_cache(maxsize=4)
def _load(source: TerrainSource) -> Terrain:
    if source.place is None:
        return _shared_valley()
    if source.tiles and not _path(source.digest).exists():
        keep(packing.pack(read_terrain(source.tiles, *source.place)), source.digest)
    try:
        land = packing.unpack(_path(source.digest).read_bytes())
    except FileNotFoundError:
        raise TerrainMissingError(source.place) from None
    if land.made_up or (land.latitude, land.longitude) != source.place:
        raise TerrainMissingError(source.place)
    return land


def _shared_valley() -> Terrain:
    """Making the valley takes a second and would stall a drag, so one process keeps it for the others."""
    with suppress(InputError, OSError):
        return packing.unpack(_path(_VALLEY).read_bytes())
    with suppress(InputError, OSError):
        keep(packing.pack(valley()), _VALLEY)
    return valley()
