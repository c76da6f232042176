"""The joint search of the Optimize page, as a job that reports its progress."""

from typing import Annotated

from pydantic import Field

from noma_core.exact.outage import evaluate
from noma_core.optimize.dense_grid import dense_best
from noma_core.optimize.goal import UnreachableCeilingError
from noma_core.optimize.placement import optimize_placement
from noma_core.scenario.schemes import RULES
from noma_core.scenario.sections import AXES
from noma_lab import words
from noma_lab.state import limits
from noma_lab.state.call import Call, JobState
from noma_lab.state.keys import BOX, GOAL, PHYSICS, SPLITS
from noma_lab.studies import placement, splits
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views import answers
from noma_lab.views.registry import Answer, view


class SearchDone(JobState):
    score: Annotated[float, Field(ge=-1.001, le=limits.HIGHEST_THROUGHPUT)]
    """What the search reached: its throughput, or its edge outage with a minus sign."""


@view(
    "placement",
    *PHYSICS,
    *GOAL,
    *BOX,
    "service.",
    "optimize.result",
    cached=True,
    when_visible=["best-placement"],
)
def joint(call: Call) -> Outputs | Answer:
    """The search, then the dense grid that checks it."""
    scenario, scheme, goal = call.scenario, call.state.scheme, splits.goal_of(call.state.options)
    box, unreachable = placement.box_of(scenario, call.state.options), ""
    if search := call.job_state(SearchDone):
        on_grid = dense_best(scenario, scheme, goal, box)
        in_goodput = splits.rate_of(call.state.options) == "goodput"
        slots = RULES[scheme].slots if in_goodput else 1
        checked = placement.check_sentence(scenario, goal, box, search.score, on_grid, slots)
        return {"placement-check": {"text": checked}}
    try:
        best = optimize_placement(scenario, scheme, goal.objective, goal.max_op_edge, box.ranges)
    except UnreachableCeilingError as error:
        best, unreachable = error.best, str(error)
    title = (
        f"{words.place(*best.position[:2])} at {best.position.z:,.1f} m, "
        f"{words.split(best.theta1, best.theta2)}"
    )
    sets = {f"nodes.uav.{axis}": value for axis, value in zip(AXES, best.position, strict=True)}
    sets |= dict(zip(SPLITS, (best.theta1, best.theta2), strict=True))
    answer = answers.optimum(
        call.state, title, best.performance, evaluate(scenario, scheme), sets, "Fly there", unreachable
    )
    outputs: Outputs = {
        "best-placement": {"html": answer},
        "placement-sides": {"text": placement.sides_sentence(best.sides)},
        "placement-check": {"text": "Not yet checked on a dense grid."},
    }
    return Answer.step(outputs, SearchDone(score=float(goal.score(best.performance))), done=1, total=2)


@view("position-map", *PHYSICS, *BOX, "optimize.result", cached=True, when_visible=["position-map"])
def position_map(call: Call) -> Outputs:
    box = placement.box_of(call.scenario, call.state.options)
    drawn = placement.position_map(call.scenario, call.state.scheme, call.option("optimize.result"), box)
    sides = [side for ends in zip(box.low, box.high, strict=True) for side in ends]
    return layout.drawn("position-map", *drawn) | layout.hints(dict(zip(BOX, sides, strict=True)))
