"""The eight access schemes: how each receiver chooses the signal it decodes first."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from noma_core.arrays import Real
from noma_core.errors import unknown


class Order(Enum):
    """A receiver's rule for which signal goes first."""

    STRONGER_CHANNEL = auto()
    STRONGER_SIGNAL = auto()
    CENTER_FIRST = auto()
    EDGE_FIRST = auto()
    TRY_BOTH = auto()
    SEPARATE_SLOTS = auto()


WEIGHTS: dict[Order, Callable[[Real, Real], tuple[Real, Real]]] = {
    Order.STRONGER_CHANNEL: lambda center_snr, edge_snr: (1.0, 1.0),
    Order.STRONGER_SIGNAL: lambda center_snr, edge_snr: (center_snr, edge_snr),
}
"""The rules that compare the two channel gains: the signal with the larger weighted gain goes first. The
weights, the centre user's first, are positive and may depend on the ratio of the two transmit SNRs."""


@dataclass(frozen=True)
class Scheme:
    label: str
    at_uav: Order
    at_fc: Order
    slots: int = 2

    @property
    def has_ergodic_rates(self) -> bool:
        return Order.TRY_BOTH not in (self.at_uav, self.at_fc)


_C, _E = Order.CENTER_FIRST, Order.EDGE_FIRST
RULES = {
    "adm": Scheme("Adaptive (ADM)", Order.STRONGER_CHANNEL, Order.STRONGER_CHANNEL),
    "nadm_cc": Scheme("Fixed: centre, centre", _C, _C),
    "nadm_ce": Scheme("Fixed: centre, edge", _C, _E),
    "nadm_ec": Scheme("Fixed: edge, centre", _E, _C),
    "nadm_ee": Scheme("Fixed: edge, edge", _E, _E),
    "power_order": Scheme("By received power", Order.STRONGER_SIGNAL, Order.STRONGER_SIGNAL),
    "try_both": Scheme("Try both orders", Order.TRY_BOTH, Order.TRY_BOTH),
    "oma": Scheme("Separate slots (OMA)", Order.SEPARATE_SLOTS, Order.SEPARATE_SLOTS, slots=4),
}
SCHEMES = tuple(RULES)
FIXED_ORDERS = tuple(name for name in SCHEMES if name.startswith("nadm_"))


def rules(scheme: str) -> Scheme:
    """The rules of the scheme with this name."""
    if not isinstance(scheme, str) or scheme not in RULES:
        raise unknown("scheme", scheme, RULES)
    return RULES[scheme]
