"""A plan's link budget in decibels, to be checked by hand, and its loss when a relay hop stays blocked."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import to_db
from noma_core.channel.links import Signal, link_budget
from noma_core.channel.propagation import LINK_ENDS, AirLink, spans
from noma_core.exact.outage import combine, phases
from noma_core.planning.service import worst_loss
from noma_core.planning.settings import Powers
from noma_core.scenario import Values
from noma_core.scenario.schemes import rules
from noma_core.tables import Table

MOSTLY_CLEAR = 0.9
"""A relay hop with a smaller chance of a line of sight is also judged as if it stayed blocked."""
EDGE_TO_DRONE, DRONE_TO_MAST = "edge user to drone", "drone to mast"
CENTER_AT_DRONE = "centre user to drone"


class LinkRow(NamedTuple):
    """One link. With the line of sight clear, and likewise blocked::

        snr = transmit + transmit_gain + receive_gain - path_loss - terrain_loss + fading_mean - noise
        margin = snr - sinr_needed

    The margin is what fading and, on a shared channel, the other signal may take before a packet is lost.
    The law from a phone to the mast is for a blocked line of sight only: its chance of a clear one is 0, and
    its clear columns repeat the blocked ones.
    """

    link: str
    distance_m: float
    """In a straight line between the antennas."""
    transmit_dbm: float
    transmit_gain_dbi: float
    receive_gain_dbi: float
    path_loss_clear_db: float
    path_loss_blocked_db: float
    terrain_loss_db: float
    fading_mean_db: float
    noise_dbm: float
    """In the signal's share of the band, with the noise figure and the service's margin."""
    snr_clear_db: float
    snr_blocked_db: float
    chance_clear: float
    chance_blocked: float
    sinr_needed_db: float
    """Minus infinity for a rate of 0. For interference, what the drone needs to decode and cancel it."""
    margin_clear_db: float
    margin_blocked_db: float


@dataclass(frozen=True, repr=False)
class LinkTable(Table):
    """A link budget. ``rows`` has a :class:`LinkRow` for each link, and ``to_dict()`` the same by column."""

    rows: tuple[LinkRow, ...]

    def _columns(self) -> dict[str, Any]:
        return {name: np.array([getattr(row, name) for row in self.rows]) for name in LinkRow._fields}

    def __repr__(self) -> str:
        lines = ["LinkTable"]
        for number, row in enumerate(self.rows, 1):
            lines.append(f"  {number}: {row.link}")
        lines.append(" " * 24 + "".join(f"{number + 1:>10}" for number in range(len(self.rows))))
        for name in LinkRow._fields[1:]:
            lines.append(f"  {name:<22}" + "".join(f"{getattr(row, name):>z10.2f}" for row in self.rows))
        return "\n".join(lines)


def link_table(values: Values, scheme: str, powers: Powers) -> LinkTable:
    """The budget of planned ``values``, whose devices send ``powers``."""
    rule = rules(scheme)
    budget, shares = link_budget(values, rule), rule.band_shares(values)
    rows = [
        _row(values, EDGE_TO_DRONE, "eu", budget.edge_at_uav, powers.edge, shares.edge),
        _row(values, DRONE_TO_MAST, "uf", budget.uav_at_fc, powers.uav, shares.edge),
        _row(
            values, "centre user to mast, phase 1", "cf", budget.center_at_fc1, powers.center1, shares.center
        ),
        _row(
            values, "centre user to mast, phase 2", "cf", budget.center_at_fc2, powers.center2, shares.center
        ),
    ]
    if rule.shares_channel:
        rows.append(_row(values, CENTER_AT_DRONE, "cu", budget.center_at_uav, powers.center1, shares.center))
    return LinkTable(tuple(rows))


def _row(values: Values, name: str, key: str, signal: Signal, dbm: float, band_share: float) -> LinkRow:
    link, (transmitter, receiver) = signal.link, LINK_ENDS[key]
    if isinstance(link, AirLink):
        chance_clear, clear_gain, blocked_gain = link.p_los, link.los_gain, link.nlos_gain
    else:
        chance_clear, clear_gain, blocked_gain = 0.0, link.path_gain, link.path_gain
    transmit_gain, receive_gain = values[f"gains_dbi.{transmitter}"], values[f"gains_dbi.{receiver}"]
    terrain_loss = values[f"terrain.loss_{key}_db"]
    # The model's gains already hold the antennas and the terrain, which have their own columns here.
    clear_loss, blocked_loss = transmit_gain + receive_gain - terrain_loss - to_db([clear_gain, blocked_gain])
    fading_mean = to_db(link.mean_gain / link.path_gain)
    noise = values[f"power.noise_{receiver}_dbm"] + to_db(band_share)
    snr_clear, snr_blocked = dbm + to_db([clear_gain, blocked_gain]) + fading_mean - noise
    needed = -np.inf if signal.always_decodes else to_db(signal.threshold)
    numbers = {
        "distance_m": spans(values)[key].distance_m,
        "transmit_dbm": dbm,
        "transmit_gain_dbi": transmit_gain,
        "receive_gain_dbi": receive_gain,
        "path_loss_clear_db": clear_loss,
        "path_loss_blocked_db": blocked_loss,
        "terrain_loss_db": terrain_loss,
        "fading_mean_db": fading_mean,
        "noise_dbm": noise,
        "snr_clear_db": snr_clear,
        "snr_blocked_db": snr_blocked,
        "chance_clear": chance_clear,
        "chance_blocked": 1 - chance_clear,
        "sinr_needed_db": needed,
        "margin_clear_db": snr_clear - needed,
        "margin_blocked_db": snr_blocked - needed,
    }
    return LinkRow(name, **{column: float(number) for column, number in numbers.items()})


def loss_if_blocked(values: Values, scheme: str) -> dict[str, float]:
    """For each relay hop that is not :data:`MOSTLY_CLEAR`, the worst loss if that hop alone stays blocked."""
    rule = rules(scheme)
    budget, losses = link_budget(values, rule), {}
    for name, reception in ((EDGE_TO_DRONE, "edge_at_uav"), (DRONE_TO_MAST, "uav_at_fc")):
        signal = getattr(budget, reception)
        if signal.link.p_los < MOSTLY_CLEAR:
            blocked = replace(budget, **{reception: signal._replace(link=signal.link._replace(p_los=0.0))})
            losses[name] = float(worst_loss(combine(values, rule, *phases(blocked, rule))))
    return losses
