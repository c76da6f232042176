"""The paper's figures for a hovering drone."""

from typing import Any

import numpy as np

from noma_core.exact.outage import evaluate
from noma_core.optimize import gradient
from noma_core.optimize.power import optimize_power
from noma_core.optimize.surface import Surface
from noma_core.results import OUTAGES
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import FIXED_ORDERS, RULES
from noma_core.simulation.estimates import simulate
from noma_lab import words
from noma_lab.charts.base import Figure
from noma_lab.paper.figure import PaperFigure, Result
from noma_lab.state import State
from noma_lab.studies import comparison, convergence, ranking, rivals, splits

_RATE_PAIRS = {"compare.family": "rates.both", "compare.values": "2 1 0.5"}
_BY_POWER = {"compare.from": 0, "compare.to": 45, "compare.points": 46, **_RATE_PAIRS}


def _swept(state: State, **options: Any) -> tuple[Figure, str]:
    sweep = comparison.sweep_of(State(state.scenario, {**state.options, **options}))
    values = sweep.values(state.scenario)
    figure = comparison.sweep_figure(sweep, values)
    if state.options["compare.simulate"]:
        vary = sweep.vary(state.scenario, sweep.marker_x)
        estimates = {scheme: simulate(state.scenario, scheme, vary=vary) for scheme in sweep.schemes}
        figure["data"] += comparison.sweep_markers(sweep, estimates)
    return figure, comparison.sweep_sentence(sweep, values)


def _at_rate(scenario: Scenario, center: float, changes: dict[str, float]) -> Scenario:
    return scenario.replace({"rates.center": center, "rates.edge": center / 20, **changes})


def _outage(state: State) -> Result:
    checks = []
    for rate, quoted in ((2, "−2.8, −1.8, −0.5"), (1, "−3.9, −1.95, −0.8")):
        result = evaluate(_at_rate(state.scenario, rate, {"power.pmax_dbm": 35}))
        ours = ", ".join(f"{np.log10(getattr(result, name)):.2f}" for name in OUTAGES).replace("-", "−")
        checks.append(
            (
                f"log₁₀ of edge, phase 1 and phase 2 outage at 35 dBm, rates ({rate}, {rate / 20})",
                quoted,
                ours,
            )
        )
    return Result([_swept(state, **{"compare.result": name}) for name in OUTAGES], checks)


def _rate(state: State) -> Result:
    rates = np.linspace(0, 6, 601)
    peak = evaluate(state.scenario, vary={"rates.center": rates, "rates.edge": rates / 20}).throughput
    return Result(
        [_swept(state)],
        [("Peak throughput at 6.77 m", "2.75", f"{peak.max():.3f}, at a rate of {rates[peak.argmax()]:.2f}")],
    )


def _oma(state: State) -> Result:
    def gap(rate: float, changes: dict[str, float], name: str = "throughput") -> str:
        scenario = _at_rate(state.scenario, rate, changes)
        adm, oma = (getattr(evaluate(scenario, scheme), name) for scheme in ("adm", "oma"))
        return f"{adm - oma:.3f}".replace("-", "−")

    low = f"{gap(0.5, {})} at 30 dBm; {gap(0.5, {'sic.xi_db': -30})} with ξ = −30 dB"
    high = f"{gap(2, {})} at 30 dBm; {gap(2, {'power.pmax_dbm': 45})} at 45 dBm"
    checks = [
        ("Throughput gap over equal turns, rates (0.5, 0.025)", "0.256", low),
        ("Throughput gap over equal turns, rates (2, 0.1)", "0.568", high),
        (
            "The two gaps in goodput, at 30 dBm",
            "not given",
            f"{gap(0.5, {}, 'goodput')} and {gap(2, {}, 'goodput')}",
        ),
    ]
    fastest = _at_rate(state.scenario, 2, {})
    results = ranking.all_schemes(fastest)
    for rival in rivals.of_adm(fastest, results):
        adm, theirs = results["adm"], rival.performance
        ours = (
            f"{words.gain(adm.goodput, theirs.goodput)}; edge outage {words.number(adm.op_edge)} against "
            f"{words.number(theirs.op_edge)}"
        )
        checks.append((f"ADM's goodput against {rival.name}, rates (2, 0.1), 30 dBm", "not given", ours))
    return Result([_swept(state)], checks)


def _convergence(state: State) -> Result:
    sizes, values = np.array([0.01, gradient.STEP_SIZE, 0.1]), flat(state.scenario)
    run = gradient.ascend(
        Surface(values, "adm"), np.full((3, 2), 0.5), state.options["optimize.steps"], sizes
    )
    best = gradient.brute_force(values, "adm").score[0]
    runs = {f"τ = {size:g}": levels.copy() for size, levels in zip(sizes, run.throughput.T, strict=True)}
    gaps = ", ".join(words.number(best - level, 2) for level in run.throughput[-1])
    sentence = f"Brute force reaches {best:.4f} {words.RATE_UNIT}."
    check = (f"Gap after {len(run.throughput) - 1} steps, by rising τ", "larger τ converges faster", gaps)
    return Result([(convergence.convergence_figure(runs, best), sentence)], [check])


def _study(state: State) -> Result:
    study = gradient.study(state.scenario, "adm")
    sentence = convergence.study_sentence(study, gradient.MAX_STEPS)
    check = (
        "Mean squared error",
        words.number(convergence.PAPER_MSE),
        words.number(convergence.mean_squared_error(study)),
    )
    return Result([(convergence.study_figure(study), sentence)], [check])


def _theta(state: State) -> Result:
    best = optimize_power(state.scenario)
    figure, sentence = splits.result_map(state.scenario, "adm", "throughput", best)
    figure["layout"]["meta"]["sets"] = None
    ours = f"{best.performance.throughput:.4f} at {words.split(best.theta1, best.theta2)}"
    sentence += splits.starvation(best.performance.op_edge, "At the optimum")
    return Result(
        [(figure, sentence)], [("The optimum", "inside the square, with a slight drop beyond", ours)]
    )


def _residual(state: State) -> Result:
    worst = state.scenario.replace({"sic.xi_db": 0})
    bound = worst.rates.center / 2 * (1 - evaluate(worst).op_center1)
    least = min(evaluate(worst, scheme).throughput for scheme in state.options["compare.schemes"])
    check = ("Least throughput at ξ = 0 dB", "at least phase 1's share", f"{least:.4f}, against {bound:.4f}")
    ends = {"sic.xi_db": [-30, 0]}
    rising = [
        f"“{RULES[name].label}”"
        for name in state.options["compare.schemes"]
        if np.diff(evaluate(worst, name, ends).throughput)[0] > 0
    ]
    trend = ("Schemes that gain from −30 to 0 dB", "none", words.listed(rising or ["none"]))
    return Result([_swept(state)], [check, trend])


def _compare(options: dict[str, Any]) -> State:
    return State.of(Scenario(), {"compare.schemes": ["adm"], **options})


FIGURES = [
    PaperFigure(
        name="outage",
        title="Outage against power for three rate pairs",
        panels=tuple(words.RESULT_LABELS[name] for name in OUTAGES),
        settings="The paper's table, θ = 0.8, rates (2, 0.1), (1, 0.05) and (0.5, 0.025). Markers: 100,000 "
        "simulated trials.",
        remark="The outages in the paper's prose do not follow from its own settings. The results that its "
        "authors saved from their runs agree with ours.",
        route="compare",
        state=_compare({**_BY_POWER, "compare.result": "op_edge", "compare.simulate": True}),
        compute=_outage,
    ),
    PaperFigure(
        name="rate",
        title="Throughput against target rate at four altitudes",
        panels=("Altitudes 1, 6.77, 9 and 15 m",),
        settings="The paper's table at 30 dBm, θ = 0.8; the centre user's rate is 20 times the edge user's.",
        remark="The paper does not state the power for this figure; 30 dBm reproduces its authors' saved "
        "results. The peak in its prose is a little low.",
        route="compare",
        state=_compare(
            {"compare.x": "rates.both", "compare.from": 0, "compare.to": 7, "compare.points": 71}
            | {"compare.family": "nodes.uav.z", "compare.values": "1 6.77 9 15"}
        ),
        compute=_rate,
    ),
    PaperFigure(
        name="oma",
        title="NOMA against equal turns (OMA)",
        panels=("ADM and OMA against power, for three rate pairs",),
        settings="The paper's table, θ = 0.8, rates (2, 0.1), (1, 0.05) and (0.5, 0.025).",
        remark="The smaller gap comes out only with a residual of −30 dB, not the table's −10 dB, and the "
        "larger one not at all. The paper's throughput divides by the time slots twice, which "
        "doubles NOMA's standing against equal turns; goodput, the rate that arrives, is the fair "
        "measure. Equal turns are also a weak rival: a scheduler divides the band by need, here at "
        "no more edge outage than ADM's.",
        route="compare",
        state=_compare({**_BY_POWER, "compare.schemes": ["adm", "oma"]}),
        compute=_oma,
        beside_oma=True,
    ),
    PaperFigure(
        name="convergence",
        title="Convergence of the gradient algorithm",
        panels=("Three step sizes",),
        settings="The paper's table, from θ₁ = θ₂ = 0.5, projected onto the unit square.",
        remark="A larger step does climb faster at first. It then zigzags across a sharp ridge and never "
        "settles.",
        route="optimize",
        state=State.of(Scenario(), {"optimize.steps": 400}),
        compute=_convergence,
    ),
    PaperFigure(
        name="gradient",
        title="Gradient algorithm against brute force",
        panels=("100 drone positions",),
        settings="The paper's table, τ = 0.05, seeded random starts, at most 1,500 steps; brute force on a "
        "101×101 grid.",
        remark="The paper gives neither its positions nor its starts or step limit; ours circle the mast. "
        "Our mean error is larger, and comes from a minority of runs that end far from the best.",
        route="optimize",
        state=State.of(Scenario()),
        compute=_study,
    ),
    PaperFigure(
        name="theta",
        title="Throughput over both power splits",
        panels=("The θ map",),
        settings="The paper's table at 10 dBm, the power that reproduces its authors' saved results.",
        remark="At this power the best throughput comes from giving the centre user everything.",
        route="optimize",
        state=State.of(Scenario().replace({"power.pmax_dbm": 10})),
        compute=_theta,
    ),
    PaperFigure(
        name="residual",
        title="Throughput against residual interference",
        panels=("ADM and the four fixed orders",),
        settings="The paper's table, θ = 0.8, the same residual at both receivers.",
        remark="The paper's lower bound holds, but not every scheme falls. When the drone decodes the "
        "centre user first, a larger residual silences it more often, which spares the centre user "
        "in phase 2.",
        route="compare",
        state=_compare(
            {
                "compare.x": "sic.xi_db",
                "compare.from": -30,
                "compare.to": 0,
                "compare.schemes": ["adm", *FIXED_ORDERS],
            }
        ),
        compute=_residual,
    ),
]
