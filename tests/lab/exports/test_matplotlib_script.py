import ast
import runpy
import subprocess
import sys

import numpy as np
import pytest
from matplotlib import rc_context
from matplotlib.text import Text

import noma_core as nc
from noma_lab.charts import base
from noma_lab.lessons.course import LESSONS
from noma_lab.studies.overview import POWERS
from noma_lab.views.registry import VIEWS

QUICK = "simulation.trials=2000&mobility.steps=60&optimize.steps=5&optimize.spots=1&compare.simulate=1"
AWKWARD = 'Costs $5 \\ """ \'\'\'\nprint("ran") # $x^{ 50 % {0}'


def run(tmp_path, text, name="chart"):
    (tmp_path / f"{name}.py").write_text(text, encoding="utf-8")
    with rc_context():
        return runpy.run_path(str(tmp_path / f"{name}.py"))


def kind(figure):
    traits = ("type", "mode", "fill", "xaxis", "yaxis", "orientation")
    traces = {(*map(t.get, traits), "error_y" in t, "colorbar" in t) for t in figure["data"]}
    axes = [figure["layout"][f"{letter}axis"] for letter in "xy"]
    scales = ((a.get("type"), "tickvals" in a, "scaleanchor" in a) for a in axes)
    return frozenset(traces), *scales, "shapes" in figure["layout"], "annotations" in figure["layout"]


@pytest.mark.filterwarnings("error::UserWarning")  # a missing glyph, or a layout that does not fit
def test_every_kind_of_chart_is_drawn_in_a_column(charts, export, tmp_path):
    views = [name for name, view in VIEWS.items() if view.when != "on_request" and "paper" not in name]
    assert {"explore", "split-map", "distances"} <= set(views)
    figures = [*charts(QUICK, *views).items()]
    figures += charts(f"{QUICK}&optimize.view=surface", "split-map", "spot-checks").items()
    figures += [pair for name in LESSONS for pair in charts(f"learn.lesson={name}", "lesson").items()]
    kinds = {kind(figure): (id, figure) for id, figure in figures}
    types = {trace["type"] for _, figure in kinds.values() for trace in figure["data"]}
    assert types >= {"scatter", "bar", "heatmap", "contour", "surface", "scatter3d"}
    for id, figure in kinds.values():
        script = export("script", figure, title=id)["text"]
        drawn = run(tmp_path, script, id)["fig"]
        assert b"/MediaBox [ 0 0 252 " in (tmp_path / f"{id}.pdf").read_bytes()
        assert {text.get_fontsize() for text in drawn.findobj(Text) if text.get_text()} == {8}, id
        for legend in drawn.legends:
            assert legend.get_window_extent().x1 <= drawn.bbox.x1, id


def test_the_script_holds_the_data_and_draws_it(charts, export, tmp_path):
    figure = charts("scheme=nadm_ce&simulation.trials=2000", "explore", "explore-simulation")["outage-chart"]
    program = run(tmp_path, export("script", figure, title="Outage", query="scheme=nadm_ce")["text"])
    exact = nc.evaluate(nc.Scenario(), "nadm_ce", {"power.pmax_dbm": POWERS}).op_edge
    assert program["DATA"]["Edge user"]["y"] == pytest.approx(exact)
    assert program["ax"].lines[0].get_xydata() == pytest.approx(np.column_stack([POWERS, exact]))
    assert program["ax"].get_yscale() == "log"
    [legend] = program["fig"].legends
    assert legend.get_title().get_text() == "Scheme “Fixed: centre, edge”"
    said = " ".join(" ".join(text.get_text() for text in legend.texts).split())
    assert "Simulated, 95 % interval" in said
    assert "upper bound" in said


def test_a_map_holds_true_values_beside_its_colours(charts, export, tmp_path):
    program = run(tmp_path, export("script", charts("", "explore")["theta-map"])["text"])
    data = next(iter(program["DATA"].values()))
    split = {"power.theta1": data["x"][7], "power.theta2": data["y"][30]}
    assert data["z"][30][7] == pytest.approx(nc.evaluate(nc.Scenario().replace(split)).throughput)


def test_fills_notes_gaps_and_a_second_scale(export, tmp_path):
    look = base.Look("Region", "var(--adm)")
    traces = [
        base.line([0, 1, 2], [3, 2, 0], look, fill="tozeroy", fillcolor="rgba(91,52,176,0.2)"),
        base.line([0, 1, 2], [4, None, 1], look._replace(name="Watts"), yaxis="y2"),
    ]
    level = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": 1, "y1": 1}
    figure = base.figure(
        traces,
        base.axis("Across"),
        base.axis("Up"),
        yaxis2=base.axis("Second", overlaying="y", side="right"),
        shapes=[level, level | {"type": "rect", "y0": 0, "fillcolor": "var(--tint)"}],
        annotations=[{"text": "Goal", "x": 1, "y": 1}],
    )
    program = run(tmp_path, export("script", figure)["text"])
    ax, twin = program["ax"], program["ax2"]
    assert (len(ax.collections), len(ax.patches), [text.get_text() for text in ax.texts]) == (1, 1, ["Goal"])
    assert twin.get_ylabel() == "Second"
    assert np.isnan(twin.lines[0].get_ydata()[1])


def test_it_needs_only_matplotlib_and_users_text_stays_text(export, tmp_path):
    figure = base.figure([base.line([0, 1], [0, 1], base.Look(AWKWARD, "#000"))], *[base.axis(AWKWARD)] * 2)
    script = export("script", figure, title=AWKWARD, caption=AWKWARD, link=AWKWARD)["text"]
    imports = [node for node in ast.walk(ast.parse(script)) if isinstance(node, ast.Import | ast.ImportFrom)]
    modules = {getattr(node, "module", node.names[0].name).partition(".")[0] for node in imports}
    assert modules <= {"math", "pathlib", "matplotlib", "numpy"}
    assert run(tmp_path, script)["CAPTION"] == AWKWARD
    done = subprocess.run([sys.executable, "chart.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "Wrote chart.pdf\n")
