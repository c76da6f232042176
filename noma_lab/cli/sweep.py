"""``noma-lab evaluate``, ``sweep`` and ``optimize``."""

import json
import math
from typing import Any

import click
import numpy as np

import noma_core as nc
from noma_core.arrays import Array
from noma_core.errors import InputError, shown
from noma_core.optimize.goal import OBJECTIVES, Goal
from noma_core.optimize.placement import ROUNDS, Box, box_around, optimize_placement
from noma_core.results import RESULTS
from noma_core.scenario import PARAMETERS, resolve
from noma_core.scenario.sections import AXES, Position
from noma_core.simulation.estimates import CHUNK, count_losses, decoding_passes, estimate
from noma_lab.cli import common
from noma_lab.state import sweeps
from noma_lab.state.options.option import parse_number
from noma_lab.studies.splits import starvation

MAX_POINTS = 100_000
_BATCH = 500


@click.command()
@common.scenario_options
@common.scheme_option
@common.json_option
def evaluate(scenario: nc.Scenario, scheme: str, as_json: bool) -> None:
    """Print the three outage probabilities and the throughput.

    \b
    Examples:
      noma-lab evaluate --set power.theta1=0.6 --set nodes.uav=-5,-9,12
      noma-lab evaluate scenario.json --scheme oma --json
    """
    results = nc.evaluate(scenario, scheme)._columns()
    lines = (f"{name:<11}{value:.9g}" for name, value in results.items())
    click.echo(json.dumps(results, indent=2) if as_json else "\n".join(lines))


def _axis(text: str) -> tuple[str, Array]:
    key, span = common.assignment("--vary", text, "KEY=START:STOP:COUNT")
    parts = span.split(":")
    if len(parts) != 3 or not (parts[2].isdecimal() and len(parts[2]) < 30):
        raise InputError(
            f"--vary takes KEY=START:STOP:COUNT with a COUNT of 2 to {MAX_POINTS:,}, not {shown(text)}."
        )
    start, stop = (parse_number(sweeps.declared(key), part) for part in parts[:2])
    return key, sweeps.points(key, start, stop, int(parts[2]), MAX_POINTS)


def _simulated(scenario: nc.Scenario, scheme: str, vary: dict[str, Array]) -> dict[str, Array]:
    values, shape = resolve(scenario, vary)
    trials = scenario.simulation.trials
    step = CHUNK * max(1, 256 // decoding_passes(values, shape))
    losses = np.zeros((3, *shape), dtype=np.int64)
    with common.progress(trials, " trials") as bar:
        for first in range(0, trials, step):
            losses += count_losses(values, shape, scheme, min(first + step, trials), first)
            bar.update(min(step, trials - first))
    found = estimate(values, scheme, losses, trials)
    return {
        f"sim_{name}{suffix}": column
        for name in RESULTS
        for suffix, column in zip(
            ("", "_low", "_high"), (getattr(found, name), *found.interval(name)), strict=True
        )
    }


@click.command()
@common.scenario_options
@click.option(
    "--vary", "spans", required=True, multiple=True, metavar="KEY=START:STOP:COUNT", help="Repeat for a grid."
)
@common.schemes_option("adm")
@click.option("--simulate", is_flag=True, help="Add simulated results with 95 % intervals.")
@common.json_option
@common.out_option
def sweep(
    scenario: nc.Scenario, spans: tuple[str, ...], schemes: list[str], simulate: bool, as_json: bool, out: str
) -> None:
    """Write the results along a parameter as CSV. The key rates.both keeps the ratio of the rates.

    \b
    Examples:
      noma-lab sweep --vary power.pmax_dbm=0:40:41 --scheme adm --scheme oma
      noma-lab sweep --vary nodes.uav.z=1:50:50 --simulate --set simulation.trials=1e6
    """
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
        columns |= _simulated(scenario, scheme, vary) if simulate else {}
        rows += (
            dict(zip(columns, row, strict=True))
            for row in zip(*(c.tolist() for c in columns.values()), strict=True)
        )
    common.write_rows(out, rows, as_json)


def _box(text: str) -> Box:
    sides = [side.split(":") for side in text.split(",")]
    if [len(side) for side in sides] != [2, 2, 2]:
        raise InputError(f"--box takes X0:X1,Y0:Y1,Z0:Z1, not {shown(text)}.")
    ends = [
        [parse_number(PARAMETERS[f"nodes.uav.{axis}"], end) for end in side]
        for axis, side in zip(AXES, sides, strict=True)
    ]
    return Box(*(Position(*corner) for corner in zip(*ends, strict=True)))


@click.command()
@common.scenario_options
@common.scheme_option
@click.option("--objective", type=click.Choice(OBJECTIVES), default="throughput", show_default=True)
@click.option("--max-op-edge", type=float, help="A ceiling on the edge user's outage.")
@click.option("--place", is_flag=True, help="Search the UAV's position and altitude too.")
@click.option(
    "--box", metavar="X0:X1,Y0:Y1,Z0:Z1", help="Where --place searches; around the nodes by default."
)
@common.json_option
@common.out_option
def optimize(
    scenario: nc.Scenario,
    scheme: str,
    objective: str,
    max_op_edge: float | None,
    place: bool,
    box: str | None,
    as_json: bool,
    out: str,
) -> None:
    """Write the best power split, and optionally the best UAV position, as CSV.

    \b
    Examples:
      noma-lab optimize --max-op-edge 0.45
      noma-lab optimize --objective op_edge --place --box=-30:10,-30:10,5:60 --json
    """
    row: dict[str, Any] = {"scheme": scheme}
    if place or box:
        goal, space = Goal(objective, max_op_edge), _box(box) if box else box_around(scenario)
        with common.progress(ROUNDS, " rounds") as bar:
            found = optimize_placement(scenario, scheme, goal, space, bar.update)
        row |= {f"uav_{axis}": value for axis, value in zip(AXES, found.position, strict=True)}
        best = nc.Optimum(found.theta1, found.theta2, found.performance)
    else:
        best = nc.optimize_power(scenario, scheme, objective, max_op_edge)
    if best.starves_edge:
        click.echo("Warning:" + starvation(best.performance.op_edge, "this optimum"), err=True)
    row |= {"theta1": best.theta1, "theta2": best.theta2, **best.performance._columns()}
    common.write_rows(out, [row], as_json, single=True)
