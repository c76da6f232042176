import gzip
import subprocess
import sys

import numpy as np
import pytest
from rasterio.crs import CRS
from rasterio.transform import Affine

import noma_core as nc
from noma_core.terrain import sources
from noma_core.terrain.folder import files_for_place
from noma_core.terrain.tiles import tile_name, tiles_needed
from tests.core.terrain.grids import PLACE, ascii_grid, geotiff, hgt, sampled, slope_m, zipped

HEIGHTS, DEGREES = sampled("EPSG:4326", 0.0005)
UTM = sampled("EPSG:32619", 50)
TIFF = geotiff(HEIGHTS, DEGREES)
FEET_CRS = "EPSG:3437"  # New Hampshire's state plane, in US survey feet


def read(*files, place=PLACE, **options):
    return nc.read_terrain(list(files), *place, **{"reach_m": 600} | options)


def assert_is_the_slope(land, tolerance_m=0.05):
    east, north = np.meshgrid(np.linspace(-590, 590, 41), np.linspace(-590, 590, 41))
    assert land.height(east, north) == pytest.approx(slope_m(*land.to_degrees(east, north)), abs=tolerance_m)


@pytest.mark.parametrize(
    ("crs", "pixel"),
    [("EPSG:4326", 0.0005), ("EPSG:32619", 50), ("EPSG:3857", 70), ("EPSG:5070", 50), ("EPSG:3413", 50)],
)
def test_a_geotiff_in_any_projection(crs, pixel):
    assert_is_the_slope(read(("site.tif", geotiff(*sampled(crs, pixel), crs))))


def test_a_fine_file_is_thinned_without_a_shift(monkeypatch):
    monkeypatch.setattr("noma_core.terrain.rasters._MAX_READ_SIDE", 70)
    assert_is_the_slope(read(("lidar.tif", geotiff(*sampled("EPSG:32619", 6, 220), "EPSG:32619"))), 0.6)


def test_an_ascii_grid_takes_its_projection_from_a_prj_file_or_a_code(tmp_path):
    grid, prj = ascii_grid(*UTM), CRS.from_epsg(32619).to_wkt(version="WKT1_ESRI").encode()
    (tmp_path / "site.asc").write_bytes(grid)
    (tmp_path / "site.prj").write_bytes(prj)
    assert_is_the_slope(read(tmp_path / "site.asc"))
    assert_is_the_slope(read(("Site.prj", prj), ("site.asc", grid), ("site.asc.aux.xml", b"<PAMDataset/>")))
    assert_is_the_slope(
        read(("site.zip", zipped({"a/site.asc": grid, "a/site.prj": prj, "a/read me.txt": b""})))
    )
    assert_is_the_slope(read(("site.asc", grid), epsg=32619))


def test_an_ascii_grid_as_windows_saves_it_and_in_degrees():
    land = read(("site.txt", b"\xef\xbb\xbf" + ascii_grid(HEIGHTS, DEGREES).replace(b"\n", b"\r\n").upper()))
    assert_is_the_slope(land)
    assert "taken as degrees" in land.notes[0]


def test_nan_among_whole_numbers_is_a_void():
    grid = b"ncols 3\nnrows 2\nxllcenter 7\nyllcenter 46\ncellsize 0.005\n900 900 NaN\n900 900 nan\n"
    assert np.nanmin(nc.read_terrain(("a.asc", grid)).heights_m) == 900


def test_an_srtm_tile_however_it_is_packed_or_named(tmp_path):
    steps = np.arange(1201)
    tile = hgt(2000 - steps[:, None] + 2 * steps)  # its first row is the northern edge
    folder = tmp_path / "maps #1 ! ü"
    folder.mkdir()
    (folder / "N44W072.hgt").write_bytes(tile)
    mac_copy = {"x/N44W072.hgt": tile, "__MACOSX/x/._N44W072.hgt": b"junk", "x/N10E010.hgt": b"not needed"}
    for source in (
        str(folder / "N44W072.hgt"),
        ("n44w072 (1).HGT", tile),
        ("N44W072.SRTMGL3.hgt.zip", zipped(mac_copy)),
        ("N44W072.hgt.gz", gzip.compress(tile, 1)),
    ):
        land = nc.read_terrain(source, 44.25, -71.5, reach_m=300)
        assert land.height(0, 0) == 2000 - 900 + 2 * 600


def test_tiles_join_without_a_seam():
    quarters = [
        (f"{row}{column}.tif", geotiff(HEIGHTS[row : row + 30, column : column + 30], shifted))
        for row in (0, 30)
        for column in (0, 30)
        for shifted in [Affine(0.0005, 0, DEGREES.c + 0.0005 * column, 0, -0.0005, DEGREES.f - 0.0005 * row)]
    ]
    assert_is_the_slope(read(*quarters))
    three = read(*quarters[:3], place=(44.501, -71.501))
    assert np.isnan(three.height(400, -400))
    assert not three.is_void(400, -400)


def test_tiles_join_across_the_date_line():
    land = read(("S17E179.hgt", hgt(100)), ("S17W180.hgt", hgt(100)), place=(-16.5, 179.999))
    assert land.height([-500, 500], 0).tolist() == [100, 100]
    assert tiles_needed(-16.5, 179.999) == ["S17E179", "S17W180"]


def test_with_no_place_the_origin_is_the_middle_and_the_map_ends_with_the_file():
    land = nc.read_terrain(("site.tif", TIFF))
    assert (land.latitude, land.longitude) == PLACE
    assert land.extent == pytest.approx((-1193, 1193, -1667, 1667), abs=15)


def _unit(name):
    return lambda dataset: dataset.set_band_unit(1, name)


def test_feet_become_metres():
    heights, transform = sampled(FEET_CRS, 160)
    unmarked = ("site.tif", geotiff(heights / 0.3048, transform, FEET_CRS))
    with pytest.raises(nc.InputError, match="whether its heights are feet or metres"):
        read(unmarked)
    assert_is_the_slope(read(unmarked, height_unit="ft"))
    assert_is_the_slope(read(("site.tif", geotiff(HEIGHTS / 0.3048, DEGREES, prepare=_unit("ft")))))
    assert_is_the_slope(read(("site.tif", geotiff(heights / 0.3048, transform, f"{FEET_CRS}+6360"))))
    prj = CRS.from_user_input(f"{FEET_CRS}+6360").to_wkt().encode()
    assert_is_the_slope(read(("a.asc", ascii_grid(heights / 0.3048, transform)), ("a.prj", prj)))


def test_a_scale_and_an_offset_are_applied():
    def in_decimetres(dataset):
        dataset.scales, dataset.offsets = [0.1], [500]

    stored = np.round(10 * (HEIGHTS - 500))
    assert_is_the_slope(
        read(("site.tif", geotiff(stored, DEGREES, dtype="int16", prepare=in_decimetres))), 0.1
    )


@pytest.mark.parametrize(
    ("mark", "declared"), [(-32768, None), (-9999, None), (np.nan, None), (-3.4e38, None), (0, 0)]
)
def test_a_void_stays_unknown_unless_another_file_fills_it(mark, declared):
    holed = HEIGHTS.copy()
    holed[28:32, 33:36] = mark
    file = ("holed.tif", geotiff(holed, DEGREES, nodata=declared))
    land = read(file)
    assert np.isnan(land.height(180, 0))
    assert np.nanmin(land.heights_m) > 800
    assert "Voids" in land.notes[-1]
    across = nc.Scenario().replace({"nodes.uav": [500, 0, 100]})
    with pytest.raises(
        nc.InputError, match=r"path from the centre user to the drone runs over a void at 44\.5000"
    ):
        nc.on_terrain(across, land)
    assert_is_the_slope(read(file, ("whole.tif", TIFF)))


@pytest.mark.parametrize(
    ("tile", "place", "depth_m", "options", "expected_m"),
    [
        ("N43E007", (43.5, 7.5), -2000, {}, 0),
        ("N43E007", (43.5, 7.5), -40, {}, 0),
        ("N43E007", (43.5, 7.5), -40, {"below_sea": "land"}, -40),
        ("N52E005", (52.5, 5.5), -5, {}, -5),
        ("N31E035", (31.5, 35.5), -420, {}, -420),
    ],
)
def test_the_sea_is_at_its_surface_and_low_land_stays_low(tile, place, depth_m, options, expected_m):
    land = read((f"{tile}.hgt", hgt(depth_m)), place=place, **options)
    assert land.height(0, 0) == expected_m
    assert "below 0" in land.notes[-1]


BAD_FILES = {
    "is empty": ("a.tif", b""),
    "a.png is a picture": ("a.png", b"\x89PNG\r\n\x1a\n"),
    "photo.tif is a picture": ("photo.tif", geotiff(np.ones((3, 60, 60)), DEGREES, dtype="uint8")),
    "shade.tif is a picture": ("shade.tif", geotiff(np.ones((60, 60)), DEGREES, dtype="uint8")),
    "values in 'degC'": ("heat.tif", geotiff(HEIGHTS, DEGREES, prepare=_unit("degC"))),
    "If they are feet": ("peak.tif", geotiff(HEIGHTS + 12_000, DEGREES)),
    "a.asc names no projection": ("a.asc", ascii_grid(*UTM)),
    "a.tif names no projection": ("a.tif", geotiff(*UTM, crs=None)),
    "does not say where it lies": ("a.tif", geotiff(HEIGHTS, None, crs=None)),
    "does not lie on the Earth": ("a.tif", geotiff(*UTM, crs="EPSG:4326")),
    "a.tif cannot be read": ("a.tif", TIFF[:5000]),
    "a.asc cannot be read": ("a.asc", ascii_grid(HEIGHTS, DEGREES)[:5000]),
    "tall.asc cannot be read": ("tall.asc", ascii_grid(*sampled("EPSG:4326", 0.0005, 200))[:5000]),
    "other than numbers": ("a.asc", ascii_grid(HEIGHTS * np.nan, DEGREES).replace(b"nan", b"NA")),
    "which no SRTM tile has": ("N44W072.hgt", b"<html>Log in</html>"),
    "give tile.hgt its own": ("tile.hgt", b"\0\1"),
    "only voids": ("N44W072.hgt", hgt(-32768)),
    "cannot be unpacked": ("a.zip", zipped({"a.tif": TIFF})[:-40]),
    "holds no .hgt": ("a.zip", zipped({"a.txt": b"", "inner.zip": zipped({"a.tif": TIFF})})),
    "no heights among": ("a.prj", b"GEOGCS"),
    "no elevation file at": "/nowhere/N44W072.hgt",
    "by its path": 7,
}


@pytest.mark.parametrize("message", BAD_FILES)
def test_a_bad_file_names_its_cause(message):
    with pytest.raises(nc.InputError, match=message):
        read(BAD_FILES[message])


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ((-71.5, 44.5), "look swapped: 44.5000, -71.5000 is on it"),
        ((-122.3, 47.6), "look swapped"),
        ((44.5, 71.5), "west is negative"),
        ((46.02, 7.75), "on the tile N46E007, .* also on N45E007. SRTM tiles are free"),
        ((44.5, None), "Give both"),
        ((np.nan, 0), "latitude cannot be nan"),
    ],
)
@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32619"])
def test_a_wrong_place_names_its_cause(place, message, crs):
    file = TIFF if crs == "EPSG:4326" else geotiff(*UTM, crs)
    with pytest.raises(nc.InputError, match=message):
        read(("site.tif", file), place=place, reach_m=10_000)


def test_the_size_limit_holds_packed_and_unpacked(monkeypatch, tmp_path):
    monkeypatch.setattr(sources, "MAX_BYTES", 2_000_000)
    tile = hgt(5)
    (tmp_path / "N44W072.hgt").write_bytes(tile)
    packed = [("a.zip", zipped({"N44W072.hgt": tile})), ("N44W072.hgt.gz", gzip.compress(tile, 1))]
    for source in (tmp_path / "N44W072.hgt", ("N44W072.hgt", tile), *packed):
        with pytest.raises(nc.InputError, match="over the limit of 2 MB"):
            read(source)


def test_rasterio_is_imported_only_when_used():
    code = "import sys, noma_core, noma_core.terrain.folder; print('rasterio' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


@pytest.mark.parametrize(
    ("place", "name"),
    [((0, 0), "N00E000"), ((-0.1, -0.1), "S01W001"), ((90, 180), "N89W180"), ((9.9, 99), "N09E099")],
)
def test_a_tile_is_named_by_its_south_west_corner(place, name):
    assert tile_name(*place) == name


def test_a_folder_gives_the_files_around_a_place(tmp_path):
    """The named tiles are empty, which shows that they are not opened."""
    near = ["n44_w072_1arc_v3.tif", "USGS_1_n45w072.tif", "Copernicus_DSM_COG_10_N43_00_W072_00_DEM.tif"]
    for name in [*near, "N10E010.hgt.zip", "USGS_1_n43w072.tif", "broken.tif", "N44W072.txt"]:
        (tmp_path / name).touch()
    (tmp_path / "survey.tif").write_bytes(TIFF)
    assert {path.name for path in files_for_place(tmp_path, 44.02, -71.5)} == set(near)
    assert {path.name for path in files_for_place(tmp_path, *PLACE)} == {*near[:2], "survey.tif"}
    assert files_for_place(tmp_path, 45.01, -71.5) == []
    with pytest.raises(nc.InputError, match="Cannot list"):
        files_for_place(tmp_path / "absent", *PLACE)
