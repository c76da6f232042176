"""Units, and the ways files spell them."""

TIME_UNITS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0, "d": 86400.0}
"""Seconds in each unit."""

LENGTH_UNITS = {
    "m": 1.0,
    "ft": 0.3048,
    "km": 1000.0,
    "dm": 0.1,
    "cm": 0.01,
    "mm": 0.001,
    "in": 0.0254,
    "yd": 0.9144,
    "mi": 1609.344,
}
"""Metres in each unit."""

ANGLE_UNITS = {"deg": 1.0, "rad": 57.29577951308232, "e7": 1e-7, "e6": 1e-6, "semicircles": 180 / 2**31}
"""Degrees in each unit."""

# The first spelling of each unit is the one that a question uses.
_SPELLINGS = {
    "s": "seconds sec secs second sek sekunden",
    "ms": "milliseconds msec millis millisec millisecond",
    "us": "microseconds µs μs usec micros microsec microsecond",
    "ns": "nanoseconds nsec nsecs nanos nanosec nanosecond",
    "min": "minutes mins minute",
    "h": "hours hr hrs hour",
    "d": "days day",
    "m": "metres meter meters metre м",
    "ft": "feet foot ft.",
    "km": "kilometres kilometer kilometers kilometre",
    "dm": "decimetres decimeters",
    "cm": "centimetres centimeters",
    "mm": "millimetres millimeters",
    "in": "inches inch",
    "yd": "yards yard",
    "mi": "miles mile",
    "deg": "° º degree degrees",
    "rad": "radian radians",
    "e7": "dege7 1e7 1e-7",
    "e6": "dege6 1e6 1e-6 microdegrees",
    "semicircles": "semicircle",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}


def unit_ways(argument: str, units: list[str]) -> dict[str, dict[str, str]]:
    """The ways of a doubt about a unit."""
    return {_SPELLINGS[unit].split()[0]: {argument: unit} for unit in units}


def unit_named(word: str) -> str | None:
    """The short name of a unit, or None if the word is not one."""
    return _UNITS.get(word.strip().lower())
