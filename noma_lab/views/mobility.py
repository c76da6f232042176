"""The views of the path that the Mobility page plays."""

import numpy as np
from dash import html

from noma_core.arrays import evenly
from noma_core.errors import InputError
from noma_core.mobility.means import summarize, time_weights
from noma_core.mobility.replay import REOPTIMIZE_POINTS, replay, replay_schemes
from noma_core.mobility.walks import Trajectories
from noma_core.results import Performance
from noma_core.scenario.schemes import RULES
from noma_lab import words
from noma_lab.charts import base
from noma_lab.state import limits
from noma_lab.state.call import Call
from noma_lab.state.keys import RADIO
from noma_lab.studies import flights, motion
from noma_lab.ui import controls, layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import Progress, view

_PLAYED = (*RADIO, "mobility.", "simulation.seed", "track.", "play.schemes")
_PICKED = ("play.rate", "play.outage")
_PREVIEW_WORK = 7000


def _played(call: Call) -> tuple[list[str], Trajectories]:
    """The schemes and the path to play, within what the server may compute."""
    schemes = call.option("play.schemes")
    if not schemes:
        raise InputError("No scheme is chosen: tick at least one.")
    most = min(limits.STEPS, limits.WORK // (len(schemes) * limits.point_cost(call.scenario)))
    if call.track is None:
        advice = "Real fading shapes and more schemes lower it; the command line allows 10,000,000."
        limits.require("mobility.steps", call.scenario.mobility.steps, most, advice)
    table = None if call.track is None else flights.thinned(call.track, most)
    return schemes, flights.path_of(call.scenario, table, call.state.options, limits.LEGS)


def _results(call: Call, schemes: list[str], path: Trajectories) -> dict[str, Performance]:
    return {scheme: run.performance for scheme, run in replay_schemes(call.scenario, path, schemes).items()}


def _plotted(call: Call) -> dict[str, str]:
    """The result on each chart."""
    return {"throughput": call.option("play.rate"), "outage": call.option("play.outage")}


@view(
    "journey-preview",
    *_PLAYED,
    *_PICKED,
    when="moving",
    takes_track=True,
    lane="hand",
    fills=["throughput-series"],
)
def preview(call: Call) -> Outputs:
    """The charts alone, at fewer of the steps, while the hand moves."""
    schemes, path = _played(call)
    count = max(_PREVIEW_WORK // (len(schemes) * limits.point_cost(call.scenario)), 30)
    path = path._part(evenly(len(path.time), min(count, limits.PREVIEW_STEPS)))
    results = _results(call, schemes, path)
    return {
        f"{chart}-series": {
            "chart": motion.series_figure(
                path.time, name, {s: getattr(results[s], name) for s in schemes}, legend=False
            )
        }
        for chart, name in _plotted(call).items()
    }


@view("journey", *_PLAYED, *_PICKED, takes_track=True, fills=["player", "throughput-series", "outage-series"])
def journey(call: Call) -> Outputs:
    schemes, path = _played(call)
    results, plotted = _results(call, schemes, path), _plotted(call)
    series = {chart: {s: getattr(results[s], name) for s in schemes} for chart, name in plotted.items()}
    now = [
        [layout.scheme_name(s), *(html.Span(**controls.attributes(data_now=f"{c} {s}")) for c in plotted)]
        for s in schemes
    ]
    notes = [motion.edge_sentence(path.time, results), flights.grounding(path)]
    if call.track is not None and len(path.time) < len(call.track):
        notes.append(f"To stay within the server's limit, {len(path.time):,} of the points are used.")
    outputs: Outputs = {
        "player": {"data": motion.playback(call.scenario, path, call.track is None) | {"series": series}},
        "now-table": {
            "html": layout.table("Now", ["Now", *map(words.RESULT_LABELS.get, plotted.values())], now)
        },
        "path-sentence": {"text": " ".join(filter(None, notes))},
    }
    for chart, name in plotted.items():
        drawing = (path.time, name, series[chart])
        rows = [
            [
                layout.scheme_name(s),
                *(layout.exact(name, x) for x in summarize(values, time_weights(path.time))),
            ]
            for s, values in series[chart].items()
        ]
        header = ["Over time", "Mean", "5th percentile", "95th percentile", "Standard deviation"]
        outputs |= layout.drawn(
            f"{chart}-series", motion.series_figure(*drawing, legend=False), motion.series_sentence(*drawing)
        )
        outputs[f"{chart}-table"] = {
            "html": layout.table(f"{words.RESULT_LABELS[name]} over time", header, rows)
        }
    return outputs


@view("reoptimize", *_PLAYED, *_PICKED, "scheme", "play.reoptimize", takes_track=True)
def reoptimize(call: Call) -> Outputs | Progress:
    """The carry has a row a step: the rate at the fixed split, and the two results at the best."""
    if not call.option("play.reoptimize"):
        return {
            "throughput-series": {"layer": []},
            "outage-series": {"layer": []},
            "reoptimize-sentence": {"text": ""},
        }
    scenario, scheme, path = call.scenario, call.state.scheme, _played(call)[1]
    rows = (
        call.carried((call.done, 3), 0, 2 * limits.HIGHEST_THROUGHPUT, len(path.time))
        if call.done
        else np.empty((0, 3))
    )
    part = slice(
        call.done, call.done + limits.CHUNK_WORK // (REOPTIMIZE_POINTS * limits.point_cost(scenario))
    )
    best, fixed = (
        replay(scenario, path._part(part), scheme, reoptimize=on).performance for on in (True, False)
    )
    rate = call.option("play.rate")
    new = [getattr(fixed, rate), getattr(best, rate), getattr(best, call.option("play.outage"))]
    rows = np.vstack([rows, np.column_stack(new)])

    steps = motion.drawn(len(rows))
    look = base.Look(f"{RULES[scheme].label}, θ re-optimised", base.INK, width=1.5)
    before, after = (time_weights(path.time[: len(rows)]) @ rows[:, :2]).tolist()
    sentence = (
        f"Thin line: re-optimising θ at {len(rows):,} positions takes the mean {rate} of "
        f"“{RULES[scheme].label}” from {words.result(rate, before)} to {words.result(rate, after)} "
        f"{words.RATE_UNIT} "
        f"({words.gain(after, before)})."
    )
    outputs: Outputs = {
        "throughput-series": {"layer": [base.line(path.time[steps], rows[steps, 1], look)]},
        "outage-series": {"layer": [base.line(path.time[steps], rows[steps, 2], look)]},
        "reoptimize-sentence": {"text": sentence},
    }
    return Progress(outputs, len(rows), len(path.time), rows)


@view("journey-csv", *_PLAYED, when="asked", takes_track=True)
def journey_csv(call: Call) -> Outputs:
    schemes, path = _played(call)
    results = list(_results(call, schemes, path).values())
    text = flights.csv_header(schemes) + "".join(flights.csv_rows(path, results))
    return {"player": {"download": {"name": "trajectory.csv", "text": text}}}
