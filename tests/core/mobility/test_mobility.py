import numpy as np
import pytest
from scipy import integrate, stats

import noma_core as nc
from noma_core.mobility.distances import distance_laws, distances_along, exact_planar
from noma_core.mobility.following import follow_track
from noma_core.mobility.means import chebyshev_mean, stationary_samples, summarize, time_weights
from noma_core.scenario.presets import pace

PAPER = nc.preset("paper-mobility")
LAYOUTS = {
    "paper": {},
    "overlapping": {"nodes.edge": [3, 4, 0]},
    "concentric": {"nodes.edge": [0, 0, 0]},
    "far": {"nodes.edge": [600, 800, 0]},
    "raised": {"nodes.center.z": 2, "nodes.edge.z": 5, "nodes.fc": [-3, 4, 25]},
}


def mass_and_distance(law, samples):
    """The integral of the density, and its Kolmogorov-Smirnov distance from the samples."""
    x = np.linspace(law.low, law.high, 4001)
    cdf = integrate.cumulative_trapezoid(law.pdf(x), x, initial=0)
    return cdf[-1], stats.kstest(samples, lambda d: np.interp(d, x, cdf)).statistic


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_distance_laws_match_stationary_samples(layout, exact):
    scenario = PAPER.replace(LAYOUTS[layout])
    samples = distances_along(scenario, stationary_samples(scenario, 100_000, seed=1))
    for name, law in distance_laws(scenario, exact).items():
        mass, distance = mass_and_distance(law, samples[name])
        assert mass == pytest.approx(1, abs=1e-3), name
        assert distance < 0.01, name


def test_only_the_exact_laws_hold_for_a_wide_drift():
    scenario = PAPER.replace({"mobility.uav_radius_m": 12})
    samples = distances_along(scenario, stationary_samples(scenario, 100_000, seed=1))
    for name in ("uf", "cu"):
        assert mass_and_distance(distance_laws(scenario, exact=True)[name], samples[name])[1] < 0.01
        assert mass_and_distance(distance_laws(scenario)[name], samples[name])[1] > 0.03


def test_the_angular_integral_is_the_papers_f2():
    """Inside an overlapping disc of radius 1 the paper's density of d_EF is a polynomial."""
    d, r = 0.3, np.array([0.1, 0.4, 0.65])
    law = distance_laws(PAPER.replace({"mobility.radius_m": 1, "nodes.edge": [d, 0, 0]}))["ef"]
    terms = [18, 162 * d**2 + 26, 162 * d**4 + 104 * d**2 - 233, 18 * d**6 + 26 * d**4 - 233 * d**2 + 189]
    assert law.pdf(r) == pytest.approx(6 * r / 257 * np.polyval(terms, r**2), rel=1e-12)


def test_the_exact_radial_law_has_the_known_mean():
    assert integrate.quad(lambda r: 2 * np.pi * r**2 * exact_planar(r * r), 0, 1)[0] == pytest.approx(
        0.5162, abs=1e-4
    )


@pytest.mark.parametrize("step_s", [40, 400, 3600], ids=["within a leg", "several waypoints", "independent"])
def test_a_long_walk_has_the_stationary_law(step_s):
    scenario = PAPER.replace({"mobility.step_s": step_s, "mobility.steps": 100_000})
    along = distances_along(scenario, nc.trajectories(scenario))
    for name, law in distance_laws(scenario, exact=True).items():
        assert mass_and_distance(law, along[name])[1] < 0.01, name


def test_walks_start_in_the_stationary_state():
    scenario = PAPER.replace({"mobility": {"steps": 2, "step_s": 1e-4, "speed_min": 0.1, "speed_max": 2}})
    starts = np.array([nc.trajectories(scenario, seed).center for seed in range(1500)])
    assert (
        mass_and_distance(distance_laws(scenario, True)["cf"], np.linalg.norm(starts[:, 0], axis=1))[1] < 0.05
    )
    speeds = np.linalg.norm(starts[:, 1] - starts[:, 0], axis=1) / 1e-4
    assert stats.kstest(speeds, stats.loguniform(0.1, 2).cdf).statistic < 0.05


def test_a_long_step_lands_where_short_steps_do():
    fine = nc.trajectories(PAPER.replace({"mobility.step_s": 1, "mobility.steps": 90_001}), seed=4)
    coarse = nc.trajectories(PAPER.replace({"mobility.step_s": 300, "mobility.steps": 201}), seed=4)
    assert coarse.uav == pytest.approx(fine.uav[:60_001:300])
    assert np.linalg.norm(np.diff(fine.edge, axis=0), axis=1).max() <= 0.2 + 1e-9
    assert np.linalg.norm((fine.uav - fine.edge)[:, :2], axis=1).max() <= 1
    assert set(fine.uav[:, 2]) == {12.77}
    assert not np.allclose(nc.trajectories(PAPER, seed=5).center, nc.trajectories(PAPER, seed=4).center)


@pytest.mark.parametrize(
    "changes",
    [
        {"radius_m": 0, "uav_radius_m": 0},
        {"radius_m": 1e-9},
        {"speed_min": 5e-324},
        {"speed_min": 0.2},
        {"steps": 1},
        {"step_s": 1e-300},
    ],
)
def test_extreme_settings_give_the_obvious_result(changes):
    scenario = PAPER.replace({"mobility": changes})
    path = nc.trajectories(scenario)
    assert path.center.shape == (scenario.mobility.steps, 3)
    assert (np.linalg.norm(path.center, axis=1) <= scenario.mobility.radius_m).all()
    assert 0 < chebyshev_mean(scenario, "adm") < 0.5125


def test_without_room_to_move_the_mean_is_the_static_result():
    scenario = PAPER.replace({"mobility.radius_m": 0, "mobility.uav_radius_m": 0})
    still = nc.evaluate(scenario.replace({"nodes.center": [0, 0, 0]})).throughput
    assert (nc.mean_throughput(scenario), chebyshev_mean(scenario, "adm")) == pytest.approx((still, still))


def test_too_many_waypoints_are_refused():
    scenario = PAPER.replace(
        {"mobility": {"radius_m": 0.01, "speed_min": 1e-6, "speed_max": 300, "step_s": 3600}}
    )
    with pytest.raises(ValueError, match="waypoints, and the limit is"):
        nc.trajectories(scenario)


@pytest.mark.parametrize(
    ("scheme", "mean", "percentiles"),
    [
        ("adm", 0.5110, (0.505, 0.512)),
        ("nadm_cc", 0.4984, (0.458, 0.508)),
        ("nadm_ce", 0.4432, (0.331, 0.493)),
        ("nadm_ec", 0.4978, (0.434, 0.511)),
        ("nadm_ee", 0.3459, (0.251, 0.485)),
    ],
)
def test_reference_means(scheme, mean, percentiles):
    """Expected values are from an independent average over 65,536 Sobol points."""
    assert nc.mean_throughput(PAPER, scheme) == pytest.approx(mean, abs=2e-4)
    series = nc.replay(PAPER, stationary_samples(PAPER, 100_000, seed=2), scheme).performance.throughput
    assert np.percentile(series, [1, 99]) == pytest.approx(percentiles, abs=2e-3)


@pytest.mark.parametrize("scheme", nc.SCHEMES)
def test_the_three_means_agree(scheme):
    scenario = PAPER.replace(pace(100) | {"mobility.steps": 60_000})
    path, joint = nc.trajectories(scenario), nc.mean_throughput(scenario, scheme)
    over_time = summarize(
        nc.replay(scenario, path, scheme).performance.throughput, time_weights(path.time)
    ).mean
    assert over_time == pytest.approx(joint, abs=2e-3)
    assert chebyshev_mean(scenario, scheme) == pytest.approx(joint, abs=5e-3)


def test_means_are_weighted_by_time():
    found = summarize(np.array([0.0, 0.0, 1.0]), time_weights(np.array([0.0, 1.0, 10.0])))
    assert found.mean == pytest.approx(0.45)


def test_a_track_is_placed_and_the_uav_follows_a_tracked_user():
    time, xyz = np.array([0, 1, 50.0]), np.array([[5, 5, 0], [6, 5, 10], [90, 5, -3.0]])
    path = follow_track(PAPER, time, xyz, "uav", start=(1, 2, None))
    assert path.uav.tolist() == [[1, 2, 0], [2, 2, 10], [86, 2, 0]]
    assert (path.center == PAPER.nodes.center).all()
    path = follow_track(PAPER, time, xyz, "edge", others_move=True)
    assert tuple(path.edge[0]) == PAPER.nodes.edge
    assert np.linalg.norm((path.uav - path.edge)[:, :2], axis=1).max() <= 1
    assert np.ptp(path.center[:, 0]) > 0


@pytest.mark.parametrize("link", ["cf", "ef", "eu", "uf", "cu"])
@pytest.mark.parametrize("method", ["exact", "paper"])
def test_the_public_density_integrates_to_one(link, method):
    scenario = nc.preset("paper-mobility")
    law = distance_laws(scenario, method == "exact")[link]
    distances = np.linspace(law.low, law.high, 2001)
    density = nc.distance_pdf(scenario, link, distances, method)
    assert np.trapezoid(density, distances) == pytest.approx(1, abs=1e-4)
    assert nc.distance_pdf(scenario, link, distances[600], method) == pytest.approx(density[600])


@pytest.mark.parametrize(
    ("changes", "arguments", "message"),
    [
        ({}, ("fu", 3), "Unknown link"),
        ({}, ("uf", [3, -1]), "distances_m cannot be -1"),
        ({}, ("uf", 3, "guess"), "Unknown method"),
        ({"mobility.radius_m": 0}, ("cf", 3), "no density"),
    ],
)
def test_a_bad_request_for_a_density_names_its_cause(changes, arguments, message):
    with pytest.raises(nc.InputError, match=message):
        nc.distance_pdf(nc.Scenario().replace(changes), *arguments)
