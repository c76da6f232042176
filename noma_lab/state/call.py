"""One request for a view: the page's state, and what the browser sends beside it."""

import math
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from pydantic import BaseModel, ConfigDict, ValidationError

from noma_core.arrays import Array
from noma_core.errors import InputError
from noma_core.scenario import Scenario
from noma_core.terrain.model import Terrain
from noma_lab.state import State
from noma_lab.state.terrain import TerrainSource


class JobState(BaseModel):
    """What a long job has found so far. Each job declares its own fields.

    The server keeps nothing between requests. An answer includes the job's state, and the browser sends it
    back with the next request, so it is checked like any other input.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class JobMismatchError(InputError):
    def __init__(self) -> None:
        super().__init__("The progress sent with this request does not fit the job; start it again.")


def job_array(numbers: list[float], shape: tuple[int, ...]) -> Array:
    """A job state's flat list as an array of the shape that the job needs."""
    if len(numbers) != math.prod(shape):
        raise JobMismatchError
    return np.reshape(numbers, shape)


_Job = TypeVar("_Job", bound=JobState)


@dataclass(frozen=True)
class Call:
    state: State
    dragging: bool = False
    """The user is still dragging, so speed matters more than detail."""
    curves_only: bool = False
    """A full answer went out a moment ago in this drag, so this one may leave out sentences and heatmaps."""
    crowded: bool = False
    """Other users are waiting for the server, so a refinement may be left out if the answer says so."""
    refine: bool = False
    """The user has asked for as many trials as the server allows."""
    track: Array | None = None
    """Rows of time and position, for one node or for all three."""
    terrain: TerrainSource | None = None
    """Where the site's ground is kept; None on flat ground."""
    job: dict[str, Any] | None = None
    """The job state as the browser sent it. Read it with :meth:`job_state`."""

    @property
    def scenario(self) -> Scenario:
        return self.state.scenario

    @property
    def land(self) -> Terrain | None:
        """The heights that :attr:`terrain` names, loaded."""
        return self.terrain.load() if self.terrain else None

    def option(self, key: str) -> Any:
        return self.state.options[key]

    def job_state(self, kind: type[_Job]) -> _Job | None:
        """The state that the job's previous step left, or None at its first step."""
        if self.job is None:
            return None
        try:
            return kind.model_validate(self.job)
        except ValidationError:
            raise JobMismatchError from None
