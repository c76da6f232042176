"""One request for a view: the state, and what the browser sends beside it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import InputError
from noma_core.scenario import Scenario
from noma_lab.state import State


@dataclass(frozen=True)
class Call:
    state: State
    moving: bool = False
    """The user's hand is still moving, so speed matters more than detail."""
    done: int = 0
    """How far a long job has come. The browser hands this and ``carry`` back; the server keeps nothing."""
    carry: Array = field(default_factory=lambda: np.empty((0, 0)))
    refine: bool = False
    track: Array | None = None
    """Rows of time and position, for one node or for all three."""
    brief: bool = False
    """A fuller answer went out a moment ago, so this one may hold only what the eye is following."""
    crowded: bool = False
    """Others are waiting for the server, so a refinement may be left out if the answer says so."""

    @property
    def scenario(self) -> Scenario:
        return self.state.scenario

    def option(self, key: str) -> Any:
        return self.state.options[key]

    def carried(self, shape: tuple[int, int], low: float, high: float, total: int) -> Array:
        """The table carried from the job's last step, checked because it came through the browser."""
        table = self.carry
        if self.done >= total or table.shape != shape or not ((table >= low) & (table <= high)).all():
            raise InputError("The progress sent with this request does not fit the job; start it again.")
        return table
