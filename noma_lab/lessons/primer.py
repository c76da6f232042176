"""One signal fading over time, against the level that a packet needs."""

from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array, to_db
from noma_core.channel.links import link_budget
from noma_core.exact.outage import evaluate
from noma_core.scenario import Scenario, flat
from noma_core.simulation.fading_trace import ground_gain_over_time
from noma_lab.charts import base
from noma_lab.charts.base import Figure, Look
from noma_lab.lessons import units

PACKETS = 100
_SAMPLES_A_PACKET = 5
_TIME = np.arange(PACKETS * _SAMPLES_A_PACKET) * 0.004
_PACKET_MOMENTS = slice(_SAMPLES_A_PACKET // 2, None, _SAMPLES_A_PACKET)
_FOOT_DBM = -130.0


class Walk(NamedTuple):
    """Powers in dBm."""

    sent: float
    received: Array
    threshold: float
    noise: float

    @property
    def lost(self) -> Array:
        return self.received[_PACKET_MOMENTS] <= self.threshold


def walk(scenario: Scenario) -> Walk:
    signal, noise = link_budget(flat(scenario)).center_at_fc1, scenario.power.noise_fc_dbm
    sent = noise + float(to_db(signal.snr))
    threshold = -np.inf if signal.always_decodes else noise + float(to_db(signal.threshold))
    return Walk(sent, sent + to_db(ground_gain_over_time(scenario, _TIME)), threshold, noise)


def fading_figure(scenario: Scenario) -> tuple[Figure, str]:
    found = walk(scenario)
    received, ends = np.maximum(found.received, _FOOT_DBM).round(2), [0, 2]
    moments, levels, lost = _TIME[_PACKET_MOMENTS], received[_PACKET_MOMENTS], found.lost
    traces = [
        base.line(ends, [found.noise] * 2, Look("Noise", base.MUTED, "dot", width=1.5)),
        base.line(ends, [max(found.threshold, _FOOT_DBM)] * 2, Look("Threshold", base.INK, "dash")),
        base.line(_TIME, received, Look("Received signal", "var(--center)", width=1.6)),
        base.points(
            moments[~lost], levels[~lost], "Packet arrives", "circle", "var(--center)", 6, base.SURFACE
        ),
        base.points(moments[lost], levels[lost], "Packet lost", "x", "var(--bad)", 10, base.SURFACE),
    ]
    ticks = np.arange(_FOOT_DBM, 11, 10)
    span = [min(-100, received.min() - 2), max(-30, received.max() + 2, found.threshold + 2)]
    y = base.axis(
        "Power at the mast (dBm, W)",
        range=span,
        tickvals=ticks,
        ticktext=[f"{units.level(tick, 'dBm', 0)} = {units.watts(tick)}" for tick in ticks],
    )
    sends = units.dbm_and_watts(found.sent) if found.sent > units.SILENT_DB else "nothing"
    needs = (
        f"a packet needs {units.dbm_and_watts(found.threshold)} at the mast"
        if found.threshold > units.SILENT_DB
        else "a packet at this rate needs next to nothing"
    )
    sentence = (
        f"The phone sends {sends}, and {needs}. Lost here: {lost.sum()} of {PACKETS} packets. "
        f"Over a long walk the outage is {units.judged_loss(evaluate(scenario).op_center1, scenario)}."
    )
    return base.figure(traces, base.axis("Time (s), walking at 1 m/s", range=ends), y), sentence
