"""``noma-lab plan``."""

import click

import noma_core as nc
from noma_core.planning.remedies import remedies
from noma_lab.cli import common
from noma_lab.state import files
from noma_lab.studies import verdicts


@click.command()
@common.scenario_options
@common.schemes_option("adm")
@click.option("--all", "everyone", is_flag=True, help="Plan for each of the schemes.")
@click.option("--save", type=click.Path(dir_okay=False), help="Write the first plan as a scenario file.")
@common.json_option
@common.out_option
def plan(
    scenario: nc.Scenario, schemes: list[str], everyone: bool, save: str | None, as_json: bool, out: str
) -> None:
    """Write where to hover, each device's power and the Mbit/s that arrive, as CSV.

    The service. keys say what is wanted. The verdict goes to standard error, with the single changes that
    would meet a goal that is not met. The exit status is 0 either way.

    \b
    Examples:
      noma-lab plan --preset village
      noma-lab plan --preset village --set "service.edge_mbps=500 kbit/s" --all --json
    """
    plans = {scheme: nc.plan(scenario, scheme) for scheme in (nc.SCHEMES if everyone else schemes)}
    first = next(iter(plans.values()))
    common.write_rows(out, [found._columns() for found in plans.values()], as_json, single=len(plans) == 1)
    if save:
        with common.output(save) as stream:
            stream.write(files.scenario_json(first.scenario))
    said = [verdicts.verdict(first), verdicts.limits_sentence(first)]
    if not first.met:
        oma = plans.get("oma") or nc.plan(scenario, "oma")
        said.append(verdicts.remedies_sentence(remedies(first), oma.met))
    if everyone:
        said.append(
            verdicts.schemes_sentence({name: one.worst_loss for name, one in plans.items()}, scenario)
        )
    click.echo("\n".join(filter(None, said)), err=True)
