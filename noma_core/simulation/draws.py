"""Random channels, drawn from the physical model and not from the gamma mixtures of the analysis."""

from typing import NamedTuple

import numpy as np

from noma_core.arrays import Array
from noma_core.channel.links import AirLink, Budget, GroundLink


class AirDraw(NamedTuple):
    """Unit fading of an air link, which any geometry can rescale."""

    blockage: Array
    clear: Array
    blocked: Array

    def gain(self, link: AirLink) -> Array:
        line_of_sight = self.blockage < link.p_los
        return self.clear * link.los_gain * line_of_sight + self.blocked * link.nlos_gain * ~line_of_sight


class Draws(NamedTuple):
    """All the randomness of a batch of transmissions. The ground link holds still over both phases."""

    cf: Array
    cu: AirDraw
    eu: AirDraw
    uf: AirDraw
    residual_cu: Array
    residual_cf: Array
    residual_uf: Array


def draw_air(rng: np.random.Generator, link: AirLink, count: int) -> AirDraw:
    return AirDraw(rng.random(count), rng.gamma(link.m, 1 / link.m, count), rng.standard_exponential(count))


def draw_ground(rng: np.random.Generator, link: GroundLink, count: int) -> Array:
    """Power of a Nakagami direct path plus complex Gaussian scatter."""
    direct = np.sqrt(rng.gamma(link.m, link.omega / link.m, count))
    in_phase, quadrature = rng.normal(0.0, np.sqrt(link.b), (2, count))
    return (direct + in_phase) ** 2 + quadrature**2


def draw(rng: np.random.Generator, budget: Budget, count: int) -> Draws:
    """``count`` transmissions. Only the budget's fading parameters matter."""
    return Draws(
        draw_ground(rng, budget.center_at_fc1.link, count),
        draw_air(rng, budget.center_at_uav.link, count),
        draw_air(rng, budget.edge_at_uav.link, count),
        draw_air(rng, budget.uav_at_fc.link, count),
        *rng.standard_exponential((3, count)),
    )
