"""The side view of a radio path over the ground, for drawing."""

from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.scenario import Values
from noma_core.terrain.diffraction import bulge_m, wavelength_m
from noma_core.terrain.effects import antenna, loss_between, roofs_between
from noma_core.terrain.model import Terrain
from noma_core.terrain.paths import fine_steps, ground_m


class Profile(NamedTuple):
    """One path at equal steps, with both ends. Heights are above the sea, and NaN where unknown."""

    distance_m: Array
    """From the start, along the ground."""
    ground_m: Array
    """With the Earth's bulge, so that the radio path is a straight line."""
    line_m: Array
    """The straight line between the two antennas."""
    fresnel_m: Array
    """The radius of the first Fresnel zone around the line."""
    roofs_m: float
    """What the loss adds to the ground between the ends: 0, except between the drone and a tower."""
    loss_db: float
    """The terrain's loss, as ``on_terrain`` gives it, however many points are drawn."""
    blocked: bool
    """The ground or the roofs cut the straight line, judged as finely as the loss."""


def profile(values: Values, land: Terrain | None, start: str, end: str, points: int | None = None) -> Profile:
    """The profile between two nodes, such as "edge" and "uav", at the loss's own points or fewer ``points``.

    Example:
        >>> from noma_core.scenario import Scenario, flat
        >>> values = flat(Scenario().replace({"nodes.uav": [2000, 0, 100]}))
        >>> profile(values, None, "fc", "uav", points=3).fresnel_m.round(1)
        array([0. , 7.1, 0. ])
    """
    first, last = antenna(values, start), antenna(values, end)
    length_m = float(np.hypot(last.east_m - first.east_m, last.north_m - first.north_m))
    fractions = np.linspace(0, 1, fine_steps(length_m) + 1)
    east_m = np.linspace(first.east_m, last.east_m, len(fractions))
    north_m = np.linspace(first.north_m, last.north_m, len(fractions))
    ground = ground_m(land, east_m, north_m) + bulge_m(fractions, length_m)
    line = np.linspace(ground[0] + first.height_m, ground[-1] + last.height_m, len(fractions))
    roofs_m = roofs_between(values, start, end) or 0.0
    blocked = bool(np.any((ground + roofs_m > line)[1:-1]))
    if points is not None:
        drawn = np.linspace(0, 1, points)
        fractions, ground, line = (
            drawn,
            np.interp(drawn, fractions, ground),
            np.interp(drawn, fractions, line),
        )
    wavelength = wavelength_m(values["propagation.carrier_ghz"])
    fresnel = np.sqrt(wavelength * length_m * fractions * (1 - fractions))
    loss_db = loss_between(values, land, start, end)
    return Profile(fractions * length_m, ground, line, fresnel, roofs_m, loss_db, blocked)
