"""The paper's figures for moving nodes."""

import numpy as np

from noma_core.mobility.distances import DISTANCE_ENDS, distance_laws
from noma_core.mobility.means import chebyshev_mean, mean_throughput, running_mean, time_weights
from noma_core.mobility.replay import replay
from noma_core.mobility.walks import trajectories
from noma_core.scenario.presets import pace, preset
from noma_lab import words
from noma_lab.paper.figure import PaperFigure, Result
from noma_lab.state import State
from noma_lab.studies import motion

_SCENARIO = preset("paper-mobility")
_SETTINGS = (
    "The authors' mobility settings: 0 dBm, noise −104 dBm, rates (0.5, 0.025), ξ = −30 dB, drone at 12.77 m"
)


def _positions(state: State) -> Result:
    scenario = state.scenario
    paper, exact = distance_laws(scenario), distance_laws(scenario, exact=True)
    gaps = []
    for name, law in exact.items():
        x = np.linspace(law.low, law.high, 2001)
        gaps.append(np.abs(np.cumsum(law.pdf(x) - paper[name].pdf(x)) * (x[1] - x[0])).max())
    charts = [
        motion.positions_figure(scenario, trajectories(scenario)),
        *motion.distance_figures(scenario).values(),
    ]
    return Result(charts, [("Largest CDF gap from the exact laws", "“accurate”", words.number(max(gaps), 2))])


def _average(state: State) -> Result:
    scenario = state.scenario
    path = trajectories(scenario)
    series = replay(scenario, path).performance.throughput
    joint, paper = mean_throughput(scenario), chebyshev_mean(scenario, "adm")
    running = running_mean(series, time_weights(path.time))
    sentence = f"The true mean is {joint:.5f}, and the paper's formula gives {paper:.5f} {words.RATE_UNIT}."
    ours = f"{words.signed(running[999] - joint)}; {words.signed(running[-1] - joint)} after {len(series):,}"
    check = ("Error of the time average after 1,000 positions", "settled", ours)
    return Result([(motion.convergence_figure(path.time, series, "adm", joint, paper), sentence)], [check])


def _paces(state: State) -> Result:
    charts = []
    for scenario in (state.scenario.replace(pace(1)), state.scenario):
        path = trajectories(scenario)
        series = {
            name: replay(scenario, path, name).performance.throughput
            for name in state.options["play.schemes"]
        }
        drawing = (path.time, "throughput", series)
        charts.append((motion.series_figure(*drawing), motion.series_sentence(*drawing)))
    swing = f"{series['nadm_ee'].min():.2f} to {series['nadm_ee'].max():.2f}"
    checks = [
        ("ADM's mean throughput", "about 0.51", f"{mean_throughput(state.scenario):.4f}"),
        ("Least and most of “Fixed: edge, edge” when fast", "0.25 to 0.48", swing),
    ]
    return Result(charts, checks)


POSITIONS = PaperFigure(
    name="positions",
    title="Positions and distance densities",
    panels=("125 positions, from above", *(words.LINK_LABELS[name] for name in DISTANCE_ENDS)),
    settings=f"{_SETTINGS}; discs of 10 m and 1 m. Bars are samples, solid lines exact densities, "
    "dashed lines the paper's.",
    remark="The paper's densities match once their misprints are corrected.",
    route="mobility",
    state=State.of(_SCENARIO.replace({"mobility.steps": 125, "mobility.step_s": 5})),
    compute=_positions,
)
FIGURES = [
    PaperFigure(
        name="average",
        title="Accuracy of the time average",
        panels=("The running average against the analytic means",),
        settings=f"{_SETTINGS}; a position every 0.25 s.",
        remark="The paper reads its formula as a lower bound. It is an approximation that takes the four "
        "distances to be independent: excellent for ADM here, and off in either direction for fixed "
        "orders.",
        route="mobility",
        state=State.of(_SCENARIO.replace({"mobility.steps": 20_000})),
        compute=_average,
    ),
    PaperFigure(
        name="speed",
        title="Slow and fast mobility",
        panels=("Slow: the table's speeds", "Fast: ten times those"),
        settings=f"{_SETTINGS}; 1,000 positions. The paper does not state its fast speeds.",
        remark="Speed changes how fast the throughput wanders, not its distribution: a fixed order only "
        "looks steady on a slow path because less of the disc is visited.",
        route="mobility",
        state=State.of(_SCENARIO.replace(pace(10))),
        compute=_paces,
    ),
]
