"""The error raised for every kind of bad input."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. It is a ``ValueError``, whose message is one line that names the cause.

    Example:
        >>> import noma_core as nc
        >>> try:
        ...     nc.Scenario().replace({"power.theta1": 2})
        ... except nc.InputError as error:
        ...     print(error)
        power.theta1 cannot be 2: the allowed range is 0 to 1.
    """


def shown(value: object) -> str:
    """Quote a user's value on one short line."""
    if isinstance(value, int) and abs(value) > 10**60:
        return "a huge number"
    text = repr(value)
    if isinstance(value, float):
        # Rounding must not put a value that is just outside a range on its end.
        text = f"{value:.12g}" if float(f"{value:.12g}") == value else repr(float(value))
    return text if len(text) <= 60 else text[:57] + "..."


def unknown(kind: str, name: object, valid: Iterable[str]) -> InputError:
    """The error for a name that does not exist, with the nearest one that does."""
    names = list(valid)
    typed = name[:80] if isinstance(name, str) else ""
    nearest = [n for n in names if n.endswith("." + typed)] or get_close_matches(typed, names, 1, 0)
    choices = f" Choose from {', '.join(names)}." if len(names) <= 12 else ""
    return InputError(f"Unknown {kind} {shown(name)}; did you mean {nearest[0]}?{choices}")
