"""The names of results, and numbers as people read them."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from noma_core.arrays import Real
from noma_core.results import ERGODIC, MEASURES
from noma_core.results import RATE_UNIT as RATE_UNIT
from noma_core.scenario.parameter import Choice, Parameter
from noma_core.scenario.schemes import PHASES, RULES
from noma_core.scenario.units import perfect_value

RESULT_LABELS = {
    name: MEASURES[name].label for name in sorted(MEASURES, key=lambda name: not MEASURES[name].unit)
}
"""Rates first, as in every picker."""
ERGODIC_LABELS = {
    f"ergodic_{name}": f"Ergodic rate, {ERGODIC[name]}" for name in ("total", "edge", "center1", "center2")
}
LABELS = RESULT_LABELS | ERGODIC_LABELS
PAPER_MEASURE = (
    "The paper's throughput is half of what arrives, but a quarter with equal turns (OMA), so it flatters "
    "NOMA against them."
)
UNDERRATED = tuple(name for name, rule in RULES.items() if rule.slots > PHASES)
"""The schemes that the paper's throughput underrates, because it divides by their extra slots."""
LINK_LABELS = {
    "cf": "Centre user to mast",
    "ef": "Edge user to mast",
    "eu": "Edge user to drone",
    "uf": "Drone to mast",
    "cu": "Centre user to drone",
}
PRECISION = 1e-12
"""Outages are exact to this absolute error, so smaller ones are not told apart."""
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 3) -> str:
    """``digits`` significant figures, with a power of ten for very small sizes."""
    if value == 0 or abs(value) >= 10 ** (digits - 1):
        return f"{value:,.0f}"
    if abs(value) >= 1e-3:
        return f"{value:#.{digits}g}".rstrip(".")
    mantissa, exponent = f"{value:.{max(digits - 1, 1)}e}".split("e")
    return f"{mantissa}×10{str(int(exponent)).translate(_RAISED)}"


def margin(name: str, size: Real) -> Real:
    """The least difference that is not a tie. Results that differ by more never print alike."""
    last_digit = 10 ** (np.floor(np.log10(np.minimum(np.maximum(size, PRECISION), 0.999))) - 2)
    if is_rate(name):
        return np.where(size >= 0.01, np.maximum(1e-4, 5e-4 * size), np.maximum(last_digit, 1e-9))
    return np.maximum(last_digit, PRECISION)


def beats(name: str, one: Real, other: Real) -> Real:
    """Whether ``one`` is the better result, by more than a tie."""
    lead = one - other if is_rate(name) else other - one
    return lead > margin(name, np.maximum(one, other))


def tied(name: str, one: Real, other: Real) -> Real:
    return np.abs(one - other) <= margin(name, np.maximum(one, other))


def fair(name: str, by_scheme: Mapping[str, Real]) -> tuple[str, Mapping[str, Real]]:
    """The result by which these schemes may be compared: goodput, if throughput would favour some."""
    if name != "throughput" or len({RULES[scheme].slots for scheme in by_scheme}) == 1:
        return name, by_scheme
    return "goodput", {scheme: RULES[scheme].slots * value for scheme, value in by_scheme.items()}


def leaders(name: str, values: Mapping[str, float]) -> list[str]:
    """The best of these, and all that tie with it, the best first."""
    ranked = sorted(values, key=values.__getitem__, reverse=is_rate(name))
    return [key for key in ranked if tied(name, values[key], values[ranked[0]])]


def percent(share: float, digits: int = 2) -> str:
    """A share in per cent. Only exactly 0 prints as 0 %, and only exactly 1 as 100 %."""
    if 0.99 < share < 1:
        return "over 99\u00a0%"
    if 0 < share < 1e-6:
        return "under 0.0001\u00a0%"
    return np.format_float_positional(100 * share, digits, fractional=False, trim="-") + "\u00a0%"


def quoted(schemes: Iterable[str]) -> str:
    return listed([f"“{RULES[scheme].label}”" for scheme in schemes])


def share_note(schemes: Iterable[str]) -> str:
    """A sentence to append where a scheme divides the band as the scenario says, and not at its best."""
    if any(RULES[scheme].divides_band for scheme in schemes):
        return " The divided band keeps the share that is set; a scheduler may find a better one."
    return ""


def is_rate(name: str) -> bool:
    """Whether more of this result is better. Otherwise it is a probability of loss."""
    return name not in MEASURES or bool(MEASURES[name].unit)


def result(name: str, value: float, as_percent: bool = False) -> str:
    """A result as it is printed. The lessons print outages ``as_percent``."""
    if as_percent:
        return percent(value)
    if abs(value) < PRECISION:
        return "0" if value == 0 else "< 10⁻¹²"
    return f"{value:.4f}" if is_rate(name) and value >= 0.01 else number(value)


def signed(value: float) -> str:
    if abs(value) < PRECISION:
        return "±0"
    return ("+" if value > 0 else "−") + number(abs(value), 2)


def gain(value: float, reference: float) -> str:
    """How far one rate is above another, in per cent where that is meaningful."""
    if tied("goodput", value, reference):
        return "tie"
    if reference < 1e-4 * value:
        return f"{signed(value - reference)}\u00a0{RATE_UNIT}"
    share = 100 * (value / reference - 1)
    decimals = 2 if abs(share) < 10 or -100 < share < -99 else 0
    return f"{share:+,.{decimals}f}\u00a0%".replace("-", "−")


def split(theta1: float, theta2: float) -> str:
    """Three decimals, or more for a share so near an end that it would be mistaken for it."""

    def share(theta: float) -> str:
        decimals = 7 if 0 < min(theta, 1 - theta) <= 0.005 else 3
        return f"{theta:.{decimals}f}".rstrip("0").rstrip(".")

    return f"θ₁\u00a0=\u00a0{share(theta1)}, θ₂\u00a0=\u00a0{share(theta2)}"


def place(east: float, north: float) -> str:
    decimals = 1 if max(abs(east), abs(north)) < 100 else 0
    return f"({east:z.{decimals}f},\u00a0{north:z.{decimals}f})\u00a0m".replace("-", "−")


def listed(items: Sequence[str]) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"


def mid_sentence(text: str) -> str:
    """``text`` without its opening capital, unless it opens with an abbreviation."""
    return text if text[1].isupper() else text[0].lower() + text[1:]


def result_title(name: str) -> str:
    return f"{LABELS[name]} ({RATE_UNIT})" if is_rate(name) else LABELS[name]


def amount(parameter: Parameter, value: float) -> str:
    """A value with its unit, as on a legend."""
    if value == perfect_value(parameter):
        return "perfect"
    sign = "−" if value < 0 else ""
    return f"{sign}{abs(value):g} {parameter.unit}".rstrip()


def setting(parameter: Parameter, value: float) -> str:
    """A value with its unit, or with its parameter's name if it has none."""
    if value == perfect_value(parameter):
        return "perfect cancellation"
    text = amount(parameter, float(f"{value:.4g}"))
    return text if parameter.unit else f"{text} for “{parameter.label}”"


def parameter_title(parameter: Parameter | Choice) -> str:
    return f"{parameter.label} ({parameter.unit})" if parameter.unit else parameter.label
