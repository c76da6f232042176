"""What defines an experiment: parameters, presets, schemes and typed values."""

from noma_core.scenario.model import (
    CHOICES,
    FORMAT_VERSION,
    NODE_KEYS,
    NUMERIC_KEYS,
    OUTAGE_KEYS,
    PARAMETERS,
    SETTINGS,
    STATIC_KEYS,
    Scenario,
    Values,
    check_version,
    flat,
    has_whole_shapes,
    resolve,
    with_whole_shapes,
)

__all__ = [
    "CHOICES",
    "FORMAT_VERSION",
    "NODE_KEYS",
    "NUMERIC_KEYS",
    "OUTAGE_KEYS",
    "PARAMETERS",
    "SETTINGS",
    "STATIC_KEYS",
    "Scenario",
    "Values",
    "check_version",
    "flat",
    "has_whole_shapes",
    "resolve",
    "with_whole_shapes",
]
