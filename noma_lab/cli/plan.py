"""``noma-lab plan``."""

import math
from functools import cache
from typing import Any

import click

import noma_core as nc
from noma_core.planning.other_schemes import schemes_that_meet
from noma_core.planning.plans import Deployment, complete, deploy
from noma_core.planning.remedies import remedies
from noma_core.terrain.places import parse_place
from noma_core.terrain.reader import BELOW_SEA, HEIGHT_UNIT
from noma_lab.cli import common
from noma_lab.exports.kml import plan_kml
from noma_lab.state import files
from noma_lab.state.terrain import operator_tiles, place_of
from noma_lab.studies import link_budget, plan_rivals, verdicts

_NEW_FILE = click.Path(dir_okay=False)


@click.command()
@common.scenario_options
@common.schemes_option("adm")
@click.option("--all", "everyone", is_flag=True, help="Plan for each of the schemes.")
@click.option("--terrain", "terrain_files", metavar="FILE", multiple=True, help="Elevation; may be repeated.")
@click.option("--site", metavar="PLACE", help='The origin, such as "44.08, -71.28".')
@click.option("--height-unit", type=click.Choice(list(HEIGHT_UNIT.choices)), help="Of the elevation files.")
@click.option("--epsg", type=int, help="The elevation files' projection, if they do not say.")
@click.option("--below-sea", type=click.Choice(list(BELOW_SEA.choices)), help="What heights below 0 are.")
@click.option("--links", is_flag=True, help="Write the link budgets in place of the plans.")
@click.option("--save", type=_NEW_FILE, help="Write the first plan as a scenario file.")
@click.option("--kml", type=_NEW_FILE, help="Write the first plan for Google Earth.")
@common.json_option
@common.out_option
def plan(
    scenario: nc.Scenario,
    schemes: list[str],
    everyone: bool,
    terrain_files: tuple[str, ...],
    site: str | None,
    links: bool,
    save: str | None,
    kml: str | None,
    as_json: bool,
    out: str,
    **reading: Any,
) -> None:
    """Write where to hover, each device's power and the Mbit/s that arrive, as CSV.

    The service. keys say what is wanted. The first scheme's verdict and link budget go to standard error,
    with the single changes that would meet a goal that is not met. The exit status is 0 either way.

    \b
    Examples:
      noma-lab plan --preset village
      noma-lab plan --preset village --set "service.edge_mbps=500 kbit/s" --all --json
      noma-lab plan --preset valley --terrain N44W072.hgt.zip --site "44.08, -71.28" --kml plan.kml
    """
    if site:
        place = parse_place(site)
        scenario = scenario.replace({"site": {"map": "earth", **place._asdict()}})
    land = _read_terrain(scenario, terrain_files, reading)
    if land:
        scenario = scenario.replace(land.site)

    @cache
    def deployment(scheme: str) -> Deployment:
        return deploy(scenario, scheme, terrain=land)

    plans = [complete(deployment(scheme)) for scheme in (nc.SCHEMES if everyone else schemes)]
    first = plans[0]
    others = [] if first.met else schemes_that_meet(first, deployment)
    said = [verdicts.headline(first, others), *verdicts.summary(first)]
    if kml:
        text = plan_kml(first, said)
        with common.output(kml) as stream:
            stream.write(text)
    if links:
        common.write_rows(out, [row for one in plans for row in _link_rows(one)], as_json)
    else:
        common.write_rows(out, [_plan_row(one) for one in plans], as_json, single=len(plans) == 1)
    if save:
        with common.output(save) as stream:
            stream.write(files.scenario_json(first.scenario))

    if verdicts.needs_remedy(first):
        labels = [verdicts.scheme_label(other.scheme) for other in others]
        labels += [verdicts.remedy_label(remedy, scenario) for remedy in remedies(first)]
        said.append(f"{verdicts.ANY_REMEDY} {'; '.join(labels)}." if labels else verdicts.NO_REMEDY)
    if everyone:
        losses = {one.scheme: one.worst_loss for one in plans}
        said.append(plan_rivals.schemes_sentence(losses, scenario.service.max_loss))
    said += [*(land.notes if land else ()), "", link_budget.as_text(first.links)]
    click.echo("\n".join(said), err=True)


def _read_terrain(
    scenario: nc.Scenario, paths: tuple[str, ...], reading: dict[str, Any]
) -> nc.Terrain | None:
    """The ground around the scenario's place, from the files given or else from NOMA_LAB_TERRAIN_DIR."""
    place = place_of(scenario)
    if not place:
        return nc.read_terrain(paths, **reading) if paths else None
    sources = paths or operator_tiles(place)
    return nc.read_terrain(sources, *place, **reading) if sources else None


def _plan_row(plan: nc.Plan) -> dict[str, Any]:
    row = plan._columns()
    if plan.terrain:
        row["uav_latitude"], row["uav_longitude"] = plan.terrain.to_degrees(plan.position.x, plan.position.y)
    return row


def _link_rows(plan: nc.Plan) -> list[dict[str, Any]]:
    """A rate of zero needs an SINR of minus infinity, which JSON cannot hold, so that is left empty."""
    rows = [{"scheme": plan.scheme, **row._asdict()} for row in plan.links.rows]
    return [
        {name: None if value in (-math.inf, math.inf) else value for name, value in row.items()}
        for row in rows
    ]
