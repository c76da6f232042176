"""The state of a page, a scenario plus page choices, and its form as a URL query."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qsl, urlencode

from noma_core.errors import InputError, unknown
from noma_core.scenario import (
    CHOICES,
    FORMAT_VERSION,
    NODE_KEYS,
    NUMERIC_KEYS,
    PARAMETERS,
    Scenario,
    check_version,
    flat,
)
from noma_core.scenario.sections import AXES, ORDERED_PAIRS
from noma_core.scenario.typed import parse_number, split_list
from noma_lab.state import limits, sweeps
from noma_lab.state.options import OPTIONS

OPTION_DEFAULTS = {key: option.default for key, option in OPTIONS.items()}
_PAPER = Scenario()
DEFAULTS = flat(_PAPER) | OPTION_DEFAULTS
_SCENARIO_KEYS = dict.fromkeys([*NUMERIC_KEYS, *CHOICES, *NODE_KEYS])


@dataclass(frozen=True)
class State:
    scenario: Scenario
    options: Mapping[str, Any]

    @classmethod
    def of(cls, scenario: Scenario, options: Mapping[str, Any] | None = None) -> "State":
        return cls(scenario, OPTION_DEFAULTS | dict(options or {}))

    @property
    def scheme(self) -> str:
        return str(self.options["scheme"])

    @property
    def baseline(self) -> "State | None":
        return read_query(self.options["baseline"]) if self.options["baseline"] else None

    @property
    def values(self) -> dict[str, Any]:
        return flat(self.scenario) | dict(self.options)

    def changed(self, changes: Mapping[str, Any]) -> "State":
        """This state with some keys set, as by a button."""
        return _build(self.values | dict(changes))

    def only(self, keys: Collection[str]) -> "State":
        """This state with every other key at its default."""
        changed = {key: value for key, value in self.values.items() if value != DEFAULTS[key]}
        kept = {key: value for key, value in changed.items() if key in keys}
        return self if kept == changed else _build(kept)

    @property
    def query(self) -> str:
        """The keys that differ from the defaults."""
        values = self.values
        changed = {}
        for key, value in values.items():
            if value != DEFAULTS[key]:
                node = key.rpartition(".")[0]
                if node in NODE_KEYS:
                    changed[node] = [values[f"{node}.{axis}"] for axis in AXES]
                else:
                    changed[key] = value
        return urlencode(
            {"v": FORMAT_VERSION} | {key: _text(value) for key, value in changed.items()}, safe=","
        )


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(_text, value))
    return str(int(value)) if isinstance(value, bool) else str(value).removesuffix(".0")


def _build(changes: Mapping[str, Any]) -> State:
    scenario = _PAPER.replace({key: value for key, value in changes.items() if key not in OPTIONS})
    return State.of(scenario, {key: value for key, value in changes.items() if key in OPTIONS})


def parse_setting(key: str, text: str) -> Any:
    """The value of a scenario key as typed in a link or after ``--set``."""
    if key in NUMERIC_KEYS:
        return parse_number(NUMERIC_KEYS[key], text)
    if key in CHOICES:
        return CHOICES[key].check(text.strip().lower())
    if key not in NODE_KEYS:
        raise unknown("key", key, _SCENARIO_KEYS)
    inner = text.strip("[]() ")
    parts = inner.split(",") if inner.count(",") == 2 and ";" not in inner else split_list(inner)
    if len(parts) != len(AXES):
        Scenario().replace({key: text})  # raises, with the ranges of all three
    return [parse_number(PARAMETERS[f"{key}.{axis}"], part) for axis, part in zip(AXES, parts, strict=True)]


def parse_typed(state: State, key: str, text: str) -> float:
    """What is typed into the field of ``key``. The ends of Compare's axes take the unit of what is on
    them."""
    if key in ("compare.from", "compare.to"):
        return parse_number(sweeps.declared(state.options["compare.x"]), text)
    if key in ("compare.y_min", "compare.y_max"):
        return parse_number(sweeps.result_range(state.options["compare.result"]).named(key), text)
    declared = NUMERIC_KEYS.get(key) or (OPTIONS[key].parameter if key in OPTIONS else None)
    if declared is None:
        raise unknown("key", key, NUMERIC_KEYS)
    return parse_number(declared, text)


def read_pairs(pairs: Iterable[tuple[str, str]]) -> tuple[State, list[str]]:
    """The state that the good keys give, and a message for each of the others."""
    pairs = list(pairs)
    try:
        limits.require(
            "The link's length", sum(len(k) + len(v) + 2 for k, v in pairs), limits.QUERY_CHARACTERS
        )
        for version in (text for key, text in pairs if key == "v"):
            check_version(FORMAT_VERSION if version == str(FORMAT_VERSION) else version)
    except InputError as error:
        return State.of(Scenario()), [str(error)]

    changes: dict[str, Any] = {}
    problems: list[str] = []
    for key, text in (pair for pair in pairs if pair[0] != "v"):
        try:
            changes[key] = _parse(key, text, suggest=len(problems) < 5)
        except InputError as error:
            problems.append(str(error))
    for pair in ORDERED_PAIRS:
        if speeds := {key: changes[key] for key in pair if key in changes}:
            try:
                Scenario().replace(speeds)
            except InputError as error:
                problems.append(str(error))
                changes = {key: value for key, value in changes.items() if key not in pair}
    return _build(changes), problems[:5]


def _parse(key: str, text: str, suggest: bool) -> Any:
    if key in _SCENARIO_KEYS:
        return parse_setting(key, text)
    if key not in OPTIONS:
        # Finding the nearest name is slow, and only the first few problems are shown.
        raise unknown("key", key, [*_SCENARIO_KEYS, *OPTIONS] if suggest else ["v"])
    if key == "baseline" and text:
        pinned = parse_qsl(text, keep_blank_values=True)
        nested = any(name == "baseline" for name, _ in pinned)
        if problems := ["it holds another baseline."] if nested else read_pairs(pinned)[1]:
            raise InputError(f"baseline cannot be used: {problems[0]}")
    return OPTIONS[key].parse(text)


def read_link(query: str) -> tuple[State, list[str]]:
    return read_pairs(parse_qsl(query.removeprefix("?"), keep_blank_values=True))


def read_query(query: str) -> State:
    """The state of a query that must be wholly good."""
    state, problems = read_link(query)
    if problems:
        raise InputError(problems[0])
    return state
