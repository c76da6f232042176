"""What the lessons claim, checked against the core."""

import numpy as np
import pytest

import noma_core as nc
from noma_core.optimize.placement import box_around
from noma_lab.lessons import transmission
from noma_lab.lessons.course import LESSONS
from noma_lab.paper.catalog import FIGURES
from noma_lab.state.options.learn import LESSON_NAMES
from noma_lab.state.options.tools import FIGURE_NAMES
from noma_lab.studies import placement


def test_every_lesson_and_figure_can_be_linked_to():
    assert tuple(LESSONS) == LESSON_NAMES
    assert tuple(figure.name for figure in FIGURES) == FIGURE_NAMES


@pytest.mark.parametrize("scheme", nc.SCHEMES)
def test_the_stories_are_the_simulators_trials(scheme):
    scenario = LESSONS["order"].scenario
    lost = 1 - transmission.arrivals(transmission.batch(scenario, scheme)).mean(axis=1)
    found = nc.simulate(scenario, scheme, trials=transmission.DRAWS)
    assert lost == pytest.approx([found.op_edge, found.op_center1, found.op_center2], abs=1e-12)


def test_the_first_story_shows_a_difference():
    ours, theirs = (
        transmission.arrivals(transmission.batch(LESSONS["order"].scenario, s))[:, 0]
        for s in ("adm", "nadm_cc")
    )
    assert ours.sum() > theirs.sum()


def test_climbing_helps_as_the_lessons_say():
    assert (
        np.diff(nc.evaluate(LESSONS["relay"].scenario, vary={"nodes.uav.z": [0, 7, 15, 25]}).op_edge) < 0
    ).all()
    low = LESSONS["fly"].scenario
    maps = [
        placement.position_map(s, "adm", "op_edge", box_around(low))[0]
        for s in (low, low.replace({"nodes.uav.z": 30}))
    ]
    before, after = (figure["data"][0]["customdata"].min() for figure in maps)
    assert after < before / 3
