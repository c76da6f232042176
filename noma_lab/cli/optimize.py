"""``noma-lab optimize``."""

import click

import noma_core as nc
from noma_core.errors import InputError, shown
from noma_core.optimize.goal import CEILING, OBJECTIVES
from noma_core.scenario import PARAMETERS
from noma_core.scenario.sections import AXES
from noma_core.scenario.typed import parse_number
from noma_lab.cli import common
from noma_lab.studies.placement import sides_sentence
from noma_lab.studies.splits import starvation


def _box(text: str) -> list[list[float]]:
    sides = [side.split(":") for side in text.split(",")]
    if [len(side) for side in sides] != [2, 2, 2]:
        raise InputError(f"--box takes X0:X1,Y0:Y1,Z0:Z1, not {shown(text)}.")
    return [
        [parse_number(PARAMETERS[f"nodes.uav.{axis}"], end) for end in side]
        for axis, side in zip(AXES, sides, strict=True)
    ]


@click.command()
@common.scenario_options
@common.scheme_option
@click.option("--objective", type=click.Choice(OBJECTIVES), default="throughput", show_default=True)
@click.option("--max-op-edge", metavar="SHARE", help="A ceiling on the edge user's outage.")
@click.option("--place", is_flag=True, help="Search the drone's position and altitude too.")
@click.option(
    "--box", metavar="X0:X1,Y0:Y1,Z0:Z1", help="Where --place searches; around the nodes by default."
)
@common.json_option
@common.out_option
def optimize(
    scenario: nc.Scenario,
    scheme: str,
    objective: str,
    max_op_edge: str | None,
    place: bool,
    box: str | None,
    as_json: bool,
    out: str,
) -> None:
    """Write the best power split, and optionally the best drone position, as CSV.

    \b
    Examples:
      noma-lab optimize --max-op-edge 0.45
      noma-lab optimize --objective op_edge --place --box=-30:10,-30:10,5:60 --json
    """
    ceiling = None if max_op_edge is None else parse_number(CEILING, max_op_edge)
    best: nc.Optimum
    if place or box:
        best = nc.optimize_placement(scenario, scheme, objective, ceiling, _box(box) if box else None)
        if best.sides:
            click.echo(f"Warning: {sides_sentence(best.sides)}", err=True)
    else:
        best = nc.optimize_power(scenario, scheme, objective, ceiling)
    if best.starves_edge:
        click.echo("Warning:" + starvation(best.performance.op_edge, "at this optimum"), err=True)
    common.write_rows(out, [{"scheme": scheme, **best._columns()}], as_json, single=True)
