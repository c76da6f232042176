"""The law of a link's power gain: fading on each path the signal may take."""

from typing import NamedTuple

from noma_core.arrays import Real
from noma_core.channel.fading import RAYLEIGH, GammaMixture, nakagami, shadowed_rician
from noma_core.channel.propagation import AirLink, Link


class Branch(NamedTuple):
    """With ``probability``, the gain is ``path_gain`` times a draw of ``fading``."""

    probability: Real
    path_gain: Real
    fading: GammaMixture


class GainLaw(NamedTuple):
    branches: tuple[Branch, ...]

    def pdf(self, gain: Real) -> Real:
        return sum(b.probability * b.fading.pdf(gain / b.path_gain) / b.path_gain for b in self.branches)

    def cdf(self, gain: Real) -> Real:
        return sum(b.probability * b.fading.cdf(gain / b.path_gain) for b in self.branches)


def gain_law(link: Link, factor: Real = 1.0) -> GainLaw:
    """The law of ``factor`` times the link's gain. The link's fading parameters must be single numbers."""
    if isinstance(link, AirLink):
        clear = Branch(link.p_los, factor * link.los_gain, nakagami(float(link.m)))
        return GainLaw((clear, Branch(1 - link.p_los, factor * link.nlos_gain, RAYLEIGH)))
    fading = shadowed_rician(float(link.b), float(link.m), float(link.omega))
    return GainLaw((Branch(1.0, factor * link.path_gain, fading),))


def residual_law(mean: Real) -> GainLaw:
    """The exponential law of the power left by imperfect cancellation, for a mean above zero."""
    return GainLaw((Branch(1.0, mean, RAYLEIGH),))
