"""The geometry and path gain of each link, by the paper's laws or a tower's. Every value broadcasts."""

from typing import NamedTuple

import numpy as np

from noma_core.arrays import Real, from_db
from noma_core.scenario import Values

SPEED_OF_LIGHT = 299_792_458.0
MIN_DISTANCE_M = 1.0
"""The path-loss laws are referred to 1 m and would amplify below it, so shorter links are held there."""
TOWER_HEIGHTS_M = (10.0, 150.0)
PHONE_HEIGHTS_M = (1.0, 10.0)
"""The rural law was fitted for these heights of the mast and the phone, and holds each within them."""
_STREET_WIDTH_M = 20.0

LINK_ENDS = {"cf": ("center", "fc"), "cu": ("center", "uav"), "eu": ("edge", "uav"), "uf": ("uav", "fc")}


class Span(NamedTuple):
    """The geometry of one link."""

    distance_m: Real
    rise_m: Real

    @property
    def elevation_deg(self) -> Real:
        """Angle above the horizon; 90 for nodes on top of each other."""
        together = self.distance_m == 0
        sine = (self.rise_m + together) / (self.distance_m + together)
        return np.degrees(np.arcsin(np.minimum(sine, 1.0)))


class AirLink(NamedTuple):
    """Nakagami fading with probability ``p_los``, else Rayleigh fading on a weaker path."""

    p_los: Real
    los_gain: Real
    nlos_gain: Real
    m: Real

    @property
    def path_gain(self) -> Real:
        return self.p_los * self.los_gain + (1 - self.p_los) * self.nlos_gain

    @property
    def mean_gain(self) -> Real:
        return self.path_gain


class GroundLink(NamedTuple):
    """Shadowed-Rician fading on one path."""

    path_gain: Real
    b: Real
    m: Real
    omega: Real

    @property
    def mean_gain(self) -> Real:
        return self.path_gain * (2 * self.b + self.omega)


Link = AirLink | GroundLink


def span_between(values: Values, start: str, end: str) -> Span:
    """The geometry between two nodes, each at its height above its own ground."""
    dx, dy, dz = (values[f"nodes.{start}.{axis}"] - values[f"nodes.{end}.{axis}"] for axis in "xyz")
    dz = dz + (values[f"terrain.ground_{start}_m"] - values[f"terrain.ground_{end}_m"])
    return Span(np.sqrt(dx * dx + dy * dy + dz * dz), np.abs(dz))


def spans(values: Values) -> dict[str, Span]:
    """The geometry of the four links."""
    return {name: span_between(values, start, end) for name, (start, end) in LINK_ENDS.items()}


def has_tower(values: Values) -> bool:
    return bool(values["propagation.mast"] == "tower")


def air_link(values: Values, name: str, span: Span) -> AirLink:
    """The link "cu", "eu" or "uf", by the law of Al-Hourani et al.

    A tower stands above the roofs, so only terrain can block its line of sight to the drone (3GPP TR 36.777).
    """
    if name == "uf" and has_tower(values):
        p_los = 1.0
    else:
        a, b = values["propagation.los_a"], values["propagation.los_b"]
        p_los = 1 / (1 + a * np.exp(-b * (span.elevation_deg - a)))
    at_one_metre = from_db(_antennas_less_terrain_db(values, name)) * _free_space_gain_at_one_metre(values)
    free_space = at_one_metre / np.maximum(span.distance_m, MIN_DISTANCE_M) ** 2
    return AirLink(
        p_los=p_los,
        los_gain=free_space / from_db(values["propagation.eta_los_db"]),
        nlos_gain=free_space / from_db(values["propagation.eta_nlos_db"]),
        m=values[f"fading.m_{name}"],
    )


def ground_link(values: Values, span: Span) -> GroundLink:
    """The link from the centre user to the mast."""
    law = _rural_macro_loss_db if has_tower(values) else _urban_micro_loss_db
    loss_db = law(values, np.maximum(span.distance_m, MIN_DISTANCE_M))
    path_gain = from_db(_antennas_less_terrain_db(values, "cf") - loss_db)
    return GroundLink(path_gain, values["fading.b_cf"], values["fading.m_cf"], values["fading.omega_cf"])


def _antennas_less_terrain_db(values: Values, name: str) -> Real:
    start, end = LINK_ENDS[name]
    return values[f"gains_dbi.{start}"] + values[f"gains_dbi.{end}"] - values[f"terrain.loss_{name}_db"]


def _free_space_gain_at_one_metre(values: Values) -> Real:
    wavelength_m = SPEED_OF_LIGHT / (values["propagation.carrier_ghz"] * 1e9)
    return (wavelength_m / (4 * np.pi)) ** 2


def _urban_micro_loss_db(values: Values, distance_m: Real) -> Real:
    """The paper's ground law: 3GPP's urban-micro one with no line of sight, with an exponent of choice."""
    return (
        22.7
        + 26 * np.log10(values["propagation.carrier_ghz"])
        + 10 * values["propagation.ground_exponent"] * np.log10(distance_m)
    )


def _rural_macro_loss_db(values: Values, distance_m: Real) -> Real:
    """The rural-macro law of 3GPP TR 38.901 with no line of sight, and never less than free space."""
    roofs_m = values["propagation.roofs_m"]
    mast_m = np.clip(values["nodes.fc.z"], *TOWER_HEIGHTS_M)
    phone_m = np.clip(values["nodes.center.z"], *PHONE_HEIGHTS_M)
    at_one_km_db = (
        161.04
        - 7.1 * np.log10(_STREET_WIDTH_M)
        + 7.5 * np.log10(roofs_m)
        - (24.37 - 3.7 * (roofs_m / mast_m) ** 2) * np.log10(mast_m)
        + 20 * np.log10(values["propagation.carrier_ghz"])
        - (3.2 * np.log10(11.75 * phone_m) ** 2 - 4.97)
    )
    decades = np.log10(distance_m)
    rural_db = at_one_km_db + (43.42 - 3.1 * np.log10(mast_m)) * (decades - 3)
    free_space_db = 20 * decades - 10 * np.log10(_free_space_gain_at_one_metre(values))
    return np.maximum(rural_db, free_space_db)
