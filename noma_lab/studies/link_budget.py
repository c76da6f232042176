"""A plan's link budget as a table of text, with a column for each link, to be added up downwards."""

import math
from typing import NamedTuple

from noma_core.planning.link_table import LinkRow, LinkTable


class Line(NamedTuple):
    label: str
    field: str
    """Of a :class:`LinkRow`."""
    needs_chance: str = ""
    """The field with the chance of the line of sight that this line assumes. At zero, it is left blank."""


LINES = (
    Line("Distance (m)", "distance_m"),
    Line("Transmit power (dBm)", "transmit_dbm"),
    Line("+ Transmitter's antenna (dBi)", "transmit_gain_dbi"),
    Line("+ Receiver's antenna (dBi)", "receive_gain_dbi"),
    Line("− Path loss, clear (dB)", "path_loss_clear_db", "chance_clear"),
    Line("− Path loss, blocked (dB)", "path_loss_blocked_db", "chance_blocked"),
    Line("− Terrain's loss (dB)", "terrain_loss_db"),
    Line("+ Fading's mean (dB)", "fading_mean_db"),
    Line("− Noise (dBm)", "noise_dbm"),
    Line("= SNR, clear (dB)", "snr_clear_db", "chance_clear"),
    Line("= SNR, blocked (dB)", "snr_blocked_db", "chance_blocked"),
    Line("Chance of clear", "chance_clear"),
    Line("Chance of blocked", "chance_blocked"),
    Line("SINR needed (dB)", "sinr_needed_db"),
    Line("Margin, clear (dB)", "margin_clear_db", "chance_clear"),
    Line("Margin, blocked (dB)", "margin_blocked_db", "chance_blocked"),
)


def header(links: LinkTable) -> list[str]:
    return ["Link", *(row.link[0].upper() + row.link[1:] for row in links.rows)]


def body(links: LinkTable) -> list[list[str]]:
    return [[line.label, *(_cell(line, row) for row in links.rows)] for line in LINES]


def _cell(line: Line, row: LinkRow) -> str:
    value = getattr(row, line.field)
    if not math.isfinite(value) or (line.needs_chance and getattr(row, line.needs_chance) == 0):
        return "–"
    if line.field.startswith("chance"):
        return f"{100 * value:.1f}\u00a0%"
    return f"{value:z,.1f}".replace("-", "−")


def as_text(links: LinkTable) -> str:
    """For a terminal, where the links are numbered to keep the columns narrow."""
    names = header(links)[1:]
    lines = [["Link budget", *(f"({number})" for number in range(1, len(names) + 1))], *body(links)]
    width = max(len(line.label) for line in LINES)
    table = [label.ljust(width) + "".join(cell.rjust(10) for cell in cells) for label, *cells in lines]
    return "\n".join([*table, *(f"({number}) {name}" for number, name in enumerate(names, start=1))])
