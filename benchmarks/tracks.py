"""How the time and memory of reading a track grow with its size. Linear growth gives ratios near 10."""

import time
import tracemalloc
from collections.abc import Callable

from noma_core.tracks import MAX_POINTS, inspect_track

# About as many full GPX points as fit into the size limit.
GPX_POINTS = 200_000


def table(points: int) -> bytes:
    rows = (f"{k / 10:.1f},{48 + k * 1e-7:.7f},{11 + k * 1e-7:.7f},{k % 1000 / 10}\n" for k in range(points))
    return ("time_s,latitude,longitude,height_m\n" + "".join(rows)).encode()


def gpx(points: int) -> bytes:
    rows = (
        f'<trkpt lat="{48 + k * 1e-6:.6f}" lon="{11 + k * 1e-6:.6f}"><ele>{k % 100}</ele><time>'
        f"2024-03-{1 + k // 86400:02}T{k // 3600 % 24:02}:{k // 60 % 60:02}:{k % 60:02}Z</time></trkpt>\n"
        for k in range(points)
    )
    return f"<gpx><trk><trkseg>\n{''.join(rows)}</trkseg></trk></gpx>".encode()


def _cost(data: bytes) -> tuple[float, float]:
    """Processor seconds and peak bytes, from separate reads because tracing is slow."""
    start = time.process_time()
    inspect_track(data)
    seconds = time.process_time() - start
    tracemalloc.start()
    try:
        inspect_track(data)
        return seconds, tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def measure() -> dict[str, float]:
    """The cost of the largest file of each format, and its ratio to that of a tenth of the points."""
    results = {}
    formats: dict[str, tuple[Callable[[int], bytes], int]] = {
        "table": (table, MAX_POINTS),
        "gpx": (gpx, GPX_POINTS),
    }
    for name, (write, points) in formats.items():
        small, large = _cost(write(points // 10)), _cost(write(points))
        results[f"{name}_time_ratio"] = large[0] / small[0]
        results[f"{name}_memory_ratio"] = large[1] / small[1]
        results[f"{name}_seconds"] = large[0]
        results[f"{name}_peak_mb"] = large[1] / 2**20
    return results
