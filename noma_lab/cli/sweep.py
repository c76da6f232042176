"""``noma-lab sweep``."""

import math
from typing import Any

import click
import numpy as np

import noma_core as nc
from noma_core.arrays import Array
from noma_core.errors import InputError, shown
from noma_core.results import RESULTS, STORED, ergodic_rules
from noma_core.scenario.typed import parse_list, parse_number
from noma_lab.cli import common
from noma_lab.cli.simulated import method_option, simulated_columns
from noma_lab.state import sweeps

MAX_POINTS = 100_000
_BATCH = 500


def _axis(text: str) -> tuple[str, Array]:
    key, span = common.assignment("--vary", text, "KEY=START:STOP:COUNT or KEY=A,B,C")
    parts = span.split(":")
    if len(parts) == 1 and (listed := parse_list(sweeps.declared(key), span)):
        return key, np.array(listed)
    if len(parts) != 3 or not (parts[2].isdecimal() and len(parts[2]) < 30):
        raise InputError(
            f"--vary takes KEY=START:STOP:COUNT with a COUNT of 2 to {MAX_POINTS:,}, or KEY=A,B,C, "
            f"not {shown(text)}."
        )
    start, stop = (parse_number(sweeps.declared(key), part) for part in parts[:2])
    return key, sweeps.points(key, start, stop, int(parts[2]), MAX_POINTS)


def _ergodic(scenario: nc.Scenario, scheme: str, vary: dict[str, Array], simulate: bool) -> dict[str, Array]:
    count, parts = len(next(iter(vary.values()))), []
    size = 10 if simulate else _BATCH
    with common.progress(count, " points") as bar:
        for start in range(0, count, size):
            batch = {key: column[start : start + size] for key, column in vary.items()}
            found = {"ergodic_": nc.ergodic_rates(scenario, scheme, batch)}
            if simulate:
                found["sim_ergodic_"] = nc.simulate_ergodic_rates(scenario, scheme, vary=batch)
            parts.append(
                {kind + name: v for kind, rates in found.items() for name, v in rates.to_dict().items()}
            )
            bar.update(min(size, count - start))
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


@click.command()
@common.scenario_options
@click.option(
    "--vary",
    "spans",
    required=True,
    multiple=True,
    metavar="KEY=START:STOP:COUNT",
    help="Or a list, KEY=A,B,C. Repeat for a grid.",
)
@common.schemes_option("adm")
@click.option("--simulate", is_flag=True, help="Add simulated results with 95 % intervals.")
@method_option
@click.option("--ergodic", is_flag=True, help="Add the ergodic rates; with --simulate, simulated too.")
@common.json_option
@common.out_option
def sweep(
    scenario: nc.Scenario,
    spans: tuple[str, ...],
    schemes: list[str],
    simulate: bool,
    method: str,
    ergodic: bool,
    as_json: bool,
    out: str,
) -> None:
    """Write the results along a parameter as CSV. The key rates.both keeps the ratio of the rates.

    \b
    Examples:
      noma-lab sweep --vary power.pmax_dbm=0:40:41 --scheme adm --scheme oma
      noma-lab sweep --vary nodes.uav.z=1:50:50 --simulate --set simulation.trials=1e6
      noma-lab sweep --vary sic.xi_db=-10,-20,perfect --ergodic
    """
    simulate = simulate or method != "plain"
    pairs = list(map(_axis, spans))
    sweeps.require_distinct(*(key for key, _ in pairs))
    axes, count = dict(pairs), math.prod(len(axis) for _, axis in pairs)
    if count > MAX_POINTS:
        raise InputError(f"--vary takes at most {MAX_POINTS:,} points in all; this has {count:,}.")
    grid = dict(zip(axes, (axis.ravel() for axis in np.meshgrid(*axes.values(), indexing="ij")), strict=True))
    vary = {
        name: column
        for key, axis in grid.items()
        for name, column in sweeps.vary(scenario, key, axis).items()
    }
    if ergodic:
        for scheme in schemes:
            ergodic_rules(scheme)
    rows: list[dict[str, Any]] = []
    for scheme in schemes:
        parts = []
        with common.progress(count, " points") as bar:
            for start in range(0, count, _BATCH):
                parts.append(
                    nc.evaluate(scenario, scheme, {key: v[start : start + _BATCH] for key, v in vary.items()})
                )
                bar.update(len(parts[-1].throughput))
        columns = vary | {"scheme": np.full(count, scheme)}
        columns |= {name: np.concatenate([getattr(part, name) for part in parts]) for name in RESULTS}
        columns |= simulated_columns(scenario, scheme, vary, method) if simulate else {}
        # Newer results move behind the simulated ones, so that released columns stay put.
        newer = [name for name in RESULTS if name not in STORED]
        for column in [column for column in columns if any(name in column for name in newer)]:
            columns[column] = columns.pop(column)
        columns |= _ergodic(scenario, scheme, vary, simulate) if ergodic else {}
        rows += (
            dict(zip(columns, row, strict=True))
            for row in zip(*(c.tolist() for c in columns.values()), strict=True)
        )
    common.write_rows(out, rows, as_json)
