"""The prediction that each lesson asks for. The model picks the right choice, and gives the figures."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from noma_core.arrays import to_db
from noma_core.exact.outage import evaluate
from noma_core.mobility.replay import replay
from noma_core.optimize.power import optimize_power
from noma_core.scenario import Scenario
from noma_core.scenario.schemes import FIXED_ORDERS
from noma_lab import words
from noma_lab.lessons import constellations, plane, worth
from noma_lab.lessons.units import mbps, percent
from noma_lab.state import limits
from noma_lab.studies import flights


class Answer(NamedTuple):
    choice: int
    figures: str


class Prediction(NamedTuple):
    question: str
    choices: tuple[str, str, str]
    answer: Callable[[Scenario], Answer]
    """Takes the lesson's scenario as it starts."""
    reason: str
    """The principle behind the answer. It holds no figure."""


def _choice(value: float, low: float, high: float) -> int:
    """The first of three choices for a value below ``low``, the last above ``high``, else the middle one."""
    if value < low:
        return 0
    return 2 if value > high else 1


def _least_loss(key: str, values: tuple[float, ...], place: str) -> Callable[[Scenario], Answer]:
    def answer(scenario: Scenario) -> Answer:
        losses = evaluate(scenario, vary={key: values}).op_edge
        told = [
            f"{percent(loss)} at {place.format(value)}" for loss, value in zip(losses, values, strict=True)
        ]
        return Answer(int(losses.argmin()), f"The edge user loses {words.listed(told)}.")

    return answer


def _double_power(scenario: Scenario) -> Answer:
    powers = scenario.power.pmax1_dbm + to_db(np.array([1, 2]))
    before, after = evaluate(scenario, vary={"power.pmax_dbm": powers}).op_center1
    return Answer(
        _choice(after / before, 0.2, 0.8),
        f"Outage goes from {percent(before)} to {percent(after)}.",
    )


def _weaker_first(scenario: Scenario) -> Answer:
    right, wrong = (constellations.read(scenario, "qpsk", stronger_first) for stronger_first in (True, False))
    weak, strong = wrong.wrong.sum(axis=1) / wrong.bits
    users_hit = np.count_nonzero([weak > 0.05, min(weak, strong) > 0.05])
    return Answer(
        int(users_hit),
        f"With four symbols, {percent(weak)} of the weaker user's bits go wrong, and "
        f"{percent(strong)} of the stronger's; in the right order, {percent(right.wrong.mean() / 2)} of all.",
    )


def _more_power(scenario: Scenario) -> Answer:
    louder = scenario.replace({"power.pmax_dbm": scenario.power.pmax1_dbm + 20})
    fixed, adaptive = min(evaluate(louder, name).op_edge for name in FIXED_ORDERS), evaluate(scenario).op_edge
    return Answer(
        _choice(fixed / adaptive, 0.8, 1.25),
        f"With that power the best fixed order loses {percent(fixed)} of edge packets; ADM loses "
        f"{percent(adaptive)} without it.",
    )


def _faster_edge(scenario: Scenario) -> Answer:
    slow, fast = (
        plane.receiver_at(s, "adm", "uav") for s in (scenario, scenario.replace({"rates.edge": 0.8}))
    )
    newly = (slow.margin(for_center=False) > 1) & (fast.margin(for_center=False) <= 1)
    gaps = to_db(fast.edge.gain / fast.center.gain)[newly]
    shares = np.bincount([_choice(gap, -5, 5) for gap in gaps], minlength=3) / len(gaps)
    return Answer(
        int(shares.argmax()), f"In {percent(shares[1])} of the new losses the two gains are within 5 dB."
    )


def _cleaner_cancelling(scenario: Scenario) -> Answer:
    residuals = {"sic.xi_uav": [0.1, 0.01], "sic.xi_fc": [0.1, 0.01], "power.pmax_dbm": 60}
    before, after = evaluate(scenario, vary=residuals).op_edge
    return Answer(
        _choice(after / before, 0.15, 0.85), f"The floor goes from {percent(before)} to {percent(after)}."
    )


def _scarce_power(scenario: Scenario) -> Answer:
    best = optimize_power(scenario.replace({"power.pmax_dbm": 10}))
    return Answer(
        _choice(1 - best.theta1, 0.1, 0.6),
        f"The best split leaves the edge user {percent(1 - best.theta1)} of phase 1's power, and "
        f"{percent(best.performance.op_edge)} of their packets are lost.",
    )


def _staying_home(scenario: Scenario) -> Answer:
    def lead(walkers: Scenario) -> float:
        path = flights.path_of(walkers, None, {}, limits.LEGS)
        ours, *fixed = (replay(walkers, path, s).performance.goodput.mean() for s in ("adm", *FIXED_ORDERS))
        return float(ours / max(fixed) - 1)

    wide, narrow = lead(scenario), lead(scenario.replace({"mobility.radius_m": 1}))
    after = "a tie" if abs(narrow) < 0.001 else words.gain(1 + narrow, 1)
    return Answer(
        _choice(narrow / wide, 0.25, 1.25),
        f"Its lead in mean goodput goes from {words.gain(1 + wide, 1)} to {after}.",
    )


def _wider_band(scenario: Scenario) -> Answer:
    before, after = (worth.contest(scenario.replace({"service.bandwidth_mhz": b})) for b in (10, 40))
    return Answer(
        _choice((after.adm.mbps - after.turns.mbps) / (before.adm.mbps - before.turns.mbps), 0.25, 1.25),
        f"In 40 MHz ADM delivers {mbps(after.adm.mbps)} and equal turns {after.turns.mbps:.1f}; "
        f"in 10 MHz it was {before.adm.mbps:.1f} against {before.turns.mbps:.1f}.",
    )


_LEADS = ("Most of it goes", "It stays", "It grows")
PREDICTIONS = {
    "primer": Prediction(
        "The phone doubles its power, from 10 to 13 dBm. What happens to the outage?",
        ("It all but vanishes", "It about halves", "It hardly changes"),
        _double_power,
        "The whole curve rises, but the deep fades reach much further down than it has risen.",
    ),
    "relay": Prediction(
        "At which height does the drone get the most edge packets through?",
        ("5 m", "30 m", "80 m"),
        _least_loss("nodes.uav.z", (5, 30, 80), "{:g}\u00a0m"),
        "Low down, obstacles block the line of sight. High up, the paths are long and the signals faint.",
    ),
    "cancel": Prediction(
        "How much of the power serves the edge user best?",
        ("Nearly all: θ₁ = 0.1", "Half: θ₁ = 0.5", "Little: θ₁ = 0.9"),
        _least_loss("power.theta1", (0.1, 0.5, 0.9), "θ₁\u00a0=\u00a0{:g}"),
        "A centre user with too little power often cannot be decoded, and so cannot be cancelled.",
    ),
    "signals": Prediction(
        "The drone decides the weaker signal first. Whose bits go wrong?",
        ("Nobody's", "Only the weaker user's", "Both users'"),
        _weaker_first,
        "A wrong symbol is subtracted, which pushes the remainder across a line: the error spreads.",
    ),
    "order": Prediction(
        "A fixed order gets 100 times the power. Is the edge user better off than with ADM?",
        ("Better off", "About the same", "Still worse off"),
        _more_power,
        "Both signals grow together, so a wrong order stays wrong.",
    ),
    "plane": Prediction(
        "The edge rate rises to 0.8. Where at the drone do most new losses fall?",
        ("Far below the diagonal", "Along the diagonal", "Far above it"),
        _faster_edge,
        "When two signals are alike, neither stands far enough above the other to go first.",
    ),
    "floor": Prediction(
        "The residual shrinks tenfold, from −10 to −20 dB. And the edge user's floor?",
        ("It falls tenfold", "It falls, but by less", "It stays"),
        _cleaner_cancelling,
        "With no line of sight, a signal is so weak that even the smaller residual often drowns it.",
    ),
    "split": Prediction(
        "With only 10 dBm, what does the split of most goodput give the edge user?",
        ("Next to nothing", "A fair share", "Most of the power"),
        _scarce_power,
        "The centre user's packets carry far more bits, so scarce power earns more there.",
    ),
    "fly": Prediction(
        "Over this spot, which height loses the fewest edge packets?",
        ("15 m", "50 m", "150 m"),
        _least_loss("nodes.uav.z", (15, 50, 150), "{:g}\u00a0m"),
        "Once the line of sight is nearly always clear, climbing only adds distance.",
    ),
    "move": Prediction(
        "The users roam only 1 m, not 10. What happens to ADM's lead over the best fixed order?",
        _LEADS,
        _staying_home,
        "When the same channel is nearly always the stronger, one fixed order is nearly always right.",
    ),
    "worth": Prediction(
        "For the busy centre user, the band grows from 10 to 40 MHz. What happens to ADM's lead in Mbit/s "
        "over equal turns?",
        _LEADS,
        _wider_band,
        "Against equal turns NOMA saves airtime, which is worth something only while airtime is short.",
    ),
}
