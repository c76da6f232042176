"""Scenario and snapshot files."""

import json
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from noma_core.errors import InputError, shown
from noma_core.scenario import Scenario
from noma_core.text import decode_text
from noma_lab.state import limits, read_query


class Snapshot(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    name: Annotated[str, Field(max_length=80)]
    caption: Annotated[str, Field(max_length=400)] = ""
    page: Literal["", "compare", "optimize", "plan", "mobility", "learn", "paper"]
    query: str


class SnapshotFile(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    version: Literal[1]
    snapshots: Annotated[list[Snapshot], Field(max_length=limits.SNAPSHOTS)]


def explain(error: ValidationError) -> InputError:
    """Pydantic's first complaint, on one line."""
    first = error.errors()[0]
    return InputError(
        f"{shown('.'.join(map(str, first['loc'])) or 'The content')} is not valid: {first['msg']}."
    )


def read_json(data: bytes) -> Any:
    """Parse a file however it was saved, or say what is wrong and where."""
    if len(data) > limits.FILE_BYTES:
        raise InputError("The file is over the limit of 1 MB.")
    if not data.strip():
        raise InputError("The file is empty.")
    try:
        return json.loads(decode_text(data)[0], object_pairs_hook=_without_repeats, parse_int=_whole_number)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"The file is not valid JSON at {place}: {error.msg}.") from None
    except RecursionError:
        raise InputError("The file's JSON is nested too deeply to be a scenario.") from None


def _whole_number(digits: str) -> float:
    return int(digits) if len(digits) < 100 else float(digits)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"The key {shown(key)} appears twice in the file.")
        members[key] = value
    return members


def read_snapshots(content: Any) -> list[Snapshot]:
    try:
        snapshots = SnapshotFile.model_validate(content).snapshots
    except ValidationError as error:
        raise explain(error) from None
    for number, snapshot in enumerate(snapshots, start=1):
        try:
            read_query(snapshot.query)
        except InputError as error:
            raise InputError(f"Snapshot {number}: {error}") from None
    return snapshots


def scenario_json(scenario: Scenario) -> str:
    """The file form, one section a line."""
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in scenario.to_dict().items())
    return "{\n" + ",\n".join(lines) + "\n}\n"
