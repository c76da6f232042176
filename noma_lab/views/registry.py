"""Views: the server's endpoints for the pages, from the state in the URL to updates of elements.

The browser calls them directly (assets/js/views.js). A Dash callback would drop each answer that a newer
request overtakes, and so paint nothing during a drag.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from noma_lab.state import DEFAULTS
from noma_lab.state.call import Call, JobState
from noma_lab.ui.outputs import Outputs


@dataclass(frozen=True)
class Answer:
    """What a view returns when it has more to say than its outputs."""

    outputs: Outputs = field(default_factory=dict)
    next_job: JobState | None = None
    """If the job is unfinished, its state, with which the browser asks for the next step."""
    progress: float = 1.0
    """The share of the job that is done."""
    preview_job: JobState | None = None
    """The state that the page's preview views start from during the next drag."""
    content: Mapping[str, Any] | None = None
    """For a script that called the view itself, such as the report's. It belongs to no element."""

    @classmethod
    def step(cls, outputs: Outputs, job: JobState, done: int, total: int) -> "Answer":
        """One step of a long job, which goes on until ``done`` reaches ``total``."""
        return cls(outputs, job if done < total else None, done / total)


When = Literal["live", "preview", "at_rest", "on_request"]
Priority = Literal["inline", "high", "medium", "low"]
Compute = Callable[[Call], Outputs | Answer]


@dataclass(frozen=True)
class View:
    """A registered view. :func:`view` explains the fields."""

    name: str
    compute: Compute
    keys: frozenset[str]
    when: When
    priority: Priority
    when_visible: tuple[str, ...]
    cached: bool
    takes_track: bool
    takes_terrain: bool

    @property
    def spec(self) -> dict[str, Any]:
        """What the browser needs to run it."""
        return {
            "name": self.name,
            "keys": sorted(self.keys),
            "when": self.when,
            "whenVisible": self.when_visible,
            "takesTrack": self.takes_track,
            "takesTerrain": self.takes_terrain,
        }


VIEWS: dict[str, View] = {}
"""Filled as the pages import their views, so it is complete only once the app has been created."""


def view(
    name: str,
    *uses: str,
    without: Iterable[str] = (),
    when: When = "at_rest",
    priority: Priority = "low",
    when_visible: Iterable[str] = (),
    cached: bool = False,
    takes_track: bool = False,
    takes_terrain: bool = False,
) -> Callable[[Compute], View]:
    """Register a function as the view at ``/api/view/<name>``.

    Args:
        name: Its name in the address.
        uses: The keys that it reads; one that ends in a dot stands for all keys under it. A change to any of
            them runs it again. It sees every other key at its default.
        without: Keys to leave out of ``uses``.
        when: "live" runs at every change, "preview" only during a drag, "at_rest" only once a drag has
            paused, and "on_request" only when a button or a script asks.
        priority: Its queue in :mod:`noma_lab.web.queues`. "high" is for what follows a drag, and "inline"
            only for a view that no input can make slow.
        when_visible: Ids of elements that it writes. If there are any, it runs only while one is on screen.
        cached: Keep its answers on the server, by the keys that it uses. Inline views are quicker without.
        takes_track: Send it the imported flight log.
        takes_terrain: Give it the site's terrain. It is not run while that is missing.
    """
    prefixes = tuple(used for used in uses if used.endswith("."))
    keys = frozenset(key for key in DEFAULTS if key in uses or key.startswith(prefixes)) - set(without)

    def register(compute: Compute) -> View:
        VIEWS[name] = View(
            name, compute, keys, when, priority, tuple(when_visible), cached, takes_track, takes_terrain
        )
        return VIEWS[name]

    return register
