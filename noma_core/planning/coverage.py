"""Where an edge user could stand: under a hovering drone, and with the mast alone."""

from functools import lru_cache

import numpy as np

from noma_core.arrays import Array, Real, to_db
from noma_core.channel.fading import GammaMixture, shadowed_rician
from noma_core.channel.links import link_budget, sinr_threshold
from noma_core.channel.propagation import MIN_DISTANCE_M, Span, ground_link, span_between
from noma_core.exact.outage import combine, phase_one, phase_two
from noma_core.exact.receiver import loss_alone
from noma_core.planning.areas import Coverage
from noma_core.planning.service import worst_loss
from noma_core.planning.terrain_coverage import COARSE, FINE, Margin, covered_area
from noma_core.scenario import Values
from noma_core.scenario.schemes import PHASES, rules
from noma_core.terrain.effects import loss_between
from noma_core.terrain.model import Terrain

FARTHEST_M = 30_000.0
"""Coverage is followed this far from the drone, which is across the whole of the model's ground."""
_RADII = np.append(0, np.geomspace(0.5, FARTHEST_M, 120))
_BY_SCHEME = ("nodes.uav.", "power.pmax", "power.theta", "band.", "terrain.loss_", "terrain.ground_uav_m")
"""The mast alone reads none of these keys, so the plans of all schemes on a site share its area."""


def coverage(values: Values, scheme: str, terrain: Terrain | None = None, coarse: bool = False) -> Coverage:
    """Under the drone, with the position, powers and terrain keys of planned ``values`` held.

    ``coarse`` is quick enough for dragging.
    """
    rule, ceiling = rules(scheme), values["service.max_loss"]
    second = phase_two(link_budget(values, rule), rule)

    def margin_db(loss: Real) -> Real:
        # A loss of exactly the ceiling meets it, and so has to come out positive.
        return to_db(ceiling * (1 + 1e-12)) - to_db(loss + 1e-300)

    def served(places: Values, terrain_loss_db: Real) -> Real:
        budget = link_budget(places | {"terrain.loss_eu_db": terrain_loss_db}, rule)
        return margin_db(worst_loss(combine(values, rule, phase_one(budget, rule), second)))

    def served_without_interference(places: Values, terrain_loss_db: Real) -> Real:
        lost = loss_alone(link_budget(places | {"terrain.loss_eu_db": terrain_loss_db}, rule).edge_at_uav)
        return margin_db(lost + (1 - lost) * second.relay_lost)

    if terrain is None:
        return _rings(values, served, zooms=2 if coarse else 3)
    detail = COARSE if coarse else FINE
    return covered_area(values, terrain, "uav", served_without_interference, served, detail, FARTHEST_M)


def _rings(values: Values, margin: Margin, zooms: int) -> Coverage:
    """Each zoom finds the rims 32 times more closely."""
    around = (float(values["nodes.uav.x"]), float(values["nodes.uav.y"]))

    def covered(radii: Array) -> Array:
        places = values | {"nodes.edge.x": around[0] + radii, "nodes.edge.y": around[1]}
        return np.asarray(margin(places, 0.0) > 0)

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
    return _quantile(law, values["service.max_loss"])


@lru_cache(maxsize=16)
def _quantile(law: GammaMixture, chance: float) -> float:
    low, high = -60.0, float(np.log(law.ceiling))
    for _ in range(6):
        tried = np.linspace(low, high, 65)
        above = int(np.searchsorted(law.cdf(np.exp(tried)), chance).clip(1, 64))
        low, high = tried[above - 1], tried[above]
    return float(np.exp(low))


def _mast_margin_db(values: Values, span: Span, terrain_loss_db: Real = 0.0) -> Real:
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


def _direct_margin_db(places: Values, terrain_loss_db: Real) -> Real:
    return _mast_margin_db(places, span_between(places, "edge", "fc"), terrain_loss_db)


def mast_serves(values: Values, terrain: Terrain | None = None) -> bool:
    """Whether the mast alone serves the edge user of planned ``values``; not so across unknown ground."""
    return bool(_direct_margin_db(values, loss_between(values, terrain, "edge", "fc")) >= 0)


def mast_coverage(values: Values, terrain: Terrain | None = None, coarse: bool = False) -> Coverage:
    """Where the mast alone gives the service of planned ``values``. ``coarse`` is as in :func:`coverage`."""
    if terrain is None:
        reach = mast_reach_m(values)
        return Coverage((values["nodes.fc.x"], values["nodes.fc.y"]), ((0.0, reach),) if reach else ())
    if coarse:
        # The area does not depend on where the users stand, so while one is dragged it is found only once.
        values = values | {
            f"nodes.{user}.{axis}": values[f"nodes.fc.{axis}"] for user in ("edge", "center") for axis in "xy"
        }
        values |= {key: 0.0 for key in values if key.startswith("terrain.") and key != "terrain.ground_fc_m"}
    return _mast_area(
        tuple(item for item in values.items() if not item[0].startswith(_BY_SCHEME)), terrain, coarse
    )


@lru_cache(maxsize=4)
def _mast_area(items: tuple[tuple[str, Real], ...], terrain: Terrain, coarse: bool) -> Coverage:
    detail = COARSE if coarse else FINE
    return covered_area(dict(items), terrain, "fc", _direct_margin_db, _direct_margin_db, detail, FARTHEST_M)


def mast_reach_m(values: Values) -> float:
    """How far along flat ground :func:`_mast_margin_db` is at least 0, up to ``FARTHEST_M``."""
    slants = np.geomspace(MIN_DISTANCE_M, 2 * FARTHEST_M, 1000)
    margins = _mast_margin_db(values, Span(slants, 0.0))
    if margins[0] < 0:
        return 0.0
    # Each law is straight in the logarithm of the distance.
    slant = np.exp(np.interp(0, -margins, np.log(slants)))
    rise = values["nodes.edge.z"] - values["nodes.fc.z"]
    return float(min(np.sqrt(max(slant**2 - rise**2, 0)), FARTHEST_M))
