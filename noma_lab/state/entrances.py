"""What each page opens on, from a bare address or the header's link.

These cannot be the defaults, because a saved link leaves the defaults out and must keep what it showed.
Every address that the app writes has a query, so a bare one is never a saved link.
"""

from typing import Any

from noma_core.scenario import flat
from noma_core.scenario.presets import preset
from noma_core.scenario.schemes import FIXED_ORDERS
from noma_lab.state.options.learn import LESSON_NAMES

ENTRANCES: dict[str, dict[str, Any]] = {
    "compare": {"compare.result": "goodput", "compare.schemes": ["adm", *FIXED_ORDERS, "oma", "fdma"]},
    "optimize": {"optimize.result": "goodput"},
    "plan": flat(preset("valley")) | {"plan.x": None, "plan.y": None},
    "mobility": {"play.rate": "goodput", "play.outage": "op_edge"},
    "learn": {"learn.lesson": LESSON_NAMES[0]},
}
"""The header's link sets only keys that are still at their defaults, and a scenario whole or not at all."""

BETTER_START = {"nodes.uav.x": -8.0, "nodes.uav.y": -13.0, "nodes.uav.z": 30.0}
"""What the welcome strip offers in place of the paper's own setting."""
