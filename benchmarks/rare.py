"""Importance sampling against the exact results, over many scenarios and seeds."""

import time
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

import noma_core as nc
from noma_core.arrays import Array
from noma_core.results import OUTAGES
from noma_core.scenario import resolve
from noma_core.scenario.presets import ENVIRONMENTS, PRESETS
from noma_core.simulation.estimates import count_losses
from noma_core.simulation.importance import ImportanceTrials
from noma_core.simulation.intervals import Counts, clopper_pearson

POWERS = {"power.pmax_dbm": np.arange(-30.0, 61, 5)}
TRIALS = 100_000
_LINKS = ("cf", "cu", "eu", "uf")
_QUIET = {"power.noise_dbm": -120, "sic.xi_db": -300}
_CLEAR = _QUIET | {"propagation.los_a": 0}
_STEADY = _CLEAR | {f"fading.m_{link}": 25 for link in _LINKS} | {"fading.b_cf": 0.05, "fading.omega_cf": 2}
_EVEN = {"power.theta1": 0.5, "power.theta2": 0.5, "rates.center": 0.5, "rates.edge": 0.5}
_SLOW = {"rates.center": 1e-3, "rates.edge": 1e-3}
HARD_CASES: dict[str, tuple[str, dict[str, Any]]] = {
    "large residual": ("nadm_cc", _STEADY | {"rates.center": 1e-12, "sic.xi_db": -19, "rates.edge": 0.5}),
    "small residual": ("try_both", _QUIET | _SLOW | {"sic.xi_db": -70}),
    "tie": ("adm", _STEADY | _EVEN),
    "near tie": ("try_both", _STEADY | _EVEN | {"rates.center": 0.500001}),
    "rarely blocked line of sight": (
        "oma",
        _STEADY | ENVIRONMENTS["suburban"].changes | {"nodes.uav.z": 16, "power.noise_dbm": -80},
    ),
    "fickle links": (
        "power_order",
        _CLEAR | _SLOW | {f"fading.m_{link}": 0.5 for link in _LINKS} | {"power.noise_dbm": -174},
    ),
    "tiny rates": ("adm", {"rates.center": 1e-5, "rates.edge": 1e-8}),
}
"""Each with the scheme in which that cause sets the deep outages."""


def hard_case(name: str) -> tuple[nc.Scenario, str]:
    scheme, changes = HARD_CASES[name]
    return nc.Scenario().replace(changes), scheme


def random_scenario(seed: int) -> nc.Scenario:
    """A scenario with rare outages, and often with extreme shapes, rates and residuals or with a tie."""
    rng = np.random.default_rng(seed)

    def decades(low: float, high: float) -> float:
        return 10 ** rng.uniform(low, high)

    def pick(*choices: Any) -> Any:
        return choices[rng.integers(len(choices))]

    changes = dict(pick(*(place.changes for place in ENVIRONMENTS.values()), *[{"propagation.los_a": 0}] * 2))
    noise = pick(-100, -130, -170)
    changes |= {
        "nodes.center": [*rng.uniform(-15, 15, 2), 0],
        "nodes.edge": [*rng.uniform(-50, 50, 2), 1],
        "nodes.uav": [*rng.uniform(-30, 30, 2), decades(0.5, 2.5)],
        "power.noise_uav_dbm": noise,
        "power.noise_fc_dbm": max(-174, noise + pick(0, rng.uniform(-30, 30))),
        "rates.center": pick(0.5, decades(-1, 0.3), decades(-8, -1)),
        "rates.edge": pick(0.5, decades(-2, 0), decades(-8, -1)),
    }
    changes |= {f"power.theta{phase}": rng.uniform(0.02, 0.98) for phase in (1, 2)}
    changes |= {f"gains_dbi.{node}": pick(0, rng.uniform(-30, 30)) for node in ("edge", "uav")}
    changes |= {f"sic.xi_{node}": pick(0, decades(-12, -3), decades(-4, 0)) for node in ("uav", "fc")}
    changes |= {f"fading.m_{link}": pick(0.5, 1, 25, *rng.uniform(0.5, (4, 25))) for link in _LINKS}
    changes["fading.b_cf"], changes["fading.omega_cf"] = pick(
        (0.251, 0.279), (0.05, 2), (0.158, 1.29), (0.063, 0)
    )
    if rng.random() < 0.3:
        rate = 0.5 * (1 + pick(0, 1, -1) * decades(-8, -0.5))
        changes |= _EVEN | {"rates.center": rate, "rates.edge": pick(rate, changes["rates.edge"])}
        changes |= {"sic.xi_db": pick(-300, -100)}
    return nc.Scenario().replace(changes)


@lru_cache(maxsize=512)
def exact_outages(scenario: nc.Scenario, scheme: str) -> Array:
    found = nc.evaluate(scenario, scheme, POWERS)
    return np.array([getattr(found, name) for name in OUTAGES])


class Run(NamedTuple):
    """One power curve by importance sampling, beside the exact one."""

    exact: Array
    counts: Counts
    low: Array
    high: Array

    @classmethod
    def of(cls, scenario: nc.Scenario, scheme: str, seed: int, trials: int = TRIALS) -> "Run":
        values, shape = resolve(scenario.replace({"simulation.seed": seed}), POWERS)
        counts = ImportanceTrials.counts(
            count_losses(values, shape, scheme, trials, method="importance"), trials
        )
        return cls(exact_outages(scenario, scheme), counts, *clopper_pearson(counts.losses, counts.trials))

    @property
    def rare(self) -> Array:
        return (self.exact >= 1e-9) & (self.exact <= 1e-2)

    @property
    def half_widths(self) -> Array:
        return (self.high - self.low)[self.rare] / (2 * self.exact[self.rare])

    @property
    def covered(self) -> Array:
        """The exact results are themselves good to 1e-12."""
        return (self.low <= self.exact + 1e-12) & (self.exact - 1e-12 <= self.high)

    def p_value(self, analysis: Array | None = None) -> float:
        return self.counts.against(self.exact if analysis is None else analysis).p_value


def _cases() -> Iterator[tuple[nc.Scenario, str]]:
    for index, name in enumerate(PRESETS):
        yield from ((nc.preset(name), scheme) for scheme in nc.SCHEMES[index % 2 :: 2])
    yield from ((hard_case(name)[0], scheme) for name in HARD_CASES for scheme in nc.SCHEMES)
    # The schemes that choose their order have the most ways to lose a packet.
    schemes = (*nc.SCHEMES, "adm", "power_order", "try_both")
    yield from ((random_scenario(seed), schemes[seed % len(schemes)]) for seed in range(110))


def _percent(parts: Iterable[Array]) -> float:
    return 100 * float(np.concatenate([np.ravel(part) for part in parts]).mean())


def _cost(scheme: str, vary: dict[str, Array] | None) -> float:
    def seconds(method: str) -> float:
        start = time.process_time()
        nc.simulate(nc.Scenario(), scheme, TRIALS, vary=vary, method=method)
        return time.process_time() - start

    return float(np.median([seconds("importance") / seconds("plain") for _ in range(5)]))


def measure() -> dict[str, float]:
    cases = list(_cases())
    runs = [Run.of(*case, seed) for seed, case in enumerate(cases)]
    widths = np.concatenate([run.half_widths for run in runs])
    short = {
        trials: [Run.of(*case, seed + trials, trials) for seed, case in enumerate(cases)]
        for trials in (100, 1000, 8192)
    }
    # Seeds are independent and the points of one curve are not, so errors are averaged within a seed first.
    repeats = [[Run.of(*hard_case(name), seed, 20_000) for seed in range(60)] for name in HARD_CASES]
    errors = np.array(
        [
            [np.mean(run.counts.outages[run.rare] / run.exact[run.rare]) - 1 for run in case]
            for case in repeats
        ]
    )
    repeated = [run for case in repeats for run in case]
    right = np.array([run.p_value() for run in (*runs, *repeated, *short[8192], *short[1000])])
    deep = [run for run in runs if (run.rare & (run.exact < 1e-7)).any()]
    wrong = [
        run.p_value(np.where(run.exact < 1e-7, factor, 1) * run.exact) for run in deep for factor in (0.5, 2)
    ]
    line = np.linspace(0, 1, 41)
    sweeps = {"power.theta1": line, "nodes.uav.z": 1 + 60 * line, "propagation.eta_nlos_db": 40 * line}
    return {
        "rare_outages": len(widths),
        "half_width_median_percent": 100 * float(np.median(widths)),
        "half_width_worst_percent": 100 * float(widths.max()),
        "bias_percent": 100 * float(errors.mean()),
        "bias_worst_standard_errors": float(
            np.abs(errors.mean(axis=1) / errors.std(axis=1, ddof=1)).max() * np.sqrt(errors.shape[1])
        ),
        "covered_percent": _percent(run.covered[run.rare] for run in runs),
        "covered_worst_case_percent": min(
            _percent(run.covered[run.rare] for run in case) for case in repeats
        ),
        "covered_near_one_percent": _percent(run.covered[run.exact > 0.99] for run in runs),
        "covered_none_seen_percent": _percent(
            run.covered[run.counts.outages == 0] for group in (runs, *short.values()) for run in group
        ),
        "covered_few_trials_percent": min(
            _percent(run.covered[run.exact > 1e-9] for run in group) for group in short.values()
        ),
        "right_analyses": len(right),
        "false_alarms": int((right < 1e-3).sum()),
        "wrong_tails_caught_percent": _percent([np.array(wrong) < 1e-3]),
        "importance_over_plain": max(_cost(scheme, vary) for scheme in nc.SCHEMES for vary in (None, POWERS)),
        "sweep_importance_over_plain": max(
            _cost(scheme, {key: values}) for key, values in sweeps.items() for scheme in nc.SCHEMES
        ),
    }
