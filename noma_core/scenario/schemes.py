"""The access schemes. Each is one row of ``RULES``, which the engines, pickers and charts all read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from noma_core.arrays import Real
from noma_core.errors import InputError, unknown

PHASES = 2
"""The edge user's packet goes to the drone in the first phase, and on to the mast in the second."""


class Order(Enum):
    """A receiver's rule for which signal it decodes first."""

    STRONGER_CHANNEL = auto()
    STRONGER_SIGNAL = auto()
    CENTER_FIRST = auto()
    EDGE_FIRST = auto()
    TRY_BOTH = auto()
    ORTHOGONAL = auto()
    """The signals have different times or frequencies, so neither disturbs the other or goes first."""


class PerUser(NamedTuple):
    """One value for the centre user's signal, and one for the edge user's or the drone's relay of it."""

    center: Real
    edge: Real


WEIGHTS: dict[Order, Callable[[Real, Real], PerUser]] = {
    Order.STRONGER_CHANNEL: lambda center_snr, edge_snr: PerUser(1.0, 1.0),
    Order.STRONGER_SIGNAL: PerUser,
}
"""The rules that compare the two channel gains: the signal with the larger weighted gain goes first. Each
takes the two transmit SNRs. The weights are positive, and their ratio depends only on that of the SNRs."""


@dataclass(frozen=True)
class Scheme:
    """What a scheme is, and how it is shown. Its colour is the CSS variable of its name."""

    label: str
    short_name: str
    """For use inside a sentence."""
    at_uav: Order
    at_fc: Order
    dash: str
    marker: str
    """The dash and the marker have Plotly's names, and tell the curves apart without colour."""
    slots: int = PHASES
    """Each signal's share of the time is one of this many equal slots."""
    divides_band: bool = False
    """Whether each signal has only its share of the band: see :meth:`band_shares`."""

    @property
    def shares_channel(self) -> bool:
        """Whether two signals use the same time and frequencies, which is what makes a scheme NOMA."""
        return self.at_uav is not Order.ORTHOGONAL

    @property
    def has_ergodic_rates(self) -> bool:
        return Order.TRY_BOTH not in (self.at_uav, self.at_fc)

    def band_shares(self, values: Mapping[str, Real]) -> PerUser:
        """Each signal's share of the band, in both phases."""
        if self.divides_band:
            return PerUser(values["band.center"], 1 - values["band.center"])
        return PerUser(1.0, 1.0)


def _fixed(at_uav: str, at_fc: str, dash: str, marker: str) -> Scheme:
    orders = {"centre": Order.CENTER_FIRST, "edge": Order.EDGE_FIRST}
    label, short_name = f"Fixed: {at_uav}, {at_fc}", f"the fixed order ({at_uav}, {at_fc})"
    return Scheme(label, short_name, orders[at_uav], orders[at_fc], dash, marker)


# fmt: off
RULES = {
    "adm": Scheme("Adaptive (ADM)", "ADM", Order.STRONGER_CHANNEL, Order.STRONGER_CHANNEL, "solid", "circle"),
    "nadm_cc": _fixed("centre", "centre", "8px,4px", "square"),
    "nadm_ce": _fixed("centre", "edge", "9px,3px,2px,3px", "diamond"),
    "nadm_ec": _fixed("edge", "centre", "15px,3px", "cross"),
    "nadm_ee": _fixed("edge", "edge", "3px,2px", "x"),
    "power_order": Scheme("By received power", "ordering by power", Order.STRONGER_SIGNAL,
                          Order.STRONGER_SIGNAL, "9px,2px,2px,2px,2px,2px", "pentagon"),
    "try_both": Scheme("Try both orders", "trying both orders", Order.TRY_BOTH, Order.TRY_BOTH,
                       "5px,5px", "hexagram"),
    "oma": Scheme("Equal turns (OMA)", "equal turns", Order.ORTHOGONAL, Order.ORTHOGONAL,
                  "2px,5px", "triangle-up", slots=4),
    "fdma": Scheme("Divided band (FDMA)", "the divided band", Order.ORTHOGONAL, Order.ORTHOGONAL,
                   "14px,3px,5px,3px", "triangle-right", divides_band=True),
}
# fmt: on
SCHEMES = tuple(RULES)
"""The names that a ``scheme`` argument takes.

``adm``
    The paper's adaptive decoding: each receiver begins with the signal whose channel is the stronger.
``nadm_cc``, ``nadm_ce``, ``nadm_ec``, ``nadm_ee``
    The fixed orders. The letters say who is decoded first at the drone and at the mast: the centre user (c)
    or the edge user (e).
``power_order``
    Each receiver begins with the signal that arrives stronger.
``try_both``
    Each receiver takes whichever order decodes.
``oma``
    Equal turns: four time slots, with no sharing.
``fdma``
    The divided band: the centre user has the share ``band.center`` of it, and the edge user the rest.
"""
FIXED_ORDERS = tuple(name for name in SCHEMES if RULES[name].at_uav in (Order.CENTER_FIRST, Order.EDGE_FIRST))
ORTHOGONAL = tuple(name for name in SCHEMES if not RULES[name].shares_channel)


def rules(scheme: str) -> Scheme:
    """The rules of the scheme with this name."""
    if callable(scheme):
        raise InputError("The scheme must be a name here: only simulate takes a function.")
    if not isinstance(scheme, str) or scheme not in RULES:
        raise unknown("scheme", scheme, RULES)
    return RULES[scheme]
