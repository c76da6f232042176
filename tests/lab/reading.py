"""Reading a computed sentence as a person does."""

import re

from noma_core.scenario.schemes import RULES
from noma_lab import words

_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-")
_LABELS = {rule.label: scheme for scheme, rule in RULES.items()}


def figures(sentence):
    """Its numbers, in order. One too small to print is 0."""
    text = (
        re.sub("“.*?”|phase [12]", "", sentence)
        .replace("< 10⁻¹²", "0")
        .replace("×10", "e")
        .translate(_LOWERED)
    )
    return [
        float(found.replace(",", "")) for found in re.findall(r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e-?\d+)?", text)
    ]


def printed(name, value):
    return figures(words.result(name, float(value)))[0]


def named(sentence):
    """The schemes that it quotes."""
    return [_LABELS[label] for label in re.findall("“(.*?)”", sentence) if label in _LABELS]
