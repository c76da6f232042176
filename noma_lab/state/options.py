"""The choices that pages keep in the URL beside the scenario, each declared once.

Saved links hold these keys and leave out their defaults, so neither may change.
"""

import dataclasses
from dataclasses import dataclass, field
from typing import Any, Literal

from noma_core.errors import InputError, shown, unknown
from noma_core.optimize import gradient
from noma_core.optimize.goal import CEILING
from noma_core.results import OUTAGES
from noma_core.scenario import NUMERIC_KEYS
from noma_core.scenario.parameter import Parameter
from noma_core.scenario.schemes import FIXED_ORDERS, RULES
from noma_core.scenario.sections import AXES
from noma_lab.state import limits
from noma_lab.state.sweeps import SWEEPS
from noma_lab.words import RESULT_LABELS, parameter_title


def parse_number(parameter: Parameter, text: str) -> float:
    """A typed number, checked against its range."""
    try:
        value: object = float(text.replace("−", "-")) if "_" not in text else text
    except ValueError:
        value = text
    return parameter.check(value)


@dataclass(frozen=True)
class Option:
    key: str
    kind: Literal["number", "choice", "multi", "flag", "text"]
    default: Any
    """For a number, None stands for a value that follows the scenario."""
    label: str
    help: str = ""
    choices: dict[str, str] = field(default_factory=dict)
    parameter: Parameter | None = None
    resets: tuple[str, ...] = ()
    """Options that return to their defaults when this one changes."""

    def parse(self, text: str) -> Any:
        if self.parameter:
            return parse_number(self.parameter, text)
        if self.kind == "text":
            return text
        if self.kind == "flag":
            if text not in ("0", "1"):
                raise InputError(f"{self.key} cannot be {shown(text)}: it is 0 or 1.")
            return text == "1"
        picked = [text] if self.kind == "choice" else [name for name in text.split(",") if name]
        for name in picked:
            if name not in self.choices:
                raise unknown(self.key, name, self.choices)
        return text if self.kind == "choice" else [name for name in self.choices if name in picked]


def _number(parameter: Parameter, key: str = "", label: str = "", follows: bool = False) -> Option:
    parameter = dataclasses.replace(parameter, key=key or parameter.key, label=label or parameter.label)
    default = None if follows else parameter.default
    return Option(parameter.key, "number", default, parameter.label, parameter.help, parameter=parameter)


def _choice(
    key: str, label: str, choices: dict[str, str], help: str = "", resets: tuple[str, ...] = ()
) -> Option:
    return Option(key, "choice", next(iter(choices)), label, help, choices, resets=resets)


_SCHEMES = {name: rule.label for name, rule in RULES.items()}
_SCHEME_HELP = "A fixed order names who goes first at the UAV, then at the fusion centre."
_SWEEPS = {key: parameter_title(parameter) for key, parameter in SWEEPS.items()}
_ANY = Parameter("", 0, -10_000, 10_000, "", "", "Empty takes a usual value.")
_THETA = Parameter("", 0.5, 0, 1, "", "", "Where the ascent begins.")
LESSON_KEYS = (
    *("power.pmax_dbm", "power.theta1", "power.theta2", "rates.center", "rates.edge", "sic.xi_db"),
    *("nodes.uav.x", "nodes.uav.y", "nodes.uav.z", "mobility.radius_m"),
)
"""A lesson keeps its own copy of these, so that learning never disturbs the user's scenario."""
FIGURE_NAMES = (
    "positions",
    "outage",
    "rate",
    "oma",
    "convergence",
    "gradient",
    "theta",
    "residual",
    "average",
    "speed",
)
LESSON_NAMES = ("relay", "cancel", "order", "plane", "floor", "split", "fly", "move")

_DECLARED = [
    _choice("scheme", "Scheme", _SCHEMES, _SCHEME_HELP),
    Option("baseline", "text", "", "Baseline", "The query of a pinned scenario."),
    Option("present", "flag", False, "Presenter mode"),
    _choice("compare.x", "Sweep", _SWEEPS, resets=("compare.from", "compare.to")),
    _number(_ANY, "compare.from", "From", follows=True),
    _number(_ANY, "compare.to", "To", follows=True),
    _number(Parameter("compare.points", 41, 2, limits.SWEEP_POINTS, "", "Points", "", whole=True)),
    _choice("compare.result", "Plot", RESULT_LABELS),
    Option("compare.schemes", "multi", ["adm", *FIXED_ORDERS, "oma"], "Schemes", _SCHEME_HELP, _SCHEMES),
    Option("compare.simulate", "flag", False, "Simulated markers"),
    _choice("compare.family", "Second parameter", {"none": "None", **_SWEEPS}, resets=("compare.values",)),
    Option("compare.values", "text", "", "Its values", "Separated by spaces, such as 10 20 30."),
    _choice("optimize.result", "Show", RESULT_LABELS),
    _choice("optimize.view", "View", {"map": "Map", "surface": "3-D"}),
    Option("optimize.spots", "flag", False, "Simulated spot checks"),
    _choice(
        "optimize.goal",
        "Goal",
        {
            "throughput": "Most throughput",
            "op_edge": "Least edge outage",
            "capped": "Throughput, capped outage",
        },
    ),
    _number(dataclasses.replace(CEILING, default=0.45), "optimize.ceiling"),
    _number(
        Parameter(
            "optimize.step", gradient.STEP_SIZE, 0, 10, "", "Step size", "The paper's τ.", above_low=True
        )
    ),
    _number(_THETA, "optimize.start1", "Start θ₁"),
    _number(_THETA, "optimize.start2", "Start θ₂"),
    _number(
        Parameter(
            "optimize.steps", gradient.MAX_STEPS, 1, limits.GRADIENT_STEPS, "", "Step limit", "", whole=True
        )
    ),
    *(
        _number(declared, f"optimize.{axis}_{end}", f"{declared.label.capitalize()} {word}", follows=True)
        for axis, declared in AXES.items()
        for end, word in (("min", "from"), ("max", "to"))
    ),
    _choice("play.outage", "Outage", {name: RESULT_LABELS[name] for name in reversed(OUTAGES)}),
    Option("play.schemes", "multi", ["adm", *FIXED_ORDERS], "Schemes", _SCHEME_HELP, _SCHEMES),
    _choice("play.view", "View", {"map": "Map", "3d": "3-D"}),
    Option("play.reoptimize", "flag", False, "Re-optimise θ at each position"),
    _choice(
        "track.node",
        "The track moves",
        {"auto": "The UAV (all three, if the file has them)", "uav": "The UAV only"}
        | {"edge": "The edge user", "center": "The centre user"},
    ),
    _choice("track.others", "The other nodes", {"stay": "Stay put", "move": "Follow their models"}),
    _number(AXES["x"], "track.x", "Start east", follows=True),
    _number(AXES["y"], "track.y", "Start north", follows=True),
    _number(AXES["z"], "track.z", "Added height", follows=True),
    _choice(
        "learn.lesson",
        "Lesson",
        {name: name for name in LESSON_NAMES},
        resets=(*(f"lesson.{key}" for key in LESSON_KEYS), "learn.draw"),
    ),
    _number(Parameter("learn.draw", 0, 0, 10**6, "", "Draw", "", whole=True)),
    _choice("learn.versus", "Fixed order", {name: _SCHEMES[name] for name in FIXED_ORDERS}, _SCHEME_HELP),
    _choice("paper.figure", "Show", {name: name for name in ("all", *FIGURE_NAMES)}),
    _choice("learn.scheme", "Scheme", _SCHEMES),
    _choice("learn.receiver", "Receiver", {"uav": "UAV", "fc": "Fusion centre"}),
    *(_number(NUMERIC_KEYS[key], f"lesson.{key}", follows=True) for key in LESSON_KEYS),
]
OPTIONS = {option.key: option for option in _DECLARED}
