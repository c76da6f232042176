"""The units that people type, and how each converts to a parameter's own."""

import math
from collections.abc import Callable
from functools import partial
from operator import mul

from noma_core.scenario.parameter import Parameter
from noma_core.scenario.sections import PERFECT_DB

Conversions = dict[str, Callable[[float], float]]


def _decibels(ratio: float) -> float:
    return 10 * math.log10(ratio) if ratio > 0 else -math.inf


def _in_units_of(unit: str, sizes: dict[str, float]) -> dict[str, float]:
    return {name: size / sizes[unit] for name, size in sizes.items()}


_METRES = {"m": 1, "km": 1e3, "cm": 0.01, "mm": 1e-3, "ft": 0.3048, "yd": 0.9144, "mi": 1609.344, "nmi": 1852}
_METRES |= dict.fromkeys(("metre", "meter", "metres", "meters"), 1)
_METRES |= dict.fromkeys(("feet", "foot", "'"), _METRES["ft"])
_METRES |= dict.fromkeys(("mile", "miles"), _METRES["mi"])
_SECONDS = {"s": 1, "min": 60.0, "h": 3600, "ms": 1e-3}
_SECONDS |= dict.fromkeys(("sec", "second", "seconds"), 1)
_SECONDS |= dict.fromkeys(("mins", "minute", "minutes"), 60)
_SECONDS |= dict.fromkeys(("hr", "hour", "hours"), 3600)
_METRES_PER_SECOND = {"m/s": 1, "km/h": 1 / 3.6, "mph": 0.44704, "ft/s": 0.3048, "kph": 1 / 3.6}
_METRES_PER_SECOND |= dict.fromkeys(("kn", "kt", "knots"), 1852 / 3600)
_HERTZ = {"GHz": 1e9, "MHz": 1e6, "kHz": 1e3, "Hz": 1}
_BITS_PER_SECOND = dict.fromkeys(("bit/s", "bps", "b/s", "bits/s"), 1)
_BITS_PER_SECOND |= dict.fromkeys(("B/s", "Bps", "byte/s", "bytes/s"), 8)
_MEGABITS_PER_SECOND = {
    prefix + name: megas * bits
    for name, bits in (_BITS_PER_SECOND | {"bit": 1}).items()
    for prefix, megas in {"M": 1, "k": 1e-3, "G": 1e3, "": 1e-6}.items()
}
_MILLIWATTS = {"W": 1e3, "mW": 1, "uW": 1e-3, "nW": 1e-6, "pW": 1e-9, "fW": 1e-12, "kW": 1e6, "MW": 1e9}
_MILLIWATTS |= dict.fromkeys(("watt", "watts"), 1e3)
# For each unit that a parameter may have, what each typed unit amounts to in it.
_FACTORS: dict[str, dict[str, float]] = {
    "m": _METRES,
    "GHz": _in_units_of("GHz", _HERTZ),
    "MHz": _in_units_of("MHz", _HERTZ),
    "Mbit/s": _MEGABITS_PER_SECOND,
    "bit/s/Hz": {f"{name}/Hz": bits for name, bits in _BITS_PER_SECOND.items()} | {"bpcu": 1},
    "m/s": _METRES_PER_SECOND,
    "s": _SECONDS,
    "min": _in_units_of("min", _SECONDS),
    "dB": {"dB": 1},
    "°": {"°": 1, "deg": 1},
}


def _scaled(factors: dict[str, float]) -> Conversions:
    return {name: partial(mul, factor) for name, factor in factors.items()}


def _dbm_from(milliwatts: float, value: float) -> float:
    return _decibels(value * milliwatts)


def perfect_value(parameter: Parameter) -> float | None:
    """What ``perfect`` stands for, if this is a residual."""
    if "sic.xi_" not in parameter.key:
        return None
    return PERFECT_DB if parameter.unit else 0.0


def conversions(parameter: Parameter) -> Conversions:
    """For each unit that may be typed, the commonest first, its conversion to the parameter's own."""
    unit, residual = parameter.unit, perfect_value(parameter) is not None
    if unit == "dBm":
        watts = {name: partial(_dbm_from, milliwatts) for name, milliwatts in _MILLIWATTS.items()}
        return {"dBm": float, **watts, "dBW": lambda value: value + 30}
    if unit == "dBi":
        return {"dBi": float, "dB": float, "dBd": lambda value: value + 2.15}
    if residual and unit == "dB":
        return {"dB": float, "%": lambda value: _decibels(value / 100) if value else PERFECT_DB}
    if unit:
        return _scaled(_FACTORS[unit])
    if residual:
        return {"%": lambda value: value * 0.01, "dB": lambda value: 10 ** (min(value, 300) / 10)}
    if parameter.whole:
        return _scaled({"k": 1e3, "M": 1e6})
    return _scaled({"%": 0.01} if (parameter.low, parameter.high) == (0, 1) else {})
