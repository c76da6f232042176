"""Find the delimiter, the header and the rows of a text table."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, pairwise
from statistics import median
from typing import TypeVar

from noma_core.errors import InputError
from noma_core.tracks.cells import is_value, to_numbers, uses_decimal_comma
from noma_core.tracks.labels import Label, parse_label
from noma_core.tracks.model import (
    MAX_COLUMNS,
    MAX_POINTS,
    Findings,
    Floats,
    counted,
    one_line,
    too_many_points,
)
from noma_core.tracks.units import unit_named

_T = TypeVar("_T")
_DELIMITERS = "\t;|, "
_COMMENT = ("#", "%", "//")
_FILLED_LINE = re.compile(r'^[ \t,;|"\u00a0]*+[^\n]+', re.MULTILINE)
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*')
_SPACED_CELL = re.compile(r'"([^"]*+)"|(\S++)')
_DATE_THEN_CLOCK = re.compile(r"\d[-/.]\d++[-/.]\d++ \d\d?:")
_OTHER_DELIMITER = re.compile(r"\d[,;|]|[,;|]\d")
_WIDE_DIGIT = re.compile("[０-９]")
_NARROW = str.maketrans("０１２３４５６７８９．－＋：／", "0123456789.-+:/")
_MAX_PREAMBLE = 400
_MAX_LINE = 100_000


@dataclass
class Table:
    """Labels and unsplit rows. Only the columns that are asked for are ever held in memory."""

    names: list[str]
    rows: list[str]
    delimiter: str
    has_header: bool = True
    decimal_comma: bool = False

    @cached_property
    def labels(self) -> list[Label]:
        return [parse_label(name) for name in self.names]

    @cached_property
    def sample(self) -> list[list[str]]:
        """For each column, its trimmed cells in a few hundred rows from all over the file."""
        columns = self._cut(spread(self.rows, 300), range(len(self.names)))
        return [[cell.strip() for cell in column] for column in columns]

    def sample_numbers(self, index: int) -> Floats:
        return to_numbers(self.sample[index], self.decimal_comma)

    def cells(self, indices: Iterable[int | None]) -> dict[int, list[str]]:
        """Whole columns, in one pass over the rows."""
        wanted = sorted({index for index in indices if index is not None})
        return dict(zip(wanted, self._cut(self.rows, wanted), strict=True))

    def _cut(self, rows: list[str], indices: Sequence[int]) -> list[list[str]]:
        width = max(indices) + 1
        flat: list[str] = []
        for row in rows:
            cells = split_row(row, self.delimiter, width)
            if len(cells) < width:
                flat += [cells[i] if i < len(cells) else "" for i in indices]
            else:
                flat += [cells[i] for i in indices]
        return [flat[i :: len(indices)] for i in range(len(indices))]


def spread(items: list[_T], count: int) -> list[_T]:
    """At most `count` items, evenly spaced."""
    return items if len(items) <= count else [items[i * len(items) // count] for i in range(count)]


def split_row(line: str, delimiter: str, limit: int = MAX_COLUMNS) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == " " else delimiter, limit)
    if delimiter == " ":
        return [match[1] or match[2] or "" for match in islice(_SPACED_CELL.finditer(line), limit + 1)]
    try:
        return next(csv.reader((line,), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return line.split(delimiter, limit)


def read_table(text: str, found: Findings) -> Table:
    if _WIDE_DIGIT.search(text):
        text = text.translate(_NARROW)
    lines = [match[0] for match in islice(_FILLED_LINE.finditer(text), MAX_POINTS + _MAX_PREAMBLE + 1)]
    if len(lines) > MAX_POINTS + _MAX_PREAMBLE:
        raise too_many_points()
    if max(map(len, lines), default=0) > _MAX_LINE:
        raise InputError(f"The file is not a table: it has a line of more than {_MAX_LINE:,} characters.")
    declared = _DECLARED.fullmatch(lines[0]) if lines else None
    lines = _mend_quotes(lines[1:] if declared else lines) if '"' in text else lines[bool(declared) :]
    sample = spread([line for line in lines if not line.lstrip().startswith(_COMMENT)], 60)
    delimiter = max(_DELIMITERS, key=lambda candidate: _fitness(sample, candidate))
    shapes = [cells for line in sample if _values(cells := _trimmed(line, delimiter))]
    if not shapes:
        raise InputError("The file has no rows of numbers; it should be a table of positions or a GPX file.")
    if max(map(len, shapes)) > MAX_COLUMNS:
        raise InputError(f"The table has more than {MAX_COLUMNS:,} columns; remove some first.")
    width = Counter(map(len, reversed(shapes))).most_common(1)[0][0]

    start, header = _find_header(lines[:_MAX_PREAMBLE], delimiter, width, median(map(_values, shapes)))
    if skipped := start - bool(header):
        found.note(f"Skipped {counted(skipped, 'line')} of titles or comments above the table.")
    if header and start < len(lines) and (units := _units_row(lines[start], delimiter)):
        units += [""] * len(header)
        header = [f"{name} [{unit}]" if unit else name for name, unit in zip(header, units, strict=False)]
        found.note("The row under the header gives the units.")
        start += 1
    rows = [line for line in lines[start:] if not line.lstrip().startswith(_COMMENT)]
    if len(rows) > MAX_POINTS:
        raise too_many_points()
    found.drop("comment", len(lines) - start - len(rows))
    shapes = [cells for line in spread(rows, 60) if _values(cells := _trimmed(line, delimiter))]
    if not shapes:
        raise InputError("The table has a header but no rows of numbers under it.")
    if header:
        header = _fit_header(header, shapes, delimiter, found)
    rows = _complete_rows(rows, shapes, delimiter, found)
    comma = uses_decimal_comma(chain.from_iterable(shapes), default=True)
    if comma:
        found.note("Commas in numbers are read as decimal marks.")
    return Table(_names(header, width), rows, delimiter, bool(header), comma)


def _mend_quotes(lines: list[str]) -> list[str]:
    """Join cells that run over several lines, and unwrap rows that were saved as one quoted cell."""
    odd = [i for i, line in enumerate(lines) if line.count('"') % 2]
    done = -1
    for first, last in pairwise(odd):
        if first > done and last - first < 20 and _opens(lines[first]) and not _opens(lines[last]):
            lines[first : last + 1] = [" ".join(lines[first : last + 1])] + [""] * (last - first)
            done = last
    lines = [line for line in lines if line]
    if all(line[0] == line[-1] == '"' and '"' not in line[1:-1].replace('""', "") for line in lines):
        return [line[1:-1].replace('""', '"') for line in lines]
    return lines


def _opens(line: str) -> bool:
    before, _, after = line.replace('""', "").rpartition('"')
    return before[-1:] in _DELIMITERS and after[:1] not in tuple(_DELIMITERS[:-1]) and bool(after)


def _trimmed(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in split_row(line, delimiter)[: MAX_COLUMNS + 1]]


def _values(cells: list[str]) -> int:
    return sum(map(is_value, cells))


def _fitness(lines: list[str], delimiter: str) -> float:
    """The share of the text that this delimiter cuts into values."""
    total = 0.0
    for line in lines:
        cells = _trimmed(line[:2000], delimiter)
        names = [cell for cell in cells if not is_value(cell)]
        if len(cells) > 1 and not (delimiter == " " and any(map(_OTHER_DELIMITER.search, names))):
            total += 1 - sum(map(len, names)) / max(1, sum(map(len, cells)))
    # Spaces also occur inside cells, so they must do clearly better.
    return total * (0.8 if delimiter == " " else 1)


def _header_cells(line: str, delimiter: str) -> list[str]:
    line = line.lstrip(" ")
    if line.startswith(_COMMENT):
        line = line.lstrip("#%/ ")
    if delimiter != " ":
        cells = _trimmed(line, delimiter)
        return cells if len(cells) > 1 or not line else _header_cells(line, " ")
    merged: list[str] = []
    for cell in _trimmed(line.replace(",", " "), " "):
        if merged and cell.startswith(("[", "(")):
            merged[-1] += " " + cell
        else:
            merged.append(cell)
    return merged


def _find_header(lines: list[str], delimiter: str, width: int, usual: float) -> tuple[int, list[str]]:
    """The line where the rows start, and the labels if there are any."""
    texts: dict[int, list[str]] = {}
    first_row = None
    run = 0
    for i, line in enumerate(lines):
        cells = _header_cells(line, delimiter)
        if line.lstrip().startswith(_COMMENT) or 2 * _values(cells) < max(usual, 1) + (len(cells) < width):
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
    for i in range(first_row - 1, max(first_row - 3, -1), -1):
        cells = texts[i]
        if i and _units_row(lines[i], delimiter):
            continue
        titled = delimiter in lines[i] and 2 * sum(map(bool, cells)) > width
        if len(cells) == width if delimiter == " " else titled:
            return i + 1, cells
    return first_row, []


def _units_row(line: str, delimiter: str) -> list[str]:
    cells = [cell.strip("[]() ") for cell in _trimmed(line.lstrip("#% "), delimiter)]
    return cells if any(map(unit_named, cells)) and not _values(cells) else []


def _fit_header(header: list[str], shapes: list[list[str]], delimiter: str, found: Findings) -> list[str]:
    """Make sure that the labels stand over the right cells."""
    wider = [cells for cells in shapes if any(cells[len(header) :])]
    if delimiter == " " and 2 * len(wider) > len(shapes):
        for i, (left, right) in enumerate(pairwise(wider[-1][: len(header) + 1])):
            if _DATE_THEN_CLOCK.search(f"{left} {right}"):
                header = [*header[:i], "date", "time", *header[i + 1 :]]
                wider = [cells for cells in wider if any(cells[len(header) :])]
                break
    counts = f"The header has {len(header)} names but the rows have {len(wider[-1]) if wider else 0} cells"
    if delimiter == "," and any(
        all("." not in c for c in cells) and cells[-1].isdecimal() for cells in wider
    ):
        raise InputError(
            f"{counts}; if commas are also decimal marks, save it with semicolons between cells."
        )
    if 2 * len(wider) > len(shapes):
        found.note(f"{counts}; the names are matched from the left.")
    elif delimiter == " " and len(header) > max(map(len, shapes)):
        found.note("The header has more words than the rows have cells; they are matched from the left.")
    return header


def _complete_rows(rows: list[str], shapes: list[list[str]], delimiter: str, found: Findings) -> list[str]:
    """Drop rows whose cells cannot be trusted: a last one cut short, or any with a hole between spaces."""
    least = sorted(map(len, shapes))[len(shapes) // 5 + (len(shapes) > 2)]
    if delimiter == " ":
        kept = [row for row in rows if len(split_row(row, " ", least)) >= least]
    else:
        kept = rows[:-1] if len(split_row(rows[-1], delimiter)) < least else rows
    found.drop("incomplete row", len(rows) - len(kept))
    return kept


def _names(header: list[str], width: int) -> list[str]:
    """Labels that are distinct, so that each can be passed back as an argument."""
    names: dict[str, None] = {}
    for i, cell in enumerate(header + [""] * (width - len(header)), 1):
        name = one_line(cell) or f"column {i}"
        while name in names or name.lower() == "none":
            name = f"{name} (column {i})"
        names[name] = None
    return list(names)
