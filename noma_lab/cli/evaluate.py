"""``noma-lab evaluate``."""

import json

import click

import noma_core as nc
from noma_lab.cli import common


@click.command()
@common.scenario_options
@common.scheme_option
@common.json_option
def evaluate(scenario: nc.Scenario, scheme: str, as_json: bool) -> None:
    """Print the three outage probabilities, the paper's throughput and the goodput.

    \b
    Examples:
      noma-lab evaluate --set power.theta1=0.6 --set nodes.uav=-5,-9,12
      noma-lab evaluate scenario.json --scheme oma --json
    """
    results = nc.evaluate(scenario, scheme)._columns()
    lines = (f"{name:<11}{value:.9g}" for name, value in results.items())
    click.echo(json.dumps(results, indent=2) if as_json else "\n".join(lines))
