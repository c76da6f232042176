"""Compares the terrain's losses with the Longley-Rice model, on random paths over an elevation tile.

    python -m benchmarks.longley_rice N44W072.hgt.zip

Longley-Rice is itmlogic's point-to-point mode: the median, for a temperate climate, average ground and
vertical polarisation. Like ours, its loss to a phone is taken less its loss over flat ground.
"""

import sys
from typing import NamedTuple

import numpy as np
from itmlogic.preparatory_subroutines.qlrpfl import qlrpfl
from itmlogic.preparatory_subroutines.qlrps import qlrps
from itmlogic.statistics.avar import avar

import noma_core as nc
from noma_core.arrays import Array
from noma_core.terrain.paths import Antenna, path_loss_db

PATHS = 300
CARRIER_GHZ = 0.8
LENGTHS_M = (1_000, 8_000)
"""Longley-Rice is not defined below 1 km."""
_BANDS_DB = {"Under 6 dB": (0, 6), "6 to 25 dB": (6, 25), "Over 25 dB": (25, np.inf)}
_STEP_M = 30
_ORIGIN_OFFSETS_DEG = (-0.25, 0.25)


class Kind(NamedTuple):
    start_m: float
    end_m: float
    roofs_m: float | None


KINDS = {
    "Drone (120 m) to tower (30 m)": Kind(120, 30, 5),
    "Phone (1.5 m) to drone (120 m)": Kind(1.5, 120, None),
    "Phone (1.5 m) to tower (30 m)": Kind(1.5, 30, None),
}


def longley_rice_db(ground_m: Array, length_m: float, kind: Kind) -> float:
    """The median loss beyond free space, over ground at equal steps."""
    wave_number, curvature, refractivity, impedance = qlrps(1000 * CARRIER_GHZ, 0, 301, 1, 15, 0.005)
    steps = len(ground_m) - 1
    path = {
        "pfl": [steps, length_m / steps, *ground_m.tolist()],
        "hg": [kind.start_m, kind.end_m],
        "wn": wave_number,
        "gme": curvature,
        "ens": refractivity,
        "zgnd": impedance,
        "klimx": 5,  # continental temperate
        "mdvarx": 11,  # point to point
        "lvar": 5,
        "kwx": 0,
    }
    return float(avar(0, 0, 0, qlrpfl(path))[0])


def both_losses_db(land: nc.Terrain, kind: Kind, rng: np.random.Generator) -> tuple[float, float]:
    """Ours and Longley-Rice's on one random path."""
    middle = complex(*rng.uniform(-6000, 6000, 2))
    length_m = rng.uniform(*LENGTHS_M)
    half = length_m / 2 * np.exp(2j * np.pi * rng.random())
    points = np.linspace(middle - half, middle + half, round(length_m / _STEP_M) + 1)
    start = Antenna(points[0].real, points[0].imag, kind.start_m)
    end = Antenna(points[-1].real, points[-1].imag, kind.end_m)
    ours = path_loss_db(land, start, end, CARRIER_GHZ, kind.roofs_m)
    if np.isnan(ours):
        return np.nan, np.nan
    ground_m = land.height(points.real, points.imag)
    if kind.roofs_m is None:
        on_flat_ground = longley_rice_db(np.zeros(len(points)), length_m, kind)
        return ours, max(longley_rice_db(ground_m, length_m, kind) - on_flat_ground, 0)
    ground_m[1:-1] += kind.roofs_m
    return ours, max(longley_rice_db(ground_m, length_m, kind), 0)


def compare(tile: str, paths: int = PATHS) -> dict[str, Array]:
    """For each kind of link, a row a path of our loss and Longley-Rice's, around four places on the tile."""
    middle = nc.read_terrain(tile, reach_m=100)
    lands = [
        nc.read_terrain(tile, middle.latitude + north, middle.longitude + east)
        for north in _ORIGIN_OFFSETS_DEG
        for east in _ORIGIN_OFFSETS_DEG
    ]
    rng = np.random.default_rng(1)
    found = {}
    for name, kind in KINDS.items():
        rows = np.array([both_losses_db(lands[index % len(lands)], kind, rng) for index in range(paths)])
        found[name] = rows[~np.isnan(rows).any(axis=1)]
    return found


def main(tile: str) -> None:
    print("| Link | Our loss | Paths | Median, ours less Longley-Rice | 10th to 90th percentile |")
    print("|---|---|---|---|---|")
    for name, rows in compare(tile).items():
        ours, theirs = rows.T
        for label, (least, most) in _BANDS_DB.items():
            chosen = (least <= ours) & (ours < most)
            if chosen.any():
                low, median, high = np.percentile((ours - theirs)[chosen], [10, 50, 90])
                print(
                    f"| {name} | {label} | {chosen.sum()} | {median:+.1f} dB | {low:+.1f} to {high:+.1f} dB |"
                )
        print(f"{name}: correlation {np.corrcoef(ours, theirs)[0, 1]:.2f}", file=sys.stderr)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Give the path of a one-degree elevation tile.")
    main(sys.argv[1])
