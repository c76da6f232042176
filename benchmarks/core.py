"""The compute core against yardsticks timed in the same run."""

import tracemalloc
from collections.abc import Callable
from functools import partial
from timeit import timeit
from typing import Any

import numpy as np
from scipy.special import gammaincc

import noma_core as nc
from noma_core.channel.links import link_budget
from noma_core.scenario import flat
from noma_core.simulation.draws import draw
from noma_core.simulation.estimates import CHUNK

Work = Callable[[], object]


def _ratio(work: Work, yardstick: Work, pairs: int = 41) -> float:
    """The median over alternating runs, since a shared machine's speed drifts within seconds."""
    return float(np.median([timeit(work, number=1) / timeit(yardstick, number=1) for _ in range(pairs)]))


def _working_bytes(work: Work) -> int:
    """Peak memory beyond what is returned."""
    tracemalloc.start()
    result = work()
    kept, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del result
    return peak - kept


def measure() -> dict[str, float]:
    rng, scenario, theta = np.random.default_rng(0), nc.Scenario(), np.linspace(0, 1, 201)
    real = scenario.replace({"fading": {"m_cf": 10.1, "m_cu": 2.5, "m_eu": 1.5, "m_uf": 4.5}})
    powers, square = (
        {"power.pmax_dbm": np.arange(41)},
        {"power.theta1": theta[:, None], "power.theta2": theta},
    )
    spots = rng.uniform([-40, -40, 1], [40, 40, 60], (10**6, 3))
    arguments, budget = rng.uniform(0, 20, 10**5), link_budget(flat(scenario))

    def draw_all() -> None:
        for start in range(0, 10**6, CHUNK):
            draw(rng, budget, min(CHUNK, 10**6 - start))

    def exact(vary: dict[str, Any], of: nc.Scenario = scenario) -> Work:
        return lambda: nc.evaluate(of, vary=vary)

    def simulated(vary: dict[str, Any]) -> Work:
        return lambda: nc.simulate(scenario, trials=10**6, vary=vary)

    def walk(steps: int) -> Work:
        return lambda: nc.trajectories(scenario.replace({"mobility.steps": steps}))

    def elements() -> object:
        return gammaincc(5, arguments)

    positions, more_positions = exact({"nodes.uav": spots[: 10**5]}), exact({"nodes.uav": spots})
    goals: list[dict[str, Any]] = [{}, {"objective": "op_edge"}, {"max_op_edge": 0.45}]
    return {
        "map_over_curve": _ratio(exact(square), exact({"power.pmax_dbm": 40 * theta})),
        "real_over_whole": _ratio(exact(powers, real), exact(powers)),
        "curve_in_elements": _ratio(exact(powers), elements) * len(arguments),
        "position_in_elements": _ratio(positions, elements, 15),
        "positions_memory_ratio": _working_bytes(more_positions) / _working_bytes(positions),
        "simulation_over_drawing": _ratio(simulated(powers), draw_all, 9),
        "split_simulation_over_drawing": _ratio(simulated({"power.theta1": theta[::5]}), draw_all, 5),
        "optimize_in_maps": max(
            _ratio(partial(nc.optimize_power, scenario, **goal), exact(square)) for goal in goals
        ),
        "plan_in_positions": _ratio(partial(nc.plan, nc.preset("village")), positions, 9) * 10**5,
        "walk_over_uniforms": _ratio(walk(10**6), lambda: rng.random(6 * 10**6), 9),
        "walk_time_ratio": _ratio(walk(10**7), walk(10**6), 3),
        "walk_memory_ratio": _working_bytes(walk(10**7)) / _working_bytes(walk(10**6)),
    }
