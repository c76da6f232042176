"""Find a table's header and its units, and set the names over the right cells."""

import re
from itertools import pairwise

import numpy as np

from noma_core.errors import InputError
from noma_core.tracks.columns.cells import count_values, is_comment, to_angles, trimmed
from noma_core.tracks.columns.clocks import is_clock, is_date
from noma_core.tracks.columns.labels import PLAIN, parse_label
from noma_core.tracks.log import Findings
from noma_core.tracks.model import one_line
from noma_core.tracks.units import unit_named

_DATE_THEN_CLOCK = re.compile(r"\d[-/.]\d++[-/.]\d++ \d\d?:")
_FINE_DEGREES = re.compile(r"[-+]?\d{1,3}[.,]\d{3,}+(?:[NSEW]|[eE][-+]?\d\d?)?")
_MARKED = re.compile("[.,°]")
_WHERE = {"gps", "gnss", "location", "coord", "coords", "coordinates"}
_PLACES = ("latitude", "longitude", "x", "y", "z", "height", "altitude")


def _header_cells(line: str, delimiter: str) -> list[str]:
    line = line.lstrip("#%/ " if is_comment(line) else " ")
    if delimiter != " ":
        cells = trimmed(line, delimiter)
        return cells if len(cells) > 1 or not line else _header_cells(line, " ")
    merged: list[str] = []
    for cell in trimmed(line.replace(",", " "), " "):
        if merged and cell.startswith(("[", "(")):
            merged[-1] += " " + cell
        else:
            merged.append(cell)
    return merged


def find_header(lines: list[str], delimiter: str, width: int, usual: float) -> tuple[int, list[str]]:
    """The line where the rows start, and the labels if there are any."""
    texts: dict[int, list[str]] = {}
    first_row = None
    run = 0
    for i, line in enumerate(lines):
        cells = _header_cells(line, delimiter)
        # A row has at least half the usual count of values, and more than half if it is short of cells.
        needed = max(usual, 1) if len(cells) >= width else max(usual, 1) + 1
        if is_comment(line) or 2 * count_values(cells) < needed:
            texts[i], run = cells, 0
            continue
        first_row = i if first_row is None else first_row
        if (run := run + 1) == 20:
            break
    # A line that names positions is the header even when a block of settings with numbers precedes it.
    for i in sorted(texts, key=lambda i: (abs(len(texts[i]) - width), -sum(map(bool, texts[i]))))[:10]:
        roles = {parse_label(cell).role for cell in texts[i]}
        named = {"latitude", "longitude"} <= roles or {"x", "y"} <= roles or "pair" in roles
        prose = len(texts[i]) != width and (delimiter == " " or delimiter not in lines[i])
        if named and (not prose or abs(len(texts[i]) - width) == 1 or i + 1 == first_row):
            return i + 1, texts[i]
    first_row = first_row or 0
    # Comments may stand between the header and the rows.
    above = [i for i in reversed(range(first_row)) if i > first_row - 3 or not is_comment(lines[i])]
    for i in above[: 3 if all(is_comment(lines[i]) for i in above[:2]) else 2]:
        cells = texts[i]
        if i and _units_row(lines[i], delimiter):
            continue
        titled = delimiter in lines[i] and 2 * sum(map(bool, cells)) > width
        if (delimiter == " " and len(cells) == width) or (delimiter != " " and titled):
            return i + 1, cells
    return first_row, []


def _units_row(line: str, delimiter: str) -> list[str]:
    """The cells of a line of units. Some may be unknown, or look like numbers, as "1" and "1e-3" do."""
    cells = [cell.strip("[]() ") for cell in trimmed(line.lstrip("#% "), delimiter)]
    return cells if sum(map(_names_a_unit, cells)) > count_values(cells) else []


def _names_a_unit(cell: str) -> bool:
    """As "ft" or "ft msl" do."""
    return unit_named(cell.partition(" ")[0]) is not None


def with_units(
    header: list[str], lines: list[str], start: int, delimiter: str, found: Findings
) -> tuple[list[str], int]:
    """The labels with the units of the row under or above them, and the line where the rows then start."""
    if start < len(lines) and (units := _units_row(lines[start], delimiter)):
        found.note("The row under the header gives the units.")
        start += 1
    else:
        units = _units_row(lines[start - 2], delimiter) if start > 1 else []
        pairs = zip(header, units, strict=False)
        known = [unit for name, unit in pairs if parse_label(name).role in _PLACES and _names_a_unit(unit)]
        # The words of a title may pass for units too: "in" anywhere, and any unit between spaces.
        in_a_title = len(known) == 1 and known[0].startswith("in")
        in_prose = delimiter == " " and 2 * sum(map(_names_a_unit, units)) <= max(len(units), len(header))
        if not known or in_a_title or in_prose:
            return header, start
        found.note("The row above the header gives the units.")
    units += [""] * len(header)
    return [f"{name} [{unit}]" if unit else name for name, unit in zip(header, units, strict=False)], start


def fit_header(
    header: list[str], shapes: list[list[str]], delimiter: str, side: str | None, found: Findings
) -> tuple[list[str], int]:
    """The labels over the right cells, and how many cells at the end of the rows are left without one."""
    # A separator at the end of every line is no column.
    if not header[-1] and not any(cells[-1] for cells in shapes):
        header = header[:-1]
    wider = [cells for cells in shapes if any(cells[len(header) :])]
    if delimiter == "," and any("." not in "".join(cells) and cells[-1].isdecimal() for cells in wider):
        raise InputError(
            f"The header has {len(header)} names but the rows have {len(wider[-1])} cells; if commas are "
            "also decimal marks, save it with semicolons between cells."
        )
    if 2 * len(wider) <= len(shapes):
        if delimiter == " " and len(header) > max(map(len, shapes)):
            found.note("The header has more words than the rows have cells; they are matched from the left.")
        return header, 0
    row = wider[len(wider) // 2]
    width = max(i for i, cell in enumerate(row, 1) if cell)
    counts = f"The header has {len(header)} names but the rows have {width} cells"
    header = _split_names(header, row[:width], found)
    if len(header) == width:
        return header, 0
    sides = {"left": header, "right": [""] * (width - len(header)) + header}
    if side is None:
        fits = {name: _fit(names, wider) for name, names in sides.items()}
        side = max(fits, key=lambda name: fits[name])
        if fits["left"] == fits["right"]:
            ways = {f"names start at the {name}": {"header": name} for name in sides}
            found.doubt(f"{counts}, and the values do not show which cells are unnamed.", ways)
    found.note(f"{counts}; the names are matched from the {side}.")
    return sides[side], width - len(sides[side])


def _split_names(header: list[str], row: list[str], found: Findings) -> list[str]:
    """Give two names where one stands over two cells: a date and a time, or a latitude and a longitude."""
    for i, (left, right) in enumerate(pairwise(row)):
        if not i < len(header) < len(row):
            break
        label = parse_label(header[i])
        following = [parse_label(name).role for name in header[i + 1 : i + 2]]
        place = label.role == "pair" or (
            label.role is None and label.has(_WHERE) and PLAIN.issuperset(label.others)
        )
        if _DATE_THEN_CLOCK.search(f"{left} {right}") and "time" not in following:
            pair = ["date", "time"]
        elif place and (np.abs(to_angles([left, right])) <= 180).all() and _MARKED.search(left + right):
            swapped = re.search("l(?:on|ng).*lat", header[i].lower()) or abs(to_angles([left])[0]) > 90
            pair = ["longitude", "latitude"] if swapped else ["latitude", "longitude"]
        else:
            continue
        found.note(f"The name {one_line(header[i])!r} stands over two cells: {pair[0]} and {pair[1]}.")
        header = [*header[:i], *pair, *header[i + 1 :]]
    return header


def _fit(names: list[str], rows: list[list[str]]) -> int:
    """How many of the names stand over values of their kind."""
    count = 0
    for i, name in enumerate(names):
        role = parse_label(name).role
        cells = [row[i] for row in rows if i < len(row)] or [""]
        if role in ("latitude", "longitude"):
            count += any(map(_FINE_DEGREES.fullmatch, cells))
        elif role in ("time", "date"):
            steps = np.diff(to_angles(cells))
            counts_up = bool((steps >= 0).all() and steps.any())
            count += counts_up or any(is_clock(cell) or is_date(cell) for cell in cells)
    return count


def distinct_names(header: list[str], width: int) -> list[str]:
    """Labels that are distinct, so that each can be passed back as an argument."""
    names: dict[str, None] = {}
    for i, cell in enumerate(header + [""] * (width - len(header)), 1):
        name = one_line(cell) or f"column {i}"
        while name in names or name.lower() == "none":
            name = f"{name} (column {i})"
        names[name] = None
    return list(names)
