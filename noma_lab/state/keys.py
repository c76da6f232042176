"""Groups of keys that several views depend on."""

from noma_core.scenario import OUTAGE_KEYS
from noma_core.scenario.sections import AXES

RADIO = OUTAGE_KEYS
PHYSICS = (*RADIO, "scheme")
SITE = ("site.map", "site.latitude", "site.longitude")
SPLITS = ("power.theta1", "power.theta2")


GOAL = ("optimize.goal", "optimize.ceiling")


BOX = tuple(f"optimize.{axis}_{end}" for axis in AXES for end in ("min", "max"))
