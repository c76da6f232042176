"""All schemes at one scenario. They are ranked by goodput, the one measure that is fair to OMA."""

from collections.abc import Mapping

from noma_core.exact.outage import performances
from noma_core.results import Performance
from noma_core.scenario import Scenario, flat
from noma_core.scenario.schemes import FIXED_ORDERS, SCHEMES
from noma_lab import words


def all_schemes(scenario: Scenario) -> dict[str, Performance]:
    return {scheme: found._map(float) for scheme, found in performances(flat(scenario), SCHEMES).items()}


def best_fixed(results: Mapping[str, Performance]) -> str:
    return max(FIXED_ORDERS, key=lambda scheme: results[scheme].goodput)


def ranking_sentence(results: Mapping[str, Performance]) -> str:
    """Who beats ADM at this scenario on goodput, and who serves the edge user best."""
    adm = results["adm"]
    ranked = sorted(results, key=lambda name: -results[name].goodput)
    rivals = [
        f"{words.quoted([name])} ({words.gain(results[name].goodput, adm.goodput)})"
        for name in ranked
        if words.beats("goodput", results[name].goodput, adm.goodput)
    ]
    sentence = (
        f"Here ADM loses on goodput to {words.listed(rivals)}."
        if rivals
        else "Here no scheme beats ADM on goodput."
    )
    safest = min(results, key=lambda name: results[name].op_edge)
    if not words.beats("op_edge", results[safest].op_edge, adm.op_edge):
        return f"{sentence} None beats it on edge outage."
    theirs, ours = (words.result("op_edge", result.op_edge) for result in (results[safest], adm))
    return (
        f"{sentence} The edge user does best with {words.quoted([safest])}: outage {theirs} against ADM's "
        f"{ours}."
    )
