"""A chart as a program that holds its data and draws it as a PDF one column wide."""

import math
import re
import textwrap
from typing import Any

from noma_lab.charts.base import Figure, Trace
from noma_lab.exports import matplotlib_marks as marks
from noma_lab.exports.column import TYPE_PT, WIDTH_IN
from noma_lab.exports.legend import Legend, title_of, with_minus
from noma_lab.exports.matplotlib_marks import Code, call, literal, paint, words
from noma_lab.exports.prepare import PreparedChart

_LINE_IN, _PLOT_IN, _MAP_IN = 0.15, 2.2, 2.5
_LINE_CHARACTERS, _KEY_CHARACTERS = 54, 9
"""What fits across the column in Matplotlib's own type, and what a key's sample takes of that."""
_HEAD = '''"""A chart from NOMA Lab. Running this writes a PDF beside it, {width} in wide with {size} pt type.

It needs only Matplotlib 3.9 or later. The data come first, and the drawing after them.
"""

{imports}

'''
_IMPORTS = {
    "nan": "from math import nan",
    "Path": "from pathlib import Path\n",
    "matplotlib": "import matplotlib",
    "np": "import numpy as np",
    "ScalarMappable": "from matplotlib.cm import ScalarMappable",
    "Normalize": "from matplotlib.colors import LinearSegmentedColormap, Normalize",
    "Figure": "from matplotlib.figure import Figure",
    "Line2D": "from matplotlib.lines import Line2D",
    "Patch": "from matplotlib.patches import Patch",
    "Rectangle": "from matplotlib.patches import Rectangle",
    "withStroke": "from matplotlib.patheffects import withStroke",
    "FuncFormatter": "from matplotlib.ticker import FuncFormatter",
}
_TRANSFORMS: dict[tuple[bool, ...], str] = {
    (False, False): "transData",
    (False, True): "get_xaxis_transform()",
    (True, False): "get_yaxis_transform()",
    (True, True): "transAxes",
}
"""By whether x and y are given as shares of the plot, and not in the data's units."""
_SETTINGS = f"""matplotlib.rcParams.update({{
    "font.size": {TYPE_PT}, "axes.titlesize": {TYPE_PT}, "figure.titlesize": {TYPE_PT}, "pdf.fonttype": 42,
    "axes.linewidth": 0.6, "xtick.major.width": 0.6, "ytick.major.width": 0.6, "axes.axisbelow": True,
    "grid.color": "0.88", "grid.linewidth": 0.4, "hatch.linewidth": 0.6, "axes.formatter.useoffset": False,
}})"""


def _wrapped(values: list[Any], indent: str) -> str:
    """A list over as many lines as it needs. A table's rows each start a line."""
    if values and isinstance(values[0], list):
        inner = indent + "    "
        return "[\n" + "".join(f"{inner}{_wrapped(row, inner)},\n" for row in values) + f"{indent}]"
    lines = [""]
    for item in map(literal, values):
        if len(lines[-1]) + len(item) > 90:
            lines.append("")
        lines[-1] += f"{item}, "
    return "[" + f"\n{indent}    ".join(line.rstrip() for line in lines).removesuffix(",") + "]"


def _table(series: dict[str, dict[str, Any]]) -> str:
    lines = ["DATA = {"]
    for name, columns in series.items():
        lines.append(f"    {name!r}: {{")
        lines += [f"        {key!r}: {_wrapped(values, 8 * ' ')}," for key, values in columns.items()]
        lines.append("    },")
    return "\n".join([*lines, "}"])


def _axis(ax: str, letter: str, axis: dict[str, Any], characters: int) -> list[str]:
    if axis.get("visible") is False:
        return [f"{ax}.{letter}axis.set_visible(False)"]
    log = axis.get("type") == "log"
    calls: list[str] = [call(f"{ax}.set_{letter}label", words(title_of(axis), characters))]
    if log:
        calls.append(call(f"{ax}.set_{letter}scale", "log"))
    if axis.get("tickvals"):
        texts = axis.get("ticktext") or [with_minus(f"{value:g}") for value in axis["tickvals"]]
        labels = [words(text, 22) for text in texts]
        calls += [
            call(f"{ax}.set_{letter}ticks", axis["tickvals"], labels),
            f"{ax}.{letter}axis.set_ticks([], minor=True)",
        ]
    elif log and axis.get("tickformat"):  # under a decade, where powers of ten would leave it bare
        plain = Code("FuncFormatter(lambda value, _: f'{value:g}')")
        calls += [call(f"{ax}.{letter}axis.set_{kind}_formatter", plain) for kind in ("major", "minor")]
    if axis.get("showticklabels") is False:
        calls.append(call(f"{ax}.set_{letter}ticks", []))
    if "range" in axis:
        calls.append(call(f"{ax}.set_{letter}lim", *(10**end if log else end for end in axis["range"])))
    elif axis.get("rangemode") == "tozero":
        calls.append(f"{ax}.set_{letter}lim(min(0, {ax}.get_{letter}lim()[0]))")
    if axis.get("showgrid", "overlaying" not in axis):
        calls.append(call(f"{ax}.grid", axis=letter))
    if "scaleanchor" in axis:
        calls.append(call(f"{ax}.set_aspect", "equal", adjustable="box" if "range" in axis else "datalim"))
    return calls


def _scene(scene: dict[str, Any]) -> list[str]:
    eye = scene.get("camera", {}).get("eye", dict.fromkeys("xyz", 1.25))
    up, around = math.atan2(eye["z"], math.hypot(eye["x"], eye["y"])), math.atan2(eye["y"], eye["x"])
    calls: list[str] = [call("ax.view_init", round(math.degrees(up)), round(math.degrees(around)))]
    calls += [call(f"ax.set_{c}label", words(title_of(scene[f"{c}axis"])), labelpad=-3) for c in "xyz"]
    return [
        *calls,
        "ax.tick_params(pad=-2)",
        "ax.locator_params(nbins=4)",
        "ax.set_box_aspect(None, zoom=0.9)",
    ]


def _pair(part: dict[str, Any], suffix: str = "axis") -> tuple[str, str]:
    """The names in the layout of the two axes that a trace, shape or note is drawn against."""
    x, y = (re.sub(r"\D", "", part.get(letter + suffix, "")) for letter in "xy")
    return f"xaxis{x}", f"yaxis{y}"


def _frames(figure: Figure) -> tuple[dict[tuple[str, str], str], list[str], int]:
    """The name of the Matplotlib axes for each pair of Plotly's, the calls that make them, and their rows."""
    layout = figure["layout"]
    if "scene" in layout:
        return {_pair({}): "ax"}, ["ax = fig.add_subplot(projection='3d', computed_zorder=False)"], 1
    pairs = list(dict.fromkeys([_pair({}), *map(_pair, figure["data"])]))
    # A second scale, such as watts beside dBm, may have no trace of its own.
    for name, axis in layout.items():
        if re.fullmatch(r"[xy]axis\d", name) and "overlaying" in axis and all(name not in p for p in pairs):
            pairs.append((name, "yaxis") if name[0] == "x" else ("xaxis", name))
    names = {pair: f"ax{number}" for number, pair in enumerate(pairs, start=1)} | {pairs[0]: "ax"}
    starts = {pair: [layout.get(name, {}).get("domain", [0])[0] for name in pair] for pair in pairs}
    lefts, bottoms = (sorted({start[index] for start in starts.values()}) for index in (0, 1))
    calls = []
    for pair, ax in names.items():
        over = [name[0] for name in pair if "overlaying" in layout.get(name, {})]
        left, bottom = starts[pair]
        cell = (len(bottoms) - 1 - bottoms.index(bottom)) * len(lefts) + lefts.index(left) + 1
        twin = "ax.twinx()" if "y" in over else "ax.twiny()"
        calls.append(f"{ax} = " + (twin if over else call("fig.add_subplot", len(bottoms), len(lefts), cell)))
    return names, calls, len(bottoms)


def _flat_axes(layout: dict[str, Any], names: dict[tuple[str, str], str]) -> list[str]:
    calls = []
    for pair, ax in names.items():
        # Twin axes share one scale with those under them, so only their own is set.
        own = [name for name in pair if "overlaying" in layout.get(name, {})] or pair
        for name in own:
            letter = name[0]
            calls += _axis(ax, letter, layout.get(name, {}), 44 if letter == "x" else 28)
    return calls


def _decorations(layout: dict[str, Any], names: dict[tuple[str, str], str]) -> list[str]:
    """The layout's lines, shaded boxes and notes."""
    calls: list[str] = []
    for part in (*layout.get("shapes", []), *layout.get("annotations", [])):
        pair = _pair(part, "ref")
        ax = names.get(pair, "ax")
        free = [bool(re.search("paper|domain", part.get(f"{letter}ref", ""))) for letter in "xy"]
        frame = Code(f"{ax}.{_TRANSFORMS[tuple(free)]}")
        if "text" in part:  # Plotly places a note on a logarithmic axis by its exponent
            logs = [layout.get(n, {}).get("type") == "log" and not f for n, f in zip(pair, free, strict=True)]
            at = [10 ** part[c] if log else part[c] for c, log in zip("xy", logs, strict=True)]
            ha, va = (part.get(f"{c}anchor", "auto").replace("auto", "center") for c in "xy")
            style = {"ha": ha, "va": va.replace("middle", "center")}
            color = paint(part.get("font", {}).get("color"))
            calls.append(call(f"{ax}.text", *at, words(part["text"]), transform=frame, color=color, **style))
        elif part["type"] == "line":
            ends = ([part[f"{c}0"], part[f"{c}1"]] for c in "xy")
            calls.append(call(f"{ax}.plot", *ends, transform=frame, **marks.line_style(part.get("line", {}))))
        elif part["type"] == "rect":
            box = (part["x0"], part["y0"]), part["x1"] - part["x0"], part["y1"] - part["y0"]
            patch = call("Rectangle", *box, transform=frame, zorder=0, **marks.fill_style(part))
            calls.append(f"{ax}.add_artist({patch})")
    return calls


def _handle(key: Trace) -> str:
    if key["type"] == "bar":
        return call("Patch", **marks.bar_style(key))
    if key.get("fill", "none") != "none" and not key.get("line", {}).get("width", 1):
        return call("Patch", **marks.fill_style(key))
    if "error_y" in key:
        style = marks.scatter_style(key) | marks.error_style(key["error_y"])
        return call("ax.errorbar", [None], [None], yerr=[None], **style)
    return call("Line2D", [], [], **marks.scatter_style(key))


def _legend(legend: Legend) -> tuple[list[str], int]:
    """The calls that set the legend under the chart, and the lines of type that it takes."""
    labels = [key["name"] for key in legend.keys]
    if not labels:
        under = [call("fig.supxlabel", words(" · ".join(legend.headings)), x=0.01, ha="left", size=TYPE_PT)]
        return (list(under), 1) if legend.headings else ([], 0)

    def arranged(columns: int) -> tuple[int, int, list[str]]:
        # Wrapping a long explanation leaves room for a second column of short names.
        room = _LINE_CHARACTERS // columns - _KEY_CHARACTERS + 3
        texts = [words(label, room) for label in labels]
        depth = math.ceil(len(texts) / columns)
        stacks = (texts[start : start + depth] for start in range(0, len(texts), depth))
        return max(sum(text.count("\n") + 1 for text in stack) for stack in stacks), columns, texts

    short = max(map(len, labels)) <= _LINE_CHARACTERS // 3 - _KEY_CHARACTERS + 3
    lines, columns, texts = min(map(arranged, (1, 2, 3) if short else (1, 2)))
    heading = "\n".join(words(text, _LINE_CHARACTERS) for text in (legend.note, *legend.headings) if text)
    keys = "".join(
        f"    ({textwrap.indent(_handle(key), '    ').lstrip()},\n     {text!r}),\n"
        for key, text in zip(legend.keys, texts, strict=True)
    )
    spacing = {"handlelength": 2.6, "handletextpad": 0.5, "columnspacing": 1, "labelspacing": 0.3}
    style = {"ncols": columns, "frameon": False, "alignment": "left", "borderpad": 0, **spacing}
    drawn = call("fig.legend", Code("*zip(*keys)"), loc="outside lower left", title=heading or None, **style)
    return [f"keys = [\n{keys}]", drawn], lines + (heading.count("\n") + 1 if heading else 0)


def as_script(chart: PreparedChart, caption: str = "", link: str = "") -> str:
    """The program for a column's ``chart``. ``caption`` and ``link`` go into the PDF's properties."""
    layout = chart.figure["layout"]
    traces = [trace for trace in chart.figure["data"] if any(x is not None for x in trace["x"])]
    names, frames, rows = _frames(chart.figure)
    bars = [] if layout.get("barmode") == "overlay" else [id(t) for t in traces if t["type"] == "bar"]
    series: dict[str, dict[str, Any]] = {}
    drawing: list[str] = []
    data: dict[str, Code] = {}
    for number, trace in enumerate(traces, start=1):
        name = str(trace.get("name") or "Series")
        if name in series:
            name += f" ({number})"
        series[name] = marks.columns_of(trace)
        under = {"under": Code("last['y']")} if trace.get("fill") == "tonexty" and data else {}
        data = {key: Code(f"data[{key!r}]") for key in series[name]} | under
        place = (bars.index(id(trace)), len(bars)) if id(trace) in bars else (0, 1)
        if under:
            drawing.append("last = data")
        drawing += [f"data = DATA[{name!r}]", *marks.draw(names[_pair(trace)], trace, data, place)]

    axes = _scene(layout["scene"]) if "scene" in layout else _flat_axes(layout, names)
    legend, legend_lines = _legend(chart.legend)
    title = words(chart.title, _LINE_CHARACTERS - 4)
    square = "scene" in layout or "scaleanchor" in layout["yaxis"] or any("z" in trace for trace in traces)
    plot_in = (_MAP_IN if square else _PLOT_IN) * (1 + 0.6 * (rows - 1))
    height = round(plot_in + _LINE_IN * (legend_lines + title.count("\n") + 1), 2)
    blocks = [
        [f"TITLE = {title!r}", f"CAPTION = {caption!r}", f"LIVE_VIEW = {link!r}"],
        [_table(series)],
        [_SETTINGS, "fig = " + call("Figure", figsize=(WIDTH_IN, height), layout="constrained"), *frames],
        drawing + _decorations(layout, names),
        [*axes, "fig.suptitle(TITLE, x=0.012, ha='left', weight='bold')", *legend],
        [
            "pdf = Path(__file__).with_suffix('.pdf')",
            "about = {'Title': ' '.join(TITLE.split()), 'Subject': CAPTION, 'Keywords': LIVE_VIEW}",
            "fig.savefig(pdf, dpi=600, metadata=about)",
            "print('Wrote', pdf.name)",
        ],
    ]
    body = "\n\n".join("\n".join(block) for block in blocks) + "\n"
    imports = "\n".join(line for name, line in _IMPORTS.items() if re.search(rf"\b{name}\b", body))
    return _HEAD.format(width=WIDTH_IN, size=TYPE_PT, imports=imports) + body
