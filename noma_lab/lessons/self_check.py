"""The questions that end the course. Each is set in a lesson's scenario, and the model picks its answer."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple

from noma_core.channel.links import link_budget
from noma_core.exact.outage import evaluate, phase_one
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import rules
from noma_lab import words
from noma_lab.lessons import cancelling, units, worth
from noma_lab.lessons.course import LESSONS
from noma_lab.lessons.units import percent


class Question(NamedTuple):
    text: str
    choices: tuple[str, ...]
    right: str
    """One of the choices."""
    why: str


def _least_edge_loss(text: str, losses: Mapping[str, float], principle: str) -> Question:
    """A question whose choices are the keys of ``losses``."""
    figures = words.listed([percent(loss) for loss in losses.values()])
    why = f"{principle} In the order of the choices, the edge user loses {figures}."
    return Question(text, tuple(losses), min(losses, key=losses.__getitem__), why)


def _nearest(text: str, choices: Mapping[str, float], value: float, why: str) -> Question:
    return Question(text, tuple(choices), min(choices, key=lambda choice: abs(choices[choice] - value)), why)


def _enough_power(scenario: Scenario) -> Question:
    start, allowed = scenario.power.pmax1_dbm, scenario.service.max_loss
    losses = {
        f"{dbm:g} dBm": evaluate(scenario.replace({"power.pmax_dbm": dbm})).op_center1
        for dbm in (start + 3, start + 6, start + 20)
    }
    return Question(
        f"At {start:g} dBm a phone loses {percent(evaluate(scenario).op_center1)} of its packets. Which is "
        f"the least of these powers that gets it under {percent(allowed)}?",
        tuple(losses),
        next(power for power, loss in losses.items() if loss < allowed),
        "Each 3 dB doubles the power, and about halves the outage: "
        f"{words.listed([f'{percent(loss)} at {power}' for power, loss in losses.items()])}.",
    )


def _two_hops(scenario: Scenario) -> Question:
    decoded = 1 - float(phase_one(link_budget(flat(scenario)), rules("adm")).uav_silent)
    arrives = 1 - evaluate(scenario).op_edge
    return _nearest(
        f"The drone decodes {percent(decoded)} of the edge user's packets, and the mast decodes "
        f"{percent(arrives / decoded)} of those passed on. How many arrive?",
        {f"About {percent(share)}": share for share in (0.5, 0.65, 0.8)},
        arrives,
        f"A packet must survive both hops, so the two shares multiply: {percent(arrives)} arrive.",
    )


def _buried_signal(scenario: Scenario) -> Question:
    found = cancelling.levels(scenario)
    before, after = found.sinr
    at_once, cancel, give_up = "Decode it at once", "Cancel the centre user first", "It cannot"
    right = cancel if after > found.threshold else give_up
    return Question(
        f"At the drone the edge user's SINR is {units.level(before)}, and its packet needs "
        f"{units.level(found.threshold)}. The centre user is strong enough to decode. How can the drone get "
        "the edge packet?",
        (at_once, cancel, give_up),
        at_once if before > found.threshold else right,
        f"With the centre user decoded and subtracted, the edge user's SINR is {units.level(after)}.",
    )


def _best_order(scenario: Scenario) -> Question:
    schemes = {
        "Always the centre user": "nadm_cc",
        "Always the edge user": "nadm_ee",
        "The stronger channel": "adm",
    }
    return _least_edge_loss(
        "Both channels fade at random. Whom should a receiver decode first, to lose the fewest edge packets?",
        {choice: evaluate(scenario, scheme).op_edge for choice, scheme in schemes.items()},
        "Any fixed order is sometimes wrong; ADM chooses for each packet.",
    )


def _below_the_floor(scenario: Scenario) -> Question:
    power = scenario.power.pmax1_dbm
    remedies = {
        "A tenth of the residual": {
            "sic.xi_uav": scenario.sic.xi_uav / 10,
            "sic.xi_fc": scenario.sic.xi_fc / 10,
        },
        "10 times the power": {"power.pmax_dbm": power + 10},
        "100 times the power": {"power.pmax_dbm": power + 20},
    }
    return _least_edge_loss(
        f"Edge outage is near its floor, at {percent(evaluate(scenario).op_edge)}. What helps most?",
        {choice: evaluate(scenario.replace(change)).op_edge for choice, change in remedies.items()},
        "More power is also more interference.",
    )


def _megabits(scenario: Scenario) -> Question:
    goodput, band = evaluate(scenario).goodput, scenario.service.bandwidth_mhz
    return _nearest(
        f"The goodput is {goodput:.2f} bit/s/Hz, in a band {band:g} MHz wide. How much data arrives?",
        {f"About {mbps} Mbit/s": mbps for mbps in (2, 10, 20)},
        goodput * band,
        f"Goodput times bandwidth is {units.mbps(goodput * band)}.",
    )


def _best_height(scenario: Scenario) -> Question:
    heights = [scenario.nodes.uav.z, 40, 400]
    losses = evaluate(scenario, vary={"nodes.uav.z": heights}).op_edge
    return _least_edge_loss(
        "The users are within 25 m of the mast, among buildings. At which height does the drone lose the "
        "fewest edge packets?",
        {f"{height:g} m": loss for height, loss in zip(heights, losses, strict=True)},
        "Climbing clears the line of sight, and then only adds distance.",
    )


def _best_scheme(scenario: Scenario) -> Question:
    busy = scenario.replace(worth.CASES["Busy edge user"])
    found = worth.contest(busy)
    schemes = {
        "Equal turns": found.turns,
        "A scheduler that divides the band": found.scheduler,
        "NOMA with ADM": found.adm,
    }
    figures = "; ".join(
        f"{words.mid_sentence(choice)} {units.mbps(one.mbps)}, with {percent(one.edge_loss)} edge loss"
        for choice, one in schemes.items()
    )
    return Question(
        f"In the village, the centre user sends {busy.service.center_mbps:g} Mbit/s and the edge user "
        f"{busy.service.edge_mbps:g}. Which scheme delivers the most?",
        tuple(schemes),
        max(schemes, key=lambda choice: schemes[choice].mbps),
        f"What arrives: {figures}.",
    )


QUESTIONS: dict[str, Callable[[Scenario], Question]] = {
    "primer": _enough_power,
    "relay": _two_hops,
    "cancel": _buried_signal,
    "order": _best_order,
    "floor": _below_the_floor,
    "split": _megabits,
    "fly": _best_height,
    "worth": _best_scheme,
}
"""By the lesson that teaches the answer."""


@cache
def questions() -> dict[str, Question]:
    return {name: ask(LESSONS[name].scenario) for name, ask in QUESTIONS.items()}
