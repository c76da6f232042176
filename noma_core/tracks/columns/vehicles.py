"""Tables in which a column such as drone_id tells several tracks apart."""

import re
from collections import Counter
from dataclasses import replace

from noma_core.errors import InputError, shown
from noma_core.tracks.columns.table import Table
from noma_core.tracks.log import Findings
from noma_core.tracks.model import one_line
from noma_core.tracks.options import choose_track

_ID = re.compile(
    r"(?:track|flight|drone|uav|vehicle|node|device|agent|sys)[ _]?(?:id|fid|name|no|number)"
    r"|id|drone|uav|vehicle|node|agent|callsign|icao24"
)


def one_vehicle(table: Table, wanted: str | int | None, found: Findings) -> Table:
    """The rows of one track."""
    for index in [i for i, name in enumerate(table.names) if _ID.fullmatch(name.lower())][:3]:
        name = table.names[index]
        cells = [cell.strip() for cell in table.cells([index])[index]]
        sizes = Counter(cell for cell in cells if cell and cell != name)
        if not 1 < len(sizes) <= min(100, len(cells) // 3):
            continue
        (_, most), (_, second) = sizes.most_common(2)
        if wanted is None and second <= max(1, min(5, most // 10)):
            found.note(f"A few rows have a stray value in {shown(name)}; all rows are read as one track.")
            continue
        if found.tracks:
            raise InputError("The sheet holds several tracks, as does the workbook; save the sheet as CSV.")
        keys = list(sizes)
        names = [one_line(f"{name} {key}" if key.isdecimal() else key) for key in keys]
        key = keys[choose_track(names, list(sizes.values()), wanted, found)]
        found.drop("another track", len(cells) - sizes[key])
        return replace(table, rows=[row for row, cell in zip(table.rows, cells, strict=True) if cell == key])
    return table
