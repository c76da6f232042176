"""The choices of the Learn page."""

from dataclasses import replace

from noma_core.scenario import NUMERIC_KEYS
from noma_core.scenario.parameter import Parameter
from noma_core.scenario.schemes import FIXED_ORDERS
from noma_lab.state.options.option import SCHEME_HELP, SCHEME_LABELS, choice, number

_RADIO_KEYS = (
    *("power.pmax_dbm", "power.theta1", "power.theta2", "rates.center", "rates.edge", "sic.xi_db"),
    *("nodes.uav.x", "nodes.uav.y", "nodes.uav.z", "mobility.radius_m"),
)
# Within these ranges any rate fits any band.
_SERVICE_RANGES = {
    "service.center_mbps": (0, 100),
    "service.edge_mbps": (0, 50),
    "service.bandwidth_mhz": (5, 100),
}
LESSON_KEYS = (*_RADIO_KEYS, *_SERVICE_RANGES)
"""A lesson keeps its own copy of these, so that learning never disturbs the user's scenario."""

LESSON_NAMES = (
    *("primer", "relay", "cancel", "signals", "order", "plane", "floor", "split", "fly", "move", "worth"),
)
GUESSES = ("a", "b", "c")

_RESET_BY_NEW_LESSON = (*(f"lesson.{key}" for key in LESSON_KEYS), "learn.draw", "learn.guess", "learn.first")
DECLARED = [
    # A saved link that names no lesson means the relay, although the course starts before it.
    replace(
        choice("learn.lesson", "Lesson", {name: name for name in LESSON_NAMES}, resets=_RESET_BY_NEW_LESSON),
        default="relay",
    ),
    choice("learn.guess", "Prediction", {name: name for name in ("none", *GUESSES, "skip")}),
    number(Parameter("learn.draw", 0, 0, 10**6, "", "Draw", "", whole=True)),
    choice("learn.versus", "Fixed order", {name: SCHEME_LABELS[name] for name in FIXED_ORDERS}, SCHEME_HELP),
    choice("learn.scheme", "Scheme", SCHEME_LABELS),
    choice("learn.receiver", "Receiver", {"uav": "Drone", "fc": "Mast"}),
    choice("learn.modulation", "Symbols", {"qpsk": "QPSK", "bpsk": "BPSK"}),
    choice("learn.first", "Order", {"stronger": "Stronger channel first", "weaker": "Weaker channel first"}),
    *(number(NUMERIC_KEYS[key], f"lesson.{key}", follows=True) for key in _RADIO_KEYS),
    *(
        number(replace(NUMERIC_KEYS[key], low=low, high=high), f"lesson.{key}", follows=True)
        for key, (low, high) in _SERVICE_RANGES.items()
    ),
]
