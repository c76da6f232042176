"""Every parameter of a scenario, declared once: default, range, unit, label and help.

The defaults are part of format version 1. A saved file or link leaves them out, so they never change.
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from noma_core.scenario.parameter import Choice, Parameter


def _number(default: float, low: float, high: float, unit: str, label: str, help: str, **kind: bool) -> Any:
    declared = Parameter("", default, low, high, unit, label, help, **kind)
    return field(default=default if declared.whole else float(default), metadata={"parameter": declared})


def _choice(default: str, choices: dict[str, str], label: str, help: str) -> Any:
    return field(default=default, metadata={"parameter": Choice("", default, choices, label, help)})


def _shape(default: float, link: str) -> Any:
    help = "Fading shape of the line-of-sight signal: 1 is Rayleigh, higher is steadier."
    return _number(default, 0.5, 25, "", f"Fading shape, {link}", help)


def _gain(node: str) -> Any:
    return _number(0, -30, 50, "dBi", f"Antenna gain, {node}", "Added to every link that ends at this node.")


def _speed(default: float, label: str, help: str) -> Any:
    return _number(default, 0, 300, "m/s", label, help, above_low=True)


def _ground(node: str) -> Any:
    help = "Its height above the sea."
    return _number(0, -500, 9_000, "m", f"Ground under the {node}", help)


def _terrain_loss(link: str) -> Any:
    return _number(0, 0, 200, "dB", f"Terrain loss, {link}", "What hills take from this link.")


class Position(NamedTuple):
    """Metres east, north and up."""

    x: float
    y: float
    z: float


NODE_LABELS = {"center": "Centre user", "edge": "Edge user", "uav": "Drone", "fc": "Mast"}
AXES = {
    "x": Parameter("", 0, -10_000, 10_000, "m", "east", "Distance east of the origin."),
    "y": Parameter("", 0, -10_000, 10_000, "m", "north", "Distance north of the origin."),
    "z": Parameter("", 0, 0, 2_000, "m", "height", "Height above the ground."),
}


@dataclass(frozen=True)
class Nodes:
    center: Position = Position(-1.96, 7.33, 0.0)  # noqa: RUF009 (tuples are immutable)
    edge: Position = Position(-13.49, -18.85, 0.23)  # noqa: RUF009
    uav: Position = Position(-6.66, -7.62, 6.77)  # noqa: RUF009
    fc: Position = Position(0.0, 0.0, 0.0)  # noqa: RUF009


@dataclass(frozen=True)
class Power:
    pmax1_dbm: float = _number(30, -30, 60, "dBm", "Power budget, phase 1", "Shared by the two users.")
    pmax2_dbm: float = _number(
        30, -30, 60, "dBm", "Power budget, phase 2", "Shared by the centre user and the drone."
    )
    theta1: float = _number(
        0.8, 0, 1, "", "Phase 1 split θ₁", "The centre user's share of the power; the edge user has the rest."
    )
    theta2: float = _number(
        0.8, 0, 1, "", "Phase 2 split θ₂", "The centre user's share of the power; the drone has the rest."
    )
    noise_uav_dbm: float = _number(-71, -174, -30, "dBm", "Noise at the drone", "Receiver noise power.")
    noise_fc_dbm: float = _number(-71, -174, -30, "dBm", "Noise at the mast", "Receiver noise power.")


@dataclass(frozen=True)
class Rates:
    center: float = _number(
        1.0, 0, 10, "bit/s/Hz", "Centre user rate", "The target rate: a packet is lost below it."
    )
    edge: float = _number(
        0.05, 0, 10, "bit/s/Hz", "Edge user rate", "The target rate: a packet is lost below it."
    )


@dataclass(frozen=True)
class Band:
    """How the band is divided. Only a scheme that divides it reads this."""

    center: float = _number(
        0.5, 0, 1, "", "Centre user's band share", "With a divided band, the relay path has the rest."
    )


@dataclass(frozen=True)
class Sic:
    xi_uav: float = _number(
        0.1, 0, 1, "", "Residual at the drone", "Share of a cancelled signal that stays; 0 is perfect."
    )
    xi_fc: float = _number(
        0.1,
        0,
        1,
        "",
        "Residual at the mast",
        "Share of a cancelled signal that stays; 0 is perfect.",
    )


@dataclass(frozen=True)
class Fading:
    m_cf: float = _number(
        5, 0.5, 25, "", "Shadowing shape, ground link", "Lower means a more often obstructed direct path."
    )
    m_cu: float = _shape(3, "centre user to drone")
    m_eu: float = _shape(1, "edge user to drone")
    m_uf: float = _shape(5, "drone to mast")
    b_cf: float = _number(0.251, 0.05, 1, "", "Scatter b, ground link", "Half the mean scattered power.")
    omega_cf: float = _number(
        0.279, 0, 2, "", "Direct power Ω, ground link", "Mean power of the direct path."
    )


@dataclass(frozen=True)
class Propagation:
    carrier_ghz: float = _number(3, 0.1, 100, "GHz", "Carrier", "Higher frequencies lose more on the way.")
    los_a: float = _number(
        12.08, 0, 50, "", "Line-of-sight a", "Higher needs a steeper angle for a line of sight."
    )
    los_b: float = _number(
        0.11, 0, 2, "", "Line-of-sight b", "How fast a line of sight grows likely with elevation."
    )
    eta_los_db: float = _number(1.6, 0, 60, "dB", "Extra loss, line of sight", "Added to free-space loss.")
    eta_nlos_db: float = _number(23, 0, 60, "dB", "Extra loss, no line of sight", "Added to free-space loss.")
    ground_exponent: float = _number(
        3.67, 1.5, 6, "", "Ground path-loss exponent", "How fast the ground link fades with distance."
    )
    mast: str = _choice(
        "paper",
        {"paper": "At street level (the paper's)", "tower": "A tower above the roofs"},
        "Mast",
        "A tower has a line of sight to the drone, and hears phones by 3GPP's rural law.",
    )
    roofs_m: float = _number(
        5, 5, 50, "m", "Roofs and trees", "Their mean height. Only a tower's laws use it."
    )


@dataclass(frozen=True)
class Gains:
    center: float = _gain("centre user")
    edge: float = _gain("edge user")
    uav: float = _gain("drone")
    fc: float = _gain("mast")


@dataclass(frozen=True)
class Mobility:
    radius_m: float = _number(10, 0, 5_000, "m", "Roaming radius", "Each user walks inside a disc this size.")
    uav_radius_m: float = _number(
        1, 0, 5_000, "m", "Drone drift radius", "How far the drone strays from above the edge user."
    )
    speed_min: float = _speed(0.1, "Slowest walk", "Each leg takes a speed between the two limits.")
    speed_max: float = _speed(0.2, "Fastest walk", "Each leg takes a speed between the two limits.")
    uav_speed_min: float = _speed(0.01, "Slowest drone drift", "Speed relative to the edge user.")
    uav_speed_max: float = _speed(0.05, "Fastest drone drift", "Speed relative to the edge user.")
    step_s: float = _number(0.25, 0, 3_600, "s", "Time step", "Time between positions.", above_low=True)
    steps: int = _number(1000, 1, 1e7, "", "Steps", "Positions along the trajectory.", whole=True)


@dataclass(frozen=True)
class Simulation:
    trials: int = _number(100_000, 1, 1e9, "", "Trials", "Transmissions simulated per point.", whole=True)
    seed: int = _number(1, 0, 2**53 - 1, "", "Seed", "The same seed gives the same draws.", whole=True)


@dataclass(frozen=True)
class Service:
    """What is wanted and what the equipment can do. Only a plan reads it."""

    bandwidth_mhz: float = _number(10, 0.001, 1000, "MHz", "Bandwidth", "The width of the shared channel.")
    edge_mbps: float = _number(1, 0, 10_000, "Mbit/s", "Edge sends", "The rate of the user who is cut off.")
    center_mbps: float = _number(
        5, 0, 20_000, "Mbit/s", "Centre sends", "The rate of the user near the mast."
    )
    max_loss: float = _number(
        0.05, 0, 1, "", "Loss allowed", "The share of each user's packets that may be lost.", above_low=True
    )
    phone_dbm: float = _number(23, -30, 56, "dBm", "Phone limit", "The most that each user can transmit.")
    uav_dbm: float = _number(23, -30, 56, "dBm", "Drone limit", "The most that the drone can transmit.")
    noise_figure_db: float = _number(7, 0, 30, "dB", "Noise figure", "The noise that each receiver adds.")
    margin_db: float = _number(0, 0, 60, "dB", "Margin", "Kept in reserve for walls, leaves and other cells.")
    min_height_m: float = _number(20, 0, 2_000, "m", "Lowest height", "The drone flies no lower.")
    max_height_m: float = _number(120, 0, 2_000, "m", "Highest height", "The drone flies no higher.")
    efficiency: float = _number(
        1,
        0.1,
        1,
        "",
        "Modem efficiency",
        "The share of Shannon's rate that the modems reach; early LTE has 0.4 to 0.6.",
    )
    flight_min: float = _number(
        30,
        0,
        10_000,
        "min",
        "Flight time",
        "What one battery gives, with the reserve taken off.",
        above_low=True,
    )
    cruise_mps: float = _number(12, 0.1, 300, "m/s", "Cruise speed", "On the way from the mast and back.")
    swap_min: float = _number(5, 0, 1_440, "min", "Battery swap", "The time on the ground between flights.")


@dataclass(frozen=True)
class TerrainEffects:
    """What the ground does to the nodes at their present positions. ``on_terrain`` sets it from a map."""

    ground_center_m: float = _ground("centre user")
    ground_edge_m: float = _ground("edge user")
    ground_uav_m: float = _ground("drone")
    ground_fc_m: float = _ground("mast")
    loss_cf_db: float = _terrain_loss("centre user to mast")
    loss_cu_db: float = _terrain_loss("centre user to drone")
    loss_eu_db: float = _terrain_loss("edge user to drone")
    loss_uf_db: float = _terrain_loss("drone to mast")


@dataclass(frozen=True)
class Site:
    """Where the origin lies, and so which map a plan needs. Outage does not depend on it."""

    latitude: float = _number(
        0,
        -90,
        90,
        "°",
        "Latitude",
        "Of the origin, north of the equator. With longitude 0, 0 means flat ground.",
    )
    longitude: float = _number(0, -180, 180, "°", "Longitude", "Of the origin, east of Greenwich.")
    map: str = _choice(
        "earth",
        {"earth": "The Earth", "valley": "The made-up valley"},
        "Map",
        "The valley is built in. A place on the Earth needs an elevation file.",
    )

    @property
    def is_flat(self) -> bool:
        """No place is given, so a plan is for flat ground."""
        return self.map == "earth" and self.latitude == 0 and self.longitude == 0


ORDERED_PAIRS = (
    ("mobility.speed_min", "mobility.speed_max"),
    ("mobility.uav_speed_min", "mobility.uav_speed_max"),
)
"""The first key of each pair may not exceed the second."""

PERFECT_DB = -300.0
"""The foot of the residual's range in dB, which stands for perfect cancellation."""

SHORTHANDS = {
    "power.pmax_dbm": (
        Parameter(
            "power.pmax_dbm", 30, -30, 60, "dBm", "Power budget", "Total transmit power in each phase."
        ),
        ("power.pmax1_dbm", "power.pmax2_dbm"),
    ),
    "power.noise_dbm": (
        Parameter("power.noise_dbm", -71, -174, -30, "dBm", "Noise", "Noise power at both receivers."),
        ("power.noise_uav_dbm", "power.noise_fc_dbm"),
    ),
    "sic.xi_db": (
        Parameter(
            "sic.xi_db",
            -10,
            PERFECT_DB,
            0,
            "dB",
            "Residual interference",
            "What stays of a cancelled signal.",
        ),
        ("sic.xi_uav", "sic.xi_fc"),
    ),
}
"""Keys that set both phases or both receivers: the declaration, and the keys it sets."""
