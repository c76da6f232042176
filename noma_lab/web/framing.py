"""Which other sites may show the app in a frame. None may, unless the operator lists them."""

import os
import re

from noma_core.errors import InputError, shown

VARIABLE = "NOMA_LAB_FRAME_ORIGINS"
_LABEL = r"[a-z0-9]([a-z0-9-]*[a-z0-9])?"
# A wildcard needs two labels after it, so that it never stands for a whole top-level domain.
_ORIGIN = re.compile(rf"https?://(\*\.{_LABEL}\.)?{_LABEL}(\.{_LABEL})*(:(?P<port>[0-9]{{1,5}}))?")


def frame_origins() -> list[str]:
    """The origins in ``NOMA_LAB_FRAME_ORIGINS``, which commas or spaces separate."""
    origins = []
    for entry in re.findall(r"[^\s,]+", os.environ.get(VARIABLE, "")):
        match = _ORIGIN.fullmatch(entry.lower().removesuffix("/"))
        if not match or not 0 < int(match["port"] or 1) < 2**16:
            raise InputError(
                f"{VARIABLE} cannot hold {shown(entry)}: list origins with no path, such as "
                "https://moodle.example.edu, https://*.example.edu or http://localhost:8000."
            )
        origins.append(match[0])
    return list(dict.fromkeys(origins))
