"""All schemes at one scenario. They are ranked by goodput, the one measure that is fair to all."""

from collections.abc import Mapping

from noma_core.exact.outage import performances
from noma_core.results import Performance
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import FIXED_ORDERS, RULES, SCHEMES
from noma_lab import words
from noma_lab.studies import rivals


def all_schemes(scenario: Scenario) -> dict[str, Performance]:
    return {scheme: found._map(float) for scheme, found in performances(flat(scenario), SCHEMES).items()}


def label(scenario: Scenario, scheme: str) -> str:
    """The scheme's name in a table of results, with the share of the band if it divides that."""
    rule = RULES[scheme]
    return f"{rule.label}, share {scenario.band.center:g}" if rule.divides_band else rule.label


def ranking_sentence(scenario: Scenario, results: Mapping[str, Performance]) -> str:
    """ADM's goodput against its three rivals and the other NOMA orders, and who serves the edge user best."""
    adm = results["adm"]
    standings = [_standing(adm.goodput, rival) for rival in rivals.of_adm(scenario, results)]
    sentences = [f"In goodput ADM is {words.listed(standings)}."]
    ahead = [
        scheme
        for scheme, rule in RULES.items()
        if rule.shares_channel
        and scheme not in FIXED_ORDERS
        and words.beats("goodput", results[scheme].goodput, adm.goodput)
    ]
    if ahead:
        sentences.append(f"NOMA delivers more with {words.quoted(ahead)} than with ADM.")
    safest = min(results, key=lambda name: results[name].op_edge)
    if words.beats("op_edge", results[safest].op_edge, adm.op_edge):
        theirs, ours = (words.result("op_edge", result.op_edge) for result in (results[safest], adm))
        sentences.append(
            f"In this table the edge user does best with “{label(scenario, safest)}”: outage {theirs} "
            f"against ADM's {ours}."
        )
    else:
        sentences.append("No scheme in this table beats it on edge outage.")
    return " ".join(sentences)


def _standing(goodput: float, rival: rivals.Rival) -> str:
    theirs = rival.performance.goodput
    if words.tied("goodput", goodput, theirs):
        return f"level with {rival.name}"
    gap = words.gain(goodput, theirs).lstrip("+−")
    return f"{gap} above {rival.name}" if goodput > theirs else f"{gap} below {rival.name}"


def scheduler_note(scenario: Scenario) -> str:
    """What the sentence means by a scheduler, which is not the table's row for the divided band."""
    share = rivals.scheduled_share(scenario)
    return (
        "The scheduler divides the band for the most goodput at no more edge outage than ADM's: a share of "
        f"about {share:.4g} for the centre user. The table's row keeps the share that is set."
    )
