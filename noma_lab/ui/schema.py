"""The declarations that the browser builds its controls from."""

from collections.abc import Mapping
from typing import Any

from noma_core import tracks
from noma_core.scenario import CHOICES, FORMAT_VERSION, NUMERIC_KEYS, PARAMETERS, SETTINGS, flat
from noma_core.scenario.parameter import Parameter
from noma_core.scenario.presets import ENVIRONMENTS, PRESETS, SHADOWING, Preset, preset
from noma_core.scenario.sections import NODE_LABELS, ORDERED_PAIRS, PERFECT_DB, SHORTHANDS
from noma_core.tracks.options import DATE_ORDERS
from noma_lab.glossary import GLOSSARY
from noma_lab.state import DEFAULTS, limits
from noma_lab.state.entrances import BETTER_START, ENTRANCES
from noma_lab.state.options import OPTIONS
from noma_lab.words import LINK_LABELS


def _number(parameter: Parameter) -> dict[str, Any]:
    names = ("label", "help", "unit", "low", "high", "whole", "above_low", "allowed")
    return {"kind": "number"} | {name: getattr(parameter, name) for name in names}


def _group(label: str, help: str, presets: Mapping[str, Preset]) -> dict[str, Any]:
    choices = {name: member.label for name, member in presets.items()}
    sets = {
        name: flat(preset(name)) if presets is PRESETS else member.changes for name, member in presets.items()
    }
    return {"kind": "group", "label": label, "help": help, "choices": choices, "sets": sets}


def schema() -> dict[str, Any]:
    fields = {key: _number(parameter) for key, parameter in NUMERIC_KEYS.items()}
    fields["service.max_loss"] = _number(PARAMETERS["service.max_loss"].in_percent()) | {"percent": True}
    for key, (_, targets) in SHORTHANDS.items():
        fields[key]["targets"] = targets
    for key, choice in CHOICES.items():
        fields[key] = {
            "kind": "choice",
            "label": choice.label,
            "help": choice.help,
            "choices": choice.choices,
        }
    for key, option in OPTIONS.items():
        fields[key] = {name: getattr(option, name) for name in ("kind", "label", "help", "choices", "resets")}
        fields[key] |= _number(option.parameter) if option.parameter else {}
    fields["preset"] = _group("Preset", "Replaces the whole scenario; undo brings it back.", PRESETS)
    fields["environment"] = _group(
        "Environment", "Sets the chance and cost of a blocked line of sight.", ENVIRONMENTS
    )
    fields["shadowing"] = _group("Ground shadowing", "Sets the ground link's b, m and Ω.", SHADOWING)
    return {
        "version": FORMAT_VERSION,
        "defaults": DEFAULTS,
        "scenarioKeys": list(SETTINGS),
        "entrances": ENTRANCES,
        "betterStart": BETTER_START,
        "perfectDb": PERFECT_DB,
        "fields": fields,
        "nodes": NODE_LABELS,
        "links": LINK_LABELS,
        "glossary": GLOSSARY,
        "orderedPairs": ORDERED_PAIRS,
        "units": {"time": list(tracks.TIME_UNITS), "length": list(tracks.LENGTH_UNITS), "date": DATE_ORDERS},
        "limits": {
            "fileBytes": limits.FILE_BYTES,
            "trackBytes": tracks.MAX_BYTES,
            "previewSteps": limits.PREVIEW_STEPS,
            "snapshots": limits.SNAPSHOTS,
        },
    }
