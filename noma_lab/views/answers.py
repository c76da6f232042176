"""How the result of a search is shown."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from noma_core.results import Performance
from noma_lab import words
from noma_lab.studies.splits import starvation
from noma_lab.ui import controls, layout


def optimum(
    title: str, best: Performance, now: Performance, sets: Mapping[str, Any], action: str
) -> list[Component]:
    """The optimum beside the current results, a button that applies it, and a warning if it is unfair."""
    if best.throughput < 1e-9 and best.op_edge > 1 - 1e-9:
        return [layout.warning("Nothing gets through, whatever is chosen: try more power or lower rates.")]
    rows = [
        [
            words.RESULT_LABELS[name],
            layout.exact(name, getattr(best, name)),
            words.result(name, getattr(now, name)),
        ]
        for name in ("throughput", "op_edge")
    ]
    head = html.Div([html.Strong(title), controls.button(action, sets, primary=True)], className="row spread")
    starved = starvation(best.op_edge).strip()
    return [
        head,
        layout.table(title, ["Result", "Best", "Now"], rows),
        *([layout.warning(starved)] if starved else []),
    ]
