"""What a page is showing, and its forms: links, files, page choices and their limits."""

from noma_lab.state.handover import plan_handover
from noma_lab.state.query import (
    DEFAULTS,
    OPTION_DEFAULTS,
    State,
    parse_setting,
    read_link,
    read_pairs,
    read_query,
)

__all__ = [
    "DEFAULTS",
    "OPTION_DEFAULTS",
    "State",
    "parse_setting",
    "plan_handover",
    "read_link",
    "read_pairs",
    "read_query",
]
