import csv
import io
from itertools import combinations

import pytest

from noma_core import SCHEMES
from noma_lab import words
from noma_lab.charts import base
from noma_lab.exports.colors import grey_level
from noma_lab.studies import plan_rivals

FAMILY = "compare.family=sic.xi_db&compare.values=-30+-10"


def names(prepared):
    return [key["name"].replace("\u00a0", " ") for key in prepared["keys"]]


def rows_of(text):
    return list(csv.reader(io.StringIO(text.removeprefix("\ufeff"))))


def test_a_legend_names_the_scheme_and_explains_each_kind_of_mark_once(charts, export):
    query = "scheme=oma&baseline=rates.edge%3D0.2&simulation.trials=2000"
    figure = charts(query, "explore", "explore-simulation")["outage-chart"]
    prepared = export("screen", figure, query=query)
    assert prepared["headings"] == ["Scheme “Equal turns (OMA)”"]
    assert names(prepared)[:3] == ["Edge user", "Centre, phase 1", "Centre, phase 2"]
    assert names(prepared)[-5:] == [
        "Lines: exact analysis",
        "Simulated, 95 % interval",
        "None seen: upper bound",
        "Current setting",
        "Baseline",
    ]


def test_a_legend_explains_no_mark_that_is_not_drawn(charts, export):
    prepared = export("screen", charts("compare.schemes=adm,oma", "compare")["sweep-chart"], page="compare")
    assert (prepared["headings"], names(prepared)) == ([], ["Adaptive (ADM)", "Equal turns (OMA)"])


def test_bars_of_several_colours_get_no_key_in_one_of_them(export):
    figure = plan_rivals.loss_figure(dict.fromkeys(SCHEMES, 0.01), 0.05)
    figure["data"][0]["marker"]["color"] = ["#111111", "#222222", "#333333", "#444444"]
    figure["data"][1]["line"]["color"] = "#000000"
    assert names(export("screen", figure)) == ["Loss allowed"]


def test_a_family_of_one_scheme_names_the_ticked_one(charts, export):
    query = f"{FAMILY}&compare.schemes=nadm_ec&scheme=oma"
    prepared = export("screen", charts(query, "compare")["sweep-chart"], page="compare", query=query)
    assert prepared["headings"] == ["Scheme “Fixed: edge, centre”", "Residual interference"]
    assert names(prepared) == ["−30 dB", "−10 dB"]


def test_a_chart_of_no_scheme_names_none_and_a_figure_may_speak_for_itself(export):
    figure = base.figure([], base.axis("Distance (m)"), base.axis("Density (1/m)"))
    assert export("screen", figure, title="The card's")["headings"] == []
    figure["layout"] |= {"meta": {"title": "Its own", "scheme": "oma"}}
    prepared = export("screen", figure, title="The card's")
    assert (prepared["title"], prepared["headings"]) == ("Its own", ["Scheme “Equal turns (OMA)”"])


def test_a_legend_follows_what_traces_say_they_are_and_not_their_wording(export):
    look = base.Look("Loss of OMA (simulated)", "#123456")
    traces = [base.line([0, 1], [1, 2], look, opacity=0.2), base.baseline([0, 1], [2, 3], look, opacity=1)]
    prepared = export("screen", base.figure(traces, base.axis("Path loss"), base.axis("Throughput")))
    assert (names(prepared), prepared["headings"], prepared["note"]) == ([look.name, "Baseline"], [], "")


@pytest.mark.parametrize("query", ["", FAMILY, f"{FAMILY}+-20&compare.schemes=adm"])
def test_in_a_column_no_two_curves_differ_by_colour_alone(charts, export, query):
    keys = export("column", charts(query, "compare")["sweep-chart"])["keys"]
    looks = [(key["line"]["dash"], key.get("marker", {}).get("symbol")) for key in keys]
    assert len(set(looks)) == len(keys) >= 3
    assert max(grey_level(key["line"]["color"]) for key in keys) < 0.53


def test_in_a_column_regions_print_as_different_greys(charts, export):
    prepared = export("column", charts("learn.lesson=plane", "lesson")["plane-chart"])
    shades = [color for _, color in prepared["figure"]["data"][0]["colorscale"]]
    assert min(abs(grey_level(a) - grey_level(b)) for a, b in combinations(shades, 2)) > 0.05
    assert [key["marker"]["color"] for key in prepared["keys"][:3]] == shades


@pytest.mark.parametrize(
    ("query", "noted"),
    [
        ("compare.result=throughput&compare.schemes=adm,oma", True),
        ("compare.result=goodput&compare.schemes=adm,oma", False),
        ("compare.result=throughput&compare.schemes=adm,nadm_cc", False),
    ],
)
def test_the_papers_measure_beside_oma_carries_its_sentence(charts, export, query, noted):
    prepared = export("column", charts(query, "compare")["sweep-chart"], page="compare", query=query)
    assert prepared["note"] == (words.PAPER_MEASURE if noted else "")


@pytest.mark.parametrize("caption", ["=1+1", "+SUM(A1)", "-10 dB is plenty", " @home", '\t=A1, "quoted"'])
def test_our_labels_need_no_apostrophe_and_a_caption_stays_text(charts, export, caption):
    figure = charts(f"{FAMILY}&compare.schemes=adm&compare.from=-20", "compare")["sweep-chart"]
    rows = rows_of(export("csv", figure, caption=caption)["text"])
    assert {row[0] for row in rows[1:]} == {"−30 dB", "−10 dB"}
    assert float(rows[1][1]) == -20
    assert [row[-1] for row in rows[:3]] == ["caption", f"'{caption}", ""]


@pytest.mark.parametrize("form", ["screen", "column", "script", "csv"])
@pytest.mark.parametrize("figure", [{"data": [{"name": "a"}], "layout": {}}, {"data": 1}, []])
def test_what_is_not_a_chart_is_refused(client, form, figure):
    reply = client.post("/api/export/chart", json={"form": form, "figure": figure})
    assert reply.status_code == 400
    assert "not" in reply.json["error"]
