"""Plans on random sites: how near the best they are, whether their remedies hold, and what they cost.

The long search that they are held against shares nothing with theirs but ``evaluate``.
"""

import dataclasses
import time
from collections.abc import Callable, Iterable
from functools import partial
from itertools import cycle

import numpy as np
from scipy.optimize import differential_evolution

import noma_core as nc
from noma_core.arrays import Array
from noma_core.planning.coverage import coverage, mast_coverage
from noma_core.planning.dragging import preview_at
from noma_core.planning.plans import deploy
from noma_core.planning.remedies import remedies
from noma_core.scenario import flat
from noma_core.scenario.presets import ENVIRONMENTS
from noma_core.scenario.schemes import rules
from noma_core.terrain.valley import valley

SITES = 24


def random_site(seed: int, real_shapes: bool = False) -> nc.Scenario:
    rng = np.random.default_rng(seed)
    far, near = 10 ** rng.uniform([2.3, 1.3], [3.6, 2.4]) * np.exp(2j * np.pi * rng.random(2))
    shapes = rng.uniform(0.5, 8, 4) if real_shapes else rng.integers(1, 7, 4)
    band = rng.choice([1.4, 5, 10, 20])
    changes = {
        **list(ENVIRONMENTS.values())[rng.choice(4, p=[0.4, 0.3, 0.2, 0.1])].changes,
        "nodes": {"edge": [far.real, far.imag, 1.5], "center": [near.real, near.imag, 1.5]},
        "nodes.fc.z": rng.uniform(5, 40),
        "propagation.carrier_ghz": rng.uniform(0.45, 2.6),
        "sic.xi_db": rng.uniform(-35, -8),
        "fading": dict(zip(("m_cf", "m_cu", "m_eu", "m_uf"), shapes, strict=True)),
        "service": {
            "bandwidth_mhz": band,
            "edge_mbps": band * 10 ** rng.uniform(-2, -0.3),
            "center_mbps": band * 10 ** rng.uniform(-1.3, 0.3),
            "phone_dbm": rng.uniform(15, 30),
            "uav_dbm": rng.uniform(15, 35),
            "min_height_m": rng.uniform(0, 50),
            "max_height_m": rng.choice([60, 120, 300, 1000]),
        },
    }
    return nc.preset("village").replace(changes)


def long_search(site: nc.Scenario, scheme: str, seed: int, generations: int = 300) -> float:
    """The least worst loss by differential evolution, over the position, all four powers and the band."""
    wanted = site.service
    band, usable = wanted.bandwidth_mhz, wanted.bandwidth_mhz * wanted.efficiency
    fixed = site.replace(
        {
            "rates": {"edge": wanted.edge_mbps / usable, "center": wanted.center_mbps / usable / 2},
            "power.noise_dbm": -114 + 10 * np.log10(band) + wanted.noise_figure_db + wanted.margin_db,
        }
    )
    divides_band = rules(scheme).divides_band
    limits = np.array([[wanted.phone_dbm]] * 3 + [[wanted.uav_dbm]])

    def worst(points: Array) -> Array:
        position, backoff_roots, band_share = np.split(points, [3, 7])
        center1, edge, center2, uav = 10 ** ((limits - np.maximum(backoff_roots, 0) ** 2) / 10)
        vary = {"nodes.uav": position.T}
        if divides_band:
            vary["band.center"] = band_share[0]
        for phase, center, other in ((1, center1, edge), (2, center2, uav)):
            vary[f"power.pmax{phase}_dbm"] = np.maximum(10 * np.log10(center + other), -30)
            vary[f"power.theta{phase}"] = center / (center + other)
        found = nc.evaluate(fixed, scheme, vary)
        return np.log(np.max([found.op_edge, found.op_center1, found.op_center2], axis=0))

    ground = np.array([site.nodes.edge, site.nodes.center, site.nodes.fc])[:, :2]
    margin = 0.6 * np.ptp(ground, axis=0).max() + wanted.max_height_m
    bounds = [
        *zip(ground.min(axis=0) - margin, ground.max(axis=0) + margin, strict=True),
        (wanted.min_height_m, wanted.max_height_m),
        *[(-4, 8)] * 4,
    ]
    if divides_band:
        bounds.append((0, 1))
    settings = {"vectorized": True, "updating": "deferred", "polish": False, "tol": 0, "atol": 1e-4}
    found = differential_evolution(
        worst,
        bounds,
        strategy="rand1bin" if seed % 2 else "randtobest1bin",
        maxiter=generations,
        popsize=25,
        recombination=0.9,
        rng=seed,
        **settings,
    )
    return float(np.exp(found.fun))


def random_valley_site(seed: int) -> nc.Scenario:
    rng = np.random.default_rng(seed)
    far = rng.uniform(2_000, 6_000) * np.exp(2j * np.pi * rng.random())
    return nc.preset("valley").replace({"nodes.edge": [far.real, far.imag, 1.5]})


def _excess_percent(seed: int, scheme: str) -> float:
    site = random_site(seed, real_shapes=seed % 7 == 6)
    best = min(long_search(site, scheme, attempt) for attempt in range(2))
    return 100 * (deploy(site, scheme).worst_loss / best - 1)


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def remedy_figures(sites: Iterable[nc.Scenario]) -> dict[str, float]:
    """Every remedy of the sites that are not met is tried with a whole new plan."""
    unmet = offered = false = 0
    for site, scheme in zip(sites, cycle(nc.SCHEMES), strict=False):
        found = deploy(site, scheme)
        unmet += not found.met
        for remedy in remedies(found):
            offered += 1
            false += not deploy(site.replace(remedy.changes(site)), scheme).met
    return {"unmet_sites": unmet, "remedies_offered": offered, "false_remedies": false}


def costs() -> dict[str, float]:
    """Processor time, in flat village plans."""
    village, hamlet = nc.preset("village"), nc.preset("valley")
    unmet, position = deploy(village.replace({"service.edge_mbps": 2.5})), deploy(hamlet).position

    def drag(land: nc.Terrain) -> None:
        values = flat(preview_at(hamlet, "adm", position, land))
        coverage(values, "adm", land, coarse=True)
        mast_coverage(values, land, coarse=True)

    rounds = []
    for _ in range(5):
        land = dataclasses.replace(valley())  # a new map, of which nothing is remembered
        work: dict[str, Callable[[], object]] = {
            "terrain_plan_in_plans": partial(nc.plan, hamlet, terrain=land),
            "next_terrain_verdict_in_plans": partial(deploy, hamlet, "nadm_ec", terrain=land),
            "terrain_preview_in_plans": partial(drag, land),
            "fdma_plan_in_plans": partial(nc.plan, village, "fdma"),
            "remedies_in_plans": partial(remedies, unmet),
        }
        one_plan = _seconds(partial(nc.plan, village))
        rounds.append({name: _seconds(one) / one_plan for name, one in work.items()})
    return {name: float(np.median([one[name] for one in rounds])) for name in rounds[0]}


def measure() -> dict[str, float]:
    excess = [_excess_percent(seed, scheme) for seed, scheme in zip(range(SITES), cycle(nc.SCHEMES))]
    on_flat = remedy_figures(random_site(seed, real_shapes=seed % 7 == 6) for seed in range(100))
    on_terrain = remedy_figures(map(random_valley_site, range(36)))
    return {
        "sites": SITES,
        "worst_excess_percent": max(excess),
        "median_excess_percent": float(np.median(excess)),
        "fdma_worst_excess_percent": max(_excess_percent(seed, "fdma") for seed in range(SITES)),
        **on_flat,
        **{f"terrain_{name}": count for name, count in on_terrain.items()},
        **costs(),
    }
