"""Side views of a plan on terrain: the path over the drone, and the direct path that it replaces."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from noma_core.scenario import Scenario, flat
from noma_core.scenario.sections import NODE_LABELS
from noma_core.terrain.model import Terrain
from noma_core.terrain.profiles import Profile, profile
from noma_lab.charts import base
from noma_lab.charts.base import Figure, Look, Trace

_POINTS = 120
_GROUND = Look("Ground", "var(--ground-line)", width=1.2)
_FRESNEL = Look("First Fresnel zone", "var(--uav)", width=0.6)


def path_profiles(planned: Scenario, land: Terrain) -> dict[str, tuple[Figure, str]]:
    """The figure and sentence of the "relayed" and the "direct" path. They share their range of heights."""
    values = flat(planned)
    up, down = profile(values, land, "edge", "uav", _POINTS), profile(values, land, "uav", "fc", _POINTS)
    direct = profile(values, land, "edge", "fc", 2 * _POINTS)
    heights = _height_axis([up, down, direct])
    relayed_sentence = f"The terrain costs {_cost(up)} up to the drone and {_cost(down)} on to the mast."
    return {
        "relayed": (_figure([up, down], ["edge", "uav", "fc"], heights), relayed_sentence),
        "direct": (_figure([direct], ["edge", "fc"], heights), direct_sentence(direct)),
    }


def direct_sentence(direct: Profile) -> str:
    if np.isnan(direct.loss_db):
        return "The ground under the direct path is partly unknown."
    if direct.blocked:
        return f"The ground blocks the direct path; the terrain costs it {_cost(direct)}."
    return f"The direct path clears the ground; the terrain costs it {_cost(direct)}."


def _cost(path: Profile) -> str:
    return "an unknown amount" if np.isnan(path.loss_db) else f"{path.loss_db:.1f}\u00a0dB"


def _height_axis(paths: Sequence[Profile]) -> dict[str, Any]:
    heights = np.concatenate([[*path.ground_m, *(path.line_m + path.fresnel_m)] for path in paths])
    known = heights[np.isfinite(heights)]
    low, high = (known.min(), known.max()) if known.size else (0.0, 0.0)
    span = max(high - low, 20)
    return base.axis(
        "Above sea (m)", range=[low - 0.18 * span, low + 1.25 * span], hoverformat=".0f", nticks=5
    )


def _figure(hops: Sequence[Profile], nodes: Sequence[str], heights: dict[str, Any]) -> Figure:
    """The hops end to end, with the nodes at their ends."""
    starts_m = np.cumsum([0, *(hop.distance_m[-1] for hop in hops)])
    km = np.concatenate([start + hop.distance_m for start, hop in zip(starts_m, hops, strict=False)]) / 1000
    ground = np.concatenate([hop.ground_m for hop in hops])
    line = np.concatenate([hop.line_m for hop in hops])
    fresnel = np.concatenate([hop.fresnel_m for hop in hops])
    node_km, node_m = starts_m / 1000, np.array([hops[0].line_m[0], *(hop.line_m[-1] for hop in hops)])

    # Unknown ground drops out of the picture, and so shows as a gap and never as a height.
    foot = heights["range"][0] - 1e4
    outline = np.concatenate([[foot], np.where(np.isnan(ground), foot, ground), [foot]])
    is_blocked = len(hops) == 1 and hops[0].blocked
    path = Look("Path", "var(--bad)", "dash", width=2) if is_blocked else Look("Path", "var(--uav)", width=2)
    traces = [
        _area(np.concatenate([km[:1], km, km[-1:]]), outline, _GROUND, "var(--ground)"),
        _area(
            np.append(km, km[::-1]),
            np.append(line + fresnel, (line - fresnel)[::-1]),
            _FRESNEL,
            "var(--fresnel)",
        ),
        base.line(node_km, node_m, path),
        *(
            _node(node, x, y, is_relayed=len(hops) > 1)
            for node, x, y in zip(nodes, node_km, node_m, strict=True)
        ),
    ]
    length_km = max(node_km[-1], 0.01)
    distances = base.axis(
        "From the edge user (km)", range=[-0.02 * length_km, 1.02 * length_km], hoverformat=".2f"
    )
    return base.figure(
        traces, distances, heights, showlegend=False, margin={"l": 48, "r": 8, "t": 4, "b": 36}
    )


def _area(x: Any, y: Any, look: Look, colour: str) -> Trace:
    return base.line(x, y, look, fill="toself", fillcolor=colour, hoveron="points")


def _node(node: str, km: float, height_m: float, is_relayed: bool) -> Trace:
    # A relayed path climbs from both ends, so their labels go under it.
    level = "bottom" if is_relayed else "top"
    place = {"edge": f"{level} right", "uav": "top center", "fc": f"{level} left"}[node]
    mark = base.points(
        [float(km)], [float(height_m)], NODE_LABELS[node], "circle", f"var(--{node})", 9, base.SURFACE
    )
    return mark | {
        "mode": "markers+text",
        "text": [NODE_LABELS[node]],
        "textposition": place,
        "cliponaxis": False,
    }
