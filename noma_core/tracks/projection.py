"""From latitude and longitude to metres."""

import numpy as np

from noma_core.tracks.log import Findings
from noma_core.tracks.model import Flags, Floats

_FLAT_RANGE_M = 100e3


def on_earth(points: Floats) -> Flags:
    """Which rows are a latitude and a longitude."""
    return (np.abs(points[:, 0]) <= 90) & (np.abs(points[:, 1]) <= 360)


def project(points: Floats, origin: int | np.integer, found: Findings | None = None) -> Floats:
    """East and north on the plane that touches the WGS 84 ellipsoid at the row `origin`."""
    from pymap3d import geodetic2enu

    known = on_earth(points)
    latitude, longitude = np.where(known[:, None], points, 0.0).T
    east, north, up = geodetic2enu(latitude, longitude, 0.0, latitude[origin], longitude[origin], 0.0)
    if found and np.sqrt(east**2 + north**2 + up**2).max() > _FLAT_RANGE_M:
        found.note("The track goes more than 100 km from its start, where a flat map shortens distances.")
    return np.where(known[:, None], np.column_stack((east - east[origin], north - north[origin])), np.nan)
