"""Views, the pages' callbacks: functions from the state in the URL to updates of elements by id.

The browser calls them directly (assets/js/views.js). A Dash callback would drop each answer that a newer
request overtakes, and so paint nothing during a drag.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from noma_core.arrays import Array
from noma_core.errors import InputError
from noma_core.scenario import PARAMETERS, STATIC_KEYS, Scenario
from noma_lab.state import DEFAULTS, State

Outputs = dict[str, dict[str, Any]]
"""For each element id, updates by kind: text, html, attributes, chart, layer or data."""

RADIO = tuple(key for key in STATIC_KEYS if key in PARAMETERS)
PHYSICS = (*RADIO, "scheme")
SPLITS = ("power.theta1", "power.theta2")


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


@dataclass(frozen=True)
class Progress:
    """The answer of a long job, which is asked for again until ``done`` reaches ``total``."""

    outputs: Outputs
    done: int
    total: int
    carry: Array


When = Literal["live", "rest", "once", "asked"]
Lane = Literal["quick", "heavy"] | None
Compute = Callable[[Call], Outputs | Progress]


@dataclass(frozen=True)
class View:
    name: str
    compute: Compute
    keys: frozenset[str]
    when: When
    cached: bool
    takes_track: bool
    lane: Lane

    @property
    def spec(self) -> dict[str, Any]:
        return {"name": self.name, "keys": sorted(self.keys), "when": self.when, "track": self.takes_track}


VIEWS: dict[str, View] = {}


def view(
    name: str,
    *uses: str,
    without: Iterable[str] = (),
    when: When = "rest",
    cached: bool = False,
    takes_track: bool = False,
    lane: Lane = "heavy",
) -> Callable[[Compute], View]:
    """Register a view of the keys in ``uses``; one ending in a dot stands for all keys under it.

    A view sees every other key at its default, so what it declares is what triggers it and keys its
    cache. It runs while the hand moves (live), when it rests, once and then on request, or only on request.
    Its ``lane`` (see :mod:`noma_lab.web.lanes`) is None only if no input can make it slow.
    """
    prefixes = tuple(used for used in uses if used.endswith("."))
    keys = frozenset(key for key in DEFAULTS if key in uses or key.startswith(prefixes)) - set(without)

    def register(compute: Compute) -> View:
        VIEWS[name] = View(name, compute, keys, when, cached, takes_track, lane)
        return VIEWS[name]

    return register
