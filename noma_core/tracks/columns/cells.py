"""Cells, and the numbers and coordinates in them, as people and spreadsheets write them."""

import csv
import math
import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice

import numpy as np

from noma_core.tracks.model import MAX_COLUMNS, Floats
from noma_core.tracks.units import unit_named

# No value is longer than this, which also bounds the work of every pattern here.
MAX_CELL = 80
_HUGE = 1e20

_SPACED_CELL = re.compile(r'"([^"]*+)"|(\S++)')
_NUMBER = re.compile(
    r"[-+−]?(?:\d++(?:[.,]\d++)?|\d{1,3}(?:[.,'’ \u00a0\u202f]\d{3}(?!\d))++(?:[.,]\d++)?|\.\d++|\d++\.)"
    r"(?:[eE][-+]?\d++)?"
)
_MOMENT = re.compile(
    r"(?:\d{1,4}[-/.:]\w{1,9}[-/.:]\d{1,4}|[^\W\d]{3,9}\.? \d\d?,? \d{4}|\d\d?\.? [^\W\d]{3,9}\.? \d{2,4})?"
    r"(?:,?[ T_]{0,2}\d{1,3}:\d\d(?::\d\d)?(?:[.,:]\d++)?(?:\s?[A-Za-z.]{1,4})?(?: ?[-+]\d\d:?\d{0,2})?)?"
)
_DEGREES = re.compile(r"[NSEW] ?\d[\d.,°º'′\"″ ]*+|-?\d[\d.,]*+(?:[°º][\d.,'′\"″ ]*+[NSEW]?| ?[NSEW])")
_WITH_UNIT = re.compile(r"([-+−]?[\d.,]++)\s?([a-zµ]{1,7})")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:([.,])\d{3})(?:\1\d{3})*")
_SHIFTED = re.compile(r"[-+]?\d++([.,])\d++(?:[eE][-+]?\d++)?")
_DECIMAL_PAIR = re.compile(r"([-+−]?\d++[.,]\d++)°?(?:[;/]\s*+|,?\s++|,)([-+−]?\d++[.,]\d++)°?(?:[ ,]\S++)?")
_LETTER_PAIRS = (
    re.compile(r"([^NSEW]++[NS])[,;/\s]*+([^NSEW]++[EW])"),
    re.compile(r"([NS][^NSEW]+?)[,;/\s]*+([EW][^NSEW]++)"),
)
_POINT = re.compile(r"POINT ?Z? ?\((\S++) ([^\s)]++)[^)]*+")
_PARTS = re.compile(r"\d++(?:[.,]\d++)?")
_ANGLE = re.compile(r"[-+−()NSEWO\d.,°º'′’\"″”:\s]++")
_TIDY = str.maketrans({"−": "-", "–": "-", **dict.fromkeys(" '’\u00a0\u202f\u200b\"=")})


def is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", "%", "//"))


def is_value(cell: str) -> bool:
    """Whether a trimmed cell holds a number, a time or a coordinate rather than a name."""
    if not 0 < len(cell) <= MAX_CELL:
        return False
    if _NUMBER.fullmatch(cell) or _MOMENT.fullmatch(cell) or _DEGREES.fullmatch(cell):
        return True
    return _unit_of(cell) is not None or split_pair(cell) is not None


def uses_decimal_comma(cells: Iterable[str], default: bool) -> bool:
    """Vote among the numbers whose mark cannot be a thousands separator."""
    votes: Counter[str] = Counter()
    commas = False
    for cell in cells:
        if match := _SHIFTED.fullmatch(cell):
            commas |= match[1] == ","
            votes[match[1]] += 0 if _GROUPED.fullmatch(cell) else 1
    return votes[","] > votes["."] if votes.total() else commas and default


def _unit_of(cell: str) -> str | None:
    match = _WITH_UNIT.fullmatch(cell)
    return unit_named(match[2]) if match else None


def unit_in_cells(cells: list[str]) -> str | None:
    """The unit written after the numbers, as in "12.5 ft"."""
    return next(filter(None, (_unit_of(cell.strip()) for cell in cells[:20])), None)


def to_numbers(cells: list[str], decimal_comma: bool) -> Floats:
    """One float for each cell, NaN where there is none."""
    try:
        if decimal_comma and any("." in cell for cell in cells):
            raise ValueError("a point may separate thousands")
        plain = (cell.replace(",", ".") for cell in cells) if decimal_comma else cells
        values = np.fromiter(map(float, plain), float, len(cells))
    except ValueError:
        unit = unit_in_cells(cells)
        values = np.fromiter((_number(cell, decimal_comma, unit) for cell in cells), float, len(cells))
    values[~(np.abs(values) < _HUGE)] = np.nan
    return values


def _number(cell: str, decimal_comma: bool, unit: str | None) -> float:
    if not 0 < len(cell) <= MAX_CELL:
        return math.nan
    if not decimal_comma:
        try:
            return float(cell)
        except ValueError:
            pass
    if unit and (match := _WITH_UNIT.fullmatch(cell.strip())) and unit_named(match[2]) == unit:
        cell = match[1]
    cell, decimal_mark = cell.translate(_TIDY), "," if decimal_comma else "."
    if cell.endswith(("-", ")")):
        cell = "-" + cell.strip("()-")  # The negative numbers of spreadsheet formats: (1.5) and 1.5-.
    if "," in cell and "." in cell:
        cell = cell.replace("," if cell.rfind(".") > cell.rfind(",") else ".", "")
    elif (match := _GROUPED.fullmatch(cell)) and (match[1] != decimal_mark or cell.count(match[1]) > 1):
        cell = cell.replace(match[1], "")
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return math.nan


def to_angles(cells: list[str]) -> Floats:
    """Like `to_numbers`, for coordinates: also degrees, minutes and seconds, and hemisphere letters."""
    values = np.fromiter(map(_angle, cells), float, len(cells))
    values[~(np.abs(values) < _HUGE)] = np.nan
    return values


def _angle(cell: str) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        cell = cell.strip().upper().replace("DEG", "°")
    if len(cell) > MAX_CELL or not _ANGLE.fullmatch(cell):
        return math.nan
    parts = _PARTS.findall(cell)
    if not 1 <= len(parts) <= 3 or not all(part.isdecimal() for part in parts[:-1]):
        return math.nan
    degrees, *rest = (float(part.replace(",", ".")) for part in parts)
    if any(part > 60 for part in rest):
        return math.nan
    degrees += sum(part / size for part, size in zip(rest, (60, 3600), strict=False))
    return -degrees if any(sign in cell for sign in "-−(SW") else degrees


def split_pair(cell: str) -> tuple[str, str] | None:
    """The latitude and longitude of a cell that holds both."""
    if len(cell) > MAX_CELL:
        return None
    cell = cell.strip(" ()[]")
    match = _DECIMAL_PAIR.fullmatch(cell)
    # "1,2,3,4" is four numbers, not two.
    if match and (" " in cell or ";" in cell or "." in match[1]):
        return match[1], match[2]
    if match := _POINT.fullmatch(cell):
        return match[2], match[1]
    for pattern in _LETTER_PAIRS:
        if (match := pattern.fullmatch(cell)) and not math.isnan(_angle(match[1]) + _angle(match[2])):
            return match[1], match[2]
    return None


def split_row(line: str, delimiter: str, limit: int = MAX_COLUMNS) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == " " else delimiter, limit)
    if delimiter == " ":
        return [match[1] or match[2] or "" for match in islice(_SPACED_CELL.finditer(line), limit + 1)]
    try:
        return next(csv.reader((line,), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return line.split(delimiter, limit)


def trimmed(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in split_row(line, delimiter)[: MAX_COLUMNS + 1]]


def count_values(cells: list[str]) -> int:
    return sum(map(is_value, cells))
