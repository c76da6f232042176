"""Numbers as a newcomer reads them."""

from noma_core.arrays import from_db, to_db
from noma_core.scenario import Scenario
from noma_lab import words

_WATTS = {"kW": 1e3, "W": 1, "mW": 1e-3, "µW": 1e-6, "nW": 1e-9, "pW": 1e-12, "fW": 1e-15}
SILENT_DB = -200
"""A level below this is a transmitter that has been given no power."""


def percent(share: float) -> str:
    """As on the other pages, but with no string of zeros for a very small share."""
    return "under 0.1\u00a0%" if 0 < share < 0.001 else words.percent(share)


def judged_loss(loss: float, scenario: Scenario) -> str:
    """A loss, and whether the scenario's service would accept it."""
    allowed = scenario.service.max_loss
    verdict = "within" if loss <= allowed else "more than"
    shown = words.percent(loss, digits=4) if percent(loss) == percent(allowed) else percent(loss)
    return f"{shown}, {verdict} the {percent(allowed)} that this course counts as acceptable"


def level(value: float, unit: str = "dB", decimals: int = 1) -> str:
    return f"{value:z.{decimals}f}\u00a0{unit}".replace("-", "−")


def decibels(ratio: float) -> str:
    value = float(to_db(ratio))
    return level(value) if value > SILENT_DB else "nothing"


def watts(dbm: float) -> str:
    """A power with the prefix that suits it, such as ``2 mW``."""
    power = float(f"{from_db(dbm - 30):.3g}")
    unit = next((unit for unit, size in _WATTS.items() if power >= size), "fW")
    return f"{power / _WATTS[unit]:.3g}\u00a0{unit}"


def dbm_and_watts(dbm: float) -> str:
    decimals = 0 if round(dbm, 1).is_integer() else 1
    return f"{level(dbm, 'dBm', decimals)} ({watts(dbm)})"


def mbps(rate: float) -> str:
    return level(rate, "Mbit/s")
