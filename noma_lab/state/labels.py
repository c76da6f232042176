"""Errors as a page shows them. A control has a label, while links, files and commands have keys."""

import re

from noma_core.scenario import CHOICES, NUMERIC_KEYS
from noma_lab.state.options import OPTIONS
from noma_lab.state.sweeps import SWEEPS

LABELS = {
    key: declared.label for key, declared in (NUMERIC_KEYS | CHOICES | SWEEPS | OPTIONS).items() if "." in key
}
# Text in straight quotes is what the user typed, and stays as it is.
_QUOTED_OR_KEY = re.compile(r"(?<!\w)'[^']*'|\b\w+(?:\.\w+)+")


def with_labels(message: str) -> str:
    """``message`` with each key replaced by its label, which is quoted unless it opens the message."""

    def label(found: re.Match[str]) -> str:
        if found[0] not in LABELS:
            return found[0]
        return LABELS[found[0]] if found.start() == 0 else f"“{LABELS[found[0]]}”"

    return _QUOTED_OR_KEY.sub(label, message)
