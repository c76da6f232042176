"""Placing the names of the nodes on a map that is drawn much smaller than on the page."""

from itertools import product

from noma_lab.charts.base import Figure, Trace

Box = tuple[float, float, float, float]
"""Left, right, bottom and top, in pixels of the smallest map that is exported."""

_SIDE, _LETTER, _LINE, _MARKER = 175, 6.2, 12, 6
_PLACES = {
    "bottom center": (0, -1),
    "top center": (0, 1),
    "middle right": (1, 0),
    "middle left": (-1, 0),
    **{
        f"{v} {h}": (x, y)
        for (v, y), (h, x) in product((("top", 1), ("bottom", -1)), (("right", 1), ("left", -1)))
    },
}


def _overlap(a: Box, b: Box) -> float:
    return max(min(a[1], b[1]) - max(a[0], b[0]), 0) * max(min(a[3], b[3]) - max(a[2], b[2]), 0)


def _around(x: float, y: float, half_width: float, half_height: float) -> Box:
    return x - half_width, x + half_width, y - half_height, y + half_height


def keep_labels_apart(figure: Figure) -> None:
    """Move each lone marker's label, in place, to the side where it covers least and stays on the map."""
    layout = figure["layout"]
    ranges = [layout.get(f"{letter}axis", {}).get("range") for letter in "xy"]
    if not all(ranges) or "scaleanchor" not in layout["yaxis"]:
        return
    scale = _SIDE / max(abs(high - low) for low, high in ranges)
    (west, east), (south, north) = ([scale * end for end in ends] for ends in ranges)
    lone = [
        t for t in figure["data"] if "markers" in t.get("mode", "") and len(t["x"]) == 1 and t["x"] != [None]
    ]

    def spot(trace: Trace) -> tuple[float, float]:
        return scale * trace["x"][0], scale * trace["y"][0]

    taken = [_around(*spot(trace), _MARKER, _MARKER) for trace in lone]
    for trace in (trace for trace in lone if "text" in trace["mode"]):
        (x, y), half = spot(trace), _LETTER * len(trace["text"][0]) / 2
        boxes = {
            name: _around(x + right * (half + _MARKER), y + up * (_LINE / 2 + _MARKER), half, _LINE / 2)
            for name, (right, up) in _PLACES.items()
        }
        costs = {
            name: round(
                sum(_overlap(box, other) for other in taken) - _overlap(box, (west, east, south, north))
            )
            for name, box in boxes.items()
        }
        trace["textposition"] = min(costs, key=lambda name: (costs[name], name != trace.get("textposition")))
        taken.append(boxes[trace["textposition"]])
