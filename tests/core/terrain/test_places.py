import contextlib
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import noma_core as nc
from noma_core.terrain.places import Place, parse_offset, parse_place, parse_position

SITE = Place(44.08, -71.28)


@pytest.mark.parametrize(
    "text",
    [
        "44.08, -71.28",
        "44.08,-71.28",
        " (44.08 −71.28) ",
        "\u202a+44.08°, –71.28°\u202c",
        "44.08° -71.28°",
        "44,08; -71,28",
        "44,08, -71,28",
        "44,08° N, 71,28° W",
        "44.08 / -71.28",
        "44.08N 71.28W",
        "w71.28 n44.08",
        "44.08 north, 71.28 west",
        "44°04'48\"N 71°16'48\"W",
        "44°04′48.0″N, 71°16′48.0″W",
        "44º 4’ 48’’ N 71º 16’ 48” W",
        "71°16'48\"W 44°04'48\"N",
        "N 44° 04.800 W 071° 16.800",
        "44°4.8' -71°16.8'",
        "44 4.8, -71 16.8",
        "44 04 48 -71 16 48",
        "44:04:48N 71:16:48W",
        "44 deg 4' 48.00\" N, 71 deg 16' 48.00\" W",
    ],
)
def test_coordinates_as_maps_copy_them(text):
    assert parse_place(text) == pytest.approx(SITE)


def test_the_sign_holds_for_the_whole_angle_and_whole_degrees_will_do():
    assert parse_place("-0°30', 0°15'E") == (-0.5, 0.25)
    assert parse_place("44,71") == parse_place("44, 71") == (44, 71)
    assert parse_place("33°52′S 151°12′E") == pytest.approx((-33 - 52 / 60, 151.2))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a latitude and a longitude"),
        ("44.08", "not a latitude and a longitude"),
        ("44.08, -71.28, 300", "not a latitude and a longitude"),
        ("Mount Washington", "not a latitude and a longitude"),
        ("nan, inf", "not a latitude and a longitude"),
        ("-122.3, 47.6", "look swapped"),
        ("95N 10E", "within 90°"),
        ("44, 190", "within 180°"),
        ("44N 71S", "one of E and W"),
        ("44°61'N 71°W", "below 60"),
        ("44.5°30'N 71°W", "only the last part"),
        ("44N -71W", "both a minus sign and W"),
        ("1" * 999, "at most 120 characters"),
    ],
)
def test_bad_coordinates_name_their_cause(text, message):
    with pytest.raises(nc.InputError, match=message):
        parse_place(text)


@pytest.mark.parametrize(
    ("text", "distance_m", "bearing_deg"),
    [
        ("2.5 km at 310°", 2500, 310),
        ("2,5km @ 310", 2500, 310),
        ("2.5 km NW", 2500, 315),
        ("2,500 m north-west", 2500, 315),
        ("800 m, bearing 045 deg true", 800, 45),
        ("1 mile SSE", 1609.344, 157.5),
        ("2 nm due east", 3704, 90),
    ],
)
def test_a_distance_and_a_bearing(text, distance_m, bearing_deg):
    bearing = math.radians(bearing_deg)
    offset = parse_offset(text)
    assert offset == pytest.approx((distance_m * math.sin(bearing), distance_m * math.cos(bearing)), abs=1e-5)
    assert (offset.distance_m, offset.bearing_deg) == pytest.approx((distance_m, bearing_deg))


def test_a_position_is_metres_from_the_origin():
    assert parse_position("1 km W", None, mast=(100, 50)) == (-900, 50)
    # A degree at this latitude is 111,114 m northwards and 80,098 m eastwards on WGS 84.
    assert parse_position("44.09, -71.27", SITE) == pytest.approx((800.9, 1111.2), abs=0.2)


@pytest.mark.parametrize(
    ("text", "origin", "message"),
    [
        ("2.5 km", SITE, "needs a bearing"),
        ("2.5 km at 400°", SITE, "needs a bearing"),
        ("-2 km N", SITE, "distance of 0 or more"),
        ("2.5 NW", SITE, "such as 2.5 km NW"),
        ("-71.28, 44.08", SITE, "look swapped"),
        ("-44.08, 108.72", SITE, "far from the site"),
        ("44.08, -71.28", None, "no place yet"),
    ],
)
def test_a_bad_position_names_its_cause(text, origin, message):
    with pytest.raises(nc.InputError, match=message):
        parse_position(text, origin)


@given(st.text("0123456789 .,;-+°'\"NSEWkm²٤", max_size=24))
def test_anything_typed_is_a_place_on_earth_or_refused(text):
    with contextlib.suppress(nc.InputError):
        latitude, longitude = parse_place(text)
        assert abs(latitude) <= 90
        assert abs(longitude) <= 180
    with contextlib.suppress(nc.InputError):
        assert all(map(math.isfinite, parse_position(text, SITE)))
