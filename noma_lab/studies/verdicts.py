"""A plan in everyday words."""

import math
from collections.abc import Mapping, Sequence

from noma_core.planning.coverage import FARTHEST_M
from noma_core.planning.plans import AT_LIMIT, Plan
from noma_core.planning.remedies import Remedy
from noma_core.scenario import Scenario
from noma_core.scenario.schemes import FIXED_ORDERS
from noma_lab import words

Part = str | tuple[str, str]
"""Plain text, or a figure with its label."""
_CHANGES = {
    "service.max_height_m": "fly up to {} m",
    "service.min_height_m": "fly as low as {} m",
    "service.edge_mbps": "send {} Mbit/s from the edge",
    "service.center_mbps": "send {} Mbit/s from the centre",
    "service.both_db": "raise both power limits by {} dB",
    "service.phone_dbm": "allow phones {} dBm",
    "service.uav_dbm": "allow the drone {} dBm",
}
TAKE_TURNS = "take turns (OMA)"


def _plain(value: float) -> str:
    return f"{value:z,g}".replace("-", "−", value < 0)


def mbps(rate: float) -> str:
    """Rounded down, so that a rate that is promised can be had."""
    if rate < 1e-6:
        return "0\u00a0Mbit/s"
    step = 10 ** (math.floor(math.log10(rate)) - 2)
    return f"{math.floor(rate / step + 1e-9) * step:,.6f}".rstrip("0").rstrip(".") + "\u00a0Mbit/s"


def length(metres: float) -> str:
    return (
        f"{metres / 1000:.3g}\u00a0km"
        if metres >= 999.5
        else f"{float(f'{metres:.3g}'):g}\u00a0m"
        if metres >= 0.05
        else "0\u00a0m"
    )


def area(km2: float) -> str:
    return f"{float(f'{km2:.3g}'):,g}\u00a0km²" if km2 >= 0.01 else f"{1e6 * km2:,.0f}\u00a0m²"


def _dbm(*powers: float) -> str:
    levels = dict.fromkeys(_plain(round(power, 1)) for power in powers)
    return " and ".join(levels) + "\u00a0dBm" + " for its two packets" * (len(levels) > 1)


def loss(share: float, ceiling: float) -> str:
    """With as many digits as show which side of the ceiling it is on."""
    for digits in range(2, 9):
        text = words.percent(share, digits)
        if text != words.percent(ceiling, digits) or share == ceiling:
            break
    return text


def verdict_parts(plan: Plan) -> list[Part]:
    """The verdict after its first words."""
    (east, north, height), edge, powers = plan.position, plan.scenario.nodes.edge, plan.powers_dbm
    ceiling = plan.scenario.service.max_loss
    away = math.hypot(east - edge.x, north - edge.y)
    could = (
        "who could send" if plan.met else f"who sends {mbps(plan.scenario.service.edge_mbps)}, and could send"
    )
    most: list[Part] = [
        f" ({could} ",
        ("Most for the edge user", mbps(plan.max_edge_mbps)),
        " within the goal from this spot)",
    ]
    if plan.max_edge_mbps < 1e-6:
        most = [" (for whom no rate meets the goal)"]
    return [
        "" if plan.met else "at best, ",
        ("Arrives from the edge user", mbps(plan.edge_mbps)),
        " arrives from the edge user",
        *most,
        " and ",
        ("Arrives from the centre user", mbps(plan.center_mbps)),
        " from the centre, at worst ",
        ("Worst loss", loss(plan.worst_loss, ceiling)),
        f" is lost ({words.percent(ceiling, 6)} allowed), and the drone hovers ",
        ("Hover height", length(height)),
        f" up, {length(away)} from the edge user, over {words.place(east, north)}, sending at "
        f"{_dbm(powers.uav)} "
        f"(edge phone {_dbm(powers.edge)}, centre phone {_dbm(powers.center1, powers.center2)}).",
    ]


def lead(plan: Plan) -> str:
    return "Goal met: " if plan.met else "Goal not met: "


def verdict(plan: Plan) -> str:
    return lead(plan) + "".join(part if isinstance(part, str) else part[1] for part in verdict_parts(plan))


def limits_sentence(plan: Plan) -> str:
    """Which limits the plan runs against, and whether the centre user's own link rules the goal out."""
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
    sentence = f"At its limit: {words.listed(limits)}."
    if service.phone_dbm - powers.center1 < AT_LIMIT and plan.performance.op_center1 > service.max_loss:
        alone = loss(plan.performance.op_center1, service.max_loss)
        sentence += (
            f" The centre user's own link to the mast loses {alone} at full power, which no drone can mend."
        )
    return sentence


def change(remedy: Remedy) -> str:
    return _CHANGES[remedy.key].format(_plain(remedy.value))


def remedies_sentence(remedies: Sequence[Remedy], oma_meets_it: bool = False) -> str:
    if not (changes := [*map(change, remedies), *[TAKE_TURNS] * oma_meets_it]):
        return "No single change of height, power or rate was found that meets the goal."
    return f"Any one of these meets it: {'; '.join(changes)}."


def coverage_sentence(rings: Sequence[tuple[float, float]], km2: float, mast_m: float) -> str:
    if not rings:
        covered = "With this position and these powers, no place meets the goal."
    else:
        beyond = "at least " * (rings[-1][1] >= FARTHEST_M)
        covered = (
            f"The drone covers {beyond}{area(km2)}, out to {beyond}{length(rings[-1][1])} from under it."
        )
        if rings[0][0] > 0:
            covered += f" It leaves out the nearest {length(rings[0][0])}."
    if not mast_m:
        return f"{covered} The mast alone reaches nobody."
    beyond = "at least " * (mast_m >= FARTHEST_M)
    return f"{covered} The mast alone reaches {beyond}{length(mast_m)} ({area(math.pi * mast_m**2 / 1e6)})."


def schemes_sentence(losses: Mapping[str, float], scenario: Scenario) -> str:
    """Whether NOMA is worth it, from the worst loss of each scheme's own plan."""
    ceiling, adm, oma = scenario.service.max_loss, losses["adm"], losses["oma"]
    met = [scheme for scheme, worst in losses.items() if worst <= ceiling]
    both = f"{loss(oma, ceiling)} lost against ADM's {loss(adm, ceiling)}"
    if tie := words.tied("op_edge", adm, oma) or loss(oma, ceiling) == loss(adm, ceiling):
        both = f"about {loss(oma, ceiling)} lost by each"
    standing = (
        "level" if tie else "ahead" if oma < adm else "narrowly behind" if oma < 1.25 * adm else "behind"
    )
    best = words.leaders("op_edge", losses)
    if not met:
        leading = (
            "all schemes tie" if len(best) == len(losses) else f"the least loss is with {words.quoted(best)}"
        )
        return f"No scheme meets the goal, and {leading}. Taking turns (OMA) is {standing}, with {both}."
    fixed = sum(scheme in met for scheme in FIXED_ORDERS)
    orders = {0: "no fixed order", 1: "one fixed order", len(FIXED_ORDERS): "every fixed order"}.get(fixed)
    if "adm" in met:
        sentence = f"ADM meets the goal, and {f'{orders} does' if orders else f'{fixed} fixed orders do'}."
    else:
        sentence = (
            f"ADM misses the goal, and {f'{orders} meets' if orders else f'{fixed} fixed orders meet'} it."
        )
    if "oma" in met:
        return (
            f"{sentence} Taking turns (OMA) meets it{' too' * ('adm' in met)}, {standing} with {both}, so "
            f"NOMA is not needed here."
        )
    return f"{sentence} Taking turns (OMA) misses it, with {both}, so NOMA is needed here" + (
        "." if "adm" in met else f": {words.quoted(met)}."
    )
