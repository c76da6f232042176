"""One elevation file, opened with rasterio: where it lies, its unit, and its heights in a window."""

import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import rasterio
import rasterio.warp
from rasterio._err import CPLE_BaseError
from rasterio.crs import CRS
from rasterio.enums import ColorInterp
from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from noma_core.arrays import Array
from noma_core.errors import InputError, shown
from noma_core.terrain.model import HEIGHTS
from noma_core.terrain.sources import GridFile, chunks

FOOT_M = 0.3048
_DEGREE_M = 111_200.0
_WGS84 = "EPSG:4326"
_GDAL_SETTINGS = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",  # so that it sees no sidecar file
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_GEOREF_SOURCES": "INTERNAL",
    "AAIGRID_DATATYPE": "Float64",  # among whole numbers, "nan" would be read as 0
    "GDAL_CACHEMAX": 2_000_000,  # bytes; by default it keeps every block that it has read
}
_GDAL_ERRORS = (RasterioError, CRSError, CPLE_BaseError)
_MAX_READ_SIDE = 2_000
"""A window with more pixels a side than this is thinned as it is read."""
_MAX_BLOCK_PIXELS = 30_000_000
_VOID_MARKS = (-999, -9_999, -32_767, -32_768, 32_767, 65_535)
"""What files write for a void, often without declaring it."""
_DEEPEST_SEA_M = -11_500
_METRES_IN_UNIT = {
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters"), 1.0),
    **dict.fromkeys(("ft", "foot", "feet", "international foot"), FOOT_M),
    **dict.fromkeys(("us survey foot", "us survey feet", "us-ft", "ftus", "foot_us"), 1200 / 3937),
    "dm": 0.1,
    "cm": 0.01,
}
# The ways in which a projection's text can make PROJ open a file. Web Mercator's "@null" names none.
_NAMES_A_FILE = re.compile(
    r'(grids|init|file|model)\s*=\s*(?!@null[\s"])|PARAMETERFILE|PROJ4_GRIDS|GEOIDMODEL|"PROJ[ -]',
    re.IGNORECASE,
)
_PROJECTION_IN_TIFF = b"ESRI PE String"
_MAX_PROJECTION_BYTES = 2**16


class Patch(NamedTuple):
    """Heights in metres, NaN at voids, and where they lie among the file's pixels."""

    heights_m: Array
    window: Any

    def position(self, column: Array, row: Array) -> tuple[Array, Array]:
        """The fractional indices into ``heights_m`` of a position in the file's pixels."""
        rows, columns = self.heights_m.shape
        return (
            (column - self.window.col_off) * (columns / self.window.width) - 0.5,
            (row - self.window.row_off) * (rows / self.window.height) - 0.5,
        )


@contextmanager
def opened(file: GridFile, height_unit: str | None, epsg: int | None) -> Iterator["Raster"]:
    """The file, opened by its one driver with nothing beside it in sight."""
    if file.driver == "GTiff":
        for text in _projections_in_tiff(file):
            _refuse_references(file.name, text)
    with rasterio.Env(**_GDAL_SETTINGS):
        with _explained(file.name), warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            dataset = rasterio.open(file.path, driver=file.driver)
        with dataset:
            with _explained(file.name):
                raster = Raster(file, dataset, height_unit, epsg)
            yield raster


class Raster:
    """An open elevation file. A position in its pixels counts from the outer corner of the first."""

    def __init__(self, file: GridFile, dataset: Any, height_unit: str | None, epsg: int | None) -> None:
        self.name, self._dataset = file.name, dataset
        self.columns, self.rows = dataset.width, dataset.height
        self.notes: list[str] = []
        self._require_heights()
        self._crs = self._projection(file.projection, epsg)
        self._metres_in_unit = self._unit(height_unit)
        latitudes, longitudes = self.to_degrees(np.array([self.columns / 2]), np.array([self.rows / 2]))
        self.middle = float(latitudes[0]), float(longitudes[0])
        if not (abs(self.middle[0]) <= 90 and math.isfinite(self.middle[1])):
            raise InputError(f"{self.name} does not lie on the Earth in its projection, which must be wrong.")

    @property
    def pixel_m(self) -> float:
        """The shorter side of a pixel, roughly."""
        unit_m = _DEGREE_M if self._crs.is_geographic else self._crs.linear_units_factor[1]
        return float(min(self._dataset.res) * unit_m)

    def to_degrees(self, column: Array, row: Array) -> tuple[Array, Array]:
        """The latitudes and longitudes of positions in pixels; NaN where the projection has none."""
        longitude, latitude = _transformed(self._crs, _WGS84, *_affine(self._dataset.transform, column, row))
        return latitude, longitude

    def to_pixels(self, latitude: Array, longitude: Array) -> tuple[Array, Array]:
        """The columns and rows of places; NaN where the projection has none."""
        x, y = _transformed(_WGS84, self._crs, longitude, latitude)
        if self._crs.is_geographic:  # a file may count longitude from 0 to 360, or run across 180°
            middle, _ = _affine(self._dataset.transform, self.columns / 2, self.rows / 2)
            x = x - 360 * np.round((np.ravel(x)[x.size // 2] - middle) / 360)
            x = x - 360 * np.round((x - np.ravel(x)[x.size // 2]) / 360)
        return _affine(~self._dataset.transform, x, y)

    def holds(self, latitude: float, longitude: float) -> bool:
        if abs(latitude) > 90:
            return False
        column, row = self.to_pixels(np.array([latitude]), np.array([longitude]))
        return bool(0 <= column[0] <= self.columns and 0 <= row[0] <= self.rows)

    def window_around(self, column: Array, row: Array) -> Any:
        """rasterio's window around these positions in pixels, or None if the file has none of them."""
        if np.isnan(column + row).any():
            return None
        left, right = max(math.floor(column.min()) - 2, 0), min(math.ceil(column.max()) + 2, self.columns)
        top, bottom = max(math.floor(row.min()) - 2, 0), min(math.ceil(row.max()) + 2, self.rows)
        width, height = right - left, bottom - top
        return Window(left, top, width, height) if min(width, height) >= 2 else None

    def read(self, window: Any) -> Patch:
        shape = min(window.height, _MAX_READ_SIDE), min(window.width, _MAX_READ_SIDE)
        with _explained(self.name):
            if self._dataset.driver == "AAIGrid":
                # Asked for a row past the end of a file that was cut short, GDAL would search for hours.
                # Row by row from the top, it fails at once.
                self._dataset.read(1, window=Window(0, 0, 1, window.row_off + window.height))
            stored = self._dataset.read(1, window=window, out_shape=shape, masked=True)
        with np.errstate(over="ignore", invalid="ignore"):
            heights = stored.data.astype(np.float32)
            is_void = np.ma.getmaskarray(stored) | np.isin(heights, _VOID_MARKS) | ~(np.abs(heights) < 1e9)
            heights[is_void] = np.nan
            heights *= self._dataset.scales[0] * self._metres_in_unit
            heights += self._dataset.offsets[0] * self._metres_in_unit
        lowest, highest = np.fmin.reduce(heights, axis=None), np.fmax.reduce(heights, axis=None)
        if highest > HEIGHTS.high or lowest < _DEEPEST_SEA_M:
            raise InputError(
                f"{self.name} holds values from {lowest:,.0f} to {highest:,.0f}, which no ground has in "
                "metres. If they are feet, give the height unit as ft; otherwise the file is not elevation."
            )
        return Patch(heights, window)

    def _require_heights(self) -> None:
        dataset = self._dataset
        # This must come first: GDAL opens the file that it names on being asked about masks or overviews.
        if dataset.tags(ns="OVERVIEWS"):
            raise _refers_elsewhere(self.name)
        is_plain_bytes = dataset.dtypes[0] == "uint8" and not dataset.units[0] and dataset.scales[0] == 1
        if dataset.count > 2 or dataset.colorinterp[0] == ColorInterp.palette or is_plain_bytes:
            raise InputError(
                f"{self.name} is a picture, not elevation: it holds colours or shades, such as a map or a "
                "hillshade. Export the heights themselves, as one band of 16 or 32 bits."
            )
        if dataset.dtypes[0].startswith("complex") or min(self.columns, self.rows) < 2:
            raise InputError(f"{self.name} is not a grid of heights.")
        if math.prod(dataset.block_shapes[0]) > _MAX_BLOCK_PIXELS:
            raise InputError(
                f"{self.name} is stored in blocks too large to read: save it as a tiled GeoTIFF."
            )
        transform = dataset.transform
        if transform.is_identity or transform.is_degenerate or not np.isfinite(transform[:6]).all():
            raise InputError(
                f"{self.name} does not say where it lies. Export it as a GeoTIFF with its projection."
            )

    def _projection(self, prj_text: str | None, epsg: int | None) -> Any:
        if epsg is not None:
            try:
                crs = CRS.from_epsg(epsg)
            except CRSError:
                raise InputError(f"There is no projection EPSG:{epsg}.") from None
        elif self._dataset.crs:
            crs = self._dataset.crs
        elif prj_text:
            _refuse_references(f"The .prj file of {self.name}", prj_text)
            try:
                crs = CRS.from_wkt(prj_text.strip())
            except CRSError:
                raise InputError(
                    f"The .prj file of {self.name} cannot be read: give its EPSG code."
                ) from None
        else:
            crs = self._degrees_if_plausible()
        if not crs or not (crs.is_geographic or crs.is_projected):
            raise InputError(
                f"{self.name} names no projection, so its place on the Earth is unknown. Add its .prj file, "
                "or give its EPSG code."
            )
        return crs

    def _degrees_if_plausible(self) -> Any:
        west, south, east, north = self._dataset.bounds
        in_range = west >= -181 and east <= 361 and max(abs(south), abs(north)) <= 91
        if not in_range or max(self._dataset.res) >= 0.01:
            return None
        self.notes.append(
            f"{self.name} names no projection; its coordinates were taken as degrees on WGS 84."
        )
        return CRS.from_user_input(_WGS84)

    def _unit(self, height_unit: str | None) -> float:
        """The metres in one unit of the heights."""
        declared = height_unit or self._dataset.units[0] or self._vertical_unit()
        if not declared and self._crs.is_projected and self._crs.linear_units_factor[1] != 1:
            raise InputError(
                f"{self.name} measures distance in {self._crs.linear_units} and does not say whether its "
                "heights are feet or metres. Give the height unit, ft or m."
            )
        if not declared:
            self.notes.append(f"{self.name} names no unit; its heights were taken as metres.")
            return 1.0
        metres = _METRES_IN_UNIT.get(declared.strip().lower())
        if metres is None:
            raise InputError(f"{self.name} holds values in {shown(declared)}, not heights in metres or feet.")
        if metres != 1:
            self.notes.append(f"The heights of {self.name} were converted from {declared} to metres.")
        return metres

    def _vertical_unit(self) -> str | None:
        for part in self._crs.to_dict(projjson=True).get("components", []):
            if part["type"] == "VerticalCRS":
                unit = part["coordinate_system"]["axis"][0]["unit"]
                return str(unit if isinstance(unit, str) else unit["name"])
        return None


def _affine(transform: Any, first: Any, second: Any) -> tuple[Array, Array]:
    return (
        transform.a * first + transform.b * second + transform.c,
        transform.d * first + transform.e * second + transform.f,
    )


def _transformed(source: Any, target: Any, x: Array, y: Array) -> tuple[Array, Array]:
    try:
        found = np.array(rasterio.warp.transform(source, target, x.ravel(), y.ravel()))
    except _GDAL_ERRORS:
        found = np.full((2, x.size), np.nan)
    found[~np.isfinite(found)] = np.nan
    return found[0].reshape(x.shape), found[1].reshape(x.shape)


@contextmanager
def _explained(name: str) -> Iterator[None]:
    """GDAL's own messages name temporary paths, and say little that a user could act on."""
    try:
        yield
    except (*_GDAL_ERRORS, UnicodeDecodeError):
        raise InputError(f"{name} cannot be read: it is damaged or cut short.") from None


def _projections_in_tiff(file: GridFile) -> Iterator[str]:
    """The projections that a GeoTIFF spells out as text, which GDAL would interpret on opening it."""
    with file.path.open("rb") as stream:
        earlier = b""
        for chunk in chunks(stream):
            _, found, text = (earlier + chunk).partition(_PROJECTION_IN_TIFF)
            if found:
                for part in text.split(_PROJECTION_IN_TIFF):
                    yield part.partition(b"\0")[0].decode("latin-1")
            earlier = chunk[-_MAX_PROJECTION_BYTES:]


def _refuse_references(name: str, projection: str) -> None:
    if _NAMES_A_FILE.search(projection):
        raise _refers_elsewhere(name)


def _refers_elsewhere(name: str) -> InputError:
    return InputError(f"{name} refers to another file, which is not allowed. Export it as a plain GeoTIFF.")
