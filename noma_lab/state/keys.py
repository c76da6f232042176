"""Groups of keys that several views depend on."""

from noma_core.scenario import PARAMETERS, STATIC_KEYS
from noma_core.scenario.sections import AXES

RADIO = tuple(key for key in STATIC_KEYS if key in PARAMETERS)
PHYSICS = (*RADIO, "scheme")
SPLITS = ("power.theta1", "power.theta2")


GOAL = ("optimize.goal", "optimize.ceiling")


BOX = tuple(f"optimize.{axis}_{end}" for axis in AXES for end in ("min", "max"))
