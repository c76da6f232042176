"""Values as people type them: with a unit, a decimal comma or a typographic minus."""

import math
import re

from noma_core.errors import InputError, shown
from noma_core.scenario.parameter import Parameter
from noma_core.scenario.units import conversions, perfect_value

_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "‑": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "µ": "u", "μ": "u"}
)
_QUANTITY = re.compile(
    r"(?P<sign>[-+]?) ?"
    r"(?P<digits>\d{1,3}(?: \d{3})+(?:[.,]\d+)?(?!\d)|[.,]?\d[\d.,]*)"
    r"(?P<exponent>e[-+]?\d+)? ?"
    r"(?P<unit>.*)",
    re.I | re.S,
)
_PERFECT = re.compile(r"perfect|-(inf(inity)?|∞) ?(db)?", re.I)
_STARTS_A_VALUE = re.compile(r"[-+.\d]|perfect", re.I)
_LONGEST = 400


def parse_number(parameter: Parameter, text: str) -> float:
    """A typed value in the parameter's own unit, checked against its range."""
    try:
        if "_" not in text:
            return parameter.check(float(text))
    except ValueError:
        pass  # It may have a unit. If it is out of range, the code below says so more clearly.
    typed = " ".join(text[: _LONGEST + 1].translate(_SIGNS).split())
    if _PERFECT.fullmatch(typed) and (perfect := perfect_value(parameter)) is not None:
        return perfect
    if len(text) > _LONGEST or not (match := _QUANTITY.fullmatch(typed)):
        raise _refusal(parameter, text, f"it takes a number, and the allowed range is {parameter.allowed}")
    sign, digits, exponent, unit = match.groups("")
    digits = _plain_digits(parameter, text, sign, digits.replace(" ", ""), f"{exponent} {unit}".rstrip())
    number = float(sign + digits + exponent)
    if not unit:
        return parameter.check(number)
    known = conversions(parameter)
    name = _unit_meant(parameter, text, unit, list(known))
    value = float(f"{known[name](number):.14g}")  # so that 7 % is 0.07, to the last bit
    try:
        return parameter.check(value)
    except InputError:
        if name == parameter.unit:
            raise
        if name == "%" and not parameter.unit:
            raise _refusal(
                parameter, text, f"the allowed range is {parameter.in_percent().allowed}"
            ) from None
        amount = f"{shown(value)} {parameter.unit}".rstrip() if math.isfinite(value) else "off the scale"
        raise _refusal(
            parameter, text, f"that is {amount}, and the allowed range is {parameter.allowed}"
        ) from None


def _refusal(parameter: Parameter, text: str, why: str) -> InputError:
    typed = shown(text.strip()) if text.strip() else "empty"
    return InputError(f"{parameter.key} cannot be {typed}: {why}.")


def _unit_meant(parameter: Parameter, text: str, unit: str, known: list[str]) -> str:
    """The known unit that was typed. Case matters only where it tells two apart: mW from MW, b from B."""
    typed = unit.replace(" ", "")
    if typed in known:
        return typed
    alike = [name for name in known if name.lower() == typed.lower()]
    if not alike:
        advice = f"give it in {', '.join(known[:3])} or with no unit" if known else "it takes a plain number"
        raise _refusal(parameter, text, f"{shown(unit)} is not a unit of it; {advice}")
    if len(alike) > 1 and typed.isupper():
        raise _refusal(
            parameter, text, f"in capitals, {shown(unit)} may be {' or '.join(alike)}; type one of those"
        )
    return max(alike, key=lambda name: sum(a == b for a, b in zip(name, typed, strict=False)))


def _plain_digits(parameter: Parameter, text: str, sign: str, digits: str, rest: str) -> str:
    """The digits with a decimal point and no grouping."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        whole, decimal = digits.replace(",", ""), f"{float(digits.replace(',', '.')):g}"
        raise InputError(
            f"{parameter.key}: {shown(text.strip())} is ambiguous. Type {sign}{whole}{rest} if the "
            f"comma marks thousands, or {sign}{decimal}{rest} if it marks decimals."
        )
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return digits.replace(",", ".")
    for group, mark in (",.", ".,"):
        if re.fullmatch(rf"[1-9]\d{{0,2}}([{group}]\d{{3}})+([{mark}]\d*)?", digits):
            return digits.replace(group, "").replace(mark, ".")
    raise _refusal(parameter, text, "its points and commas do not make one number")


def split_list(text: str) -> list[str]:
    """The values of a list, separated by spaces, semicolons or commas.

    If only the last value has a unit, as in ``1 2 3 km``, they all get it.
    """
    items: list[str] = []
    for word in filter(None, (part.strip(",") for part in re.split(r"[\s;]+", text.translate(_SIGNS)))):
        if items and not _STARTS_A_VALUE.match(word):
            items[-1] += f" {word}"
        else:
            items.append(word)
    # Commas separate the values only if nothing else does. Nobody lists a value such as 000.
    if len(items) == 1 and not re.search(r"\d,0\d\d(?!\d)", items[0]):
        items = [item.strip() for item in items[0].split(",")]
    units = [match["unit"] if (match := _QUANTITY.fullmatch(item)) else None for item in items]
    if units and units[-1] and not any(units[:-1]):
        return [
            f"{item} {units[-1]}" if unit == "" else item for item, unit in zip(items, units, strict=True)
        ]
    return items


def parse_list(parameter: Parameter, text: str) -> list[float]:
    return [parse_number(parameter, item) for item in split_list(text)]
