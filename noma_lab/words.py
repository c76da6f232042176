"""The names of results, and numbers as people read them."""

from collections.abc import Sequence

from noma_core.results import MEASURES
from noma_core.results import RATE_UNIT as RATE_UNIT
from noma_core.scenario.parameter import Parameter

RESULT_LABELS = {
    name: MEASURES[name].label for name in sorted(MEASURES, key=lambda name: not MEASURES[name].unit)
}
"""Rates first, as in every picker."""
LINK_LABELS = {
    "cf": "Centre user to fusion centre",
    "ef": "Edge user to fusion centre",
    "eu": "Edge user to UAV",
    "uf": "UAV to fusion centre",
    "cu": "Centre user to UAV",
}
PRECISION = 1e-12
"""Outages are exact to this absolute error, so smaller ones are not told apart."""
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 3) -> str:
    """``digits`` significant figures, with a power of ten for very small sizes."""
    if value == 0 or abs(value) >= 1e-3:
        return f"{value:#.{digits}g}".rstrip(".") if 0 < abs(value) < 10 ** (digits - 1) else f"{value:,.0f}"
    mantissa, exponent = f"{value:.1e}".split("e")
    return f"{mantissa}×10{str(int(exponent)).translate(_RAISED)}"


def is_rate(name: str) -> bool:
    """Whether more of this result is better. Otherwise it is a probability of loss."""
    return name not in MEASURES or bool(MEASURES[name].unit)


def result(name: str, value: float) -> str:
    if abs(value) < PRECISION:
        return "0" if value == 0 else "< 10⁻¹²"
    return f"{value:.4f}" if is_rate(name) and value >= 0.01 else number(value)


def signed(value: float) -> str:
    return "±0" if abs(value) < PRECISION else f"{'+' if value > 0 else '−'}{number(abs(value), 2)}"


def gain(value: float, reference: float) -> str:
    """How far ``value`` is above ``reference``, in per cent where that is meaningful."""
    if reference < 1e-6:
        return signed(value - reference)
    share = 100 * (value / reference - 1)
    if abs(share) < 0.005:
        return signed(value - reference)
    return f"{share:+,.{2 if abs(share) < 10 else 0}f}\u00a0%".replace("-", "−")


def split(theta1: float, theta2: float) -> str:
    """Three decimals, or more for a share so near an end that it would be mistaken for it."""

    def share(theta: float) -> str:
        margin = min(theta, 1 - theta)
        return f"{theta:.{3 if margin == 0 or margin > 0.005 else 7}f}".rstrip("0").rstrip(".")

    return f"θ₁\u00a0=\u00a0{share(theta1)}, θ₂\u00a0=\u00a0{share(theta2)}"


def place(east: float, north: float) -> str:
    return f"({east:.1f},\u00a0{north:.1f})\u00a0m".replace("-", "−")


def listed(items: Sequence[str]) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"


def result_title(name: str) -> str:
    return f"{RESULT_LABELS[name]} ({RATE_UNIT})" if is_rate(name) else RESULT_LABELS[name]


def setting(parameter: Parameter, value: float) -> str:
    """A value with its unit, or with its parameter's name if it has none."""
    return f"{value:.4g} {parameter.unit}" if parameter.unit else f"{value:.4g} for “{parameter.label}”"


def parameter_title(parameter: Parameter) -> str:
    return f"{parameter.label} ({parameter.unit})" if parameter.unit else parameter.label
