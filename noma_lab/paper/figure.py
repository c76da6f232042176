"""What a figure of the paper is. The Paper page and ``noma-lab figures`` both draw from this."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from noma_lab.charts.base import Figure
from noma_lab.state import State

CITATION = (
    "T. L. Nguyen, G. Kaddoum, T. N. Do, D. B. da Costa and Z. J. Haas, “Adaptive Decoding Mechanisms for "
    "UAV-enabled Double-Uplink Coordinated NOMA”"
)
CHECK_HEADER = ("Quantity", "The paper", "NOMA Lab")


class Result(NamedTuple):
    charts: list[tuple[Figure, str]]
    """One figure and its sentence for each of the declared panels."""
    checks: list[tuple[str, str, str]]
    """Rows under ``CHECK_HEADER``: what the paper quotes, beside what is computed here."""


@dataclass(frozen=True)
class PaperFigure:
    name: str
    title: str
    panels: tuple[str, ...]
    settings: str
    remark: str
    route: str
    state: State
    """What is computed, and what "open in the tool" opens."""
    compute: Callable[[State], Result]
    beside_oma: bool = False
    """It draws the paper's measure with OMA, so the page offers goodput in its place."""

    @property
    def chart_ids(self) -> list[str]:
        return [f"{self.name}-{number}" for number in range(1, len(self.panels) + 1)]
