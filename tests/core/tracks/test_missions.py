"""Missions are flown as MAVLink, the autopilots and DJI define them, or say what is left out."""

import numpy as np
import pytest

from noma_core.errors import InputError
from noma_core.tracks import NeedsChoice, inspect_track, read_track
from tests.core.tracks import logs

pytestmark = pytest.mark.filterwarnings("error")

# A command is a frame, its number in MAVLink, two parameters, a latitude, a longitude and an altitude.
HOME = (0, 16, 0, 0, 48, 11, 500)
TAKE_OFF = (3, 22, 0, 0, 0, 0, 30)
THERE = (3, 16, 0, 0, 48.001, 11, 30)
BACK = (3, 16, 0, 0, 48, 11, 30)
LAND = (3, 21, 0, 0, 0, 0, 0)
RETURN = (3, 20, 0, 0, 0, 0, 0)
NORTH = 111.19  # Metres in 0.001 degrees.


def flown(*commands):
    """The times, and the metres north and up."""
    track = read_track(logs.waypoints(*commands), speed=10)
    return track.time, track.xyz[:, 1:]


def test_a_mission_takes_off_waits_and_returns():
    point_the_camera = (3, 201, 0, 0, 49, 12, 0)
    loiter_above_the_sea = (0, 19, 60, 0, 48.001, 11, 530)
    time, path = flown(HOME, TAKE_OFF, point_the_camera, loiter_above_the_sea, RETURN)
    np.testing.assert_allclose(path, [[0, 0], [0, 30], [NORTH, 30], [NORTH, 30], [0, 30], [0, 0]], atol=0.01)
    np.testing.assert_allclose(np.diff(time), [3, NORTH / 10, 60, NORTH / 10, 3], atol=1e-3)


@pytest.mark.parametrize(("repeats", "visits"), [(2, 3), (0, 1), (-1, 1)])
@pytest.mark.parametrize(("jump", "target"), [(177, 2), (601, 7)], ids=["to a number", "to a tag"])
def test_a_mission_follows_its_jumps(repeats, visits, jump, target):
    _, path = flown(HOME, (0, 600, 7, 0, 0, 0, 0), THERE, BACK, (0, jump, target, repeats, 0, 0, 0))
    assert (path[:, 0] > 100).sum() == visits


def test_a_landing_ends_the_flight_unless_a_take_off_follows():
    _, path = flown(HOME, TAKE_OFF, THERE, LAND, BACK)
    np.testing.assert_allclose(path[-2:], [[NORTH, 30], [NORTH, 0]], atol=0.01)
    time, path = flown(HOME, TAKE_OFF, THERE, LAND, (0, 93, 20, 0, 0, 0, 0), TAKE_OFF, BACK)
    np.testing.assert_allclose(path[-4:], [[NORTH, 0], [NORTH, 0], [NORTH, 30], [0, 30]], atol=0.01)
    assert time[-3] - time[-4] == pytest.approx(20)


@pytest.mark.parametrize(
    ("command", "name", "last_north"),
    [
        ((3, 17, 0, 0, 48.001, 11, 30), "NAV_LOITER_UNLIM", NORTH),
        ((3, 18, 2, 0, 48.002, 11, 30), "NAV_LOITER_TURNS", 0),
        ((3, 34, 20, 2, 48.002, 11, 30), "DO_ORBIT", 0),
        ((0, 93, -1, 14, 0, 0, 0), "NAV_DELAY until a time of day", 0),
        ((0, 179, 0, 0, 48.002, 11, 500), "DO_SET_HOME", 0),
        ((0, 601, 9, 1, 0, 0, 0), "DO_JUMP to 9", NORTH),
    ],
)
def test_what_is_not_flown_is_named_in_a_warning(command, name, last_north):
    with pytest.warns(UserWarning, match=name):
        _, path = flown(HOME, TAKE_OFF, THERE, command, BACK)
    assert path[-1, 0] == pytest.approx(last_north, abs=0.01)


def test_a_command_that_is_not_known_is_listed():
    reading = inspect_track(logs.waypoints(HOME, THERE, (0, 60123, 0, 0, 0, 0, 0)), speed=1).reading
    assert any("60123" in note for note in reading.notes)


# A take-off to a position, a waypoint at an altitude of 0 with a hold, another at 30 m, and a landing.
DISPUTED = [
    logs.plan_item(3, 22, 0, 0, 48.001, -11, 30),
    logs.plan_item(3, 16, 5, 0, 48.002, -11, 0),
    logs.plan_item(3, 16, 0, 0, 48.003, -11, 30),
    logs.plan_item(3, 21, 0, 0, 48.004, -11, 0),
]
# Thousandths of a degree north, and metres up.
PATHS = {
    "ardupilot-copter": [[0, 0], [0, 30], [2, 30], [2, 30], [3, 30], [4, 30], [4, 0]],
    "px4-copter": [[0, 0], [1, 30], [2, 0], [2, 0], [3, 30], [4, 30], [4, 0]],
    "ardupilot-plane": [[0, 0], [1, 30], [2, 0], [3, 30], [4, 0]],
}


@pytest.mark.parametrize(
    ("firmware", "airframe", "vehicle"),
    [(3, 2, "ardupilot-copter"), (12, 13, "px4-copter"), (3, 1, "ardupilot-plane")],
)
def test_a_plan_is_flown_as_its_vehicle_would(firmware, airframe, vehicle):
    stated = read_track(logs.plan(DISPUTED, firmwareType=firmware, vehicleType=airframe), speed=5)
    chosen = read_track(logs.plan(DISPUTED), speed=5, vehicle=vehicle)
    for track in (stated, chosen):
        np.testing.assert_allclose(track.xyz[:, 1:] / [NORTH, 1], PATHS[vehicle], atol=1e-3)


def test_a_plan_without_a_vehicle_offers_those_that_differ():
    (doubt,) = inspect_track(logs.plan(DISPUTED), speed=5).reading.doubts
    assert [way["vehicle"] for way in doubt.ways.values()] == list(PATHS)


def test_the_ground_speed_is_offered_and_not_the_climb_speed():
    with pytest.raises(NeedsChoice, match="names 12 m/s"):
        read_track(logs.MISREAD / "climb_speed.waypoints")


def test_heights_above_the_sea_with_no_home_warn():
    with pytest.warns(UserWarning, match="no height for the ground"):
        _, path = flown((0, 19, 0, 0, 48, 11, 530), (0, 16, 0, 0, 48.001, 11, 540))
    assert path[:, 1].tolist() == [0, 10]


def test_missions_that_cannot_be_flown():
    with pytest.raises(InputError, match="local frame"):
        flown(HOME, (1, 16, 0, 0, 5, 5, -10))
    with pytest.raises(InputError, match=r"StructureScan.*without its waypoints"):
        read_track(logs.plan([{"type": "ComplexItem", "complexItemType": "StructureScan"}]), speed=1)


def test_a_litchi_plan_stays_at_a_waypoint():
    head = "latitude;longitude;altitude(ft);rotationdir;actiontype1;actionparam1;speed(m/s)\n"
    data = (head + "48,0;11,0;100;0;0;2500;7,5\n48,001;11,0;100;0;-1;900;0\n").encode()
    with pytest.raises(NeedsChoice, match=r"names 7\.5 m/s"):
        read_track(data)
    track = read_track(data, speed=1)
    np.testing.assert_allclose(track.time, [0, 2.5, 2.5 + NORTH], atol=0.01)
    assert track.xyz[:, 2].tolist() == [30.48] * 3


def dji(**tags):
    return "".join(f"<wpml:{tag}>{text}</wpml:{tag}>" for tag, text in tags.items())


def dji_point(latitude, **tags):
    return f"<Placemark><Point><coordinates>11,{latitude}</coordinates></Point>{dji(**tags)}</Placemark>"


DJI_POINTS = dji_point(48, executeHeight=30, action=dji(hoverTime=4)) + dji_point(48.001, executeHeight=40)
DJI_ROUTE = dji(executeHeightMode="relativeToStartPoint", autoFlightSpeed=7) + DJI_POINTS


@pytest.mark.parametrize(
    ("finish", "end"), [("noAction", []), ("autoLand", [[NORTH, 0]]), ("gotoFirstWaypoint", [[0, 30]])]
)
def test_a_dji_mission_hovers_and_finishes(finish, end):
    track = read_track(logs.wpml(DJI_ROUTE, finish=finish), speed=5)
    np.testing.assert_allclose(track.xyz[:, 1:], [[0, 30], [0, 30], [NORTH, 40], *end], atol=0.01)
    assert track.time[1] == 4


def test_a_dji_mission_says_what_it_cannot_know():
    with pytest.warns(UserWarning, match="goHome is not flown"):
        read_track(logs.wpml(DJI_ROUTE, finish="goHome"), speed=5)
    with pytest.warns(UserWarning, match="no height for the ground"):
        read_track(logs.wpml(dji(executeHeightMode="WGS84") + DJI_POINTS), speed=5)


def test_a_dji_mission_asks_for_a_route_and_offers_its_speed():
    with pytest.raises(NeedsChoice, match="2: route 2"):
        read_track(logs.wpml(DJI_ROUTE, DJI_ROUTE))
    with pytest.raises(NeedsChoice, match="names 7 m/s"):
        read_track(logs.wpml(DJI_ROUTE, DJI_ROUTE), track=2)


def test_a_dji_template_may_use_one_height_for_its_points():
    points = dji_point(48, height=9, useGlobalHeight=1) + dji_point(48.001, height=40, useGlobalHeight=0)
    assert read_track(logs.wpml(dji(globalHeight=25) + points), speed=5).xyz[:, 2].tolist() == [25, 40]
