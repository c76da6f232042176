"""Bullington's diffraction loss, from Recommendation ITU-R P.526, section 4.5.1."""

import numpy as np

from noma_core.arrays import Array, Real

EARTH_RADIUS_M = 8_500_000.0
"""Four thirds of the true radius, which allows for the bending of rays in the air."""
_CLEAR = -0.78
"""Below this value of the diffraction parameter ν an obstacle costs nothing."""


def wavelength_m(carrier_ghz: Real) -> Real:
    return 0.2998 / carrier_ghz


def bulge_m(fractions: Real, length_m: Real, earth_radius_m: float = EARTH_RADIUS_M) -> Real:
    """How far the Earth rises above the chord of a path, at these fractions of its length."""
    return fractions * (1 - fractions) * (length_m**2 / (2 * earth_radius_m))


def bullington_loss_db(
    fractions: Array, obstacles_m: Array, length_m: Real, start_m: Real, end_m: Real, carrier_ghz: Real
) -> Real:
    """The loss of paths over obstacles. A path with an unknown (NaN) obstacle has an unknown loss.

    Args:
        fractions: Where the obstacles lie, strictly between 0 and 1, along the first axis.
        obstacles_m: Their heights with the Earth's bulge, of shape ``(obstacles, ...)``.
        length_m: The horizontal length of each path. It and the rest broadcast against ``obstacles_m[0]``.
        start_m, end_m: The heights of the two antennas, above the same level as the obstacles.
        carrier_ghz: The frequency.

    Example:
        >>> grazing = bullington_loss_db(np.array([0.5]), np.array([30.0]), 2000, 30, 30, 0.8)
        >>> round(float(grazing), 1)
        12.4
    """
    above_line = obstacles_m - start_m - (end_m - start_m) * fractions
    highest = np.max(above_line / np.sqrt(fractions * (1 - fractions)), axis=0)
    # Where the line is blocked, the two horizon rays cross at one equivalent edge. Its height, scaled as
    # above, is the geometric mean of how steeply the two rays rise from the line.
    from_start = np.max(above_line / fractions, axis=0)
    from_end = np.max(above_line / (1 - fractions), axis=0)
    edge = np.where(highest > 0, np.sqrt(np.abs(from_start * from_end)), highest)
    nu = edge * np.sqrt(2 / (wavelength_m(carrier_ghz) * length_m))
    knife_edge_db = _knife_edge_loss_db(nu)
    return knife_edge_db + (1 - np.exp(-knife_edge_db / 6)) * (10 + 0.02 * length_m / 1000)


def _knife_edge_loss_db(nu: Real) -> Real:
    shifted = np.maximum(nu, _CLEAR) - 0.1
    return np.where(nu <= _CLEAR, 0.0, 6.9 + 20 * np.log10(np.sqrt(shifted**2 + 1) + shifted))
