"""How the time and memory of reading a track grow with its size. Linear growth gives ratios near 10."""

import struct
import time
import tracemalloc
from collections.abc import Callable

from noma_core.tracks import MAX_POINTS, inspect_track

# About as many full GPX points as fit into the size limit.
GPX_POINTS = 200_000
# With a hundred other messages to each fix, as in a real log, this is about 100 MB.
LOG_POINTS = 30_000


def table(points: int) -> bytes:
    rows = (
        f"{k / 10:.1f},{48 + k * 1e-7:.7f},{11 + k * 1e-7:.7f},{abs(k % 1000 - 500) / 10}\n"
        for k in range(points)
    )
    return ("time_s,latitude,longitude,height_m\n" + "".join(rows)).encode()


def gpx(points: int) -> bytes:
    rows = (
        f'<trkpt lat="{48 + k * 1e-6:.6f}" lon="{11 + k * 1e-6:.6f}"><ele>{abs(k % 100 - 50)}</ele><time>'
        f"2024-03-{1 + k // 86400:02}T{k // 3600 % 24:02}:{k // 60 % 60:02}:{k % 60:02}Z</time></trkpt>\n"
        for k in range(points)
    )
    return f"<gpx><trk><trkseg>\n{''.join(rows)}</trkseg></trk></gpx>".encode()


def px4(points: int, others: int = 100) -> bytes:
    def message(kind: bytes, body: bytes) -> bytes:
        return struct.pack("<Hc", len(body), kind) + body

    head = [
        b"ULog\x01\x12\x35\x01" + bytes(8),
        message(b"F", b"sensor_gps:uint64_t timestamp;int32_t lat;int32_t lon;int32_t alt;uint8_t fix_type;"),
        message(b"F", b"sensor_accel:uint64_t timestamp;float[5] values;"),
        message(b"A", b"\0\0\0sensor_gps"),
        message(b"A", b"\0\1\0sensor_accel"),
    ]
    between = message(b"D", struct.pack("<HQ5f", 1, 0, 1, 2, 3, 4, 5)) * others
    fixes = (
        struct.pack("<HQiiiB", 0, k * 10**5, 48 * 10**7 + k, 11 * 10**7 + k, k, 3) for k in range(points)
    )
    return b"".join([*head, *(message(b"D", fix) + between for fix in fixes)])


def ardupilot(points: int, others: int = 100) -> bytes:
    layouts = [
        (128, 89, b"FMT", b"BBnNZ", b"Type,Length,Name,Format,Columns"),
        (1, 24, b"GPS", b"QBLLe", b"TimeUS,Status,Lat,Lng,Alt"),
        (2, 35, b"IMU", b"Qffffff", b"TimeUS,GyrX,GyrY,GyrZ,AccX,AccY,AccZ"),
    ]
    head = (b"\xa3\x95\x80" + struct.pack("<BB4s16s64s", *layout) for layout in layouts)
    between = (b"\xa3\x95\x02" + struct.pack("<Q6f", 0, 1, 2, 3, 4, 5, 6)) * others
    fixes = (struct.pack("<QBiii", k * 10**5, 3, 48 * 10**7 + k, 11 * 10**7 + k, k) for k in range(points))
    return b"".join([*head, *(b"\xa3\x95\x01" + fix + between for fix in fixes)])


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
    """The cost of a large file of each format, and its ratio to that of a tenth of the points."""
    results = {}
    formats: dict[str, tuple[Callable[[int], bytes], int]] = {
        "table": (table, MAX_POINTS),
        "gpx": (gpx, GPX_POINTS),
        "px4": (px4, LOG_POINTS),
        "ardupilot": (ardupilot, LOG_POINTS),
    }
    for name, (write, points) in formats.items():
        small, large = _cost(write(points // 10)), _cost(write(points))
        results[f"{name}_time_ratio"] = large[0] / small[0]
        results[f"{name}_memory_ratio"] = large[1] / small[1]
        results[f"{name}_seconds"] = large[0]
        results[f"{name}_peak_mb"] = large[1] / 2**20
    return results
