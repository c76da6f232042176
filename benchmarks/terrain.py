"""The memory that reading a site takes, and the time of a search's terrain losses."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import noma_core as nc
from benchmarks.rig import ROOT
from noma_core.scenario import flat
from noma_core.terrain.effects import terrain_values
from noma_core.terrain.paths import SEARCH_SAMPLES
from noma_core.terrain.valley import valley

SIDE = 3601
POSITIONS = 50_000
# GDAL allocates outside Python, so a fresh process reports how far its peak resident memory rose. A first,
# tiny read loads the libraries. The peak is Linux's VmHWM, since ru_maxrss starts from the parent's.
_READ = """
import re, sys
from pathlib import Path
import noma_core as nc

def peak_mb():
    return int(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]) / 1000

nc.read_terrain(sys.argv[1], 44.1, -71.1, reach_m=100)
before = peak_mb()
nc.read_terrain(sys.argv[2], 44.5, -71.5, reach_m=float(sys.argv[3]))
print(peak_mb() - before)
"""


def _write_tile(folder: Path, side: int) -> Path:
    waves = 300 * np.sin(np.linspace(0, 90, side, dtype=np.float32))
    path = folder / str(side) / "N44W072.hgt"
    path.parent.mkdir()
    (800 + waves + waves[:, None]).astype(">i2").tofile(path)
    return path


def _memory() -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (_write_tile(Path(folder), side) for side in (1201, SIDE))

        def read_mb(tile: Path, reach_m: float) -> float:
            command = [sys.executable, "-c", _READ, str(small), str(tile), str(reach_m)]
            return float(subprocess.check_output(command, cwd=ROOT))

        near_mb, usual_mb, coarse_mb = read_mb(large, 1_000), read_mb(large, 10_000), read_mb(small, 10_000)
        file_mb = large.stat().st_size / 1e6
    return {
        "tile_file_mb": file_mb,
        "read_1_km_mb": near_mb,
        "read_10_km_mb": usual_mb,
        "read_1_km_over_file": near_mb / file_mb,
        "ninefold_file_memory_ratio": usual_mb / coarse_mb,
    }


def _search() -> dict[str, float]:
    """The terrain keys at three heights over each position, against three times the keys at one height."""
    land, values = valley(), flat(nc.preset("valley"))
    east_m, north_m = np.random.default_rng(0).uniform(-4000, 4000, (2, POSITIONS, 1))

    def seconds(heights_m: list[float]) -> float:
        spots = {"nodes.uav.x": east_m, "nodes.uav.y": north_m, "nodes.uav.z": np.array(heights_m)}
        start = time.process_time()
        terrain_values(values | spots, land, SEARCH_SAMPLES)
        return time.process_time() - start

    one, three = seconds([120]), seconds([20, 70, 120])
    return {"search_losses_seconds": three, "three_heights_over_one": three / one}


def measure() -> dict[str, float]:
    """Memory is measured only on Linux."""
    return (_memory() if sys.platform == "linux" else {}) | _search()
