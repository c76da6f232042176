"""Which other schemes meet a goal that one has missed, found without planning for all of them."""

from collections.abc import Callable

from noma_core.planning.plans import Deployment
from noma_core.scenario.schemes import ORTHOGONAL, RULES

_USUAL = ("adm", *ORTHOGONAL)
_ALLOWANCE = 1.2
"""For the search, which may end a little above a scheme's least loss."""


def schemes_that_meet(missed: Deployment, deploy: Callable[[str], Deployment]) -> list[Deployment]:
    """The plans that meet the goal, the least loss first. ``deploy`` plans the same site for a scheme.

    These are ADM and the orthogonal schemes. Only if none of those meets it are the other orders tried.
    """
    found = [deploy(scheme) for scheme in _USUAL if scheme != missed.scheme]
    if not any(one.met for one in found) and _an_order_may_meet(deploy("try_both")):
        found = [deploy(scheme) for scheme in RULES if scheme not in (*_USUAL, missed.scheme)]
    return sorted((one for one in found if one.met), key=lambda one: one.worst_loss)


def _an_order_may_meet(try_both: Deployment) -> bool:
    """No order decodes more than trying both does at either receiver. The drone then forwards more often,
    which is all that can cost the centre user. So if any order keeps within a ceiling c, trying both keeps
    within c / (1 - c)."""
    ceiling = try_both.scenario.service.max_loss
    return try_both.worst_loss * (1 - ceiling) <= _ALLOWANCE * ceiling
