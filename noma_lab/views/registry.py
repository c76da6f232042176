"""Views, the pages' callbacks: functions from the state in the URL to updates of elements by id.

The browser calls them directly (assets/js/views.js). A Dash callback would drop each answer that a newer
request overtakes, and so paint nothing during a drag.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from noma_core.arrays import Array
from noma_lab.state import DEFAULTS
from noma_lab.state.call import Call
from noma_lab.ui.outputs import Outputs


@dataclass(frozen=True)
class Progress:
    """The answer of a long job, which is asked for again until ``done`` reaches ``total``."""

    outputs: Outputs
    done: int
    total: int
    carry: Array


ANCHOR = "anchor"
"""Under this id a view may put ``{"keep": rows}``, which the page's moving views then get as their carry."""


When = Literal["live", "moving", "rest", "asked"]
Lane = Literal["hand", "quick", "heavy"] | None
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
    fills: tuple[str, ...]

    @property
    def spec(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "keys": sorted(self.keys),
            "when": self.when,
            "track": self.takes_track,
            "fills": self.fills,
        }


VIEWS: dict[str, View] = {}


def view(
    name: str,
    *uses: str,
    without: Iterable[str] = (),
    when: When = "rest",
    cached: bool = False,
    takes_track: bool = False,
    lane: Lane = "heavy",
    fills: Iterable[str] = (),
) -> Callable[[Compute], View]:
    """Register a view of the keys in ``uses``; one ending in a dot stands for all keys under it.

    A view sees every other key at its default, so what it declares is what triggers it and keys its
    cache. It runs always (live), only while the hand moves, only when it rests, or only when asked.
    Its ``lane`` (see :mod:`noma_lab.web.lanes`) is None only if no input can make it slow. With the ids
    of elements that it ``fills``, it waits until the card of one of them is in view.
    """
    prefixes = tuple(used for used in uses if used.endswith("."))
    keys = frozenset(key for key in DEFAULTS if key in uses or key.startswith(prefixes)) - set(without)

    def register(compute: Compute) -> View:
        VIEWS[name] = View(name, compute, keys, when, cached, takes_track, lane, tuple(fills))
        return VIEWS[name]

    return register
