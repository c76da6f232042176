"""What changes in the scenario from one lesson to the next, and what that does to the edge user."""

from functools import cache
from typing import NamedTuple

from noma_core.exact.outage import evaluate
from noma_core.scenario import PARAMETERS, flat
from noma_lab import words
from noma_lab.lessons import units
from noma_lab.lessons.course import LESSONS, number_of

_TOPICS = {
    "nodes.uav.z": "the drone's height",
    "nodes.": "positions",
    "power.pmax": "power",
    "power.theta": "splits",
    "power.noise": "noise",
    "rates.": "rates",
    "sic.": "residual",
    "fading.": "fading",
    "propagation.": "surroundings",
}
"""The topic of each key that can alter the loss, by how the key starts. The first match counts."""


class Setting(NamedTuple):
    summary: str
    changes: list[tuple[str, str, str]]
    """Each value that differs from the lesson before: its name, then and now."""


def _value(key: str, value: float) -> str:
    return f"{value:.4g} {PARAMETERS[key].unit}".strip().replace("-", "−")


@cache
def setting(name: str) -> Setting:
    lesson, number = LESSONS[name], number_of(name)
    summary = f"Setting: {lesson.place}."
    if number == 1:
        return Setting(summary, [])
    previous = list(LESSONS.values())[number - 2]
    then, now = flat(previous.scenario), flat(lesson.scenario)
    changed = {
        key: topic
        for key in now
        if then[key] != now[key]
        and (topic := next((topic for start, topic in _TOPICS.items() if key.startswith(start)), None))
    }
    if changed:
        topics = [topic for topic in _TOPICS.values() if topic in changed.values()]
        if "positions" in topics:
            topics = [topic for topic in topics if topic != _TOPICS["nodes.uav.z"]]
        summary += f" Changed since lesson {number - 1}: {words.listed(topics)}."
    else:
        summary = f"Setting: {lesson.place}, as in lesson {number - 1}."
    loss, earlier = (units.percent(evaluate(one.scenario).op_edge) for one in (lesson, previous))
    if lesson.quotes_edge_loss:
        summary += f" Edge loss starts at {loss}"
        summary += f"; it was {earlier}." if previous.quotes_edge_loss and earlier != loss else "."
    return Setting(summary, [(PARAMETERS[k].label, _value(k, then[k]), _value(k, now[k])) for k in changed])
