"""The view that gives the browser the tour's steps."""

from noma_lab.state.call import Call
from noma_lab.studies import tour
from noma_lab.views.registry import Answer, view


@view("tour", when="on_request", priority="medium", cached=True)
def steps(_call: Call) -> Answer:
    return Answer(content={"steps": [step._asdict() for step in tour.steps()]})
