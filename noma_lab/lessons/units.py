"""Numbers as a newcomer reads them."""

import math

from noma_core.arrays import from_db, to_db

_PREFIXES = {1: "k", 0: "", -1: "m", -2: "µ", -3: "n", -4: "p", -5: "f"}
SILENT_DB = -200
"""A level below this is a transmitter that has been given no power."""


def percent(share: float) -> str:
    """Two figures, and never a rounded 0 or 100 for a share that is neither."""
    if 0 < share < 0.001:
        return "under 0.1\u00a0%"
    if 0.999 < share < 1:
        return "over 99.9\u00a0%"
    decimals = 0 < share < 0.0995 or 0.99 < share < 1
    return f"{100 * share:.{int(decimals)}f}\u00a0%"


def level(value: float, unit: str = "dB", decimals: int = 1) -> str:
    return f"{round(value, decimals) + 0.0:.{decimals}f}\u00a0{unit}".replace("-", "−")


def decibels(ratio: float) -> str:
    value = float(to_db(ratio))
    return level(value) if value > SILENT_DB else "nothing"


def watts(dbm: float) -> str:
    """A power with the prefix that suits it, such as ``2 mW``."""
    power = float(f"{from_db(dbm - 30):.3g}")
    step = min(max(math.floor(math.log10(power) / 3 + 1e-9), min(_PREFIXES)), max(_PREFIXES))
    return f"{power / 1000.0**step:.3g}\u00a0{_PREFIXES[step]}W"


def dbm_and_watts(dbm: float) -> str:
    return f"{level(dbm, 'dBm', 0 if round(dbm, 1) % 1 == 0 else 1)} ({watts(dbm)})"


def mbps(rate: float) -> str:
    return level(rate, "Mbit/s")
