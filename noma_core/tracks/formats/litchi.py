"""Litchi's missions: a table of waypoints, whose "altitude" is a height above the ground."""

import re
from dataclasses import replace

import numpy as np

from noma_core.tracks.columns.cells import to_numbers
from noma_core.tracks.columns.table import Table
from noma_core.tracks.formats import plain
from noma_core.tracks.log import GROUND, Findings, Log
from noma_core.tracks.model import Floats
from noma_core.tracks.options import Options

_OWN_COLUMNS = {"curvesize", "rotationdir", "gimbalmode", "altitudemode", "actiontype1"}
_STAY = 0  # The action whose parameter is a wait in ms.
_ACTIONS = 15


def _names(table: Table) -> list[str]:
    return [re.sub(r"[(\[].*|[\W_]", "", name.lower()) for name in table.names]


def recognises(table: Table) -> bool:
    return len(_OWN_COLUMNS.intersection(_names(table))) >= 2


def read(table: Table, options: Options, found: Findings) -> Log:
    log = plain.read(table, options, found)
    names = _names(table)

    def numbers(name: str) -> Floats:
        if name not in names or len(table.rows) != len(log.points):
            return np.full(len(log.points), np.nan)
        (cells,) = table.cells([names.index(name)]).values()
        return to_numbers(cells, table.decimal_comma)

    waits = np.zeros(len(log.points))
    for i in range(1, _ACTIONS + 1):
        stays = numbers(f"actiontype{i}") == _STAY
        waits[stays] += np.fmax(numbers(f"actionparam{i}")[stays], 0) / 1000
    if (numbers("altitudemode") == 1).any():
        found.note("Heights above the terrain are flown over flat ground.")
    speed = next((float(speed) for speed in numbers("speed") if speed > 0), None)
    heights = log.heights and replace(log.heights, above=GROUND)
    return replace(log, heights=heights, corners_only=True, waits=waits, planned_speed=speed)
