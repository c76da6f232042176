import numpy as np
import pytest
from scipy import integrate, special, stats

import noma_core as nc
from noma_core.channel.fading import shadowed_rician
from noma_core.channel.finite_mixture import lemma2_mixture
from noma_core.channel.gains import gain_law, residual_law
from noma_core.channel.links import link_budget
from noma_core.channel.propagation import AirLink, GroundLink
from noma_core.scenario import flat
from noma_core.simulation.draws import draw, draw_air, draw_ground

SAMPLES = 100_000
KS_LIMIT = 1.95 / SAMPLES**0.5  # exceeded by chance once in a thousand runs
GROUND = [
    (0.251, 5, 0.279),
    (0.158, 19.4, 1.29),
    (0.063, 0.739, 8.97e-4),
    (0.05, 0.5, 2),
    (1, 25, 0),
    (0.3, 1, 1),
]


@pytest.mark.parametrize(("b", "m", "omega"), GROUND)
def test_ground_sampler_matches_its_cdf(b, m, omega):
    link = GroundLink(3e-7, b, m, omega)
    gains = np.sort(draw_ground(np.random.default_rng(1), link, SAMPLES)) * link.path_gain
    ranks = np.arange(0, SAMPLES, 50)
    assert np.abs(gain_law(link).cdf(gains[ranks]) - ranks / SAMPLES).max() < KS_LIMIT


@pytest.mark.parametrize(("b", "m", "omega"), GROUND)
def test_ground_mixture_is_the_hypergeometric_density(b, m, omega):
    law, x = shadowed_rician(b, m, omega), np.linspace(0.01, 6, 40)
    share = omega / (2 * b * m + omega)
    expected = (1 - share) ** m / (2 * b) * np.exp(-x / (2 * b)) * special.hyp1f1(m, 1, share * x / (2 * b))
    assert law.pdf(x) == pytest.approx(expected, rel=1e-8, abs=1e-14)
    assert law.mean == pytest.approx(2 * b + omega)
    assert law.cdf(x) + law.sf(x) == pytest.approx(1, abs=1e-11)


@pytest.mark.parametrize("m", [0.5, 1, 3, 7.3, 25])
def test_air_sampler_matches_its_cdf_and_pdf(m):
    link = AirLink(0.6, 2.0, 0.05, m)
    law = gain_law(link)
    assert (
        stats.kstest(draw_air(np.random.default_rng(2), link, SAMPLES).gain(link), law.cdf).statistic
        < KS_LIMIT
    )
    assert integrate.quad(law.pdf, 0.1, 3)[0] == pytest.approx(law.cdf(3.0) - law.cdf(0.1))


def test_residual_sampler_matches_its_cdf():
    budget = link_budget(flat(nc.Scenario()))
    mean = budget.uav_at_fc.residual_mean
    residuals = mean * draw(np.random.default_rng(3), budget, SAMPLES).residual_uf
    assert stats.kstest(residuals, residual_law(mean).cdf).statistic < KS_LIMIT


def lemma2_error(m, terms):
    x = np.geomspace(1e-8, 12, 3000)
    return np.abs(lemma2_mixture(m, terms).cdf(x) - special.gammainc(m, m * x)).max()


@pytest.mark.parametrize(
    ("m", "terms", "documented"),
    [
        (0.5, 2, 0.084),
        (0.5, 4, 0.042),
        (0.5, 8, 0.021),
        (1.5, 2, 0.0075),
        (1.5, 4, 0.001),
        (1.5, 8, 0.00013),
        (2.5, 2, 0.0017),
        (2.5, 4, 7.7e-05),
        (2.5, 8, 2.7e-06),
        (4.5, 2, 0.00036),
        (4.5, 4, 4e-06),
    ],
)
def test_lemma2_has_the_documented_error(m, terms, documented):
    assert lemma2_error(m, terms) == pytest.approx(documented, rel=0.06)


def test_lemma2_is_exact_for_whole_shapes_and_cancels_for_large_ones():
    assert lemma2_error(3, 4) < 1e-14
    assert lemma2_mixture(2.5, 8).pdf(1.0) == pytest.approx(stats.gamma.pdf(1.0, 2.5, scale=0.4), rel=1e-4)
    assert lemma2_error(24.5, 4) > 1
