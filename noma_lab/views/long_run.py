"""The views of the Mobility page that describe the model's long run, not the path being played."""

import numpy as np

from noma_core.mobility.means import chebyshev_mean, joint_mean, summarize, time_weights
from noma_core.mobility.replay import replay
from noma_core.mobility.walks import expected_legs, walk_at
from noma_core.scenario.schemes import RULES
from noma_lab import words
from noma_lab.state import limits
from noma_lab.state.call import Call
from noma_lab.state.keys import PHYSICS
from noma_lab.studies import motion
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import view


@view(
    "distances",
    "nodes.",
    "mobility.radius_m",
    "mobility.uav_radius_m",
    "simulation.seed",
    cached=True,
    when_visible=["distances-sentence"],
)
def distances(call: Call) -> Outputs:
    outputs: Outputs = {"distances-sentence": {"text": motion.distance_sentence(call.scenario)}}
    for name, drawn in motion.distance_figures(call.scenario).items():
        outputs |= layout.drawn(f"distance-{name}", *drawn)
    return outputs


@view(
    "means",
    *PHYSICS,
    "mobility.",
    "simulation.seed",
    without=["mobility.steps"],
    cached=True,
    when_visible=["mean-chart"],
)
def means(call: Call) -> Outputs:
    """The walk is followed as far as the limits allow, since a short one does not show it converge."""
    scenario, scheme = call.scenario, call.state.scheme
    points = limits.WORK // (4 * limits.point_cost(scenario))
    time = np.arange(min(limits.STEPS, points)) * scenario.mobility.step_s
    legs = expected_legs(scenario, time)
    time = time[: max(int(len(time) * limits.LEGS / max(legs, limits.LEGS)), 1)]
    series = replay(scenario, walk_at(scenario, time), scheme).performance.throughput

    joint, paper = joint_mean(scenario, scheme, points), chebyshev_mean(scenario, scheme)
    independent = chebyshev_mean(scenario, scheme, exact_laws=True)
    found = {
        f"True mean over the joint positions (± {words.number(joint.error, 1)})": joint.value,
        "The paper's Gauss-Chebyshev formula": paper,
        "The same formula with the exact densities": independent,
        f"Time average, with the walk continued to {len(time):,} positions": summarize(
            series, time_weights(time)
        ).mean,
    }
    rows = [
        [name, layout.exact("throughput", x, f"{x:.5f}"), words.signed(x - joint.value)]
        for name, x in found.items()
    ]
    error = independent - joint.value
    size = (
        words.signed(error)
        if abs(error) > joint.error
        else f"under {words.number(max(joint.error, 1e-9), 1)}"
    )
    sentence = (
        "The paper's formula takes the four distances to be independent. Even with exact densities, its "
        f"error for “{RULES[scheme].label}” is {size} {words.RATE_UNIT}."
    )
    table = layout.table("Means", ["Method", "Mean throughput", "From the true mean"], rows)
    figure = motion.convergence_figure(time, series, scheme, joint.value, paper)
    return {**layout.drawn("mean-chart", figure, sentence), "mean-table": {"html": table}}
