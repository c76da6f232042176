"""The choices of the pages that work on the shared scenario, and of the Paper page."""

import dataclasses

from noma_core.optimize import gradient
from noma_core.optimize.goal import CEILING
from noma_core.results import OUTAGES
from noma_core.scenario.parameter import Parameter
from noma_core.scenario.schemes import FIXED_ORDERS
from noma_core.scenario.sections import AXES
from noma_lab.state import limits
from noma_lab.state.options.option import SCHEME_HELP, SCHEME_LABELS, Option, choice, number
from noma_lab.state.sweeps import SWEEPS
from noma_lab.words import LABELS, RESULT_LABELS, is_rate, parameter_title

_SWEEPS = {key: parameter_title(parameter) for key, parameter in SWEEPS.items()}
_ANY = Parameter("", 0, -10_000, 10_000, "", "", "Empty takes a usual value.")
_Y_END = Parameter("", 0, 0, 1000, "", "", "An end of the vertical axis. Empty follows the curves.")
_RATES = {name: label for name, label in RESULT_LABELS.items() if is_rate(name)}
_THETA = Parameter("", 0.5, 0, 1, "", "", "Where the ascent begins.")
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

DECLARED = [
    choice("scheme", "Scheme", SCHEME_LABELS, SCHEME_HELP),
    Option("baseline", "text", "", "Baseline", "The query of a pinned scenario."),
    choice("compare.x", "Sweep", _SWEEPS, resets=("compare.from", "compare.to")),
    number(_ANY, "compare.from", "From", follows=True),
    number(_ANY, "compare.to", "To", follows=True),
    number(Parameter("compare.points", 41, 2, limits.SWEEP_POINTS, "", "Points", "", whole=True)),
    choice("compare.result", "Plot", LABELS, resets=("compare.y_min", "compare.y_max")),
    number(_Y_END, "compare.y_min", "Y from", follows=True),
    number(_Y_END, "compare.y_max", "Y to", follows=True),
    Option("compare.schemes", "multi", ["adm", *FIXED_ORDERS, "oma"], "Schemes", SCHEME_HELP, SCHEME_LABELS),
    Option("compare.simulate", "flag", False, "Simulated markers"),
    choice("compare.family", "Second parameter", {"none": "None", **_SWEEPS}, resets=("compare.values",)),
    Option(
        "compare.values", "text", "", "Its values", "Separated by spaces, such as 10 20 30 or 100 mW 1 W."
    ),
    choice("optimize.result", "Show", RESULT_LABELS),
    choice("optimize.view", "View", {"map": "Map", "surface": "3-D"}),
    Option("optimize.spots", "flag", False, "Simulated spot checks"),
    choice(
        "optimize.goal",
        "Goal",
        {
            "throughput": "Highest rate",
            "op_edge": "Least edge outage",
            "capped": "Highest rate, capped outage",
        },
    ),
    number(dataclasses.replace(CEILING, default=0.45), "optimize.ceiling"),
    number(gradient.STEP, "optimize.step"),
    number(_THETA, "optimize.start1", "Start θ₁"),
    number(_THETA, "optimize.start2", "Start θ₂"),
    number(
        Parameter(
            "optimize.steps", gradient.MAX_STEPS, 1, limits.GRADIENT_STEPS, "", "Step limit", "", whole=True
        )
    ),
    *(
        number(declared, f"optimize.{axis}_{end}", f"{declared.label.capitalize()} {word}", follows=True)
        for axis, declared in AXES.items()
        for end, word in (("min", "from"), ("max", "to"))
    ),
    choice("play.outage", "Outage", {name: RESULT_LABELS[name] for name in reversed(OUTAGES)}),
    choice("play.rate", "Rate", _RATES),
    Option("play.schemes", "multi", ["adm", *FIXED_ORDERS], "Schemes", SCHEME_HELP, SCHEME_LABELS),
    choice(
        "play.around",
        "Who goes where",
        {"paper": "The drone follows the edge user", "placed": "Each stays near its own place"},
        "In the paper's model the drone follows the edge user, and the centre user roams around the mast.",
    ),
    choice("play.view", "View", {"map": "Map", "3d": "3-D"}),
    Option("play.reoptimize", "flag", False, "Re-optimise θ at each position"),
    choice(
        "track.node",
        "The track moves",
        {"auto": "The drone (all three, if the file has them)", "uav": "The drone only"}
        | {"edge": "The edge user", "center": "The centre user"},
    ),
    choice("track.others", "The other nodes", {"stay": "Stay put", "move": "Follow their models"}),
    number(AXES["x"], "track.x", "Start east", follows=True),
    number(AXES["y"], "track.y", "Start north", follows=True),
    number(AXES["z"], "track.z", "Added height", follows=True),
    number(AXES["x"], "plan.x", "Hold the drone, east", follows=True),
    number(AXES["y"], "plan.y", "Hold the drone, north", follows=True),
    Option(
        "plan.terrain_stamp", "text", "", "Terrain stamp", "Tells whether a node has moved since the plan."
    ),
    choice("paper.rate", "Plot", _RATES),
    choice("paper.figure", "Show", {name: name for name in ("all", *FIGURE_NAMES)}),
]
