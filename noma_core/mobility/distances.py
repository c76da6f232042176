"""The stationary laws of the five distances.

Each link joins two points that are a fixed offset apart plus a random displacement with no preferred
direction, so one integral over the angle gives them all. That integral is the paper's f_1 and f_2, in a
form that does not cancel when the offset is large.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from noma_core.arrays import Array, Real
from noma_core.channel.propagation import span_between
from noma_core.errors import InputError, unknown
from noma_core.mobility.walks import Trajectories
from noma_core.results import shaped
from noma_core.scenario import Scenario, flat
from noma_core.scenario.parameter import Parameter

DISTANCE_ENDS = {
    "cf": ("center", "fc"),
    "ef": ("edge", "fc"),
    "eu": ("edge", "uav"),
    "uf": ("uav", "fc"),
    "cu": ("center", "uav"),
}
_NODES, _WEIGHTS = special.roots_sh_legendre(32)
_DISTANCE = Parameter("distances_m", 0, 0, 1e9, "m", "Distance", "")
_C0 = 2.91774e-5
_POINT_SIZE_M = 1e-6
"""A disc smaller than this is a point."""

PlanarDensity = Callable[[Array], Array]
"""Density per unit area on the unit disc, as a function of the squared radius."""


def exact_planar(r2: Array) -> Array:
    """The stationary law of a random-waypoint walker (Hyytiä et al.)."""
    return 45 / (32 * np.pi) * (1 - r2) * special.ellipe(r2)


def paper_planar(r2: Array) -> Array:
    """The paper's polynomial P_3 for the same law."""
    return 3 / (257 * np.pi) * (1 - r2) * (189 - 44 * r2 - 18 * r2**2)


def paper_pair_planar(r2: Array) -> Array:
    """The paper's polynomial P_0 for the gap between two walkers, whose disc has twice their radius."""
    s = 4 * r2
    return 4 * _C0 / (2 * np.pi) * (4 - s) ** 4 * (376 - 101 * s + 48 * s**2 - 11 * s**3 + s**4)


@dataclass(frozen=True)
class Spread:
    """A random displacement within ``radius`` metres, with no preferred direction."""

    radius: float
    planar: PlanarDensity

    def ring_density(self, offset: Real, r: Real) -> Array:
        """Mean density per m² on the circle of radius ``r`` around a point ``offset`` from the centre."""
        gap2 = np.asarray(((r - offset) / self.radius) ** 2)
        span2 = np.asarray(4 * r * offset / self.radius**2)
        room = np.maximum(1 - gap2, 0.0)
        half_arc = np.arcsin(np.sqrt(room / np.maximum(span2, np.maximum(room, 1e-300))))
        r2 = gap2[..., None] + span2[..., None] * np.sin(half_arc[..., None] * _NODES) ** 2
        return self.planar(np.minimum(r2, 1.0)) @ _WEIGHTS * half_arc * 2 / (np.pi * self.radius**2)

    def plus(self, other: "Spread") -> "Spread":
        """The sum of two independent displacements, tabulated."""
        small, large = sorted((self, other), key=lambda spread: spread.radius)
        if small.radius < _POINT_SIZE_M:
            return large
        radius, grid = small.radius + large.radius, np.linspace(0, 1, 257)
        chances = 2 * np.pi * _NODES * small.planar(_NODES**2) * _WEIGHTS
        table = large.ring_density(small.radius * _NODES, radius * grid[:, None]) @ chances * radius**2
        return Spread(radius, lambda r2: np.interp(np.sqrt(r2), grid, table))


@dataclass(frozen=True)
class DistanceLaw:
    """The slant distance of a link whose ends are ``offset`` apart on the ground and ``rise`` in height."""

    spread: Spread
    offset: float
    rise: float

    @property
    def low(self) -> float:
        return float(np.hypot(max(self.offset - self.spread.radius, 0.0), self.rise))

    @property
    def high(self) -> float:
        return float(np.hypot(self.offset + self.spread.radius, self.rise))

    @property
    def fixed(self) -> bool:
        """The distance does not vary, and so has no density."""
        return self.high - self.low < _POINT_SIZE_M

    def pdf(self, distance: Array) -> Array:
        ground = np.sqrt(np.maximum((distance - self.rise) * (distance + self.rise), 0.0))
        density = 2 * np.pi * distance * self.spread.ring_density(self.offset, ground)
        return np.where((distance >= self.low) & (distance <= self.high), density, 0.0)


def distance_laws(scenario: Scenario, exact: bool = False) -> dict[str, DistanceLaw]:
    """The five laws, for nodes at any heights.

    The paper's use its polynomials and leave the drone's drift out of UF and CU. The exact ones do neither.
    """
    nodes, mobility = scenario.nodes, scenario.mobility
    planar = exact_planar if exact else paper_planar
    user, drift = Spread(mobility.radius_m, planar), Spread(mobility.uav_radius_m, planar)
    uav = user.plus(drift) if exact else user
    pair = uav.plus(user) if exact else Spread(2 * mobility.radius_m, paper_pair_planar)
    apart = float(np.hypot(nodes.edge.x - nodes.fc.x, nodes.edge.y - nodes.fc.y))
    shapes = {
        "cf": (user, 0.0),
        "ef": (user, apart),
        "eu": (drift, 0.0),
        "uf": (uav, apart),
        "cu": (pair, apart),
    }
    values = flat(scenario)
    return {
        name: DistanceLaw(*shapes[name], float(span_between(values, start, end).rise_m))
        for name, (start, end) in DISTANCE_ENDS.items()
    }


def distance_pdf(scenario: Scenario, link: str, distances_m: Any, method: str = "exact") -> Real:
    """The density of a link's length while the nodes move, in the stationary state.

    Args:
        scenario: The system, whose ``mobility`` section gives the discs.
        link: "cf", "ef", "eu", "uf" or "cu": C and E are the users, U the drone and F the mast.
        distances_m: Slant distances in metres, from 0: a number or an array.
        method: "exact", or "paper" for its polynomial laws, which leave the drone's drift out of UF and CU.

    Returns:
        The density in 1/m, shaped as ``distances_m``.

    Raises:
        InputError: An argument is not valid, or this distance never changes and so has no density.

    Example:
        >>> import noma_core as nc
        >>> nc.distance_pdf(nc.Scenario(), "cf", [2, 5, 12]).round(4)
        array([0.084 , 0.1548, 0.    ])
    """
    flat(scenario)  # refuses anything but a scenario
    for kind, name, valid in (("link", link, tuple(DISTANCE_ENDS)), ("method", method, ("exact", "paper"))):
        if not isinstance(name, str) or name not in valid:
            raise unknown(kind, name, valid)
    distances, law = _DISTANCE.check_array(distances_m), distance_laws(scenario, method == "exact")[link]
    if law.fixed:
        raise InputError(f"The {link} distance is always {law.low:.6g} m, so it has no density.")
    return shaped(law.pdf(distances), distances.shape)


def distances_along(scenario: Scenario, path: Trajectories) -> dict[str, Array]:
    """The five distances at each step."""
    at = {"center": path.center, "edge": path.edge, "uav": path.uav, "fc": np.array(scenario.nodes.fc)}
    at = {
        node: xyz + np.array([0, 0, getattr(scenario.terrain, f"ground_{node}_m")])
        for node, xyz in at.items()
    }
    return {name: np.linalg.norm(at[start] - at[end], axis=1) for name, (start, end) in DISTANCE_ENDS.items()}
