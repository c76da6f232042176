"""What "Use this plan" hands from the Plan page to the other pages."""

import zlib
from typing import Any

from noma_core.planning.service import planned_keys
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import SCHEMES
from noma_core.scenario.sections import NODE_LABELS
from noma_lab.state.query import OPTION_DEFAULTS


def plan_handover(planned: Scenario, scheme: str) -> dict[str, Any]:
    """Every key that the button sets: the plan itself, and the choices that keep each page true to it."""
    values = flat(planned)
    terrain_keys = [key for key in values if key.startswith("terrain.")]
    compared = {scheme, *OPTION_DEFAULTS["compare.schemes"]}
    has_terrain = any(values[key] for key in terrain_keys)
    return {key: values[key] for key in (*planned_keys(scheme), *terrain_keys)} | {
        "scheme": scheme,
        "compare.schemes": [name for name in SCHEMES if name in compared],
        "play.schemes": [scheme],
        "play.around": "placed",
        "optimize.z_min": planned.service.min_height_m,
        "optimize.z_max": planned.service.max_height_m,
        "plan.terrain_stamp": "-".join(terrain_checksums(planned).values()) if has_terrain else "",
    }


def terrain_checksums(scenario: Scenario) -> dict[str, str]:
    """Short checksums of the terrain's figures, and of each thing that they were worked out for.

    A link carries them, so that a page with no map at hand can still tell what has changed since.
    """
    radio = scenario.propagation
    parts = {
        "figures": list(scenario.to_dict()["terrain"].values()),
        **{node: list(getattr(scenario.nodes, node)) for node in NODE_LABELS},
        "radio": [radio.carrier_ghz, radio.mast, radio.roofs_m],
    }
    return {name: f"{zlib.crc32(repr(part).encode()):08x}" for name, part in parts.items()}
