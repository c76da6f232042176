"""The ranges that the propagation laws were fitted for, and where a scenario leaves them."""

from typing import NamedTuple

from noma_core.channel.propagation import PHONE_HEIGHTS_M, TOWER_HEIGHTS_M, has_tower, span_between
from noma_core.scenario import Scenario, flat

_CLEAR_ABOVE_M = 40.0
"""3GPP TR 36.777 gives a drone above this height a certain line of sight to a rural mast."""
_USER_NAMES = {"center": "the centre user", "edge": "the edge user"}


class Range(NamedTuple):
    low: float
    high: float
    words: str

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high


class GroundLaw(NamedTuple):
    name: str
    carrier_ghz: Range
    distance_m: Range
    mast_m: Range
    phone_m: Range


# As 3GPP TR 36.873 states them for the same formula.
URBAN_MICRO = GroundLaw(
    "The paper's law from a phone to the mast (3GPP urban micro)",
    carrier_ghz=Range(2, 6, "2 to 6 GHz"),
    distance_m=Range(10, 2_000, "paths of 10 m to 2 km"),
    mast_m=Range(10, 10, "a 10 m mast"),
    phone_m=Range(1.5, 22.5, "phones 1.5 to 22.5 m up"),
)
RURAL_MACRO = GroundLaw(
    "The tower's law from a phone to the mast (3GPP rural macro)",
    carrier_ghz=Range(0.5, 7, "0.5 to 7 GHz"),
    distance_m=Range(10, 5_000, "paths of 10 m to 5 km"),
    mast_m=Range(*TOWER_HEIGHTS_M, "masts of 10 to 150 m"),
    phone_m=Range(*PHONE_HEIGHTS_M, "phones 1 to 10 m up"),
)


def laws_out_of_range(scenario: Scenario, mast_alone: bool = False) -> list[str]:
    """A sentence for each law that the scenario leans on outside the range it was made for.

    Args:
        scenario: The system, with the drone where it will fly.
        mast_alone: Also judge the edge user's direct path, for a result that says what the mast does alone.

    Example:
        >>> import noma_core as nc
        >>> laws_out_of_range(nc.preset("village"))  # doctest: +ELLIPSIS
        ["The paper's law from a phone ... was made for 2 to 6 GHz; here the carrier is 0.9 GHz."]
    """
    values = flat(scenario)
    law = RURAL_MACRO if has_tower(values) else URBAN_MICRO
    carrier_ghz, mast_m = scenario.propagation.carrier_ghz, scenario.nodes.fc.z
    checks = [
        (law.carrier_ghz, carrier_ghz, "the carrier is {} GHz"),
        (law.mast_m, mast_m, "the mast is {} m high"),
    ]
    for user in ("center", "edge") if mast_alone else ("center",):
        distance_m = float(span_between(values, user, "fc").distance_m)
        checks.append((law.distance_m, distance_m, _USER_NAMES[user] + " is {} m away"))
        checks.append((law.phone_m, values[f"nodes.{user}.z"], _USER_NAMES[user] + " is {} m up"))
    broken = [(fitted, value, fact) for fitted, value, fact in checks if not fitted.holds(value)]

    sentences = []
    if broken:
        ranges = list(dict.fromkeys(fitted.words for fitted, _, _ in broken))
        facts = [fact.format(_outside(value, fitted)) for fitted, value, fact in broken]
        sentences.append(f"{law.name} was made for {_listed(ranges)}; here {_listed(facts)}.")
    clear = Range(_CLEAR_ABOVE_M, float("inf"), f"from {_CLEAR_ABOVE_M:g} m up")
    if has_tower(values) and not clear.holds(scenario.nodes.uav.z):
        sentences.append(
            f"3GPP gives a drone a certain line of sight to a tower {clear.words}; "
            f"here it flies at {_outside(scenario.nodes.uav.z, clear)} m."
        )
    return sentences


def _outside(value: float, fitted: Range) -> str:
    """The value with few decimals, but enough that it does not read as inside the range."""
    decimals = 0 if value >= 20 else 2
    while fitted.holds(round(value, decimals)):
        decimals += 1
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def _listed(parts: list[str]) -> str:
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else parts[0]
