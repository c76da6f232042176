import zlib

import numpy as np
import pytest

import noma_core as nc
from noma_core.terrain.packing import MAX_PACKED_BYTES, pack, unpack

HEIGHTS = [[0, 10, np.nan, 5], [20, 70, 30, 5], [20, 20, 20, np.nan]]
UNMAPPED = np.arange(12).reshape(3, 4) == 11
LAND = nc.Terrain(HEIGHTS, 100, -100, -100, 44.08, -71.28, "Tile ü\n", notes=("A note.",), unmapped=UNMAPPED)
PACKED = pack(LAND)


def test_heights_are_bilinear_and_broadcast():
    assert LAND.height(-50, -50) == 25
    assert LAND.height([[-100], [-75]], [-100, 0, 100]).tolist() == [[0, 20, 20], [2.5, 32.5, 20]]
    assert LAND.height([], 0).shape == (0,)


def test_unknown_ground_is_nan_and_a_void_is_told_from_the_edge():
    assert np.isnan(LAND.height([50, 150, -100.1, np.nan, np.inf], [-50, 50, 0, 0, 0])).all()
    assert [LAND.is_void(*at) for at in ((50, -50), (150, 50), (900, 0), (-50, 0))] == [
        True,
        False,
        False,
        False,
    ]


def test_degrees_and_metres_are_inverses():
    east, north = np.array([[-10_000.0], [10_000.0]]), np.array([-10_000.0, 0.0, 10_000.0])
    back = LAND.to_metres(*LAND.to_degrees(east, north))
    assert np.array(back) == pytest.approx(np.array(np.broadcast_arrays(east, north)), abs=1e-3)
    assert LAND.to_degrees(0, 0) == pytest.approx((44.08, -71.28), abs=1e-9)


def test_packing_loses_nothing():
    restored = unpack(PACKED)
    assert np.array_equal(restored.heights_m, LAND.heights_m, equal_nan=True)
    assert np.array_equal(restored.unmapped, UNMAPPED)
    assert (restored.extent, restored.site, restored.name, restored.notes) == (
        LAND.extent,
        LAND.site,
        LAND.name,
        LAND.notes,
    )
    assert pack(restored) == PACKED


def test_the_usual_window_packs_under_4_mb_even_if_it_is_noise():
    noise = np.random.default_rng(0).integers(0, 9000 * 32, (1003, 1003)) / 32
    assert len(pack(nc.Terrain(noise, 20, 0, 0))) < 4e6


HEADER = PACKED[: PACKED.index(b"}\n") + 2]
DAMAGED = {
    "empty": b"",
    "cut short": PACKED[:-3],
    "followed by more": PACKED + b"x",
    "of another size": PACKED.replace(b'"rows":3', b'"rows":4'),
    "a huge grid": PACKED.replace(b'"rows":3', b'"rows":300000'),
    "no spacing": PACKED.replace(b'"spacing_m":100.0', b'"spacing_m":0'),
    "off the Earth": PACKED.replace(b"44.08", b"NaN"),
    "more than it declares": HEADER + zlib.compress(bytes(10**7), 1),
    "absurd heights": HEADER + zlib.compress(b"\x7e" * 48),
    "too long": PACKED + bytes(MAX_PACKED_BYTES),
}


@pytest.mark.parametrize("name", DAMAGED)
def test_damaged_bytes_are_refused(name):
    with pytest.raises(nc.InputError):
        unpack(DAMAGED[name])
