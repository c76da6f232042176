"""The declaration of one setting, a number or a choice of words, and its check."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real as Number

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import InputError, shown


@dataclass(frozen=True)
class Parameter:
    """One number: validation, controls, the command line and the reference table all read this."""

    key: str
    default: float
    low: float
    high: float
    unit: str
    label: str
    help: str
    whole: bool = False
    above_low: bool = False
    """The lower end itself is not allowed."""

    @property
    def allowed(self) -> str:
        """The range in words, such as ``-30 to 60 dBm``."""
        low, high = f"{self.low:,.12g}", f"{self.high:,.12g}"
        span = f"above {low} and at most {high}" if self.above_low else f"{low} to {high}"
        if self.whole:
            span = f"whole numbers from {span}"
        return f"{span} {self.unit}".rstrip()

    def named(self, key: str) -> "Parameter":
        return replace(self, key=key)

    def in_percent(self) -> "Parameter":
        return replace(self, low=100 * self.low, high=100 * self.high, unit="%")

    def check(self, value: object) -> float:
        """Return ``value`` as a plain number, or raise an error naming the key and its range."""
        if type(value) is float and self.low <= value <= self.high and not (self.whole or self.above_low):
            return value + 0.0  # the usual case, met hundreds of times in a request
        if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
            value = value.item()
        if isinstance(value, bool) or not isinstance(value, Number) or not self._holds(value):
            raise self._refusal(value)
        number = float(value) + 0.0  # the sum turns -0.0 into 0.0
        if self.whole and not number.is_integer():
            raise self._refusal(value)
        return int(number) if self.whole else number

    def check_array(self, values: object) -> Array:
        """Return ``values`` as a float array, refusing the first element that is out of range."""
        try:
            array = np.asarray(values)
        except ValueError:
            raise self._refusal(values) from None
        if array.dtype.kind not in "iuf":
            raise self._refusal(values)
        array = array.astype(float, copy=False)
        good = np.asarray(self._holds(array))
        if not good.all():
            raise self._refusal(float(array[~good][0]))
        return array

    def _holds(self, value: Number | Array) -> object:
        above = value > self.low if self.above_low else value >= self.low  # type: ignore[operator]
        return above & (value <= self.high)

    def _refusal(self, value: object) -> InputError:
        return InputError(f"{self.key} cannot be {shown(value)}: the allowed range is {self.allowed}.")


@dataclass(frozen=True)
class Choice:
    """A setting that holds one of a few words. It cannot be swept."""

    key: str
    default: str
    choices: Mapping[str, str]
    """Each word, with its label."""
    label: str
    help: str
    unit: str = ""

    @property
    def allowed(self) -> str:
        return " or ".join(self.choices)

    def check(self, value: object) -> str:
        """Return ``value``, or raise an error naming the key and its words."""
        if not isinstance(value, str) or value not in self.choices:
            raise InputError(f"{self.key} cannot be {shown(value)}: it must be {self.allowed}.")
        return str(value)

    def check_array(self, values: object) -> Array:
        raise InputError(f"{self.key} cannot be varied: it is a choice of {self.allowed}, not a number.")
