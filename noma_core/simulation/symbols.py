"""Uncoded BPSK and QPSK symbols, sent over the scenario's links and separated by cancelling.

A symbol is an integer whose bits are the data. A channel is a complex amplitude in units of the noise, whose
power is 1. Receivers know the channels, and decide one user at a time with the other taken as noise.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from noma_core.arrays import Array, Real, from_db
from noma_core.channel.links import link_budget
from noma_core.errors import InputError, unknown
from noma_core.scenario import NUMERIC_KEYS, PARAMETERS, Scenario, flat
from noma_core.scenario.schemes import Order, PerUser, rules
from noma_core.simulation.decoding import Receiver, transmit
from noma_core.simulation.draws import CHUNK, chunk_stream, draw
from noma_core.simulation.intervals import clopper_pearson

ALPHABETS = {
    "bpsk": np.array([1, -1], dtype=complex),
    "qpsk": np.array([1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j]) / np.sqrt(2),
}
"""The point of each symbol, at unit power. Neighbours differ in one bit (Gray mapping)."""
BITS = {"bpsk": 1, "qpsk": 2}


class Separation(NamedTuple):
    """The steps of successive cancellation, one array element a symbol."""

    first: Array
    """The symbols decided for the user who goes first."""
    remainder: Array
    """The samples after those symbols are subtracted, whether they were right or not."""
    second: Array


class Burst(NamedTuple):
    """Symbols of both users through channels that hold still. Each pair is (centre user, edge user)."""

    channels: Array
    gains: Array
    """The channels' power gains, without the transmit powers: what ADM compares."""
    sent: Array
    received: Array
    misjudged: Array
    """The error in the receiver's copy of each signal, which stays behind as the residual."""


class BitErrors(NamedTuple):
    """Bit error rates, each with one element a power."""

    edge: Array
    """The edge user's bits at the mast, after both hops."""
    edge_at_uav: Array
    center1: Array
    center2: Array
    symbols: int

    def interval(self, name: str) -> tuple[Array, Array]:
        """The 95 % Clopper-Pearson interval ``(low, high)`` of the rate called ``name``.

        It counts symbols, because the two bits of one share a fade, and so is on the wide side for QPSK.

        Args:
            name: ``edge``, ``edge_at_uav``, ``center1`` or ``center2``.

        Returns:
            Two arrays of that rate's shape.

        Raises:
            InputError: For another name.

        Example:
            >>> none = np.zeros(1)
            >>> BitErrors(none, none, none, none, 1000).interval("edge")[1].round(4)
            array([0.0037])
        """
        if name not in self._fields[:-1]:
            raise unknown("bit error rate", name, self._fields[:-1])
        return clopper_pearson(getattr(self, name) * self.symbols, self.symbols)


def _alphabet(modulation: str) -> Array:
    if not isinstance(modulation, str) or modulation not in ALPHABETS:
        raise unknown("modulation", modulation, ALPHABETS)
    return ALPHABETS[modulation]


def _gaussian(rng: np.random.Generator, *shape: int) -> Array:
    """Complex noise of unit power."""
    return rng.standard_normal((*shape, 2)).view(complex)[..., 0] / np.sqrt(2)


def _at_random_phase(rng: np.random.Generator, power: Real, count: int) -> Array:
    """Amplitudes of this power, at uniform phases."""
    return np.sqrt(power) * np.exp(2j * np.pi * rng.random(count))


def decide(samples: Array, channel: Array | complex, modulation: str) -> Array:
    """The nearest symbol to each sample.

    Args:
        samples: Complex samples, of any shape.
        channel: The complex amplitude of the user to decide; it broadcasts with ``samples``.
        modulation: ``bpsk`` or ``qpsk``.

    Returns:
        Integer symbols, of the broadcast shape.

    Raises:
        InputError: For another modulation.

    Example:
        >>> decide(np.array([0.9 + 1.2j, -0.1 - 2j]), 1, "qpsk").tolist()
        [0, 3]
    """
    upright = samples * np.conj(channel)
    return ((upright.real < 0) + 2 * (upright.imag < 0)) % len(_alphabet(modulation))


def wrong_bits(sent: Array, decided: Array) -> Array:
    """How many bits of each symbol are wrong.

    Args:
        sent: Integer symbols, of any shape.
        decided: What they were read as; it broadcasts with ``sent``.

    Returns:
        0, 1 or 2 for each symbol, in the broadcast shape.

    Example:
        >>> wrong_bits(np.array([0, 0, 0]), np.array([0, 2, 3])).tolist()
        [0, 1, 2]
    """
    return np.bitwise_count(sent ^ decided).astype(int)


def separate(
    samples: Array, first: Array | complex, second: Array | complex, modulation: str, misjudged: Real = 0.0
) -> Separation:
    """Decide one user, subtract what was decided, and decide the other.

    Args:
        samples: The complex sum of both users' signals and the noise, of any shape.
        first: The complex amplitude of the user who goes first.
        second: That of the other user.
        modulation: ``bpsk`` or ``qpsk``.
        misjudged: The complex error in the amplitude that is subtracted; 0 cancels perfectly.

    Returns:
        Both decisions and the remainder between them, each of the broadcast shape.

    Raises:
        InputError: For another modulation.

    Example:
        Amplitudes 3 and 2 send the bits 0 and 1. With the weaker first, both are read wrongly.

        >>> sample = np.array([3.0 - 2.0])
        >>> right, wrong = separate(sample, 3, 2, "bpsk"), separate(sample, 2, 3, "bpsk")
        >>> right.first.item(), right.second.item()
        (0, 1)
        >>> wrong.second.item(), wrong.first.item()
        (1, 0)
    """
    leading = decide(samples, first, modulation)
    remainder = samples - (first + misjudged) * ALPHABETS[modulation][leading]
    return Separation(leading, remainder, decide(remainder, second, modulation))


def burst_at_uav(scenario: Scenario, modulation: str, count: int, number: int = 0) -> Burst:
    """Phase 1 at the drone, while one draw of the two channels lasts.

    Args:
        scenario: Gives the links, powers, noise, residual and seed.
        modulation: ``bpsk`` or ``qpsk``.
        count: Symbols that each user sends.
        number: Which draw of the channels, from 0. Neither it nor the noise depends on the powers.

    Returns:
        ``channels`` and ``gains`` of shape (2,), ``received`` of shape (count,), and the others of shape
        (2, count). Phases are counted from the centre user's.

    Raises:
        InputError: For another modulation.

    Example:
        >>> burst_at_uav(Scenario(), "qpsk", 100).sent.shape
        (2, 100)
    """
    alphabet, budget = _alphabet(modulation), link_budget(flat(scenario))
    rng = chunk_stream(scenario.simulation.seed, number)
    uav = transmit(budget, rules("adm"), draw(rng, budget, 1)).uav
    users = (uav.center, uav.edge)
    channels = np.array([np.sqrt(uav.center.power[0]), _at_random_phase(rng, uav.edge.power, 1)[0]])
    noise, *errors = _gaussian(rng, 3, count)
    sent = rng.integers(4, size=(2, count)) % len(alphabet)
    misjudged = np.sqrt([[heard.signal.residual_mean] for heard in users]) * errors
    gains = np.array([heard.gain[0] for heard in users])
    return Burst(channels, gains, sent, channels @ alphabet[sent] + noise, misjudged)


def _receive(
    rng: np.random.Generator, receiver: Receiver, modulation: str, scale: Array, center: Array, edge: Array
) -> tuple[Array, Array]:
    """The decisions on both users' symbols, with a row for each ``scale`` of the amplitudes."""
    count, points = center.shape[-1], ALPHABETS[modulation]
    users = (receiver.center, receiver.edge)
    channels = PerUser(*(_at_random_phase(rng, heard.power, count) for heard in users))
    errors = PerUser(*(_at_random_phase(rng, heard.residual, count) for heard in users))
    center_signal, edge_signal = channels.center * points[center], channels.edge * points[edge]
    # Dividing the noise by the scale gives the same decisions as multiplying all else by it.
    noise = _gaussian(rng, count) / scale
    if receiver.order is Order.ORTHOGONAL:
        edge_noise = _gaussian(rng, count) / scale
        return (
            decide(center_signal + noise, channels.center, modulation),
            decide(edge_signal + edge_noise, channels.edge, modulation),
        )
    center_first = receiver.center_first(for_center=False)
    first: Real = np.where(center_first, channels.center, channels.edge)
    second: Real = np.where(center_first, channels.edge, channels.center)
    misjudged = np.where(center_first, errors.center, errors.edge)
    found = separate(center_signal + edge_signal + noise, first, second, modulation, misjudged)
    center_decided = np.where(center_first, found.first, found.second)
    edge_decided = np.where(center_first, found.second, found.first)
    return center_decided, edge_decided


def bit_error_rates(
    scenario: Scenario,
    scheme: str = "adm",
    modulation: str = "qpsk",
    powers_dbm: ArrayLike | None = None,
    symbols: int | None = None,
) -> BitErrors:
    """Send symbols through both phases, each over a fresh draw of the channels, and count wrong bits.

    No code protects the bits, so the target rates play no part, and the drone forwards what it decided, right
    or wrong. Every scheme and power sees the same channels. Memory does not grow with ``symbols``.

    Args:
        scenario: Gives the links, splits, noise, residuals and seed.
        scheme: Any but ``try_both``, which needs a code to tell it whether a try succeeded.
        modulation: ``bpsk`` or ``qpsk``.
        powers_dbm: Phase 1's power budgets, in dBm; phase 2's moves with it. The scenario's by default.
        symbols: Symbols of each packet stream at each power; the scenario's trials by default.

    Returns:
        The rates, each of shape (number of powers,).

    Raises:
        InputError: For ``try_both``, a band share of 0, an unknown name, or a power or count out of range.

    Example:
        >>> found = bit_error_rates(Scenario(), "oma", "bpsk", [0, 30], symbols=20_000)
        >>> bool(found.edge[0] > found.edge[1] > 0)
        True
    """
    rule, points = rules(scheme), _alphabet(modulation)
    if Order.TRY_BOTH in (rule.at_uav, rule.at_fc):
        raise InputError(
            "try_both has no bit error rate: without a code, no receiver knows which try worked."
        )
    if 0 in rule.band_shares(flat(scenario)):
        raise InputError(f"{scheme} has no bit error rate here: a share of 0 of the band carries no symbols.")
    own = scenario.power.pmax1_dbm
    powers = NUMERIC_KEYS["power.pmax_dbm"].check_array(own if powers_dbm is None else powers_dbm)
    scale = np.sqrt(from_db(powers.reshape(-1, 1) - own))
    total = int(
        PARAMETERS["simulation.trials"].check(scenario.simulation.trials if symbols is None else symbols)
    )
    budget, wrong = link_budget(flat(scenario), rule), np.zeros((4, len(scale)))
    for start in range(0, total, CHUNK):
        rng, count = chunk_stream(scenario.simulation.seed, start // CHUNK), min(CHUNK, total - start)
        heard = transmit(budget, rule, draw(rng, budget, count))
        edge, center1, center2 = rng.integers(len(points), size=(3, count))
        direct = _at_random_phase(rng, heard.center_in_phase1.heard.power, count)
        alone = decide(direct * points[center1] + _gaussian(rng, count) / scale, direct, modulation)
        _, at_uav = _receive(rng, heard.uav, modulation, scale, center1, edge)
        beside, relayed = _receive(rng, heard.fc, modulation, scale, center2, at_uav)
        pairs = ((edge, relayed), (edge, at_uav), (center1, alone), (center2, beside))
        wrong += [wrong_bits(*pair).sum(axis=1) for pair in pairs]
    edge, edge_at_uav, center1, center2 = wrong / (total * BITS[modulation])
    return BitErrors(edge, edge_at_uav, center1, center2, total)
