"""A chart made ready to leave the app, from which every format is drawn."""

import math
from typing import NamedTuple

from noma_lab.charts.base import Figure
from noma_lab.exports import colors
from noma_lab.exports.column import for_column
from noma_lab.exports.legend import SURFACES, Legend, legend_of, meta_of, role, with_minus
from noma_lab.state import State


class PreparedChart(NamedTuple):
    title: str
    figure: Figure
    legend: Legend


def scheme_shown(page: str, state: State) -> str | None:
    """The one scheme that a page's charts are about, if there is one."""
    if page != "compare":
        return state.scheme
    ticked = state.options["compare.schemes"]
    return str(ticked[0]) if len(ticked) == 1 else None


def _keep_markers_on_axis(figure: Figure) -> None:
    """As on the page, the foot of an outage axis cuts off no simulated point or bound."""
    axis = figure["layout"].get("yaxis", {})
    markers = [trace for trace in figure["data"] if role(trace) in ("simulated", "bound")]
    marked = [y for trace in markers for y in trace["y"] if y and y > 0]
    if marked and axis.get("type") == "log" and "range" in axis and min(marked) < 10 ** axis["range"][0]:
        axis["range"] = [math.floor(math.log10(min(marked))), axis["range"][1]]


def prepare_chart(figure: Figure, title: str, scheme: str | None, column: bool = False) -> PreparedChart:
    """``figure`` under its own computed title, or else ``title``, with a legend that explains every mark."""
    figure = colors.resolved(figure)
    meta = meta_of(figure["layout"])
    _keep_markers_on_axis(figure)
    for trace in figure["data"]:
        if trace["type"] in SURFACES and "colorbar" in trace:  # on the page it may hold only the unit
            trace["colorbar"]["title"] = {"text": trace["name"], "side": "right"}
    if column:
        figure = for_column(figure)
        meta_of(figure["layout"]).pop("legend", None)  # in grey, each curve needs a key of its own
    return PreparedChart(with_minus(meta.get("title") or title), figure, legend_of(figure, scheme))
