"""Two users' symbols at the drone: added, decided, subtracted and decided again."""

from typing import NamedTuple

import numpy as np
from dash import html
from dash.development.base_component import Component

from noma_core.arrays import Array, to_db
from noma_core.scenario import Scenario
from noma_core.simulation.symbols import (
    ALPHABETS,
    BITS,
    Burst,
    Separation,
    burst_at_uav,
    separate,
    wrong_bits,
)
from noma_lab.charts import base
from noma_lab.charts.base import Figure, Look, Trace
from noma_lab.lessons import units
from noma_lab.ui import controls

SYMBOLS = 300
_SHOWN_BITS = 32
_CENTER, _EDGE = 0, 1
"""Each user's row in the arrays of a :class:`Burst`."""
_LOOKS = {
    _CENTER: Look("centre user", "var(--center)", symbol="square"),
    _EDGE: Look("edge user", "var(--edge)", symbol="diamond"),
}
_AXIS_END = 1.55


class Reading(NamedTuple):
    """A burst and what the drone makes of it. ``order`` holds the users' rows."""

    modulation: str
    burst: Burst
    order: tuple[int, int]
    steps: Separation

    @property
    def decided(self) -> tuple[Array, Array]:
        return self.steps.first, self.steps.second

    @property
    def wrong(self) -> Array:
        """The wrong bits in each symbol, for the first decision and the second."""
        return wrong_bits(self.burst.sent[list(self.order)], np.array(self.decided))

    @property
    def bits(self) -> int:
        return SYMBOLS * BITS[self.modulation]


def read(scenario: Scenario, modulation: str, stronger_first: bool, number: int = 0) -> Reading:
    burst = burst_at_uav(scenario, modulation, SYMBOLS, number)
    stronger, weaker = (_CENTER, _EDGE) if burst.gains[_CENTER] >= burst.gains[_EDGE] else (_EDGE, _CENTER)
    first, second = (stronger, weaker) if stronger_first else (weaker, stronger)
    channels = burst.channels[first], burst.channels[second]
    steps = separate(burst.received, *channels, modulation, burst.misjudged[first])
    return Reading(modulation, burst, (first, second), steps)


def _points(at: Array, name: str, symbol: str, color: str, size: float, rim: str = "") -> Trace:
    return base.points(at.real.round(3), at.imag.round(3), name, symbol, color, size, rim or color)


def _line(through: Array, look: Look) -> Trace:
    return base.line(through.real.round(3), through.imag.round(3), look, hoverinfo="name")


def _plane(traces: list[Trace]) -> Figure:
    x, y = (
        base.axis(
            title, range=[-_AXIS_END, _AXIS_END], tickvals=[-1, 0, 1], constrain="domain", fixedrange=True
        )
        for title in ("Wave's cosine part", "Wave's sine part")
    )
    margin = {"l": 36, "r": 4, "t": 4, "b": 36}
    return base.figure(traces, x, y | {"scaleanchor": "x"}, showlegend=False, margin=margin)


def figures(reading: Reading) -> list[tuple[Figure, str]]:
    """The sum and the two decisions, on one scale on which the received signal has unit power."""
    burst, alphabet = reading.burst, ALPHABETS[reading.modulation]
    unit = np.sqrt((np.abs(burst.channels) ** 2).sum() + 1)
    ideal = burst.channels[:, None] * alphabet / unit
    symbols = {
        user: _points(
            ideal[user], f"{look.name.capitalize()}'s symbols", look.symbol, look.color, 11, base.SURFACE
        )
        for user, look in _LOOKS.items()
    }
    large, small = np.argsort(-np.abs(burst.channels))
    start, end = ideal[large, 0], ideal[large, 0] + ideal[small, 0]
    adding = [
        _line(np.array([0, start]), Look(f"One symbol of the {_LOOKS[large].name}", _LOOKS[large].color)),
        _line(np.array([start, end]), Look(f"Plus one of the {_LOOKS[small].name}", _LOOKS[small].color)),
        _points(np.add.outer(*ideal).ravel(), "Possible sums", "circle-open", base.INK, 7),
        *symbols.values(),
    ]
    drawn = [(_plane(adding), _sum_sentence(reading))]
    for step, samples in enumerate((burst.received, reading.steps.remainder)):
        user, good = reading.order[step], reading.wrong[step] == 0
        along = 2 * _AXIS_END * np.exp(1j * np.angle(burst.channels[user]))
        border = along * np.array([1j, -1j, 0, 1, -1] if reading.modulation == "qpsk" else [1j, -1j])
        traces = [
            _line(border, Look("Decision boundary", _LOOKS[user].color, width=1.2)),
            _points(samples[good] / unit, "Read rightly", "circle", base.MUTED, 2.5),
            _points(samples[~good] / unit, "Read wrongly", "x-thin", "var(--bad)", 5),
            symbols[user],
        ]
        drawn.append((_plane(traces), _decision_sentence(reading, step)))
    return drawn


def _sum_sentence(reading: Reading) -> str:
    center, edge = to_db(np.abs(reading.burst.channels) ** 2)
    louder = _LOOKS[_EDGE if edge > center else _CENTER].name
    if min(center, edge) < units.SILENT_DB:
        return f"Only the {louder} has been given any power."
    if abs(edge - center) < 0.05:
        return "The two users arrive equally strong."
    return f"The {louder} arrives {units.level(abs(edge - center))} stronger in this draw."


def _decision_sentence(reading: Reading, step: int) -> str:
    user, (first, second) = _LOOKS[reading.order[step]].name, reading.wrong
    sentence = f"{user.capitalize()}: {reading.wrong[step].sum()} of {reading.bits} bits wrong"
    spread = second[first > 0].sum()
    if step > 0 and spread:
        return f"{sentence}, {spread} of them after a wrong first decision."
    return f"{sentence}."


def bit_rows(reading: Reading) -> list[Component]:
    """The first bits as they were read, with each symbol of one user above that of the other."""
    width, rows = BITS[reading.modulation], []
    for step, user in enumerate(reading.order):
        count = _SHOWN_BITS // width
        cells = [
            html.Span(
                [
                    (html.Mark if (sent ^ decided) >> bit & 1 else html.Span)(str(decided >> bit & 1))
                    for bit in range(width)
                ]
            )
            for sent, decided in zip(reading.burst.sent[user, :count], reading.decided[step], strict=False)
        ]
        name = ("Then the " if step else "First the ") + _LOOKS[user].name
        told = f"{reading.wrong[step, :count].sum()} of the first {_SHOWN_BITS} bits are wrong"
        rows += [html.Span(name), html.Div(cells, role="img", **controls.attributes(aria_label=told))]
    return rows
