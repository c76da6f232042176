"""Numbers as a newcomer reads them."""

import math

from noma_core.arrays import from_db, to_db
from noma_lab import words

_PREFIXES = {1: "k", 0: "", -1: "m", -2: "µ", -3: "n", -4: "p", -5: "f"}
SILENT_DB = -200
"""A level below this is a transmitter that has been given no power."""


def percent(share: float) -> str:
    """As on the other pages, but with no string of zeros for a very small share."""
    return "under 0.1\u00a0%" if 0 < share < 0.001 else words.percent(share)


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
