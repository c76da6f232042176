"""A small made-up elevation file, and a site on it."""

from functools import cache

import numpy as np

import noma_core as nc

PLACE = (46.5, 7.5)
SITE = nc.preset("valley").replace(
    {
        "site": {"map": "earth", "latitude": PLACE[0], "longitude": PLACE[1]},
        "nodes.edge": [1500, 0, 1.5],
        "nodes.center": [-100, 100, 1.5],
    }
)


@cache
def hill_file():
    """An ESRI ASCII grid, about 6 by 9 km, with a round hill between the mast and the edge user."""
    north, east = np.ogrid[0.04:-0.04:81j, -0.04:0.04:81j]
    heights = 500 + 150 * np.exp(-((east - 0.01) ** 2 + north**2) / 0.005**2)
    header = f"ncols 81\nnrows 81\nxllcenter {PLACE[1] - 0.04}\nyllcenter {PLACE[0] - 0.04}\ncellsize 0.001\n"
    return (header + "".join(" ".join(f"{height:.1f}" for height in row) + "\n" for row in heights)).encode()
