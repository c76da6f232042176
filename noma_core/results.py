"""What the analysis and the simulator both return."""

from dataclasses import dataclass

import numpy as np

from noma_core.arrays import Real
from noma_core.scenario import Values
from noma_core.scenario.schemes import Scheme

OUTAGES = ("op_edge", "op_center1", "op_center2")


RESULTS = (*OUTAGES, "throughput")


@dataclass(frozen=True)
class Performance:
    """The four results: floats for one scenario, arrays of the broadcast shape for a sweep."""

    op_edge: Real
    """Probability that the edge user's packet does not reach the fusion centre."""
    op_center1: Real
    """Probability that the centre user's phase 1 packet is lost."""
    op_center2: Real
    """Probability that the centre user's phase 2 packet is lost."""
    throughput: Real
    """Delivered rate in bit/s/Hz."""


def throughput(values: Values, rule: Scheme, op_edge: Real, op_center1: Real, op_center2: Real) -> Real:
    """Delivered rate. As in the paper, the slots divide it although they also raise the threshold."""
    center, edge = values["rates.center"] / rule.slots, values["rates.edge"] / rule.slots
    return center * (2 - op_center1 - op_center2) + edge * (1 - op_edge)


def shaped(result: Real, shape: tuple[int, ...]) -> Real:
    """A float for the empty shape, else an array of exactly ``shape``."""
    if not shape:
        return float(result)
    return result if np.shape(result) == shape else np.broadcast_to(result, shape).copy()
