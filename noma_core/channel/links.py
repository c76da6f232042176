"""The link budget: the links with their powers and thresholds, in linear units.

The analysis and the simulator both start from it. Every field broadcasts.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Real, from_db
from noma_core.channel.propagation import Link, Span, air_link, ground_link, spans
from noma_core.scenario import Values
from noma_core.scenario.schemes import RULES, Scheme

# A share or threshold of exactly zero is replaced by one too small to matter, which makes the result at
# theta = 0 or 1 the limit from inside. The threshold is the smaller, so a zero rate is cancelled even then.
_LEAST_SHARE = 1e-60
_LEAST_THRESHOLD = 1e-120
_MOST_BITS = 400.0
"""Bits a channel use are held here, which keeps a threshold finite and still far above any SNR."""


class Signal(NamedTuple):
    """One transmitter as one receiver hears it."""

    link: Any
    """An :class:`AirLink` or a :class:`GroundLink`."""
    snr: Real
    """Transmit power over the receiver's noise power in the signal's share of the band."""
    threshold: Real
    """The SINR it needs."""
    xi: Real

    @property
    def always_decodes(self) -> Real:
        """A target rate of zero asks nothing of the channel or of the decoding order."""
        return self.threshold <= _LEAST_THRESHOLD

    @property
    def mean_snr(self) -> Real:
        return self.snr * self.link.mean_gain

    @property
    def residual_mean(self) -> Real:
        """Mean power over noise that stays after this signal is cancelled."""
        return self.xi * self.snr * self.link.path_gain


@dataclass(frozen=True)
class Budget:
    """The five receptions of one transmission."""

    center_at_fc1: Signal
    center_at_uav: Signal
    edge_at_uav: Signal
    center_at_fc2: Signal
    uav_at_fc: Signal


def sinr_threshold(rate: Real, slots: int, band_share: Real = 1.0) -> Real:
    """The SINR that carries ``rate`` bit/s/Hz in one of ``slots`` time slots and a share of the band.

    The rate is per hertz of the whole band. A share of 0 carries only a rate of 0.
    """
    bits = np.minimum(slots * rate / np.maximum(band_share, 1e-300), _MOST_BITS)
    return np.maximum(np.expm1(np.log(2.0) * bits), _LEAST_THRESHOLD)


def link_budget(
    values: Values, rule: Scheme = RULES["adm"], geometry: Mapping[str, Span] | None = None
) -> Budget:
    """The budget of a scenario under a scheme. ``geometry`` replaces the spans between its nodes."""
    geometry = geometry or spans(values)
    cf = ground_link(values, geometry["cf"])
    cu, eu, uf = (air_link(values, name, geometry[name]) for name in ("cu", "eu", "uf"))
    theta1, theta2 = values["power.theta1"], values["power.theta2"]
    band_shares = rule.band_shares(values)._asdict()
    thresholds = {
        user: sinr_threshold(values[f"rates.{user}"], rule.slots, share)
        for user, share in band_shares.items()
    }

    def signal(user: str, link: Link, phase: int, power_share: Real, receiver: str) -> Signal:
        budget = from_db(values[f"power.pmax{phase}_dbm"] - values[f"power.noise_{receiver}_dbm"])
        # A share of the band holds that share of the noise.
        snr = budget * np.maximum(power_share, _LEAST_SHARE) / np.maximum(band_shares[user], _LEAST_SHARE)
        return Signal(link, snr, thresholds[user], values[f"sic.xi_{receiver}"])

    return Budget(
        center_at_fc1=signal("center", cf, 1, theta1, "fc"),
        center_at_uav=signal("center", cu, 1, theta1, "uav"),
        edge_at_uav=signal("edge", eu, 1, 1 - theta1, "uav"),
        center_at_fc2=signal("center", cf, 2, theta2, "fc"),
        uav_at_fc=signal("edge", uf, 2, 1 - theta2, "fc"),
    )
