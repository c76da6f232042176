"""The choices of the Learn page."""

from dataclasses import replace

from noma_core.scenario import NUMERIC_KEYS
from noma_core.scenario.parameter import Parameter
from noma_core.scenario.schemes import FIXED_ORDERS
from noma_lab.state.options.option import SCHEME_HELP, SCHEME_LABELS, choice, number

_RADIO_KEYS = (
    *("power.pmax_dbm", "power.theta1", "power.theta2", "rates.center", "rates.edge", "sic.xi_db"),
    *("nodes.uav.x", "nodes.uav.y", "nodes.uav.z", "mobility.radius_m", "band.center"),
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
SELF_CHECK = "check"
"""The value of ``learn.lesson`` for the questions that follow the last lesson."""
CHECKED_LESSONS = ("primer", "relay", "cancel", "order", "floor", "split", "fly", "worth")
GUESSES = ("a", "b", "c")

_RESET_BY_NEW_LESSON = (*(f"lesson.{key}" for key in LESSON_KEYS), "learn.draw", "learn.guess", "learn.first")


def _plain(*names: str) -> dict[str, str]:
    """Choices that are their own labels."""
    return {name: name for name in names}


DECLARED = [
    # A saved link that names no lesson means the relay, although the course starts before it.
    replace(
        choice("learn.lesson", "Lesson", _plain(*LESSON_NAMES, SELF_CHECK), resets=_RESET_BY_NEW_LESSON),
        default="relay",
    ),
    choice("learn.guess", "Prediction", _plain("none", *GUESSES, "skip")),
    *(choice(f"check.{name}", "Answer", _plain("none", *GUESSES)) for name in CHECKED_LESSONS),
    number(Parameter("learn.draw", 0, 0, 10**6, "", "Draw", "", whole=True)),
    choice("learn.versus", "Fixed order", {name: SCHEME_LABELS[name] for name in FIXED_ORDERS}, SCHEME_HELP),
    choice("learn.scheme", "Scheme", SCHEME_LABELS),
    choice("learn.receiver", "Receiver", {"uav": "Drone", "fc": "Mast"}),
    choice("learn.modulation", "Symbols", {"qpsk": "4 symbols", "bpsk": "2 symbols"}),
    choice("learn.first", "Order", {"stronger": "Stronger channel first", "weaker": "Weaker channel first"}),
    *(number(NUMERIC_KEYS[key], f"lesson.{key}", follows=True) for key in _RADIO_KEYS),
    *(
        number(replace(NUMERIC_KEYS[key], low=low, high=high), f"lesson.{key}", follows=True)
        for key, (low, high) in _SERVICE_RANGES.items()
    ),
]
