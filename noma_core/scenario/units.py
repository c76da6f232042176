"""The units that people type, and how each converts to a parameter's own."""

import math
from collections.abc import Callable

from noma_core.scenario.parameter import Parameter
from noma_core.scenario.sections import PERFECT_DB

Conversions = dict[str, Callable[[float], float]]


def _times(**factors: float) -> dict[str, float]:
    return {name.replace("_", "/"): factor for name, factor in factors.items()}


def _decibels(ratio: float) -> float:
    return 10 * math.log10(ratio) if ratio > 0 else -math.inf


_METRES = _times(m=1, km=1e3, cm=0.01, mm=1e-3, ft=0.3048, yd=0.9144, mi=1609.344, nmi=1852)
_METRES |= dict.fromkeys(("metre", "meter", "metres", "meters"), 1) | dict.fromkeys(
    ("feet", "foot", "'"), 0.3048
)
_METRES |= dict.fromkeys(("mile", "miles"), 1609.344)
_HERTZ = _times(GHz=1e9, MHz=1e6, kHz=1e3, Hz=1)
_BITS = {
    prefix + name: factor * bits
    for name, bits in {"bit/s": 1, "bps": 1, "b/s": 1, "bits/s": 1, "bit": 1, "B/s": 8}.items()
    for prefix, factor in {"M": 1, "k": 1e-3, "G": 1e3, "": 1e-6}.items()
}
_FACTORS: dict[str, dict[str, float]] = {
    "m": _METRES,
    "GHz": {name: hertz / 1e9 for name, hertz in _HERTZ.items()},
    "MHz": {name: hertz / 1e6 for name, hertz in _HERTZ.items()},
    "Mbit/s": _BITS,
    "bit/s/Hz": dict.fromkeys(("bit/s/Hz", "bps/Hz", "b/s/Hz", "bits/s/Hz", "bpcu"), 1),
    "m/s": _times(m_s=1, km_h=1 / 3.6, mph=0.44704, kn=1852 / 3600, ft_s=0.3048, kph=1 / 3.6)
    | dict.fromkeys(("kt", "knots"), 1852 / 3600),
    "s": _times(s=1, ms=1e-3, min=60, h=3600, sec=1),
    "dB": {"dB": 1},
}
_MILLIWATTS = _times(W=1e3, mW=1, uW=1e-3, nW=1e-6, pW=1e-9, fW=1e-12, kW=1e6, MW=1e9, watt=1e3, watts=1e3)


def _scaled(factors: dict[str, float]) -> Conversions:
    return {name: float(factor).__mul__ for name, factor in factors.items()}


def perfect_value(parameter: Parameter) -> float | None:
    """What ``perfect`` stands for, if this is a residual."""
    return (PERFECT_DB if parameter.unit else 0.0) if "sic.xi_" in parameter.key else None


def conversions(parameter: Parameter) -> Conversions:
    """By unit, the commonest first."""
    unit, residual = parameter.unit, perfect_value(parameter) is not None
    if unit == "dBm":

        def from_watts(milliwatts: float) -> Callable[[float], float]:
            return lambda value: _decibels(value * milliwatts)

        return {
            "dBm": float,
            **{name: from_watts(mw) for name, mw in _MILLIWATTS.items()},
            "dBW": (30.0).__add__,
        }
    if unit == "dBi":
        return {"dBi": float, "dB": float, "dBd": (2.15).__add__}
    if residual and unit:
        return {"dB": float, "%": lambda value: _decibels(value / 100) if value else PERFECT_DB}
    if unit:
        return _scaled(_FACTORS[unit])
    if residual:
        return {"%": (0.01).__mul__, "dB": lambda value: 10 ** (min(value, 300) / 10)}
    if parameter.whole:
        return _scaled({"k": 1e3, "M": 1e6})
    return _scaled({"%": 0.01} if (parameter.low, parameter.high) == (0, 1) else {})
