"""The view of the Learn page."""

from noma_lab.lessons.course import LESSONS
from noma_lab.lessons.pictures import PICTURES
from noma_lab.state.call import Call
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import view


@view("lesson", "learn.", "lesson.", when="live", lane="quick")
def picture(call: Call) -> Outputs:
    name = call.option("learn.lesson")
    lesson = LESSONS[name]
    scenario = lesson.scenario_in(call.state)
    options = lesson.options | ({"scheme": call.option("learn.scheme")} if name == "plane" else {})
    link = layout.tool_link("Open this in the full tool", lesson.route, scenario, options)
    return PICTURES[name].fill(scenario, call) | {f"{name}-link": {"html": link}}
