"""The views behind Copy as Python. A lesson or a figure of the paper uses that of the page that it opens."""

from noma_lab.state import DEFAULTS
from noma_lab.state.call import Call
from noma_lab.studies import programs
from noma_lab.views.registry import Answer, view


@view("python-explore", *DEFAULTS, when="on_request", priority="inline")
def explore(call: Call) -> Answer:
    return Answer(content={"python": programs.explore(call.state)})


@view("python-compare", *DEFAULTS, when="on_request", priority="high")
def compare(call: Call) -> Answer:
    return Answer(content={"python": programs.compare(call.state)})


@view("python-optimize", *DEFAULTS, when="on_request", priority="inline")
def optimize(call: Call) -> Answer:
    return Answer(content={"python": programs.optimize(call.state)})


@view("python-plan", *DEFAULTS, when="on_request", priority="inline")
def plan(call: Call) -> Answer:
    return Answer(content={"python": programs.plan(call.state)})


@view("python-mobility", *DEFAULTS, when="on_request", priority="inline", takes_track=True)
def mobility(call: Call) -> Answer:
    return Answer(content={"python": programs.mobility(call.state, has_track=call.track is not None)})
