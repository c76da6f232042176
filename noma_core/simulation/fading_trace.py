"""The ground link's fading as it unfolds in time, for a user who walks round the mast."""

import numpy as np
from scipy import special

from noma_core.arrays import Array
from noma_core.channel.links import link_budget
from noma_core.channel.propagation import SPEED_OF_LIGHT
from noma_core.scenario import Scenario, flat

_ECHOES = 64
_SHADOW_SLOWNESS = 20
"""Obstacles are many wavelengths wide, so the direct path changes this many times more slowly."""


def _echoes(rng: np.random.Generator, wavelengths: Array) -> Array:
    """Clarke's model at unit power: equal echoes from all round, after walking this many wavelengths."""
    bearings, phases = 2 * np.pi * rng.random((2, _ECHOES))
    turns = 2 * np.pi * np.multiply.outer(wavelengths, np.cos(bearings)) + phases
    return np.exp(1j * turns).sum(axis=-1) / np.sqrt(_ECHOES)


def ground_gain_over_time(scenario: Scenario, time_s: Array, speed: float = 1.0) -> Array:
    """The power gain from the centre user to the mast at each moment.

    At any one moment it has the link's shadowed-Rician law, to within what 64 echoes allow. The other
    results take packets as independent, and say nothing of how long a fade lasts.

    Args:
        scenario: Gives the link, the carrier and the seed.
        time_s: Moments in seconds, of any shape.
        speed: The user's speed in m/s. The distance to the mast stays the same.

    Returns:
        Received over transmitted power, in the shape of ``time_s``.

    Example:
        >>> ground_gain_over_time(Scenario(), np.linspace(0, 2, 500)).shape
        (500,)
    """
    link = link_budget(flat(scenario)).center_at_fc1.link
    rng = np.random.default_rng(scenario.simulation.seed)
    wavelengths = np.asarray(time_s) * speed * scenario.propagation.carrier_ghz * 1e9 / SPEED_OF_LIGHT
    scatter = np.sqrt(2 * link.b) * _echoes(rng, wavelengths)
    rank = special.ndtr(np.sqrt(2) * _echoes(rng, wavelengths / _SHADOW_SLOWNESS).real)
    direct = np.sqrt(special.gammaincinv(link.m, np.minimum(rank, 1 - 1e-16)) * link.omega / link.m)
    return link.path_gain * np.abs(direct + scatter) ** 2
