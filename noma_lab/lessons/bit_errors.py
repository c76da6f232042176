"""Bit error rate against power, for the adaptive order and a fixed one."""

import numpy as np

from noma_core.scenario import Scenario
from noma_core.simulation.symbols import BitErrors, bit_error_rates
from noma_lab.charts import base
from noma_lab.charts.base import SCHEME_LOOKS, Figure, Trace
from noma_lab.lessons import units

POWERS = np.arange(-5, 51, 5.0)
SYMBOLS = 40_000
_STREAMS = {"edge": ("Edge", "circle"), "center2": ("Centre, phase 2", "square")}


def _markers(found: BitErrors, scheme: str, stream: str) -> list[Trace]:
    """Joined hollow markers with 95 % intervals. Where no error was seen, the upper bound is drawn."""
    (user, symbol), look = _STREAMS[stream], SCHEME_LOOKS[scheme]
    rate, (low, high) = getattr(found, stream), found.interval(stream)
    seen, name = rate > 0, f"{user} · {look.name}"
    bars = {"array": (high - rate)[seen], "arrayminus": (rate - low)[seen], "thickness": 1.2, "width": 2}
    marks = base.points(POWERS[seen], rate[seen], name, f"{symbol}-open", look.color, 8, look.color) | {
        "error_y": {"type": "data", "symmetric": False, "color": look.color, **bars},
        "mode": "lines+markers",
        "line": {"color": look.color, "width": 0.8, "dash": "solid" if scheme == "adm" else "dot"},
    }
    bounds = base.points(
        POWERS[~seen],
        high[~seen],
        f"{name} (none seen: upper bound)",
        base.BOUND_SYMBOL,
        look.color,
        8,
        look.color,
    )
    return [trace for trace in (marks, base.with_role(bounds, "bound")) if len(trace["x"])]


def _verdict(ours: BitErrors, theirs: BitErrors, stream: str) -> str:
    """Who is ahead at the highest power. Intervals that overlap are a tie."""
    (our_low, our_high), (their_low, their_high) = (found.interval(stream) for found in (ours, theirs))
    mine, other = (units.percent(getattr(found, stream)[-1]) for found in (ours, theirs))
    if mine == other or (our_low[-1] <= their_high[-1] and their_low[-1] <= our_high[-1]):
        return f"the two tie at about {mine}"
    outcome = "wins" if our_high[-1] < their_low[-1] else "loses"
    return f"ADM {outcome}, {mine} of bits wrong against {other}"


def error_figure(scenario: Scenario, versus: str, modulation: str) -> tuple[Figure, str]:
    found = {
        scheme: bit_error_rates(scenario, scheme, modulation, POWERS, SYMBOLS) for scheme in ("adm", versus)
    }
    traces = [
        trace for stream in _STREAMS for scheme in found for trace in _markers(found[scheme], scheme, stream)
    ]
    ends = np.log10([0.75 * min(trace["y"].min() for trace in traces), 0.62])
    ticks = np.outer(10.0 ** np.arange(-6, 0), [1, 2, 5] if ends[0] > -3 else [1]).ravel().round(6)
    y = base.axis("Bit error rate at the mast", type="log", range=ends, tickvals=ticks, tickformat=".4~%")
    x = base.axis("Power budget (dBm)", range=[POWERS[0] - 2, POWERS[-1] + 2])
    edge, center = (_verdict(found["adm"], found[versus], stream) for stream in _STREAMS)
    sentence = (
        f"At {POWERS[-1]:.0f} dBm, for the edge user {edge}; for the centre user {center}. "
        f"Each point is {SYMBOLS:,} simulated symbols ({modulation.upper()})."
    )
    return base.figure(traces, x, y), sentence
