"""The choices of the Learn page."""

from noma_core.scenario import NUMERIC_KEYS
from noma_core.scenario.parameter import Parameter
from noma_core.scenario.schemes import FIXED_ORDERS
from noma_lab.state.options.option import SCHEME_HELP, SCHEME_LABELS, choice, number

LESSON_KEYS = (
    *("power.pmax_dbm", "power.theta1", "power.theta2", "rates.center", "rates.edge", "sic.xi_db"),
    *("nodes.uav.x", "nodes.uav.y", "nodes.uav.z", "mobility.radius_m"),
)
"""A lesson keeps its own copy of these, so that learning never disturbs the user's scenario."""


LESSON_NAMES = ("relay", "cancel", "order", "plane", "floor", "split", "fly", "move")


DECLARED = [
    choice(
        "learn.lesson",
        "Lesson",
        {name: name for name in LESSON_NAMES},
        resets=(*(f"lesson.{key}" for key in LESSON_KEYS), "learn.draw"),
    ),
    number(Parameter("learn.draw", 0, 0, 10**6, "", "Draw", "", whole=True)),
    choice("learn.versus", "Fixed order", {name: SCHEME_LABELS[name] for name in FIXED_ORDERS}, SCHEME_HELP),
    choice("learn.scheme", "Scheme", SCHEME_LABELS),
    choice("learn.receiver", "Receiver", {"uav": "UAV", "fc": "Fusion centre"}),
    *(number(NUMERIC_KEYS[key], f"lesson.{key}", follows=True) for key in LESSON_KEYS),
]
