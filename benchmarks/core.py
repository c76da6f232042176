"""The compute core against yardsticks timed in the same run."""

import timeit
import tracemalloc
from collections.abc import Callable

import numpy as np
from scipy.special import gammaincc

import noma_core as nc
from noma_core.draws import draw
from noma_core.links import link_budget
from noma_core.scenario import flat
from noma_core.simulation import CHUNK


def _seconds(work: Callable[[], object], repeats: int = 30) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeats))


def _working_bytes(work: Callable[[], object]) -> int:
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

    def over(count: int) -> Callable[[], object]:
        return lambda: nc.evaluate(scenario, vary={"nodes.uav": spots[:count]})

    def walk(steps: int) -> Callable[[], object]:
        return lambda: nc.trajectories(scenario.replace({"mobility.steps": steps}))

    element = _seconds(lambda: gammaincc(5, arguments)) / len(arguments)
    curve, theta_map = (_seconds(lambda v=vary: nc.evaluate(scenario, vary=v)) for vary in (powers, square))  # type: ignore[misc]
    drawing = _seconds(draw_all, 5)
    optimizers = (
        lambda: nc.optimize_power(scenario),
        lambda: nc.optimize_power(scenario, objective="op_edge"),
        lambda: nc.optimize_power(scenario, max_op_edge=0.45),
    )
    return {
        "map_over_curve": theta_map
        / _seconds(lambda: nc.evaluate(scenario, vary={"power.pmax_dbm": 40 * theta})),
        "real_over_whole": _seconds(lambda: nc.evaluate(real, vary=powers)) / curve,
        "curve_in_elements": curve / element,
        "position_in_elements": _seconds(over(10**5), 5) / 10**5 / element,
        "positions_memory_ratio": _working_bytes(over(10**6)) / _working_bytes(over(10**5)),
        "simulation_over_drawing": _seconds(lambda: nc.simulate(scenario, trials=10**6, vary=powers), 5)
        / drawing,
        "split_simulation_over_drawing": _seconds(
            lambda: nc.simulate(scenario, trials=10**6, vary={"power.theta1": theta[::5]}), 1
        )
        / drawing,
        "optimize_in_maps": max(_seconds(optimizer, 10) for optimizer in optimizers) / theta_map,
        "walk_over_uniforms": _seconds(walk(10**6), 5) / _seconds(lambda: rng.random(6 * 10**6), 5),
        "walk_time_ratio": _seconds(walk(10**7), 2) / _seconds(walk(10**6), 5),
        "walk_memory_ratio": _working_bytes(walk(10**7)) / _working_bytes(walk(10**6)),
    }
