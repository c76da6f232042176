"""Results that print readably and turn into tables."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from noma_core.arrays import Array


def coordinates(prefix: str, xyz: Any) -> dict[str, Any]:
    """The columns of positions of shape ``(..., 3)``."""
    return {f"{prefix}{axis}_m": np.asarray(xyz)[..., index] for index, axis in enumerate("xyz")}


def with_intervals(columns: Mapping[str, Any], interval: Callable[[str], tuple[Any, Any]]) -> dict[str, Any]:
    """Each column followed by the two ends of its interval."""
    return {
        name + suffix: column
        for name, value in columns.items()
        for suffix, column in zip(("", "_low", "_high"), (value, *interval(name)), strict=True)
    }


class Table:
    """A result with named columns. A dataclass that derives from this sets ``repr=False``."""

    def _columns(self) -> Mapping[str, Any]:
        raise NotImplementedError

    def _notes(self) -> Mapping[str, Any]:
        """What is printed after the columns, and is not part of the table."""
        return {}

    def to_dict(self) -> dict[str, Array]:
        """The result as a table, for ``pandas.DataFrame(result.to_dict())``.

        Returns:
            Flat arrays of equal length by column name, with one element for each point.
        """
        columns = self._columns()
        return dict(zip(columns, map(np.ravel, np.broadcast_arrays(*columns.values())), strict=True))

    def __repr__(self) -> str:
        shown = {**self._columns(), **self._notes()}
        width = max(map(len, shown)) + 2
        rows = [name.ljust(width) + _brief(value) for name, value in shown.items()]
        return "\n  ".join([type(self).__name__, *rows])


def _brief(value: Any) -> str:
    if not np.ndim(value):
        value = np.asarray(value).item()
        return f"{value:.6g}" if isinstance(value, float) else str(value)
    shape = " x ".join(map(str, np.shape(value)))
    if not np.size(value):
        return f"{shape} values"
    return f"{shape} values from {np.min(value):.6g} to {np.max(value):.6g}"
