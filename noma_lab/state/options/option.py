"""The declaration of one page choice."""

import dataclasses
from dataclasses import dataclass, field
from typing import Any, Literal

from noma_core.errors import InputError, shown, unknown
from noma_core.scenario.parameter import Parameter
from noma_core.scenario.schemes import RULES
from noma_core.scenario.typed import parse_number


@dataclass(frozen=True)
class Option:
    key: str
    kind: Literal["number", "choice", "multi", "flag", "text"]
    default: Any
    """For a number, None stands for a value that follows the scenario."""
    label: str
    help: str = ""
    choices: dict[str, str] = field(default_factory=dict)
    parameter: Parameter | None = None
    resets: tuple[str, ...] = ()
    """Options that return to their defaults when this one changes."""

    def parse(self, text: str) -> Any:
        if self.parameter:
            return parse_number(self.parameter, text)
        if self.kind == "text":
            return text
        if self.kind == "flag":
            if text not in ("0", "1"):
                raise InputError(f"{self.key} cannot be {shown(text)}: it is 0 or 1.")
            return text == "1"
        picked = [text] if self.kind == "choice" else [name for name in text.split(",") if name]
        for name in picked:
            if name not in self.choices:
                raise unknown(self.key, name, self.choices)
        return text if self.kind == "choice" else [name for name in self.choices if name in picked]


def number(parameter: Parameter, key: str = "", label: str = "", follows: bool = False) -> Option:
    parameter = dataclasses.replace(parameter, key=key or parameter.key, label=label or parameter.label)
    default = None if follows else parameter.default
    return Option(parameter.key, "number", default, parameter.label, parameter.help, parameter=parameter)


def choice(
    key: str, label: str, choices: dict[str, str], help: str = "", resets: tuple[str, ...] = ()
) -> Option:
    return Option(key, "choice", next(iter(choices)), label, help, choices, resets=resets)


SCHEME_LABELS = {name: rule.label for name, rule in RULES.items()}


SCHEME_HELP = "A fixed order names who goes first at the drone, then at the mast."
