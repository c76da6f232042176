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
from typing import Any

import numpy as np

from noma_core.arrays import Array, Real
from noma_core.channel.gains import gain_law
from noma_core.channel.links import Signal
from noma_core.exact import closed_form, quadrature
from noma_core.exact.boundaries import BEARABLE, NEVER, Contest, Line, bounded
from noma_core.exact.stacking import stack
from noma_core.scenario.schemes import WEIGHTS, Order

_BLOCKS = {True: 5500, False: 256}
"""Points computed together, for whole shapes and for real ones: about what the processor's cache holds."""
_STACKED_POINTS = 1000
"""Up to this many in all, receptions are quicker as one block, although that pads their laws to one size."""
_FADING_FIELDS = ("m", "b", "omega")
Pairing = tuple[Signal, Signal, Order, bool]
"""The arguments of :func:`loss_beside`."""


def loss_alone(signal: Signal) -> Real:
    """The probability that ``signal`` is lost to noise alone."""

    def loss(one: Signal) -> Array:
        return gain_law(one.link, one.snr).cdf(one.threshold)

    if _one_law(signal) and math.prod(_shape(signal)) <= _STACKED_POINTS:
        return _chance(signal, loss(signal))
    return _in_blocks(loss, signal)


def loss_beside(wanted: Signal, other: Signal, order: Order, wanted_is_center: bool) -> Real:
    """The probability that ``wanted`` is lost while ``other`` shares the channel."""
    if order is Order.ORTHOGONAL:
        return loss_alone(wanted)

    def loss(y: Signal, x: Signal) -> Array:
        whole = float(y.link.m).is_integer() and float(x.link.m).is_integer()
        method = closed_form if whole else quadrature
        # Boundaries far beyond any gain overflow to infinity, and are clipped where they are used.
        with np.errstate(over="ignore"):
            return method.loss(bounded(contest(y, x, order, wanted_is_center)))

    return _in_blocks(loss, wanted, other)


def losses_beside(pairings: Sequence[Pairing]) -> list[Real]:
    """:func:`loss_beside` of each. For a few points each, all cost little more than one."""
    shapes = [_shape(wanted, other) for wanted, other, *_ in pairings]
    signals = [signal for pairing in pairings for signal in pairing[:2]]
    if (
        not 0 < sum(map(math.prod, shapes)) <= _STACKED_POINTS
        or any(order is Order.ORTHOGONAL for _, _, order, _ in pairings)
        or not all(_one_law(signal) and signal.link.m % 1 == 0 for signal in signals)
    ):
        return [loss_beside(*pairing) for pairing in pairings]
    with np.errstate(over="ignore"):
        together, parts = stack([contest(*pairing) for pairing in pairings], shapes)
        losses = closed_form.loss(bounded(together))
    return [
        _chance(pairing[0], losses[part].reshape(shape))
        for pairing, part, shape in zip(pairings, parts, shapes, strict=True)
    ]


def contest(wanted: Signal, other: Signal, order: Order, wanted_is_center: bool) -> Contest:
    """The laws and lines of one reception."""
    decodable = Line(other.threshold * (1 + wanted.threshold), other.threshold * wanted.threshold)
    if order is Order.TRY_BOTH:
        other_first = BEARABLE
    elif order in WEIGHTS:
        way = 1 if wanted_is_center else -1
        own, others = WEIGHTS[order](*(wanted.snr, other.snr)[::way])[::way]
        slope = wanted.threshold * (other.snr / others) / (wanted.snr / own)
        other_first = Line(slope, slope)
    else:
        other_first = Line(NEVER if wanted_is_center == (order is Order.CENTER_FIRST) else 0.0, 0.0)
    laws = gain_law(wanted.link, wanted.snr / wanted.threshold), gain_law(other.link, other.snr)
    return Contest(*laws, decodable, other_first, other.residual_mean)


def _shape(*signals: Signal) -> tuple[int, ...]:
    arrays = [x for signal in signals for x in (*signal.link, *signal[1:]) if isinstance(x, np.ndarray)]
    return np.broadcast(*arrays).shape if arrays else ()


def _one_law(signal: Signal) -> bool:
    """Whether all its points share their fading."""
    return not any(isinstance(getattr(signal.link, name, None), np.ndarray) for name in _FADING_FIELDS)


def _chance(signal: Signal, loss: Real) -> Real:
    """Rounding may have put a loss outside 0 to 1, and a rate of zero is never lost."""
    return np.where(signal.always_decodes, 0.0, np.minimum(np.maximum(loss, 0.0), 1.0))


def _in_blocks(compute: Callable[..., Array], *signals: Signal) -> Real:
    """Apply ``compute`` to flat, cache-sized blocks of points that share their fading laws.

    It returns the chance that the first signal is lost.
    """
    fields = [field for signal in signals for field in (*signal.link, *signal[1:])]
    names = [name for signal in signals for name in (*signal.link._fields, *signal._fields[1:])]
    is_fading = [name in _FADING_FIELDS for name in names]
    shape = np.broadcast(*fields).shape
    swept_law = any(fading and np.ndim(field) for field, fading in zip(fields, is_fading, strict=True))
    table = np.empty((len(fields), *shape))
    for index, field in enumerate(fields):
        table[index] = field
    table = table.reshape(len(fields), -1)

    result = np.empty(table.shape[1])
    size = _BLOCKS[not any(np.count_nonzero(signal.link.m % 1) for signal in signals)]
    if swept_law and table.size:
        group = np.unique(table[is_fading], axis=1, return_inverse=True)[1].ravel()
        members = np.split(np.argsort(group, kind="stable"), np.cumsum(np.bincount(group))[:-1])
        blocks: list[Any] = [m[i : i + size] for m in members for i in range(0, len(m), size)]
    else:
        blocks = [slice(i, i + size) for i in range(0, len(result), size)]
    for block in blocks:
        rows = (row[0] if fading else row for row, fading in zip(table[:, block], is_fading, strict=True))
        parts = [
            Signal(s.link._make(next(rows) for _ in s.link), *(next(rows) for _ in s[1:])) for s in signals
        ]
        result[block] = compute(*parts)
    return _chance(signals[0], result.reshape(shape))
