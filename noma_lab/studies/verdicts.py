"""A plan in everyday words: a headline, a few numbers, and what to beware of."""

from collections.abc import Sequence
from typing import NamedTuple

from noma_core.channel.law_ranges import laws_out_of_range
from noma_core.planning import remedies
from noma_core.planning.areas import Coverage, TerrainCoverage
from noma_core.planning.coverage import FARTHEST_M
from noma_core.planning.link_table import MOSTLY_CLEAR
from noma_core.planning.plans import AT_LIMIT, Deployment, Plan
from noma_core.planning.remedies import Remedy
from noma_core.scenario import Scenario
from noma_core.scenario.schemes import RULES
from noma_lab import words
from noma_lab.studies.quantities import area, bearing, coordinates, length, loss, mbps, minutes, plain

_REMEDY_LABELS = {
    remedies.EDGE_RATE: "send {} Mbit/s from the edge",
    remedies.CENTER_RATE: "send {} Mbit/s from the centre",
    remedies.BOTH_POWERS: "raise both power limits by {} dB",
    remedies.HEIGHT: "fly up to {} m",
}
_SURE_TERRAIN_LOSS_DB = 6
"""Above this, Longley-Rice gives more loss than we do at the median; docs/terrain.md has the spread."""
NO_REMEDY = "No single change of scheme, rate, power or height was found that meets the goal."
ANY_REMEDY = "Any one of these meets it:"


class KeyNumber(NamedTuple):
    label: str
    value: str
    note: str

    def __str__(self) -> str:
        return f"{self.label}: {self.value} ({self.note})"


def headline(plan: Deployment, others_that_meet: Sequence[Deployment], is_held: bool = False) -> str:
    """Whether the service can be had. ``others_that_meet`` counts only if the plan itself is not met.

    If the drone ``is_held`` at a spot of the user's choice, a miss is said only of that spot.
    """
    chosen = RULES[plan.scheme].short_name
    if plan.mast_serves:
        outcome = "would meet the goal" if plan.met else "would miss the goal"
        return f"No drone is needed: the mast alone serves the edge user. With one, {chosen} {outcome}."
    if plan.met and not plan.flight.reachable:
        return f"The goal is met with {chosen}, but the drone cannot get there and back."
    if plan.met:
        return f"The goal is met with {chosen}."
    goal = "From this spot the goal" if is_held else "The goal"
    if others_that_meet:
        return (
            f"{goal} can be met with {RULES[others_that_meet[0].scheme].short_name}, but not with {chosen}."
        )
    return f"{goal} is not met with {chosen}, nor with any other scheme."


def key_numbers(plan: Deployment) -> list[KeyNumber]:
    """The most important first."""
    service, flight = plan.scenario.service, plan.flight
    where = f"{length(flight.distance_m)} from the mast, bearing {bearing(flight.bearing_deg)}"
    numbers = [
        KeyNumber(
            "Arrives from the edge user",
            mbps(plan.edge_mbps),
            f"{mbps(plan.center_mbps)} from the centre user",
        ),
        KeyNumber(
            f"Worst loss with {RULES[plan.scheme].short_name}",
            loss(plan.worst_loss, service.max_loss),
            f"{words.percent(service.max_loss, 6)} of packets allowed",
        ),
        KeyNumber("Hover height above the ground", length(plan.position.z), where),
    ]
    if land := plan.terrain:
        place = coordinates(*land.to_degrees(plan.position.x, plan.position.y))
        altitude = f"{plan.scenario.terrain.ground_uav_m + plan.position.z:z,.0f}\u00a0m above the sea"
        numbers.append(KeyNumber("Hover point", place, f"made up, {altitude}" if land.made_up else altitude))
    return [*numbers, _time_on_station(plan)]


def _time_on_station(plan: Deployment) -> KeyNumber:
    flight = plan.flight
    if flight.drones is None:
        return KeyNumber("On station", "0\u00a0min", "the spot is out of reach")
    drones = "1 drone" if flight.drones == 1 else f"{flight.drones:,} drones"
    return KeyNumber("On station", minutes(flight.on_station_min), f"{drones} for unbroken service")


def reach_warning(plan: Deployment) -> str:
    if plan.flight.reachable:
        return ""
    return (
        f"The drone cannot reach this spot: there and back takes {minutes(plan.flight.travel_min)}, and it "
        f"flies for {minutes(plan.scenario.service.flight_min)}."
    )


def blocked_sentence(plan: Deployment) -> str:
    """What a user who stands still may meet, where the plan's loss averages over clear and blocked."""
    chances = {row.link: row.chance_clear for row in plan.links.rows}
    ceiling = plan.scenario.service.max_loss
    # The chance comes from the elevation angle alone, so it can be high behind a ridge.
    opening = "Hills aside, the line of sight" if plan.terrain else "The line of sight"
    return " ".join(
        f"{opening} from {link} is clear {_share_below(chances[link], MOSTLY_CLEAR)} of the time; if it "
        f"stays blocked, the worst loss is {loss(blocked_loss, ceiling)}."
        for link, blocked_loss in plan.loss_if_blocked.items()
    )


def _share_below(share: float, limit: float) -> str:
    return words.percent(share) if share < limit - 0.005 else loss(share, limit)


def small_print(plan: Deployment) -> str:
    """What kind of answer this is, and which laws it uses outside their ranges."""
    ground = "on flat ground"
    if land := plan.terrain:
        ground = "on a made-up valley" if land.made_up else f"on the terrain of {land.name}"
    efficiency = plan.scenario.service.efficiency
    coding = "Efficiency 1 means ideal coding"
    if efficiency < 1:
        coding = f"Efficiency is {plain(efficiency)}, where 1 means ideal coding"
    estimate = (
        f"A planning estimate from public models, {ground} with no buildings, not checked against flights."
    )
    ranges = laws_out_of_range(plan.scenario, mast_alone=plan.mast_serves)
    return " ".join(filter(None, [estimate, f"{coding}.", _diffraction_sentence(plan), *ranges]))


def _diffraction_sentence(plan: Deployment) -> str:
    terrain = plan.scenario.terrain
    losses_db = {"eu": terrain.loss_eu_db, "uf": terrain.loss_uf_db, "cf": terrain.loss_cf_db}
    worst = max(losses_db, key=losses_db.__getitem__)
    if losses_db[worst] < _SURE_TERRAIN_LOSS_DB:
        return ""
    return (
        f"The terrain costs {losses_db[worst]:.1f}\u00a0dB from {words.LINK_LABELS[worst].lower()}, and "
        "other models often give more: keep a margin."
    )


def powers_sentence(plan: Plan) -> str:
    """What each device transmits, and the most that the edge user could send."""
    powers = plan.powers_dbm
    center = _dbm(powers.center1)
    if _dbm(powers.center2) != center:
        center += f" and {_dbm(powers.center2)} for its two packets"
    sentence = (
        f"The drone sends at {_dbm(powers.uav)}, the edge phone at {_dbm(powers.edge)} and the centre phone "
        f"at {center}."
    )
    if RULES[plan.scheme].divides_band:
        sentence += f" The centre user has {words.percent(plan.scenario.band.center, 3)} of the band."
    if plan.max_edge_mbps < 1e-6:
        return f"{sentence} From this spot, no edge rate meets the goal."
    return f"{sentence} From this spot the edge user could send {mbps(plan.max_edge_mbps)} within the goal."


def _dbm(power: float) -> str:
    return f"{plain(round(power, 1))}\u00a0dBm"


def limits_sentence(plan: Deployment) -> str:
    """Which limits the plan runs against."""
    service, powers = plan.scenario.service, plan.powers_dbm
    reached = {
        "service.max_height_m": f"the highest height ({length(service.max_height_m)})",
        "service.min_height_m": f"the lowest height ({length(service.min_height_m)})",
        "service.uav_dbm": "the drone's power",
    }
    limits = [text for key, text in reached.items() if key in plan.binding]
    phones = {"edge": powers.edge, "centre": max(powers.center1, powers.center2)}
    limits += [
        f"the {user} phone's power" for user, dbm in phones.items() if service.phone_dbm - dbm < AT_LIMIT
    ]
    return f"At its limit: {words.listed(limits)}."


def center_link_sentence(plan: Deployment) -> str:
    """If the centre user's own link rules the goal out, wherever the drone flies."""
    service, lost = plan.scenario.service, plan.performance.op_center1
    # A divided band could give that link more of the band, so there its loss is no lower bound.
    is_at_its_best = (
        service.phone_dbm - plan.powers_dbm.center1 < AT_LIMIT and not RULES[plan.scheme].divides_band
    )
    if not is_at_its_best or lost <= service.max_loss:
        return ""
    return (
        f"The centre user's own link to the mast loses {loss(lost, service.max_loss)} at full power, which "
        "no drone can mend."
    )


def cautions(plan: Deployment) -> str:
    return f"{center_link_sentence(plan)} {blocked_sentence(plan)}".strip()


def needs_remedy(plan: Deployment) -> bool:
    """A miss needs none where the mast does without the drone, unless the centre user's link is at fault."""
    return not plan.met and (not plan.mast_serves or bool(center_link_sentence(plan)))


def scheme_label(scheme: str) -> str:
    return f"use {RULES[scheme].short_name}"


def remedy_label(remedy: Remedy, scenario: Scenario) -> str:
    label = _REMEDY_LABELS[remedy.key].format(plain(remedy.value))
    if remedy.beyond_limit:
        return f"{label}, beyond the stated limit of {plain(scenario.service.max_height_m)} m"
    return label


def summary(plan: Plan) -> list[str]:
    """All that is said under the headline, as lines of plain text."""
    sentences = [reach_warning(plan), cautions(plan), powers_sentence(plan), limits_sentence(plan)]
    sentences += [coverage_sentence(plan.coverage, plan.mast_coverage), small_print(plan)]
    return [*map(str, key_numbers(plan)), *filter(None, sentences)]


def coverage_sentence(by_drone: Coverage, by_mast: Coverage) -> str:
    drone = "With this position and these powers, no place meets the goal."
    if by_drone.rings:
        drone = f"The drone covers {_size(by_drone)} from under it."
        nearest_m, _ = by_drone.rings[0]
        if nearest_m > 0:
            drone += f" It leaves out the nearest {length(nearest_m)}."
    mast = f"The mast alone covers {_size(by_mast)}." if by_mast.rings else "The mast alone reaches nobody."
    return f"{drone} {mast}"


def _size(covered: Coverage) -> str:
    if isinstance(covered, TerrainCoverage):
        return f"{area(covered.area_km2)} of the map, out to {length(covered.reach_m)}"
    at_least = "at least " if covered.reach_m >= FARTHEST_M else ""
    return f"{at_least}{area(covered.area_km2)}, out to {at_least}{length(covered.reach_m)}"
