"""A plan's quantities as people read them."""

import math

from noma_lab import words


def plain(value: float) -> str:
    text = f"{value:z,g}"
    return f"−{text[1:]}" if text.startswith("-") else text


def mbps(rate: float) -> str:
    """Rounded down, so that a rate that is promised can be had."""
    if rate < 1e-6:
        return "0\u00a0Mbit/s"
    step = 10 ** (math.floor(math.log10(rate)) - 2)
    return f"{math.floor(rate / step + 1e-9) * step:,.6f}".rstrip("0").rstrip(".") + "\u00a0Mbit/s"


def length(metres: float) -> str:
    if metres >= 999.5:
        return f"{metres / 1000:.3g}\u00a0km"
    return f"{_three_figures(metres):g}\u00a0m" if metres >= 0.05 else "0\u00a0m"


def area(km2: float) -> str:
    return f"{_three_figures(km2):,g}\u00a0km²" if km2 >= 0.01 else f"{1e6 * km2:,.0f}\u00a0m²"


def minutes(duration_min: float) -> str:
    return f"{_three_figures(duration_min):,g}\u00a0min"


def bearing(degrees: float) -> str:
    return f"{round(degrees) % 360}°"


def coordinates(latitude: float, longitude: float) -> str:
    """To about a metre, in the form that map apps take."""
    return f"{latitude:z.5f}, {longitude:z.5f}"


def loss(share: float, ceiling: float) -> str:
    """With as many digits as show which side of the ceiling it is on."""
    for digits in range(2, 9):
        text = words.percent(share, digits)
        if text != words.percent(ceiling, digits) or share == ceiling:
            break
    return text


def _three_figures(value: float) -> float:
    return float(f"{value:.3g}")
