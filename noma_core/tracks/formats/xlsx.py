"""Excel workbooks, by way of openpyxl. A sheet is then read as any other table."""

import io
import warnings
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from itertools import islice
from typing import Any

from noma_core.errors import InputError
from noma_core.tracks.columns.positions import position_columns
from noma_core.tracks.columns.table import read_table
from noma_core.tracks.log import Findings
from noma_core.tracks.model import MAX_COLUMNS, MAX_WORKBOOK_BYTES, one_line
from noma_core.tracks.options import Options, check_options, choose_track

_SHEET_ROWS = 2**20


def sheet_text(data: bytes, options: Options, found: Findings) -> str:
    """The sheet that holds a track, with tabs between its cells."""
    sheets = _sheets(data)
    if len(sheets) > 1:
        sheets = {name: text for name, text in sheets.items() if _has_positions(text)} or sheets
    if not sheets:
        raise InputError("No cell of the workbook has a saved value; open it, and save it again or as CSV.")
    texts = list(sheets.values())
    if len(texts) == 1:
        return texts[0]
    sizes = [text.count("\n") for text in texts]
    return texts[choose_track(list(sheets), sizes, options.track, found)]


def _sheets(data: bytes) -> dict[str, str]:
    from openpyxl import load_workbook

    sheets = {}
    room = MAX_WORKBOOK_BYTES
    try:
        # It warns of styles and extensions that it would lose in saving.
        with warnings.catch_warnings(action="ignore"):
            for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # Some programs state them wrongly.
                lines = []
                for line in _lines(sheet.iter_rows(values_only=True)):
                    if (room := room - len(line) - 1) < 0:
                        raise InputError("The workbook holds too many cells; save the sheet as CSV.")
                    lines.append(line if line.rstrip("\t") else "")
                if text := "\n".join(filter(None, lines)):
                    sheets[one_line(sheet.title)] = text
    except InputError:
        raise
    except Exception:  # It raises whatever the damaged XML leads to.
        raise InputError("The workbook is damaged; open it and save it again, or save it as CSV.") from None
    return sheets


def _lines(rows: Iterable[tuple[Any, ...]]) -> Iterator[str]:
    width = 0
    for row in islice(rows, _SHEET_ROWS):
        if len(row) > MAX_COLUMNS:
            raise InputError(f"The sheet has more than {MAX_COLUMNS:,} columns; remove some first.")
        # Empty cells at the end of a row are not stored, and must not make it look cut off.
        width = max(width, len(row))
        yield "\t".join(map(_text, row)) + "\t" * (width - len(row)) if row else ""


def _text(value: Any) -> str:
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    if isinstance(value, datetime):
        return value.isoformat(" ")
    return "" if value is None else " ".join(str(value).split())


def _has_positions(text: str) -> bool:
    trial = Findings({})
    try:
        table = read_table(text, None, trial)
        position_columns(table, check_options({}), trial)
    except InputError:
        return bool(trial.tracks)
    return table.has_header
