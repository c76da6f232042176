"""What a column's label says about it."""

import re
import unicodedata
from dataclasses import dataclass

from noma_core.tracks.units import ANGLE_UNITS, LENGTH_UNITS, TIME_UNITS, unit_named


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_ROLE_WORDS = {
    "latitude": "lat latitude latitud latitudine lattitude breite breitengrad широта 纬度 緯度",
    "longitude": "lon lng long longitude longitud longitudine longtitude lange laenge langengrad "
    "долгота 经度 経度",
    "x": "x tx px posx xpos east easting pe",
    "y": "y ty py posy ypos north northing pn",
    "z": "z tz pz posz zpos up down pd",
    "height": "height hgt hohe hoehe hauteur altura altezza hoogte высота 高度 agl relalt heightagl",
    "altitude": "alt altitude altitud altitudine galt baroalt ele elev elevation msl amsl asl hmsl altmsl",
    "time": "time timestamp datetime stamp utc t ts elapsed epoch clock zeit uhrzeit zeitstempel temps heure "
    "tiempo hora tempo tijd время 时间 時間 時刻 flytime flighttime unixtime timems timeus tow itow gms",
    "date": "date datum fecha дата 日期 日付",
}
_ROLES = {word: role for role, words in _ROLE_WORDS.items() for word in words.split()}
_LETTERS = {"e": "x", "n": "y", "u": "z", "d": "z", "h": "height"}
# Words that make a column a rate, an error, a setting or a summary instead of the measurement itself.
_OTHER_QUANTITY = _set(
    "speed spd vel velocity acc accel acceleration accelerometer accuracy gyro gyr gyroscope mag magnetic "
    "rate angular angle quat quaternion orientation rot rotation err error std sd sigma var variance cov "
    "covariance uncertainty bias max maximum minimum limit total remain remaining delta diff dt zone offset "
    "valid is status mode reset counter source force torque gravity climb interval battery hemisphere dir"
)
# Words that put a position somewhere else than on the vehicle.
ELSEWHERE = _set("home rc app pilot operator remote target ref origin setpoint sp des desired details poi wp")
PLAIN = _set(
    "gps gnss pos position p pose location loc coord coords coordinate coordinates local global osd field "
    "drone aircraft vehicle translation transform ned enu utm wgs 84 in decimal dd"
)
TAKE_OFF = _set("rel relative relalt takeoff ato home start launch")
GROUND = _set("agl heightagl ground terrain sonar vps wave lidar radar")
SEA = _set(
    "sea sealevel msl amsl asl hmsl altmsl abs absolute ellipsoid ellipsoidal orthometric wgs "
    "ele elev elevation"
)
# The words beside "height" or "altitude" that leave it the height of the vehicle.
OWN_HEIGHT = PLAIN.union(TAKE_OFF, GROUND, SEA) | _set(
    "above over uber from at of the mean level point height altitude alt baro barometric barometer pressure "
    "geometric geo uav flight current raw filtered fused est estimated z"
)

_BRACKETS = re.compile(r"[\[({]([^\[\](){}]*+)[\])}]")
_HUMPS = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_WORDS = re.compile(r"(?<![a-z])(?:deg)?e[67]\b|[^\W\d_]++|\d++")
# Labels in one case have lost their humps: "updatetime", "GPSALT", "heightabovetakeoff".
_COMPOUND = re.compile(
    r"(gps)(lat|lon|lng|alt)|([a-z]+?)(timestamp|time|latitude|longitude|altitude|height)"
    r"|(height|altitude)(above)([a-z]+)"
)
_RATE = re.compile(r"/\s?s|\^|s-[12]|⁻|\b(?:mph|kmh|kph|km/h|kts|knots|mps|g|ut|%)(?!\w)")


@dataclass(frozen=True)
class Label:
    """A label taken apart: `key` is the word that gives the role, `others` are the words beside it."""

    role: str | None
    key: str
    others: tuple[str, ...]
    unit: str | None
    odd_unit: bool = False
    """Whether brackets hold something that is neither a known unit nor a known word."""

    def has(self, words: frozenset[str] | set[str]) -> bool:
        return self.key in words or not words.isdisjoint(self.others)


def parse_label(text: str) -> Label:
    text = unicodedata.normalize("NFKC", text[:120])
    unit = None
    rate = odd_unit = False
    extra: list[str] = []
    for inside in _BRACKETS.findall(text):
        rate |= bool(_RATE.search(inside.lower()))
        named = next(filter(None, map(unit_named, [inside, *re.split(r"[\s,_]", inside)])), None)
        unit = unit or named
        odd_unit |= not (named or OWN_HEIGHT.union(_ROLES).issuperset(_words(inside)))
        if not unit_named(inside):
            extra += [word for word in _words(inside) if word in SEA | GROUND | TAKE_OFF or word.isdecimal()]
    bare = _BRACKETS.sub(" ", text).replace("N/S", "").replace("E/W", "")
    words = _words(bare)
    rate |= words[-2:] == ["m", "s"] or "mps" in words
    if unit is None and len(words) > 1:
        place = next((i for i in range(len(words) - 1, 0, -1) if _is_suffix(words, i)), None)
        if place is not None:
            unit = unit_named(words.pop(place))
    role, key = _role(words)
    if role == "z" and "z" in words:  # "z_down" belongs with x and y.
        key, words = "z", [word for word in words if word not in ("up", "down")]
    others = tuple(word for word in words + extra if word != key)
    if role is None and len(words) == 1 and len(words[0]) > 1 and unit_named(words[0]) in TIME_UNITS:
        return Label("time", words[0], (), unit_named(words[0]))
    if others[-1:] in (("0",), ("1",)) and "coord" in others and role is None:
        role, key, others = "latitude" if others[-1] == "0" else "longitude", "coord", others[:-1]
    fits = unit is None or role in ("time", "date", "latitude", "longitude") or unit in LENGTH_UNITS
    if role in ("x", "y") and unit == "deg" and not others:
        role, fits = ("longitude" if role == "x" else "latitude"), True
    if role in ("latitude", "longitude"):
        fits = unit is None or unit in ANGLE_UNITS
    if rate or not fits or not _OTHER_QUANTITY.isdisjoint(others) or words[:1] == ["min"]:
        role = None
    return Label(role, key, others, unit, odd_unit)


def _words(text: str) -> list[str]:
    text = _HUMPS.sub(" ", text).lower().replace("_", " ").replace("take off", "takeoff")
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    words = []
    for word in _WORDS.findall(text.replace("take-off", "takeoff")):
        compound = None if word in _ROLES else _COMPOUND.fullmatch(word)
        words += [part for part in compound.groups() if part] if compound else [word]
    return words


def _is_suffix(words: list[str], place: int) -> bool:
    word = words[place]
    if word in ("in", "d", "day") or unit_named(word) is None:
        return False
    return word != "h" or not _ROLES.keys().isdisjoint(words)


def _role(words: list[str]) -> tuple[str | None, str]:
    found = {_ROLES[word]: word for word in words if word in _ROLES}
    if {"latitude", "longitude"} <= found.keys() or {"latlon", "latlng", "latlong"} & set(words):
        return "pair", next(word for word in words if word in _ROLES or word.startswith("latl"))
    if found.get("time") == "utc" and "date" in found:
        return "date", found["date"]
    # "t_x" is a translation, but "time_z" is Zulu time: a lone t yields to the other roles.
    if found.get("time") in ("t", "ts") and len(found) > 1:
        del found["time"]
    for role in ("latitude", "longitude", "time", "date", "height", "altitude", "x", "y", "z"):
        if role in found:
            return role, found[role]
    if words and words[-1] in _LETTERS and PLAIN.issuperset(words[:-1]):
        return _LETTERS[words[-1]], words[-1]
    return None, ""
