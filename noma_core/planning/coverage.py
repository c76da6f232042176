"""Where an edge user could stand: under a hovering UAV, and with the mast alone."""

from dataclasses import dataclass

import numpy as np

from noma_core.arrays import Array, Real, to_db
from noma_core.channel.fading import shadowed_rician
from noma_core.channel.links import link_budget, sinr_threshold
from noma_core.channel.propagation import MIN_DISTANCE_M, Span, ground_link
from noma_core.exact.outage import combine, phase_one, phase_two
from noma_core.planning.service import worst_loss
from noma_core.scenario import Values
from noma_core.scenario.schemes import PHASES, rules

FARTHEST_M = 30_000.0
"""Coverage is followed this far from the UAV, which is across the whole of the model's ground."""
_RADII = np.append(0, np.geomspace(0.5, FARTHEST_M, 120))


@dataclass(frozen=True)
class Coverage:
    """The ground on which one edge user at a time is served.

    Only that user's distance from the point under the UAV matters, so it is a disc, or rarely a ring.

    Attributes:
        around: The point under the UAV, in metres east and north.
        rings: Pairs of inner and outer radius in metres; none if nowhere is covered.
        area_km2: Their area.
    """

    around: tuple[float, float]
    rings: tuple[tuple[float, float], ...]

    @property
    def area_km2(self) -> float:
        return float(np.pi * sum(outer**2 - inner**2 for inner, outer in self.rings) / 1e6)


def coverage(values: Values, scheme: str, zooms: int = 3) -> Coverage:
    """With the position and powers of ``values`` held. Each zoom finds the rims 32 times more closely."""
    rule, around = rules(scheme), (float(values["nodes.uav.x"]), float(values["nodes.uav.y"]))
    second = phase_two(link_budget(values, rule), rule)

    def covered(radii: Array) -> Array:
        budget = link_budget(values | {"nodes.edge.x": around[0] + radii, "nodes.edge.y": around[1]}, rule)
        result = combine(values, rule, phase_one(budget, rule), second)
        return np.asarray(worst_loss(result) <= values["service.max_loss"])

    # The user's own distance is tried too, so that a plan that is met always covers its user.
    own = np.hypot(values["nodes.edge.x"] - around[0], values["nodes.edge.y"] - around[1])
    radii = np.unique(np.append(_RADII, own))
    inside = covered(radii)
    rims = np.flatnonzero(inside[1:] != inside[:-1])
    # Each rim lies between a radius that is covered and one that is not.
    near, far = radii[rims], radii[rims + 1]
    good, bad = np.where(inside[rims], near, far), np.where(inside[rims], far, near)
    for rim in range(len(rims)):
        for _ in range(zooms):
            tried = np.linspace(good[rim], bad[rim], 33)
            first_bad = 1 + np.argmin(np.append(covered(tried[1:-1]), False))
            good[rim], bad[rim] = tried[first_bad - 1], tried[first_bad]
    ends = good.tolist()
    if inside[0]:
        ends.insert(0, 0.0)
    if inside[-1]:
        ends.append(FARTHEST_M)
    return Coverage(around, tuple(zip(ends[::2], ends[1::2], strict=True)))


def fade_margin(values: Values) -> float:
    """The fading gain of the ground link that is undershot as often as the ceiling allows."""
    law = shadowed_rician(*(float(values[f"fading.{name}_cf"]) for name in ("b", "m", "omega")))
    low, high = -60.0, float(np.log(law.ceiling))
    for _ in range(6):
        tried = np.linspace(low, high, 65)
        above = int(np.searchsorted(law.cdf(np.exp(tried)), values["service.max_loss"]).clip(1, 64))
        low, high = tried[above - 1], tried[above]
    return float(np.exp(low))


def mast_margin_db(values: Values, span: Span, terrain_loss_db: Real = 0.0) -> Real:
    """What the edge user's phone has to spare over the ground link, alone in one of two slots.

    From 0 up, it sends the edge rate within the ceiling.
    """
    as_center = values | {
        "gains_dbi.center": values["gains_dbi.edge"],
        "nodes.center.z": values["nodes.edge.z"],
        "terrain.loss_cf_db": terrain_loss_db,
    }
    gain = ground_link(as_center, span).path_gain * fade_margin(values)
    needed = sinr_threshold(values["rates.edge"], PHASES)
    return values["service.phone_dbm"] - values["power.noise_fc_dbm"] + to_db(gain / needed)


def mast_reach_m(values: Values) -> float:
    """How far along flat ground :func:`mast_margin_db` is at least 0, up to ``FARTHEST_M``."""
    slants = np.geomspace(MIN_DISTANCE_M, 2 * FARTHEST_M, 1000)
    margins = mast_margin_db(values, Span(slants, 0.0))
    if margins[0] < 0:
        return 0.0
    # Each law is straight in the logarithm of the distance.
    slant = np.exp(np.interp(0, -margins, np.log(slants)))
    rise = values["nodes.edge.z"] - values["nodes.fc.z"]
    return float(min(np.sqrt(max(slant**2 - rise**2, 0)), FARTHEST_M))
