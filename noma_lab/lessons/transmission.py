"""One transmission, step by step, told from the simulator's own decoding."""

from typing import NamedTuple

import numpy as np
from dash import html
from dash.development.base_component import Component

from noma_core.arrays import to_db
from noma_core.channel.links import link_budget
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import Order, rules
from noma_core.simulation.decoding import Attempt, Receiver, Transmissions, transmit
from noma_core.simulation.draws import draw
from noma_core.simulation.estimates import chunk_stream
from noma_lab.lessons.bars import bar
from noma_lab.lessons.units import decibels
from noma_lab.ui import controls, layout

DRAWS = 2000
_BAR_RANGE_DB = (-20.0, 60.0)


class Sender(NamedTuple):
    name: str
    color: str


_CENTER = Sender("centre user", "center")
_BESIDE_CENTER = {"uav": Sender("edge user", "edge"), "fc": Sender("relay", "uav")}
"""Whom each receiver hears together with the centre user."""


def batch(scenario: Scenario, scheme: str) -> Transmissions:
    """The scenario's seeded draws, the same for every scheme."""
    budget = link_budget(flat(scenario), rules(scheme))
    return transmit(budget, rules(scheme), draw(chunk_stream(scenario.simulation.seed, 0), budget, DRAWS))


def _bar(ratio: float, color: str, threshold: float | None = None) -> Component:
    def along(value: float) -> float:
        return float(np.interp(to_db(value), _BAR_RANGE_DB, (0.01, 1)))

    return bar(along(ratio), color, None if threshold is None else along(threshold))


def _verdict(good: bool, text: str) -> Component:
    mark, kind = ("✓", "good") if good else ("✗", "bad")
    return html.Span(f"{mark} {text}", className=f"verdict {kind}")


def _attempt(attempt: Attempt, index: int, label: str, color: str) -> Component:
    sinr, threshold, good = attempt.sinr[index], attempt.heard.signal.threshold, attempt.margin[index] > 1
    text = html.Span(f"{label}: SINR {decibels(sinr)}, needs {decibels(threshold)}")
    return html.Div(
        [text, _bar(sinr, color, threshold), _verdict(good, "decoded" if good else "fails")],
        className="level",
    )


def _receiver(receiver: Receiver, index: int, place: str) -> list[Component]:
    other = _BESIDE_CENTER[place]
    powers = [
        html.Div(
            [
                html.Span(f"{sender.name.capitalize()}: {decibels(heard.power[index])} over the noise"),
                _bar(heard.power[index], sender.color),
            ],
            className="level heard",
        )
        for sender, heard in ((_CENTER, receiver.center), (other, receiver.edge))
    ]
    center_first = bool(receiver.center_first(for_center=False)[index])
    leader, follower = (_CENTER, other) if center_first else (other, _CENTER)
    why = "as always"
    if receiver.order is Order.STRONGER_CHANNEL:
        weaker, stronger = sorted([receiver.center.gain[index], receiver.edge.gain[index]])
        gap = decibels(stronger / weaker) if stronger > 1.02 * weaker else "a shade"
        why = f"its channel is {gap} stronger"
    first, second = receiver.attempts(center_first)
    tries = [_attempt(first, index, leader.name.capitalize(), leader.color)]
    if first.margin[index] > 1 and first.heard.power[index] < second.heard.power[index]:
        tries.append(html.P("It is the weaker signal, but slow enough to decode.", className="remark"))
    # The drone stops once it has the edge user's packet.
    goes_on = first.margin[index] > 1 or second.heard.signal.always_decodes
    if goes_on and (center_first or place == "fc"):
        tries.append(_attempt(second, index, f"Then the {follower.name}", follower.color))
    order = html.P([html.Strong(f"The {leader.name} goes first"), f", {why}"], className="order")
    return [*powers, order, *tries]


def _step(heading: str, *parts: Component) -> Component:
    return html.Li([html.Strong(heading), *parts])


def _story(sent: Transmissions, scheme: str, index: int) -> Component:
    direct = _attempt(sent.center_in_phase1, index, "Centre packet 1", "center")
    steps = [
        _step("Phase 1, mast: it hears only the centre user", direct),
        _step("Phase 1, drone: it hears both users", *_receiver(sent.uav, index, "uav")),
    ]
    if sent.uav.margin(for_center=False)[index] > 1:
        steps.append(_step("Phase 2, mast: the drone forwards", *_receiver(sent.fc, index, "fc")))
    else:
        alone = _attempt(sent.center_alone_in_phase2, index, "Centre packet 2", "center")
        steps.append(_step("Phase 2, mast: the drone stays silent", alone))
    outcome = sent.arrivals()[:, index]
    packets = map(_verdict, outcome, ("edge", "centre 1", "centre 2"))
    steps.append(html.Li([html.Strong("Packets that arrive"), *packets], className="row"))
    return html.Div(
        [html.H3(layout.scheme_name(scheme)), html.Ol(steps, className="steps")],
        **controls.attributes(data_story=scheme, data_arrives="".join(str(int(good)) for good in outcome)),
    )


def side_by_side(
    scenario: Scenario, versus: str, number: int
) -> tuple[list[Component], list[Component], str]:
    """Buttons for other draws, the stories of ADM and ``versus`` on this one, and the tally over all."""
    sent, index = {scheme: batch(scenario, scheme) for scheme in ("adm", versus)}, number % DRAWS
    ours, theirs = (one.arrivals() for one in sent.values())
    buttons = [controls.button("Draw a channel", {"learn.draw": (index + 1) % DRAWS}, primary=True)]
    if len(differing := np.flatnonzero((ours != theirs).any(axis=0))):
        following = differing[np.searchsorted(differing, index, side="right") % len(differing)]
        buttons.append(controls.button("Next draw where they differ", {"learn.draw": int(following)}))
    lead = ours.sum(axis=0) - theirs.sum(axis=0)
    tally = (
        f"This is draw {index + 1:,} of {DRAWS:,}. ADM delivers more packets in {(lead > 0).sum():,} of "
        f"them, the fixed order in {(lead < 0).sum():,}."
    )
    return buttons, [_story(one, scheme, index) for scheme, one in sent.items()], tally
