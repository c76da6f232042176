"""The link budget: geometry, path gains, powers and thresholds, in linear units.

This is all that the closed form and the simulator share. Every field broadcasts.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Real, from_db
from noma_core.scenario import Values

SPEED_OF_LIGHT = 299_792_458.0
MIN_DISTANCE_M = 1.0
"""The path-loss laws are referred to 1 m and would amplify below it, so shorter links are held there."""

# A share or threshold of exactly zero is replaced by one too small to matter, which makes the result at
# theta = 0 or 1 the limit from inside. The threshold is the smaller, so a zero rate is cancelled even then.
_LEAST_SHARE = 1e-60
_LEAST_THRESHOLD = 1e-120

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


class Signal(NamedTuple):
    """One transmitter as one receiver hears it."""

    link: Any
    """An :class:`AirLink` or a :class:`GroundLink`."""
    snr: Real
    """Transmit power over the receiver's noise power."""
    threshold: Real
    """The SINR it needs."""
    xi: Real

    @property
    def always_decodes(self) -> Real:
        """A target rate of zero asks nothing of the channel or of the decoding order."""
        return self.threshold <= _LEAST_THRESHOLD

    @property
    def mean_snr(self) -> Real:
        return self.snr * self.link.mean_gain

    @property
    def residual_mean(self) -> Real:
        """Mean power over noise that stays after this signal is cancelled."""
        return self.xi * self.snr * self.link.path_gain


@dataclass(frozen=True)
class Budget:
    """The five receptions of one transmission."""

    center_at_fc1: Signal
    center_at_uav: Signal
    edge_at_uav: Signal
    center_at_fc2: Signal
    uav_at_fc: Signal


def spans(values: Values) -> dict[str, Span]:
    """The geometry of the four links."""
    found = {}
    for name, (start, end) in LINK_ENDS.items():
        dx, dy, dz = (values[f"nodes.{start}.{axis}"] - values[f"nodes.{end}.{axis}"] for axis in "xyz")
        found[name] = Span(np.sqrt(dx * dx + dy * dy + dz * dz), np.abs(dz))
    return found


def sinr_threshold(rate: Real, slots: int) -> Real:
    """The SINR that carries ``rate`` bit/s/Hz in one of ``slots`` time slots."""
    return np.maximum(np.expm1(np.log(2.0) * slots * rate), _LEAST_THRESHOLD)


def link_budget(values: Values, slots: int = 2, geometry: Mapping[str, Span] | None = None) -> Budget:
    """The budget of a scenario. ``geometry`` replaces the spans between its nodes."""
    geometry = geometry or spans(values)
    cf = ground_link(values, geometry["cf"])
    cu, eu, uf = (_air_link(values, name, geometry[name]) for name in ("cu", "eu", "uf"))
    center, edge = (sinr_threshold(values[f"rates.{user}"], slots) for user in ("center", "edge"))
    theta1, theta2 = values["power.theta1"], values["power.theta2"]

    def signal(link: Link, phase: int, share: Real, receiver: str, threshold: Real) -> Signal:
        budget = from_db(values[f"power.pmax{phase}_dbm"] - values[f"power.noise_{receiver}_dbm"])
        return Signal(link, budget * np.maximum(share, _LEAST_SHARE), threshold, values[f"sic.xi_{receiver}"])

    return Budget(
        center_at_fc1=signal(cf, 1, theta1, "fc", center),
        center_at_uav=signal(cu, 1, theta1, "uav", center),
        edge_at_uav=signal(eu, 1, 1 - theta1, "uav", edge),
        center_at_fc2=signal(cf, 2, theta2, "fc", center),
        uav_at_fc=signal(uf, 2, 1 - theta2, "fc", edge),
    )


def _antenna_gain_db(values: Values, name: str) -> Real:
    start, end = LINK_ENDS[name]
    return values[f"gains_dbi.{start}"] + values[f"gains_dbi.{end}"]


def _air_link(values: Values, name: str, span: Span) -> AirLink:
    a, b = values["propagation.los_a"], values["propagation.los_b"]
    wavelength_m = SPEED_OF_LIGHT / (values["propagation.carrier_ghz"] * 1e9)
    at_one_metre = from_db(_antenna_gain_db(values, name)) * (wavelength_m / (4 * np.pi)) ** 2
    free_space = at_one_metre / np.maximum(span.distance_m, MIN_DISTANCE_M) ** 2
    return AirLink(
        p_los=1 / (1 + a * np.exp(-b * (span.elevation_deg - a))),
        los_gain=free_space / from_db(values["propagation.eta_los_db"]),
        nlos_gain=free_space / from_db(values["propagation.eta_nlos_db"]),
        m=values[f"fading.m_{name}"],
    )


def ground_link(values: Values, span: Span) -> GroundLink:
    loss_db = (
        22.7
        + 26 * np.log10(values["propagation.carrier_ghz"])
        + 10 * values["propagation.ground_exponent"] * np.log10(np.maximum(span.distance_m, MIN_DISTANCE_M))
    )
    path_gain = from_db(_antenna_gain_db(values, "cf") - loss_db)
    return GroundLink(path_gain, values["fading.b_cf"], values["fading.m_cf"], values["fading.omega_cf"])
