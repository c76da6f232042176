import numpy as np
import pytest

import noma_core as nc
from noma_core.optimize import gradient
from noma_core.optimize.surface import Surface
from noma_core.scenario import flat
from tests.strategies import usual_scenario


def test_a_gradient_step_is_the_papers():
    def rate(theta1, theta2):
        return nc.evaluate(nc.Scenario().replace({"power.theta1": theta1, "power.theta2": theta2})).throughput

    slope = np.array(
        [(rate(0.4004, 0.6) - rate(0.4, 0.6)) / 0.0004, (rate(0.4, 0.6006) - rate(0.4, 0.6)) / 0.0006]
    )
    run = nc.gradient_ascent(nc.Scenario(), start=(0.4, 0.6), max_steps=1)
    assert run.path[1] == pytest.approx([0.4, 0.6] + 0.05 * slope)
    assert run.stopped == "reached the step limit"


def test_ascent_stays_in_the_square_says_why_it_stopped_and_can_be_continued():
    surface, starts = (
        Surface(flat(nc.preset("low-power")), "adm"),
        np.array([[0, 0], [1, 1], [0.5, 0.5], [0, 1]]),
    )
    run = gradient.ascend(surface, starts, 60, step_size=2)
    assert ((run.theta >= 0) & (run.theta <= 1)).all()
    assert run.status[1] == gradient.AT_EDGE
    halfway = gradient.ascend(surface, starts, 5).theta[-1]
    assert (
        gradient.ascend(surface, halfway, 5).theta[-1] == gradient.ascend(surface, starts, 10).theta[-1]
    ).all()
    flat_top = nc.gradient_ascent(nc.Scenario().replace({"power.pmax_dbm": -30}))
    assert (flat_top.steps, flat_top.stopped) == (0, "gradient below tolerance")


@pytest.mark.parametrize(("seed", "scheme"), list(enumerate(nc.SCHEMES * 2)))
def test_the_surface_is_as_close_to_the_analysis_as_the_manual_says(seed, scheme):
    real = seed % 3 == 0
    scenario = usual_scenario(seed, real)
    theta = np.array([0, 1e-9, 3e-5, 1e-4, *np.random.default_rng(seed).random(60), 1 - 1e-6, 1])
    exact = nc.evaluate(scenario, scheme, {"power.theta1": theta[:, None], "power.theta2": theta}).throughput
    fitted = Surface(flat(scenario), scheme).throughput(np.array([0]), np.array([[theta, theta]]))[0]
    assert fitted == pytest.approx(exact, abs=1e-4 if real else 1e-9)


def test_the_study_is_brute_force_at_positions_around_the_mast():
    scenario = nc.Scenario()
    found, (x, y, z) = gradient.study(scenario, "adm", steps=5), scenario.nodes.uav
    opposite = gradient.brute_force(flat(scenario.replace({"nodes.uav": [-x, -y, z]})), "adm").score[0]
    assert found.best[50] == pytest.approx(opposite, abs=1e-9)


@pytest.mark.parametrize(
    "arguments",
    [
        {"start": (0.5,)},
        {"start": (0.5, 2)},
        {"start": "middle"},
        {"step_size": 0},
        {"max_steps": 1.5},
        {"scheme": "best"},
    ],
)
def test_bad_arguments_are_named(arguments):
    with pytest.raises(nc.InputError, match=next(iter(arguments))):
        nc.gradient_ascent(nc.Scenario(), **arguments)
