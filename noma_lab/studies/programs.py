"""Copy as Python: for each page, a program that computes what it shows with the public names of noma_core."""

import json
import textwrap
from collections.abc import Iterable

from noma_core.results import RESULTS
from noma_core.scenario import Scenario, flat
from noma_core.terrain.tiles import tiles_advice, tiles_needed
from noma_lab.state import DEFAULTS, State, sweeps
from noma_lab.studies import comparison, placement, splits


def explore(state: State) -> str:
    return _program(
        state.scenario,
        [f"result = nc.evaluate(scenario, scheme={_literal(state.scheme)})"]
        + [f'print("{name}", result.{name})' for name in RESULTS],
    )


def compare(state: State) -> str:
    sweep = comparison.sweep_of(state)
    axes = [f"x = np.linspace({float(sweep.x[0])!r}, {float(sweep.x[-1])!r}, {len(sweep.x)})"]
    varied = _varied(sweep.key, "x")
    if sweep.family_key:
        axes.append(f"second = np.array({list(sweep.family)})[:, None]  # a row of results for each")
        varied += _varied(sweep.family_key, "second")
    if sweep.ergodic:
        curve = f"nc.ergodic_rates(scenario, scheme, vary).{sweep.ergodic}"
    else:
        curve = f"nc.evaluate(scenario, scheme, vary).{sweep.result}"
    curves = [
        f'print("{sweep.key}", x)',
        "curves = {}",
        f"for scheme in {_literal(list(sweep.schemes))}:",
        f"    curves[scheme] = {curve}",
        f'    print(scheme, "{sweep.result}", curves[scheme])',
    ]
    ranking = [
        "# The ranking, at the scenario itself.",
        "results = {scheme: nc.evaluate(scenario, scheme) for scheme in nc.SCHEMES}",
        "for scheme in sorted(results, key=lambda name: -results[name].goodput):",
        '    print(scheme, "goodput", results[scheme].goodput, "op_edge", results[scheme].op_edge)',
    ]
    return _program(state.scenario, [*axes, f"vary = {{{', '.join(varied)}}}"], curves, ranking, numpy=True)


def _varied(key: str, values: str) -> list[str]:
    """The entries of ``vary`` that sweep ``key`` over the array named ``values``."""
    if key == sweeps.BOTH_RATES:
        return [
            f'"rates.center": {values}',
            f'"rates.edge": {values} * scenario.rates.edge / scenario.rates.center',
        ]
    return [f'"{key}": {values}']


def optimize(state: State) -> str:
    goal, box = splits.goal_of(state.options), placement.box_of(state.scenario, state.options)
    arguments = f"scenario, {_literal(state.scheme)}, objective={_literal(goal.objective)}"
    if goal.max_op_edge is not None:
        arguments += f", max_op_edge={goal.max_op_edge!r}"
    searches = {
        "split": f"nc.optimize_power({arguments})",
        "spot": f"nc.optimize_placement({arguments}, box=box)",
    }
    paragraphs = [[f"box = {box.ranges}  # metres east, north and up"]]
    for name, search in searches.items():
        lines = [f"{name} = {search}"]
        if goal.max_op_edge is not None:
            lines = [
                "try:",
                f"    {name} = {search}",
                "except nc.InputError as unreachable:  # nothing meets the ceiling, so take the closest",
                "    print(unreachable)",
                f"    {name} = unreachable.best",
            ]
        paragraphs.append([*lines, f"print({name})"])
    return _program(state.scenario, *paragraphs)


def plan(state: State) -> str:
    site, options = state.scenario.site, state.options
    arguments, reading = f"scenario, {_literal(state.scheme)}", []
    if options["plan.x"] is not None and options["plan.y"] is not None:
        arguments += f", over=({options['plan.x']!r}, {options['plan.y']!r})"
    if site.map == "earth" and not site.is_flat:
        tiles = [f"{name}.hgt" for name in tiles_needed(site.latitude, site.longitude)]
        reading = [
            *_comment(
                "This needs your elevation files: list the ones that the page was given, and pass any "
                "height_unit, epsg or below_sea that was chosen under Site. "
                + tiles_advice(site.latitude, site.longitude)
            ),
            f"tiles = {_literal(tiles)}",
            "land = nc.read_terrain(tiles, scenario.site.latitude, scenario.site.longitude)",
        ]
        arguments += ", terrain=land"
    return _program(
        state.scenario, reading, [f"plan = nc.plan({arguments})", "print(plan)", "print(plan.links)"]
    )


def mobility(state: State, has_track: bool = False) -> str:
    options = state.options
    path, placing = _recorded_path(state) if has_track else (_modelled_path(state), "")
    rate, outage = options["play.rate"], options["play.outage"]
    means = [
        "means = {}",
        f"for scheme in {_literal(options['play.schemes'])}:",
        f"    means[scheme] = mean = nc.replay(scenario, path, scheme{placing}).mean",
        f'    print(scheme, "mean {rate}", mean.{rate}, "mean {outage}", mean.{outage})',
    ]
    reoptimized = []
    if options["play.reoptimize"]:
        reoptimized = [
            f"best = nc.replay(scenario, path, {_literal(state.scheme)}{placing}, reoptimize=True).mean",
            f'print("{state.scheme}, re-optimised", "mean {rate}", best.{rate})',
        ]
    return _program(state.scenario, path, means, reoptimized)


def _modelled_path(state: State) -> list[str]:
    lines = ["path = nc.trajectories(scenario)"]
    if state.options["play.around"] == "placed":
        lines += [
            "# Keep the drone and the centre user near their own places, in east and north.",
            "nodes = scenario.nodes",
            "path.uav[:, :2] += nodes.uav[:2] - path.edge[:, :2]",
            "path.center[:, :2] += [nodes.center.x - nodes.fc.x, nodes.center.y - nodes.fc.y]",
        ]
    return lines


def _recorded_path(state: State) -> tuple[list[str], str]:
    """The lines that read the log, and the arguments of ``replay`` that place it."""
    options, node = state.options, state.options["track.node"]
    placing = "" if node == "auto" else f", node={_literal(node)}"
    start = [options[f"track.{axis}"] for axis in "xyz"]
    if start != [None] * 3:
        home = getattr(state.scenario.nodes, "uav" if node == "auto" else node)
        usual = [home.x, home.y, 0.0 if node in ("auto", "uav") else home.z]
        chosen = [default if given is None else given for given, default in zip(start, usual, strict=True)]
        placing += f", start={chosen}"
    if options["track.others"] == "move":
        placing += ", others_move=True"
    advice = (
        "This needs your log file: put its name here. If you answered questions about it on the page, or "
        "corrected how it was read, give read_track the same choices, such as speed=5 or height_unit='ft'. "
        "The page thins a very long log, and this uses all of it."
    )
    return [*_comment(advice), 'path = nc.read_track("your-log.csv")'], placing


def _program(scenario: Scenario, *paragraphs: Iterable[str], numpy: bool = False) -> str:
    """The imports and the scenario, then each paragraph that has lines."""
    imports = ["import numpy as np", "import noma_core as nc"] if numpy else ["import noma_core as nc"]
    changed = [
        f'    "{key}": {_literal(value)},' for key, value in flat(scenario).items() if value != DEFAULTS[key]
    ]
    built = (
        ["scenario = nc.Scenario().replace({", *changed, "})"] if changed else ["scenario = nc.Scenario()"]
    )
    return "\n\n".join("\n".join(lines) for lines in (imports, built, *paragraphs) if lines) + "\n"


def _literal(value: object) -> str:
    """A number, a word or a list of them, as Python source with double quotes."""
    return json.dumps(value)


def _comment(text: str) -> list[str]:
    """In ASCII, so that the program runs in whatever encoding an editor saves it."""
    return textwrap.wrap(text.replace("°", " degrees"), 100, initial_indent="# ", subsequent_indent="# ")
