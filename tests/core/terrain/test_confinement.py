"""A file must not make the reader open another. Each test names a file of its own, and watches it."""

import os
import threading

import pytest
import rasterio
from rasterio.crs import CRS

import noma_core as nc
from tests.core.terrain.grids import PLACE, ascii_grid, geotiff, hgt, sampled, slope_m, zipped

HEIGHTS, DEGREES = sampled("EPSG:4326", 0.0005)
pytestmark = pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="The watched file is a named pipe.")


class Watched:
    """A named pipe, which tells when anything opens it to read."""

    def __init__(self, path):
        os.mkfifo(path)
        self.path, self.opened, self._done = path, False, threading.Event()
        self._thread = threading.Thread(target=self._watch)
        self._thread.start()

    def _watch(self):
        while not self._done.wait(0.002):
            try:
                writer = os.open(self.path, os.O_WRONLY | os.O_NONBLOCK)
            except OSError:
                continue  # no reader
            self.opened = True
            os.close(writer)

    def stop(self):
        self._done.set()
        self._thread.join()


@pytest.fixture
def other(tmp_path):
    watched = Watched(tmp_path / "other.tif")
    yield watched
    watched.stop()


def vrt(path):
    return f"""<VRTDataset rasterXSize="60" rasterYSize="60"><SRS>EPSG:4326</SRS>
    <GeoTransform>{", ".join(map(str, DEGREES.to_gdal()))}</GeoTransform>
    <VRTRasterBand dataType="Float32" band="1"><SimpleSource><SourceFilename>{path}</SourceFilename>
    </SimpleSource></VRTRasterBand></VRTDataset>""".encode()


def read(source):
    return nc.read_terrain(source, *PLACE, reach_m=300)


def test_the_watch_notices_when_gdal_is_left_to_itself(other, tmp_path):
    (tmp_path / "site.tif").write_bytes(vrt(other.path))
    with pytest.raises(rasterio.errors.RasterioError), rasterio.open(tmp_path / "site.tif") as dataset:
        dataset.read()
    assert other.opened


@pytest.mark.parametrize("name", ["site.vrt", "site.tif", "site.asc", "N44W072.hgt"])
@pytest.mark.parametrize("start", [b"", b"II*\0", b"ncols 60\n"])
def test_a_vrt_in_disguise_is_refused(name, start, other):
    for source in ((name, start + vrt(other.path)), ("a.zip", zipped({name: start + vrt(other.path)}))):
        with pytest.raises(nc.InputError):
            read(source)
    assert not other.opened


def test_a_vrt_of_a_tiles_size_is_only_heights(other):
    padded = vrt(other.path) + hgt(7)[len(vrt(other.path)) :]
    assert read(("N44W072.hgt", padded)).height(0, 0) == 7
    assert not other.opened


def test_sidecar_files_are_not_read(other, tmp_path, monkeypatch):
    monkeypatch.setattr("noma_core.terrain.rasters._MAX_READ_SIDE", 8)  # so that GDAL would want an overview
    scaled = b'<PAMDataset><PAMRasterBand band="1"><Scale>2</Scale></PAMRasterBand></PAMDataset>'
    files = {
        "site.tif": geotiff(HEIGHTS, DEGREES),
        "site.tif.ovr": vrt(other.path),
        "site.tif.msk": vrt(other.path),
        "site.tif.aux.xml": scaled,
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    for source in (tmp_path / "site.tif", list(files.items()), ("a.zip", zipped(files))):
        assert read(source).height(0, 0) == pytest.approx(slope_m(*PLACE), abs=10)
    assert not other.opened


def test_a_tiff_that_names_its_overviews_is_refused(other):
    placeholder = "x" * len(str(other.path))
    tiff = geotiff(
        HEIGHTS, DEGREES, prepare=lambda made: made.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=placeholder)
    )
    with pytest.raises(nc.InputError, match="refers to another file"):
        read(("site.tif", tiff.replace(placeholder.encode(), bytes(other.path))))
    assert not other.opened


@pytest.mark.parametrize("setting", ["+nadgrids", "+init"])
def test_a_projection_that_names_a_file_is_refused(setting, other):
    extension = f'EXTENSION["PROJ4","+proj=longlat {setting}={other.path}:1"]'
    wkt = (CRS.from_epsg(4326).to_wkt()[:-1] + f",{extension}]").encode()
    in_tiff = geotiff(HEIGHTS, DEGREES) + b"ESRI PE String = " + wkt
    for source in ([("a.asc", ascii_grid(HEIGHTS, DEGREES)), ("a.prj", wkt)], ("a.tif", in_tiff)):
        with pytest.raises(nc.InputError, match="refers to another file"):
            read(source)
    with pytest.raises(nc.InputError, match=r"\.prj file of a\.asc cannot be read"):
        read([("a.asc", ascii_grid(HEIGHTS, DEGREES)), ("a.prj", bytes(other.path))])
    assert not other.opened


def test_a_path_in_an_archive_or_an_uploads_name_is_only_a_name(other, tmp_path):
    tiff = geotiff(HEIGHTS, DEGREES)
    for name in (str(other.path), f"../../..{other.path}", f"/vsigzip/{other.path}", "..\\..\\other.tif"):
        for source in ((name, tiff), ("a.zip", zipped({name: tiff}))):
            assert read(source).name == "other.tif"
    assert not other.opened
    assert list(tmp_path.iterdir()) == [other.path]
