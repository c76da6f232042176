"""How the result of a search is shown."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from noma_core.results import Performance
from noma_lab import words
from noma_lab.state import State
from noma_lab.studies import caveats
from noma_lab.studies.splits import rate_of, starvation
from noma_lab.ui import controls, layout


def optimum(
    state: State,
    title: str,
    best: Performance,
    now: Performance,
    sets: Mapping[str, Any],
    action: str,
    unreachable: str = "",
) -> list[Component]:
    """The optimum beside the current results, a button that applies it, and warnings if it is unfair
    or breaks a plan's limits.

    If a ceiling is ``unreachable``, that is said first, and ``best`` is what comes closest.
    """
    if best.throughput < 1e-9 and best.op_edge > 1 - 1e-9:
        return [
            layout.warning(
                "The search found nothing that gets a packet through: try more power or lower rates."
            )
        ]
    rates = dict.fromkeys(["goodput", rate_of(state.options)])
    rows = [
        [
            words.RESULT_LABELS[name],
            layout.exact(name, getattr(best, name)),
            words.result(name, getattr(now, name)),
        ]
        for name in (*rates, "op_edge")
    ]
    head = html.Div([html.Strong(title), controls.button(action, sets, primary=True)], className="row spread")
    warnings = starvation(best.op_edge).strip(), caveats.limits_warning(state.scenario.replace(sets))
    before = [layout.warning(unreachable)] if unreachable else []
    after = [layout.warning(text) for text in warnings if text]
    table = layout.table(title, ["Result", "Closest" if unreachable else "Best", "Now"], rows)
    return [*before, head, table, *after]
