"""Run all the benchmarks, or those named: ``python -m benchmarks core drag``."""

import sys

from benchmarks import core, drag, load, tracks

SUITES = {"core": core, "tracks": tracks, "drag": drag, "load": load}
AT_MOST = {
    "map_over_curve": 2,
    "real_over_whole": 10,
    "curve_in_elements": 50_000,
    "position_in_elements": 40,
    "simulation_over_drawing": 2,
    "optimize_in_maps": 20,
    "walk_over_uniforms": 10,
    "first_load_mb": 2,
    "scripts_fetched_again": 0,
    "gap_p95_over_median": 2,
    "delayed_gap_p95_over_median": 2,
    "failed_requests": 0,
    "busy_over_idle": 10,
}
AT_LEAST = {
    "drag_over_empty": 0.6,
    "delayed_drag_over_empty": 0.6,
    "icon_followed": 1,
    "delayed_icon_followed": 1,
}


def main(names: list[str]) -> int:
    if unknown := set(names) - set(SUITES):
        print(f"No benchmark is called {unknown.pop()}; choose from {', '.join(SUITES)}.", file=sys.stderr)
        return 2
    missed = 0
    for name in names or SUITES:
        for key, value in SUITES[name].measure().items():
            target = (
                f"at most {AT_MOST[key]}"
                if key in AT_MOST
                else f"at least {AT_LEAST[key]}"
                if key in AT_LEAST
                else ""
            )
            short = not AT_LEAST.get(key, value) <= value <= AT_MOST.get(key, value)
            missed += short
            print(f"{name:<7}{key:<32}{value:>12,.2f}  {target}{'  MISSED' * short}", flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
