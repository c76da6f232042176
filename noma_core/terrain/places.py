"""Places as people type them: coordinates copied from a map, or a distance and a bearing."""

import math
import re
import unicodedata
from typing import NamedTuple

from noma_core.errors import InputError, shown
from noma_core.terrain.model import to_metres

_MAX_CHARACTERS = 120
_COORDINATES_HELP = "Write it as 44.08, -71.28 or as 44°04'48\"N 71°16'48\"W."
_OFFSET_HELP = "Write it as 2.5 km at 310° or as 2.5 km NW."
_PLAIN_MARKS = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑‒", "-"),
        **dict.fromkeys("º˚∘", "°"),
        **dict.fromkeys("′’‘´`ʹʼ", "'"),
        **dict.fromkeys("″”“ʺ", '"'),
        **dict.fromkeys("()[]", " "),
    }
)
_COMPASS_WORDS = {"NORTH": "N", "SOUTH": "S", "EAST": "E", "WEST": "W"}
_COMPASS = [
    "N",
    "NNE",
    "NE",
    "ENE",
    "E",
    "ESE",
    "SE",
    "SSE",
    "S",
    "SSW",
    "SW",
    "WSW",
    "W",
    "WNW",
    "NW",
    "NNW",
]
_METRES = {
    **dict.fromkeys(("M", "METRE", "METRES", "METER", "METERS"), 1.0),
    **dict.fromkeys(("KM", "KILOMETRE", "KILOMETRES", "KILOMETER", "KILOMETERS"), 1000.0),
    **dict.fromkeys(("MI", "MILE", "MILES"), 1609.344),
    **dict.fromkeys(("FT", "FEET"), 0.3048),
    **dict.fromkeys(("NM", "NMI"), 1852.0),
}
_NUMBER = r"(?:\d+(?:\.\d*)?|\.\d+)"
_DISTANCE = re.compile(rf"(?P<number>[-+]?[\d.,]+) ?(?P<unit>{'|'.join(_METRES)})\b[ ,]*(?P<rest>.*)")
_ANGLE = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<degrees>{_NUMBER})"
    rf"(?:(?: ?[°:] ?| )(?P<minutes>{_NUMBER})(?:(?: ?[':] ?| )(?P<seconds>{_NUMBER}) ?\"?| ?')?| ?°)?"
)


class Place(NamedTuple):
    """Degrees north and east."""

    latitude: float
    longitude: float


class Offset(NamedTuple):
    """Metres east and north."""

    east_m: float
    north_m: float

    @property
    def distance_m(self) -> float:
        return math.hypot(self.east_m, self.north_m)

    @property
    def bearing_deg(self) -> float:
        """Clockwise from true north, from 0 to 360."""
        return math.degrees(math.atan2(self.east_m, self.north_m)) % 360


def parse_place(text: str) -> Place:
    """Coordinates in degrees, with or without minutes and seconds, and with signs or N, S, E and W.

    Without letters the latitude comes first.

    Example:
        >>> parse_place("44°30′N 71°15′W")
        Place(latitude=44.5, longitude=-71.25)
    """
    (first, first_letter), (second, second_letter) = (_angle(half, text) for half in _halves(text))
    if first_letter in ("E", "W") or second_letter in ("N", "S"):
        (first, first_letter), (second, second_letter) = (second, second_letter), (first, first_letter)
    if first_letter in ("E", "W") or second_letter in ("N", "S"):
        raise InputError(f"{shown(text)} needs one of N and S, and one of E and W.")
    if abs(first) > 90:
        swapped = not first_letter and abs(first) <= 180 and abs(second) <= 90
        cause = "latitude and longitude look swapped" if swapped else "it must be within 90° of the equator"
        raise InputError(f"The latitude cannot be {first:g}°: {cause}.")
    if abs(second) > 180:
        raise InputError(f"The longitude cannot be {second:g}°: it must be within 180° of Greenwich.")
    return Place(first + 0.0, second + 0.0)


def parse_offset(text: str) -> Offset:
    """A distance with its unit, then a bearing in degrees from true north or a point of the compass.

    Example:
        >>> round(parse_offset("2.5 km NW").bearing_deg)
        315
    """
    found = _DISTANCE.fullmatch(_plain(text))
    if not found:
        raise InputError(f"{shown(text)} does not start with a distance and its unit. {_OFFSET_HELP}")
    distance_m = _distance(found["number"], found["unit"], text) * _METRES[found["unit"]]
    direction = re.sub(r"^(AT|@|BEARING|TO THE|TO|DUE) ?", "", found["rest"])
    point = re.sub("[ -]", "", direction)
    degrees = re.fullmatch(rf"({_NUMBER}) ?°? ?(T|TRUE)?", direction.replace(",", "."))
    if point in _COMPASS:
        bearing_deg = 360 * _COMPASS.index(point) / len(_COMPASS)
    elif degrees and float(degrees[1]) <= 360:
        bearing_deg = float(degrees[1])
    else:
        raise InputError(f"{shown(text)} needs a bearing of 0 to 360° or a compass point. {_OFFSET_HELP}")
    bearing = math.radians(bearing_deg)
    east_m, north_m = (round(distance_m * part, 6) + 0.0 for part in (math.sin(bearing), math.cos(bearing)))
    return Offset(east_m, north_m)


def parse_position(text: str, origin: Place | None, mast: tuple[float, float] = (0.0, 0.0)) -> Offset:
    """A node's metres from the origin, typed as coordinates or as a distance and bearing from the mast.

    Args:
        text: What was typed.
        origin: Where the scenario's origin lies; None on flat ground, where coordinates mean nothing.
        mast: The mast's metres east and north of the origin.
    """
    if _DISTANCE.match(_plain(text)):
        offset = parse_offset(text)
        return Offset(mast[0] + offset.east_m, mast[1] + offset.north_m)
    try:
        place = parse_place(text)
    except InputError as error:
        raise InputError(f"{error} A distance and bearing, such as 2.5 km NW, will also do.") from None
    if origin is None:
        raise InputError(f"The site has no place yet, so give a distance and bearing. {_OFFSET_HELP}")
    if not _is_near(place, origin):
        swapped = Place(place.longitude, place.latitude)
        hint = "Latitude and longitude look swapped." if _is_near(swapped, origin) else "Check the signs."
        raise InputError(
            f"{shown(text)} is far from the site at {origin.latitude:g}, {origin.longitude:g}. {hint}"
        )
    return Offset(*to_metres(*place, *origin))


def _is_near(place: Place, origin: Place) -> bool:
    """Within about 200 km, beyond which a flat map around the origin misleads."""
    turned = (place.longitude - origin.longitude + 180) % 360 - 180
    return math.hypot(place.latitude - origin.latitude, turned * math.cos(math.radians(origin.latitude))) < 2


def _plain(text: str) -> str:
    """In capitals, with plain marks, single spaces, and letters for the words of the compass."""
    if len(text) > _MAX_CHARACTERS:
        raise InputError(f"A place is at most {_MAX_CHARACTERS} characters long.")
    plain = unicodedata.normalize("NFKC", text.translate(_PLAIN_MARKS)).upper().replace("''", '"')
    plain = "".join(letter for letter in plain if unicodedata.category(letter) != "Cf")  # invisible marks
    plain = re.sub("DEGREES|DEG", "°", plain)
    for word, letter in _COMPASS_WORDS.items():
        plain = plain.replace(word, letter)
    return " ".join(plain.split())


def _distance(number: str, unit: str, text: str) -> float:
    """A comma before three digits parts thousands of metres or feet. Any other is a decimal comma."""
    if _METRES[unit] <= 1 and re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", number):
        number = number.replace(",", "")
    number = number.replace(",", ".")
    if not re.fullmatch(_NUMBER, number):
        raise InputError(f"{shown(text)} needs a distance of 0 or more. {_OFFSET_HELP}")
    return float(number)


def _halves(text: str) -> list[str]:
    """The text of each of the two angles, with decimal points."""
    plain = _plain(text)
    has_decimal_commas = "." not in plain and re.search(r"\d,\d", plain) and re.search("[ ;/NSEW]", plain)
    if has_decimal_commas:
        plain = re.sub(r"(?<=\d),(?=\d)", ".", plain)
    if re.search("[,;/]", plain):
        halves = re.split("[,;/]", plain)
    elif re.match("[NSEW]", plain):
        halves = re.findall("[NSEW][^NSEW]*", plain)
    elif re.search("[NSEW].", plain):
        halves = re.findall("[^NSEW]+[NSEW]?|[NSEW]", plain)
    elif plain.count("°") == 2:
        halves = re.split(rf" (?=[-+]?{_NUMBER} ?°)", plain)
    else:
        words = plain.split()
        middle = len(words) // 2
        halves = [] if len(words) % 2 else [" ".join(words[:middle]), " ".join(words[middle:])]
    if len(halves) != 2:
        raise InputError(f"{shown(text)} is not a latitude and a longitude. {_COORDINATES_HELP}")
    return halves


def _angle(half: str, text: str) -> tuple[float, str]:
    """The signed degrees of one angle, and its letter of the compass, if it has one."""
    letters = "".join(re.findall("[NSEW]", half))
    found = _ANGLE.fullmatch(half.strip("NSEW "))
    if not found or len(letters) > 1:
        raise InputError(f"{shown(text)} is not a latitude and a longitude. {_COORDINATES_HELP}")
    parts = [found[name] for name in ("degrees", "minutes", "seconds") if found[name]]
    if any("." in part for part in parts[:-1]):
        raise InputError(f"In {shown(text)}, only the last part of an angle may have decimals.")
    if any(float(part) >= 60 for part in parts[1:]):
        raise InputError(f"In {shown(text)}, minutes and seconds must be below 60.")
    if found["sign"] == "-" and letters:
        raise InputError(f"{shown(text)} has both a minus sign and {letters}: keep one of them.")
    degrees = sum(float(part) / 60**index for index, part in enumerate(parts))
    is_negative = found["sign"] == "-" or letters in ("S", "W")
    return -degrees if is_negative else degrees, letters
