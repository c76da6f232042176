"""The probability that a receiver loses one of two signals, for every decoding order.

Powers are measured against the noise. The wanted signal arrives at ``threshold * (1 + u)``, so ``u`` is
the interference it can bear, and it is lost for certain when ``u <= 0``. Otherwise three straight lines
in ``u`` decide its fate from the other signal's power X:

* below both the *bearable* line and the *order* line, it goes first and decodes;
* above both the *order* line and the *decodable* line, X goes first and is cancelled, and the wanted
  signal decodes if the residual is under ``u``;
* in between it is lost.

docs/model.md derives this.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.gains import gain_law
from noma_core.channel.links import Signal
from noma_core.exact import closed_form, quadrature
from noma_core.exact.boundaries import BEARABLE, NEVER, Contest, Line, bounded
from noma_core.exact.stacking import stack
from noma_core.scenario.schemes import WEIGHTS, Order

_CLOSED_FORM_BLOCK, _QUADRATURE_BLOCK = 4000, 256
"""Points computed together: about what the processor's cache holds."""
_STACKED_POINTS = 1000
"""Up to this many in all, receptions are quicker as one block, although that pads their laws to one size."""
_FADING_FIELDS = ("m", "b", "omega")


class Pairing(NamedTuple):
    """The arguments of :func:`loss_beside`."""

    wanted: Signal
    other: Signal
    order: Order
    wanted_is_center: bool


def loss_alone(signal: Signal) -> Real:
    """The probability that ``signal`` is lost to noise alone."""

    def loss(one: Signal) -> Array:
        return gain_law(one.link, one.snr).cdf(one.threshold)

    return _in_blocks(loss, signal)


def loss_beside(wanted: Signal, other: Signal, order: Order, wanted_is_center: bool) -> Real:
    """The probability that ``wanted`` is lost while ``other`` is sent too."""
    if order is Order.ORTHOGONAL:
        return loss_alone(wanted)

    def loss(wanted: Signal, other: Signal) -> Array:
        method = closed_form if _whole_shapes(wanted, other) else quadrature
        # Boundaries far beyond any gain overflow to infinity, and are clipped where they are used.
        with np.errstate(over="ignore"):
            return method.loss(bounded(contest(wanted, other, order, wanted_is_center)))

    return _in_blocks(loss, wanted, other)


def losses_beside(pairings: Sequence[Pairing]) -> list[Real]:
    """:func:`loss_beside` of each. For few points they are stacked, which saves a third of a curve."""
    shapes = [_shape(pairing.wanted, pairing.other) for pairing in pairings]
    signals = [signal for pairing in pairings for signal in (pairing.wanted, pairing.other)]
    if (
        not 0 < sum(map(math.prod, shapes)) <= _STACKED_POINTS
        or any(pairing.order is Order.ORTHOGONAL for pairing in pairings)
        or any(map(_fading_is_swept, signals))
        or not _whole_shapes(*signals)
    ):
        return [loss_beside(*pairing) for pairing in pairings]
    with np.errstate(over="ignore"):
        together, parts = stack([contest(*pairing) for pairing in pairings], shapes)
        losses = closed_form.loss(bounded(together))
    return [
        _chance(pairing.wanted, losses[part].reshape(shape))
        for pairing, part, shape in zip(pairings, parts, shapes, strict=True)
    ]


def contest(wanted: Signal, other: Signal, order: Order, wanted_is_center: bool) -> Contest:
    """The laws and lines of one reception."""
    decodable = Line(other.threshold * (1 + wanted.threshold), other.threshold * wanted.threshold)
    if order is Order.TRY_BOTH:
        other_first = BEARABLE
    elif order in WEIGHTS:
        if wanted_is_center:
            wanted_weight, other_weight = WEIGHTS[order](wanted.snr, other.snr)
        else:
            other_weight, wanted_weight = WEIGHTS[order](other.snr, wanted.snr)
        slope = wanted.threshold * (other.snr / other_weight) / (wanted.snr / wanted_weight)
        other_first = Line(slope, slope)
    else:
        wanted_is_first = wanted_is_center == (order is Order.CENTER_FIRST)
        other_first = Line(NEVER if wanted_is_first else 0.0, 0.0)
    laws = gain_law(wanted.link, wanted.snr / wanted.threshold), gain_law(other.link, other.snr)
    return Contest(*laws, decodable, other_first, other.residual_mean)


def _numbers(signal: Signal) -> tuple[Real, ...]:
    return *signal.link, signal.snr, signal.threshold, signal.xi


def _shape(*signals: Signal) -> tuple[int, ...]:
    return np.broadcast(*(number for signal in signals for number in _numbers(signal))).shape


def _fading(signal: Signal) -> dict[str, Real]:
    return {name: getattr(signal.link, name) for name in _FADING_FIELDS if name in signal.link._fields}


def _fading_is_swept(signal: Signal) -> bool:
    return any(isinstance(value, np.ndarray) for value in _fading(signal).values())


def _whole_shapes(*signals: Signal) -> bool:
    return not any(np.count_nonzero(signal.link.m % 1) for signal in signals)


def _chance(signal: Signal, loss: Real) -> Real:
    """Rounding may have put a loss outside 0 to 1, and a rate of zero is never lost."""
    return np.where(signal.always_decodes, 0.0, np.minimum(np.maximum(loss, 0.0), 1.0))


def _in_blocks(compute: Callable[..., Array], *signals: Signal) -> Real:
    """Apply ``compute`` to flat, cache-sized blocks of points that share their fading laws.

    It returns the chance that the first signal is lost.
    """
    shape = _shape(*signals)
    count = math.prod(shape)
    size = _CLOSED_FORM_BLOCK if _whole_shapes(*signals) else _QUADRATURE_BLOCK
    tables = [_table(_numbers(signal), shape) for signal in signals]
    if count and any(map(_fading_is_swept, signals)):
        fadings = _table([value for signal in signals for value in _fading(signal).values()], shape)
        law = np.unique(fadings, axis=1, return_inverse=True)[1].ravel()
        groups = np.split(np.argsort(law, kind="stable"), np.cumsum(np.bincount(law))[:-1])
        blocks: list[Any] = [group[at : at + size] for group in groups for at in range(0, len(group), size)]
    else:
        blocks = [slice(at, at + size) for at in range(0, count, size)]
    result = np.empty(count)
    for block in blocks:
        result[block] = compute(*map(_signal_of_block, signals, [table[:, block] for table in tables]))
    return _chance(signals[0], result.reshape(shape))


def _table(numbers: Sequence[Real], shape: tuple[int, ...]) -> Array:
    """A row for each of ``numbers``, and a column for each point of ``shape``."""
    table = np.empty((len(numbers), *shape))
    for row, number in enumerate(numbers):
        table[row] = number
    return table.reshape(len(numbers), -1)


def _signal_of_block(signal: Signal, rows: Array) -> Signal:
    """``signal`` with these rows of its :func:`_numbers`. A block has one value of each fading parameter."""
    *link_rows, snr, threshold, xi = rows
    named = zip(signal.link._fields, link_rows, strict=True)
    link = signal.link._make(row[0] if name in _FADING_FIELDS else row for name, row in named)
    return Signal(link, snr, threshold, xi)
