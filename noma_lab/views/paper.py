"""The views of the Paper page, one a figure."""

from dataclasses import replace

from noma_lab.paper.catalog import FIGURES
from noma_lab.paper.figure import CHECK_HEADER, PaperFigure
from noma_lab.state.call import Call
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import View, view


def _view(figure: PaperFigure) -> View:
    uses = ["paper.rate"] if figure.beside_oma else []

    @view(f"paper-{figure.name}", *uses, cached=True, when_visible=figure.chart_ids[:1])
    def recompute(call: Call) -> Outputs:
        chosen = {"compare.result": call.option("paper.rate")} if figure.beside_oma else {}
        result = figure.compute(replace(figure.state, options={**figure.state.options, **chosen}))
        outputs: Outputs = {
            f"{figure.name}-checks": {"html": layout.table(figure.title, CHECK_HEADER, result.checks)}
        }
        for id, drawn in zip(figure.chart_ids, result.charts, strict=True):
            outputs |= layout.drawn(id, *drawn)
        return outputs

    return recompute


FIGURE_VIEWS = [_view(figure) for figure in FIGURES]
