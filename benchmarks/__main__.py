"""Run all the benchmarks, or those named: ``python -m benchmarks core drag``."""

import sys

from benchmarks import core, drag, load, pages, planning, rare, rivals, terrain, tracks, visit

SUITES = {
    "core": core,
    "drag": drag,
    "visit": visit,
    "load": load,
    "pages": pages,
    "rare": rare,
    "planning": planning,
    "rivals": rivals,
    "terrain": terrain,
    "tracks": tracks,
}
AT_MOST = {
    "map_over_curve": 2,
    "real_over_whole": 10,
    "curve_in_elements": 50_000,
    "position_in_elements": 40,
    "simulation_over_drawing": 1.6,
    "split_simulation_over_drawing": 6,
    "half_width_worst_percent": 25,
    "importance_over_plain": 4,
    "sweep_importance_over_plain": 4,
    "false_alarms": 2,
    "plan_in_positions": 150_000,
    "worst_excess_percent": 1,
    "fdma_worst_excess_percent": 1,
    "false_remedies": 0,
    "terrain_false_remedies": 0,
    "terrain_plan_in_plans": 25,
    "remedies_in_plans": 1,
    "numbers_over_plain": 0.7,
    "curves_over_plain": 1.2,
    "optimize_cold_real_over_whole": 2.5,
    **{
        f"{page}_{shapes}_settled": most
        for page in ("explore", "compare", "optimize", "plan", "unmet_plan", "mobility", "learn")
        for shapes, most in (("whole", 60), ("real", 180))
    },
    "read_1_km_over_file": 0.25,
    "ninefold_file_memory_ratio": 1.5,
    "optimize_in_maps": 20,
    "walk_over_uniforms": 10,
    "first_load_mb": 2,
    "scripts_fetched_again": 0,
    "gap_p95_over_median": 2,
    "delayed_gap_p95_over_median": 2,
    **{f"failed_requests_{students}": 0 for students in load.CLASS_SIZES},
    **{f"busy_over_idle_{students}": 10 for students in load.CLASS_SIZES},
}
AT_LEAST = {
    "drag_over_empty": 0.8,
    "covered_percent": 94,
    "wrong_tails_caught_percent": 99,
    "coverage_over_empty": 0.4,
    "terrain_coverage_over_empty": 0.15,
    "profile_over_empty": 0.4,
    **{
        f"{page}_{shapes}_over_empty": least
        for page in ("compare", "optimize", "mobility")
        for shapes, least in (("whole", 0.4), ("real", 0.2))
    },
    "delayed_drag_over_empty": 0.6,
    "icon_followed": 1,
    "delayed_icon_followed": 1,
}


def _target(key: str) -> str:
    if key in AT_MOST:
        return f"at most {AT_MOST[key]}"
    return f"at least {AT_LEAST[key]}" if key in AT_LEAST else ""


def main(names: list[str]) -> int:
    if unknown := set(names) - set(SUITES):
        print(f"No benchmark is called {unknown.pop()}; choose from {', '.join(SUITES)}.", file=sys.stderr)
        return 2
    missed = 0
    for name in names or SUITES:
        for key, value in SUITES[name].measure().items():
            line = f"{name:<9}{key:<36}{value:>12,.2f}  {_target(key)}"
            if not AT_LEAST.get(key, value) <= value <= AT_MOST.get(key, value):
                missed += 1
                line += "  MISSED"
            print(line, flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
