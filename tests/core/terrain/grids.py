"""Small elevation files of a known slope, written as people's tools write them."""

import io
import warnings
import zipfile

import numpy as np
import rasterio
import rasterio.warp
from rasterio.transform import Affine

PLACE = (44.5, -71.5)


def slope_m(latitude, longitude):
    """A plane in degrees, steep enough that a shift of a few metres shows."""
    return 1000 + 12_000 * (latitude - PLACE[0]) + 6_000 * (longitude - PLACE[1])


def sampled(crs, pixel, side=60, place=PLACE):
    """The slope on a square grid around a place, and the grid's transform."""
    [x], [y] = rasterio.warp.transform("EPSG:4326", crs, [place[1]], [place[0]])
    west, north = x - pixel * side / 2, y + pixel * side / 2
    steps = pixel * (np.arange(side) + 0.5)
    xs, ys = np.meshgrid(west + steps, north - steps)
    longitudes, latitudes = np.array(rasterio.warp.transform(crs, "EPSG:4326", xs.ravel(), ys.ravel()))
    return slope_m(latitudes, longitudes).reshape(side, side), Affine(pixel, 0, west, 0, -pixel, north)


def geotiff(heights, transform, crs="EPSG:4326", dtype="float32", prepare=None, **profile):
    bands = np.reshape(heights, (-1, *heights.shape[-2:])).astype(dtype)
    count, height, width = bands.shape
    with rasterio.MemoryFile() as memory, warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        with memory.open("GTiff", width, height, count, crs, transform, dtype, **profile) as dataset:
            if prepare:
                prepare(dataset)
            dataset.write(bands)
        return memory.read()


def ascii_grid(heights, transform):
    rows, columns = heights.shape
    header = (
        f"ncols {columns}\nnrows {rows}\nxllcorner {transform.c!r}\n"
        f"yllcorner {transform.f + rows * transform.e!r}\n"
        f"cellsize {transform.a!r}\nNODATA_value -9999\n"
    )
    return (header + "".join(" ".join(f"{value:.2f}" for value in row) + "\n" for row in heights)).encode()


def hgt(height_m):
    return np.broadcast_to(height_m, (1201, 1201)).astype(">i2").tobytes()


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()
