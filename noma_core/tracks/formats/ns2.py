"""ns-2 movement scripts, as setdest, BonnMotion and SUMO write them."""

import math
import re
from collections import defaultdict

import numpy as np

from noma_core.errors import InputError
from noma_core.tracks.formats.bonnmotion import one_node
from noma_core.tracks.log import Findings, Log
from noma_core.tracks.model import INSTANT_S, Floats
from noma_core.tracks.options import Options

_NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d{1,2})?"
_ORDER = re.compile(
    rf'^[ \t]*+(?:\$ns_? ++at ++({_NUMBER}) ++"\\?)?\$node_\((\d{{1,9}})\) ++'
    rf'(?:set ++([XYZ])_|setdest)((?: ++{_NUMBER}){{1,4}}+)(?(1) *+"|)',
    re.MULTILINE | re.ASCII,
)
# The time, the axis that is set or "" for a destination, and the numbers.
Order = tuple[float, str, list[float]]


def recognises(text: str) -> bool:
    return "$node_(" in text and bool(_ORDER.search(text))


def read(text: str, options: Options, found: Findings) -> Log:
    orders: dict[int, list[Order]] = defaultdict(list)
    for time, node, axis, numbers in _ORDER.findall(text):
        orders[int(node)].append((float(time or "-inf"), axis, [float(n) for n in numbers.split()]))
    if text.rstrip().rpartition("\n")[2].count('"') == 1:
        found.cut_off()
    walks = {f"node {node}": _walk(node, orders[node]) for node in sorted(orders)}
    # A node that never moves has a single row, so it gets a second one at the end of the script.
    end = max(walk[-1, 0] for walk in walks.values())
    for name, walk in walks.items():
        if len(walk) == 1 and end > 0:
            walks[name] = np.array([walk[0], [end, *walk[0, 1:]]])
    return one_node(walks, options, found)


def _walk(node: int, orders: list[Order]) -> Floats:
    """Rows of time, x, y and z. A new order ends the leg that is under way."""
    rows = [[0.0, math.nan, math.nan, 0.0]]
    for time, axis, numbers in sorted(orders, key=lambda order: order[0]):
        time = max(time, 0.0)
        if time < rows[-1][0]:
            end, start = rows.pop(), rows[-1]
            share = (time - start[0]) / (end[0] - start[0])
            if share > 0:
                rows.append([time, *(a + share * (b - a) for a, b in zip(start[1:], end[1:], strict=True))])
        elif time > rows[-1][0]:
            rows.append([time, *rows[-1][1:]])
        if axis:
            if len(rows) > 1 and rows[-2][0] < time - INSTANT_S:  # It is at its old place until it jumps.
                rows.insert(-1, [time - INSTANT_S, *rows[-1][1:]])
            rows[-1][1 + "XYZ".index(axis)] = numbers[0]
            continue
        if math.isnan(rows[-1][1] + rows[-1][2]):
            raise InputError(f"Node {node} moves before its X_ and Y_ are set.")
        if len(numbers) >= 3 and numbers[-1] > 0:
            target = [*numbers[:-1], rows[-1][3]][:3]
            arrival = time + math.dist(rows[-1][1:], target) / numbers[-1]
            if time < arrival < math.inf:
                rows.append([arrival, *target])
    return np.array(rows)
