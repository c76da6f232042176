"""The views of the path that the Mobility page plays."""

from typing import Annotated, Self

import numpy as np
from dash import html
from dash.development.base_component import Component
from pydantic import Field, model_validator

from noma_core.arrays import evenly
from noma_core.errors import InputError
from noma_core.mobility.means import summarize, time_weights
from noma_core.mobility.replay import REOPTIMIZE_POINTS, replay, replay_schemes
from noma_core.mobility.walks import MOVERS, Trajectories
from noma_core.results import Performance
from noma_core.scenario.schemes import RULES
from noma_lab import words
from noma_lab.charts import base
from noma_lab.state import limits
from noma_lab.state.call import Call, JobMismatchError, JobState
from noma_lab.state.keys import RADIO
from noma_lab.studies import caveats, flights, motion
from noma_lab.ui import controls, layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.notes import note
from noma_lab.views.registry import Answer, view

_PLAYED = (*RADIO, "mobility.", "simulation.seed", "track.", "play.schemes", "play.around")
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


def _moved_by_the_model(call: Call, path: Trajectories) -> list[Component]:
    """A note, if the paper's motion plays a node away from its place in the scenario."""
    if call.track is None:
        text = caveats.displacement(call.scenario) if call.option("play.around") == "paper" else ""
        return [note(text, "Keep them near their places", {"play.around": "placed"})] if text else []
    has_models = path._tracked is not None and call.option("track.others") == "move"
    text = caveats.displacement(call.scenario, set(MOVERS) - {path._tracked}) if has_models else ""
    return [note(text, "Let them stay put", {"track.others": "stay"})] if text else []


@view(
    "journey-preview",
    *_PLAYED,
    *_PICKED,
    when="preview",
    takes_track=True,
    priority="high",
    when_visible=["throughput-series"],
)
def preview(call: Call) -> Outputs:
    """The charts alone, at fewer of the steps, during a drag."""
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


@view(
    "journey",
    *_PLAYED,
    *_PICKED,
    takes_track=True,
    when_visible=["player", "throughput-series", "outage-series"],
)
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
        "path-note": {"html": _moved_by_the_model(call, path)},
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


_Series = list[Annotated[float, Field(ge=0, le=2 * limits.HIGHEST_THROUGHPUT)]]


class ReoptimizeJob(JobState):
    """The plotted results at each position of the path that is done."""

    fixed_rate: _Series = Field(default=[])
    """At the scenario's own split."""
    best_rate: _Series = Field(default=[])
    best_outage: _Series = Field(default=[])

    @model_validator(mode="after")
    def _equally_long(self) -> Self:
        if not len(self.fixed_rate) == len(self.best_rate) == len(self.best_outage):
            raise ValueError("The series differ in length.")
        return self


@view("reoptimize", *_PLAYED, *_PICKED, "scheme", "play.reoptimize", takes_track=True)
def reoptimize(call: Call) -> Outputs | Answer:
    if not call.option("play.reoptimize"):
        return {
            "throughput-series": {"layer": []},
            "outage-series": {"layer": []},
            "reoptimize-sentence": {"text": ""},
        }
    scenario, scheme, rate = call.scenario, call.state.scheme, call.option("play.rate")
    _, path = _played(call)
    job = call.job_state(ReoptimizeJob) or ReoptimizeJob()
    first = len(job.best_rate)
    if first >= len(path.time):
        raise JobMismatchError
    count = limits.CHUNK_WORK // (REOPTIMIZE_POINTS * limits.point_cost(scenario))
    part = path._part(slice(first, first + count))
    fixed = replay(scenario, part, scheme).performance
    best = replay(scenario, part, scheme, reoptimize=True).performance
    job = ReoptimizeJob(
        fixed_rate=job.fixed_rate + getattr(fixed, rate).tolist(),
        best_rate=job.best_rate + getattr(best, rate).tolist(),
        best_outage=job.best_outage + getattr(best, call.option("play.outage")).tolist(),
    )

    done = len(job.best_rate)
    steps, weights = motion.drawn(done), time_weights(path.time[:done])
    look = base.Look(f"{RULES[scheme].label}, θ re-optimised", base.INK, width=1.5, scheme=scheme)
    before, after = float(weights @ job.fixed_rate), float(weights @ job.best_rate)
    sentence = (
        f"Thin line: re-optimising θ at {done:,} positions takes the mean {rate} of "
        f"“{RULES[scheme].label}” from {words.result(rate, before)} to {words.result(rate, after)} "
        f"{words.RATE_UNIT} "
        f"({words.gain(after, before)})."
    )
    outputs: Outputs = {
        "throughput-series": {"layer": [base.line(path.time[steps], np.array(job.best_rate)[steps], look)]},
        "outage-series": {"layer": [base.line(path.time[steps], np.array(job.best_outage)[steps], look)]},
        "reoptimize-sentence": {"text": sentence},
    }
    return Answer.step(outputs, job, done, len(path.time))


@view("journey-csv", *_PLAYED, when="on_request", takes_track=True)
def journey_csv(call: Call) -> Outputs:
    schemes, path = _played(call)
    results = list(_results(call, schemes, path).values())
    text = flights.csv_header(schemes) + "".join(flights.csv_rows(path, results))
    return {"player": {"download": {"name": "trajectory.csv", "text": text}}}
