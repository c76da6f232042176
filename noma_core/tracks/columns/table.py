"""Find the delimiter, the header and the rows of a text table."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, pairwise
from statistics import median
from typing import TypeVar

from noma_core.errors import InputError
from noma_core.tracks.columns.cells import (
    count_values,
    is_comment,
    is_value,
    split_row,
    to_numbers,
    trimmed,
    uses_decimal_comma,
)
from noma_core.tracks.columns.header import distinct_names, find_header, fit_header, with_units
from noma_core.tracks.columns.labels import Label, parse_label
from noma_core.tracks.log import Findings
from noma_core.tracks.model import MAX_COLUMNS, MAX_POINTS, Floats, counted, too_many_points

_T = TypeVar("_T")
_DELIMITERS = "\t;|, "
_FILLED_LINE = re.compile(r'^[ \t,;|"\u00a0]*+[^\n]+', re.MULTILINE)
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*')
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
    unnamed: int = 0
    """Cells at the end of the rows that the header has no name for."""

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


def read_table(text: str, side: str | None, found: Findings) -> Table:
    if _WIDE_DIGIT.search(text):
        text = text.translate(_NARROW)
    lines = [match[0] for match in islice(_FILLED_LINE.finditer(text), MAX_POINTS + _MAX_PREAMBLE + 1)]
    if len(lines) > MAX_POINTS + _MAX_PREAMBLE:
        raise too_many_points()
    if max(map(len, lines), default=0) > _MAX_LINE:
        raise InputError(f"The file is not a table: it has a line of more than {_MAX_LINE:,} characters.")
    if lines and _DECLARED.fullmatch(lines[0]):
        del lines[0]
    lines = _mend_quotes(lines) if '"' in text else lines
    sample = spread([line for line in lines if not is_comment(line)], 60)
    delimiter = max(_DELIMITERS, key=lambda candidate: _fitness(sample, candidate))
    shapes = [cells for line in sample if count_values(cells := trimmed(line, delimiter))]
    if not shapes:
        raise InputError("The file has no rows of numbers that can be read, and is no known kind of log.")
    if max(map(len, shapes)) > MAX_COLUMNS:
        raise InputError(f"The table has more than {MAX_COLUMNS:,} columns; remove some first.")
    width = Counter(map(len, reversed(shapes))).most_common(1)[0][0]

    start, header = find_header(lines[:_MAX_PREAMBLE], delimiter, width, median(map(count_values, shapes)))
    if skipped := (start - 1 if header else start):
        found.note(f"Skipped {counted(skipped, 'line')} of titles or comments above the table.")
    if header:
        header, start = with_units(header, lines, start, delimiter, found)
    rows = [line for line in lines[start:] if not is_comment(line)]
    if len(rows) > MAX_POINTS:
        raise too_many_points()
    found.drop("comment", len(lines) - start - len(rows))
    shapes = [cells for line in spread(rows, 60) if count_values(cells := trimmed(line, delimiter))]
    if not shapes:
        raise InputError("The table has a header but no rows of numbers under it.")
    header, unnamed = fit_header(header, shapes, delimiter, side, found) if header else ([], 0)
    rows = _complete_rows(rows, shapes, delimiter, found)
    comma = uses_decimal_comma(chain.from_iterable(shapes), default=True)
    if comma:
        found.note("Commas in numbers are read as decimal marks.")
    return Table(distinct_names(header, width), rows, delimiter, bool(header), comma, unnamed)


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


def _fitness(lines: list[str], delimiter: str) -> float:
    """The share of the text that this delimiter cuts into values."""
    total = 0.0
    for line in lines:
        cells = trimmed(line[:2000], delimiter)
        names = [cell for cell in cells if not is_value(cell)]
        if len(cells) > 1 and not (delimiter == " " and any(map(_OTHER_DELIMITER.search, names))):
            total += 1 - sum(map(len, names)) / max(1, sum(map(len, cells)))
    # Spaces also occur inside cells, so they must do clearly better.
    return total * (0.8 if delimiter == " " else 1)


def _complete_rows(rows: list[str], shapes: list[list[str]], delimiter: str, found: Findings) -> list[str]:
    """Drop rows whose cells cannot be trusted: a last one cut short, or any with a hole between spaces."""
    widths = sorted(map(len, shapes))
    least = widths[len(widths) // 5 + 1] if len(widths) > 2 else widths[0]  # The shortest may be faulty.
    if delimiter == " ":
        kept = [row for row in rows if len(split_row(row, " ", least)) >= least]
    else:
        kept = rows[:-1] if len(split_row(rows[-1], delimiter)) < least else rows
    if len(split_row(rows[-1], delimiter)) < least and count_values(trimmed(rows[-1], delimiter)[:1]):
        found.cut_off()
    found.drop("incomplete row", len(rows) - len(kept))
    return kept
