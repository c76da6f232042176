"""Colours outside the browser: the light theme's values, and how dark each one prints."""

import re
from functools import cache
from typing import Any

from noma_lab.paths import ASSETS

Rgba = tuple[float, float, float, float]


@cache
def light_theme() -> dict[str, str]:
    light = (ASSETS / "css" / "theme.css").read_text(encoding="utf-8").partition("}")[0]
    return dict(re.findall(r"(--[\w-]+):\s*([^;]+);", light))


def resolved(value: Any) -> Any:
    """A figure as plain JSON values, with the light theme's colours for its CSS variables."""
    if isinstance(value, dict):
        return {key: resolved(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [resolved(item) for item in value]
    if isinstance(value, str) and value.startswith("var("):
        return light_theme()[value[4:-1]]
    return value.tolist() if hasattr(value, "tolist") else value


def channels(color: str) -> Rgba:
    """Red, green, blue and opacity, from 0 to 1, of a colour in hexadecimal or as ``rgb()`` or ``rgba()``."""
    if color.startswith("#"):
        digits = color[1:] if len(color) > 5 else "".join(2 * digit for digit in color[1:])
        red, green, blue, alpha = (byte / 255 for byte in bytes.fromhex(digits.ljust(8, "f")))
        return red, green, blue, alpha
    red, green, blue, *opacity = map(float, re.findall(r"[\d.]+", color))
    return red / 255, green / 255, blue / 255, opacity[0] if opacity else 1.0


def hexadecimal(color: Rgba) -> str:
    *rgb, opacity = color
    parts = rgb if opacity == 1 else color
    return "#" + bytes(round(255 * part) for part in parts).hex()


def grey_level(color: str) -> float:
    """The grey that a printer makes of ``color``: 0 is black and 1 is white."""
    red, green, blue, _ = channels(color)
    return 0.299 * red + 0.587 * green + 0.114 * blue


def no_paler_than(color: str, level: float) -> str:
    """The same hue, darkened if need be to print as the grey ``level``."""
    if grey_level(color) <= level:
        return color
    red, green, blue, alpha = channels(color)
    share = level / grey_level(color)
    return hexadecimal((share * red, share * green, share * blue, alpha))
