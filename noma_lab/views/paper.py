"""The views of the Paper page, one a figure."""

from noma_lab.paper.catalog import FIGURES
from noma_lab.paper.figure import CHECK_HEADER, PaperFigure
from noma_lab.state.call import Call
from noma_lab.ui import layout
from noma_lab.ui.outputs import Outputs
from noma_lab.views.registry import View, view


def _view(figure: PaperFigure) -> View:
    @view(f"paper-{figure.name}", cached=True, fills=figure.chart_ids[:1])
    def recompute(call: Call) -> Outputs:
        result = figure.compute(figure.state)
        outputs: Outputs = {
            f"{figure.name}-checks": {"html": layout.table(figure.title, CHECK_HEADER, result.checks)}
        }
        for id, drawn in zip(figure.chart_ids, result.charts, strict=True):
            outputs |= layout.drawn(id, *drawn)
        return outputs

    return recompute


FIGURE_VIEWS = [_view(figure) for figure in FIGURES]
