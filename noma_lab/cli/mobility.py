"""``noma-lab mobility``."""

import click
import numpy as np

import noma_core as nc
from noma_core.errors import InputError
from noma_core.mobility.means import time_weights
from noma_core.mobility.replay import replay_schemes
from noma_core.mobility.walks import MOVERS
from noma_core.scenario.schemes import FIXED_ORDERS
from noma_lab.cli import common
from noma_lab.cli.tracks import LOG_HELP, read_log
from noma_lab.state.options import OPTIONS
from noma_lab.studies import flights

_BATCH = 1000
_MEANS = {"throughput": "throughput", "op_edge": "edge outage", "goodput": "goodput"}


@click.command()
@common.scenario_options
@common.schemes_option("adm", *FIXED_ORDERS)
@click.option("--seed", type=int, help="Replaces simulation.seed.")
@click.option("--reoptimize", is_flag=True, help="Use the split of highest throughput at each step.")
@click.option("--track", "log", type=click.Path(exists=True, dir_okay=False), help=LOG_HELP)
@click.option("--node", type=click.Choice(MOVERS), help="The node that follows the track.  [default: uav]")
@click.option("--others", type=click.Choice(["stay", "move"]), default="stay", show_default=True)
@click.option("--start", metavar="X,Y[,Z]", help="Where the track starts, and a height to add, in metres.")
@click.option("--speed", metavar="SPEED", help="m/s, for a log without times.")
@click.option("--altitude", metavar="HEIGHT", help="m, for a log without heights.")
@click.option(
    "--read",
    "corrections",
    multiple=True,
    metavar="NAME=VALUE",
    help="Correct how the log is read, as in track=2 or height='Alt(m)'.",
)
@common.out_option
def mobility(
    scenario: nc.Scenario,
    schemes: list[str],
    seed: int | None,
    reoptimize: bool,
    log: str | None,
    node: str | None,
    others: str,
    start: str | None,
    corrections: tuple[str, ...],
    out: str,
    **reading: str | None,
) -> None:
    """Write a trajectory and the results at each step as CSV; time-weighted means go to standard error.

    \b
    Examples:
      noma-lab mobility --preset paper-mobility --out walk.csv
      noma-lab mobility --track flight.gpx --read track=2 --speed 5 --start=-10,-15
    """
    if not log and (node or start or corrections or any(value is not None for value in reading.values())):
        raise InputError(
            "--node, --start, --speed, --altitude and --read describe a log: give one with --track."
        )
    scenario = scenario if seed is None else scenario.replace({"simulation.seed": seed})
    coordinates = start.split(",") if start else []
    if len(coordinates) not in (0, 2, 3):
        raise InputError(f"--start takes X,Y or X,Y,Z, not {start!r}.")
    keys = ("track.x", "track.y", "track.z")
    options = dict.fromkeys(keys) | {
        key: OPTIONS[key].parse(text) for key, text in zip(keys, coordinates, strict=False)
    }
    table = flights.track_table(read_log(log, corrections, **reading)) if log else None
    path = flights.path_of(scenario, table, options | {"track.node": node or "auto", "track.others": others})

    if warning := flights.grounding(path):
        click.echo(f"Warning: {warning}", err=True)
    weights, means = time_weights(path.time), {name: np.zeros(len(schemes)) for name in _MEANS}
    with common.output(out) as stream, common.progress(len(weights), " steps") as bar:
        stream.write(flights.csv_header(schemes))
        for part in (slice(first, first + _BATCH) for first in range(0, len(weights), _BATCH)):
            steps = path._part(part)
            results = [
                run.performance for run in replay_schemes(scenario, steps, schemes, reoptimize).values()
            ]
            stream.writelines(flights.csv_rows(steps, results))
            for name in _MEANS:
                means[name] += np.array([getattr(result, name) for result in results]) @ weights[part]
            bar.update(len(weights[part]))
    for name, label in _MEANS.items():
        listed = ", ".join(f"{scheme} {mean:.6g}" for scheme, mean in zip(schemes, means[name], strict=True))
        click.echo(f"Mean {label}: {listed}", err=True)
