"""ADM against its rivals on random flat sites, each scheme with its own best plan."""

import numpy as np

import noma_core as nc
from benchmarks.planning import random_site
from noma_core.planning.plans import deploy

SITES = 120
CONTENDERS = {
    "adm": ["adm"],
    "fixed_order": ["nadm_cc", "nadm_ce", "nadm_ec", "nadm_ee"],
    "equal_turns": ["oma"],
    "divided_band": ["fdma"],
}


def _least_loss(site: nc.Scenario, schemes: list[str]) -> float:
    return min(deploy(site, scheme).worst_loss for scheme in schemes)


def measure() -> dict[str, float]:
    sites = [random_site(seed) for seed in range(SITES)]
    ceilings = np.array([site.service.max_loss for site in sites])
    losses = {
        name: np.array([_least_loss(site, schemes) for site in sites]) for name, schemes in CONTENDERS.items()
    }
    met = {name: loss <= ceilings for name, loss in losses.items()}
    figures = {"sites": SITES} | {f"{name}_meets": float(met[name].sum()) for name in CONTENDERS}
    for rival in ("fixed_order", "equal_turns", "divided_band"):
        figures[f"adm_loss_over_{rival}"] = float(np.median(losses["adm"] / losses[rival]))
        figures[f"adm_meets_but_not_{rival}"] = float((met["adm"] & ~met[rival]).sum())
        figures[f"{rival}_meets_but_not_adm"] = float((met[rival] & ~met["adm"]).sum())
    return figures
