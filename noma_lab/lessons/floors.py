"""Outage against power in per cent, beside what perfect cancellation would give."""

import numpy as np

from noma_core.scenario import Scenario
from noma_lab.charts import base
from noma_lab.charts.base import OUTAGE_LOOKS, Figure
from noma_lab.lessons import units
from noma_lab.studies.overview import POWERS, curves

_TICKS = (0.0001, 0.001, 0.01, 0.1, 1, 10, 100)
_AFTER_CANCELLING = ("op_edge", "op_center2")
"""The outages that a residual can raise."""


def floor_figure(scenario: Scenario) -> tuple[Figure, str]:
    found = curves(scenario, "adm", "curves")
    perfect = curves(scenario.replace({"sic": {"xi_uav": 0, "xi_fc": 0}}), "adm", "curves")
    power = scenario.power.pmax1_dbm
    traces = [base.guide([power, power], [_TICKS[0] / 2, 2 * _TICKS[-1]], "Current power")]
    for name, look in OUTAGE_LOOKS.items():
        traces.append(base.line(POWERS, 100 * base.drawable(name, getattr(found.by_power, name)), look))
        if name in _AFTER_CANCELLING:
            band = base.baseline(POWERS, 100 * base.drawable(name, getattr(perfect.by_power, name)), look)
            # It has a baseline's look without that role, so that a legend gives it a key of its own.
            traces.append(band | {"name": f"{look.name}, no residual", "showlegend": True, "meta": {}})
    y = base.axis(
        "Outage (% of packets lost)",
        result="outage",
        type="log",
        range=np.log10([_TICKS[0] / 2, 2 * _TICKS[-1]]),
        tickvals=_TICKS,
        ticktext=[f"{tick:g} %" for tick in _TICKS],
        hoverformat=".3g",
    )
    x = base.axis("Power budget (dBm)", range=[POWERS[0], POWERS[-1]])
    sentence = (
        f"The edge user loses {units.percent(found.now.op_edge)} at this power. Endless power would leave "
        f"{units.percent(found.floor)}, and {units.percent(perfect.floor)} if there were no residual."
    )
    return base.figure(traces, x, y), sentence
