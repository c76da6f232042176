import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import noma_core as nc
from noma_core.channel.links import link_budget
from noma_core.results import OUTAGES
from noma_core.scenario import flat
from noma_core.scenario.schemes import Order, rules
from noma_core.simulation.decoding import transmit
from noma_core.simulation.draws import chunk_stream, draw
from noma_core.simulation.levels import levels_survived
from tests.strategies import usual_scenario

RELEASED = {
    "adm": [[45395, 25494], [44056, 88], [44458, 1502]],
    "nadm_cc": [[50000, 47044], [44056, 88], [44058, 3911]],
    "nadm_ce": [[49981, 44683], [44056, 88], [44060, 6013]],
    "nadm_ec": [[49846, 40236], [44056, 88], [44618, 13005]],
    "nadm_ee": [[44430, 32090], [44056, 88], [44934, 20070]],
    "power_order": [[48043, 36815], [44056, 88], [44545, 6162]],
    "try_both": [[44335, 22954], [44056, 88], [44135, 1614]],
    "oma": [[44919, 2078], [50000, 491], [50000, 491]],
}
"""Packets lost in 50,000 trials of seed 5 at 0 and 30 dBm, as release 0.1.0 counted them."""


def losses(scenario, scheme, trials, **arguments):
    found = nc.simulate(scenario, scheme, trials, **arguments)
    return np.rint([getattr(found, name) * trials for name in OUTAGES]).astype(int).tolist()


@pytest.mark.parametrize("scheme", RELEASED)
def test_a_seed_keeps_its_released_counts(scheme):
    assert losses(nc.Scenario(), scheme, 50_000, seed=5, vary={"power.pmax_dbm": [0, 30]}) == RELEASED[scheme]


def decodes(receiver, trial):
    """Algorithm 1 for one trial, in SINRs: whether the edge user's packet decodes, and the centre user's."""
    center, edge = receiver.center, receiver.edge

    def passes(heard, interference):
        return heard.power[trial] / (interference + 1) > heard.signal.threshold

    def in_order(first, second):
        leads = passes(first, second.power[trial])
        residual = first.residual[trial] if np.ndim(first.residual) else 0
        return leads, leads and passes(second, residual)

    by_center, by_edge = in_order(center, edge)[::-1], in_order(edge, center)
    return {
        Order.ORTHOGONAL: (passes(edge, 0), passes(center, 0)),
        Order.CENTER_FIRST: by_center,
        Order.EDGE_FIRST: by_edge,
        Order.STRONGER_CHANNEL: by_center if center.gain[trial] >= edge.gain[trial] else by_edge,
        Order.STRONGER_SIGNAL: by_center if center.power[trial] >= edge.power[trial] else by_edge,
        Order.TRY_BOTH: np.logical_or(by_center, by_edge),
    }[receiver.order]


@pytest.mark.parametrize("scheme", nc.SCHEMES)
@pytest.mark.parametrize(("key", "values"), [("power.pmax_dbm", [35, 5, 20]), ("power.theta1", [0.1, 0.9])])
def test_a_sweep_counts_algorithm_1_trial_by_trial(scheme, key, values):
    scenario, trials, expected = usual_scenario(3), 200, []
    for value in values:
        budget = link_budget(flat(scenario.replace({key: value})), rules(scheme))
        sent, lost = transmit(budget, rules(scheme), draw(chunk_stream(1, 0), budget, trials)), []
        first, alone = (
            attempt.sinr > attempt.heard.signal.threshold
            for attempt in (sent.center_in_phase1, sent.center_alone_in_phase2)
        )
        for trial in range(trials):
            edge, second = decodes(sent.fc, trial) if decodes(sent.uav, trial)[0] else (False, alone[trial])
            lost.append([not edge, not first[trial], not second])
        expected.append(np.sum(lost, axis=0))
    assert losses(scenario, scheme, trials, vary={key: values}) == np.transpose(expected).tolist()


@given(st.lists(st.floats(1e-24, 1e24), min_size=1, max_size=300), st.lists(st.floats(allow_nan=False)))
def test_looking_levels_up_equals_searching_for_them(levels, others):
    noise = np.sort(levels)
    margin = np.concatenate([others, noise, np.nextafter(noise, 0), np.nextafter(noise, np.inf), [-0.0]])
    assert (levels_survived(margin, noise) == noise.searchsorted(margin)).all()
