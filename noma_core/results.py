"""What the analysis and the simulator both return, and how each result is declared."""

from collections.abc import Callable
from dataclasses import InitVar, dataclass, field, fields
from typing import NamedTuple

import numpy as np

from noma_core.arrays import Real
from noma_core.errors import InputError
from noma_core.scenario import Values
from noma_core.scenario.schemes import PHASES, Scheme, rules
from noma_core.tables import Table

RATE_UNIT = "bit/s/Hz"


class Measure(NamedTuple):
    """One result. Pickers, axes, tables, intervals and the command line's columns all follow from this."""

    label: str
    unit: str
    """Empty for a probability, of which less is better; of a rate, more is."""
    read: Callable[["Performance"], Real] | None = None
    """For a result that is not a field of :class:`Performance`: how it follows from those. It must move
    one way as all three outages rise, since its interval is taken from the ends of theirs."""


MEASURES = {
    "op_edge": Measure("Edge user outage", ""),
    "op_center1": Measure("Centre outage, phase 1", ""),
    "op_center2": Measure("Centre outage, phase 2", ""),
    "throughput": Measure("Throughput", RATE_UNIT),
    "goodput": Measure("Goodput", RATE_UNIT, lambda result: result.slots * result.throughput),
}
"""In the order of the command line's columns, so a new one goes last."""
RESULTS = tuple(MEASURES)
OUTAGES = tuple(name for name, measure in MEASURES.items() if not measure.unit and not measure.read)
STORED = tuple(name for name, measure in MEASURES.items() if not measure.read)


@dataclass(frozen=True, repr=False)
class Performance(Table):
    """The results of a scheme: floats for one scenario, arrays of the broadcast shape for a sweep.

    Attributes:
        op_edge: Probability that the edge user's packet does not reach the mast.
        op_center1: Probability that the centre user's phase 1 packet is lost.
        op_center2: Probability that the centre user's phase 2 packet is lost.
        throughput: The paper's measure, in bit/s/Hz: goodput divided by the scheme's time slots, which are
            4 for ``oma`` and 2 for the others. It ranks the others rightly, and halves ``oma``'s standing.
        goodput: The rate that arrives, in bit/s/Hz.

    Example:
        >>> import noma_core as nc
        >>> nc.evaluate(nc.Scenario())
        Performance
          op_edge     0.510961
          op_center1  0.00192567
          op_center2  0.0298887
          throughput  0.996319
          goodput     1.99264
    """

    op_edge: Real
    op_center1: Real
    op_center2: Real
    throughput: Real
    # Not a field, so that `astuple` and `asdict` give the four that they always have.
    slots: InitVar[int] = field(default=PHASES, kw_only=True)

    def __post_init__(self, slots: int) -> None:
        object.__setattr__(self, "slots", slots)

    def __eq__(self, other: object) -> bool:
        """The slots count too, since goodput depends on them."""
        if type(other) is not type(self):
            return NotImplemented
        names = ["slots", *(member.name for member in fields(self) if member.compare)]
        return [getattr(self, name) for name in names] == [getattr(other, name) for name in names]

    def __getattr__(self, name: str) -> Real:
        if name in MEASURES and (read := MEASURES[name].read):
            return read(self)
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *RESULTS})

    def _columns(self) -> dict[str, Real]:
        return {name: getattr(self, name) for name in RESULTS}

    def _map(self, change: Callable[[Real], Real]) -> "Performance":
        """These results with ``change``, such as a choice of elements, applied to each."""
        return Performance(*(change(getattr(self, name)) for name in STORED), slots=self.slots)


def from_outages(values: Values, rule: Scheme, edge: Real, center1: Real, center2: Real) -> Performance:
    """All results from the three outages.

    As in the paper, the slots divide the throughput although they also raise the threshold.
    """
    center_rate, edge_rate = values["rates.center"] / rule.slots, values["rates.edge"] / rule.slots
    throughput = center_rate * (2 - center1 - center2) + edge_rate * (1 - edge)
    return Performance(edge, center1, center2, throughput, slots=rule.slots)


def shaped(result: Real, shape: tuple[int, ...]) -> Real:
    """A float for the empty shape, else an array of exactly ``shape``."""
    if not shape:
        return float(result)
    return result if np.shape(result) == shape else np.broadcast_to(result, shape).copy()


ERGODIC = {
    "edge": "edge user",
    "center1": "centre, phase 1",
    "center2": "centre, phase 2",
    "total": "all three",
}


@dataclass(frozen=True, repr=False)
class ErgodicRates(Table):
    """Mean rates in bit/s/Hz, when each packet is sent as fast as its SINR allows.

    Floats for one scenario, arrays of the broadcast shape for a sweep. They count each signal's share of
    the time and of the band once, so all schemes compare fairly.

    Attributes:
        edge: The edge user's, which the weaker of its two hops sets.
        center1: The centre user's in phase 1.
        center2: The centre user's in phase 2, beside the relayed signal.
        total: The sum of the three.

    Example:
        >>> import noma_core as nc
        >>> rates = nc.ergodic_rates(nc.Scenario(), vary={"power.pmax_dbm": [10, 20, 30]})
        >>> rates.total.shape
        (3,)
    """

    edge: Real
    center1: Real
    center2: Real

    @property
    def total(self) -> Real:
        return self.edge + self.center1 + self.center2

    def _columns(self) -> dict[str, Real]:
        return {name: getattr(self, name) for name in ERGODIC}


def ergodic_rules(scheme: str) -> Scheme:
    """The rules of a scheme that has ergodic rates."""
    if not rules(scheme).has_ergodic_rates:
        raise InputError(
            f"{scheme} has no ergodic rates, since its decoding order depends on the target rates."
        )
    return rules(scheme)
