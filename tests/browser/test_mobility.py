import numpy as np
import pytest
from playwright.sync_api import expect

import noma_core as nc
from noma_core.mobility.means import chebyshev_mean

WALKER = "[data-mover=center]"
HEADER = b"Time (s);East (m);North (m);<img src=x>;Height (m)\r\n"
LOG = HEADER + b"0;0;0;10;20\r\n1;5,5;0;10;20\r\n10;5,5;20;10;30\r\n"


def along(scenario, scheme="adm"):
    path = nc.trajectories(scenario)
    return nc.evaluate(
        scenario, scheme, {f"nodes.{name}": getattr(path, name) for name in ("center", "edge", "uav")}
    )


def settled(lab):
    """A card is computed once it is on screen."""
    for card, content in (("#mean-chart", "#mean-table table"), ("#distance-cu", "#distance-cu .js-line")):
        lab.reveal(card)
        expect(lab(content).first).to_be_attached()
    lab("#throughput-series").scroll_into_view_if_needed()
    expect(lab("#throughput-series .cursor")).to_be_attached()
    lab.page.evaluate("scrollTo(0, 0)")


def test_it_plays_without_requests_and_scrubs_to_exact_numbers(visit):
    lab = visit("mobility?v=1", reduced_motion="no-preference")
    settled(lab)
    asked, start, cursor = len(lab.requests), lab.centre(WALKER), lab.centre("#throughput-series .cursor")
    lab.eventually(lambda: np.hypot(*np.subtract(lab.centre(WALKER), start)) > 10, True)
    assert lab.centre("#throughput-series .cursor") != cursor
    lab("#scrub").fill("640")
    expect(lab("#play")).to_have_text("Play")
    assert len(lab.requests) == asked

    result = along(nc.Scenario(), "nadm_ee")
    shown = [
        float(lab(f'[data-now="{chart} nadm_ee"]').get_attribute("data-value"))
        for chart in ("throughput", "outage")
    ]
    assert shown == pytest.approx([result.throughput[640], result.op_center2[640]])
    mean, p5, _, deviation = lab.numbers("#throughput-table")[-4:]
    assert (mean, p5, deviation) == pytest.approx(
        [f(result.throughput) for f in (np.mean, lambda x: np.percentile(x, 5), np.std)], abs=2e-4
    )
    means = [
        nc.mean_throughput(nc.Scenario()),
        chebyshev_mean(nc.Scenario(), "adm"),
        chebyshev_mean(nc.Scenario(), "adm", exact_laws=True),
        along(nc.Scenario().replace({"mobility.steps": 20_000})).throughput.mean(),
    ]
    assert lab.numbers("#mean-table") == pytest.approx(means, abs=1e-5)


def test_controls_disc_and_camera(visit):
    lab = visit("mobility?v=1", reduced_motion="reduce")
    settled(lab)
    expect(lab("#play")).to_have_text("Play")
    lab.click("The paper's settings")
    assert lab.state.scenario == nc.preset("paper-mobility")
    lab.click("Fast")
    lab.click("New seed")
    lab.tick("play.schemes", "oma")
    lab.eventually(
        lambda: lab.trace("throughput-series", "Equal turns (OMA)"),
        pytest.approx(along(lab.state.scenario, "oma").throughput),
    )
    box = lab("[data-disc=edge]").bounding_box()
    lab.page.mouse.move(box["x"] + box["width"] - 4, box["y"] + box["height"] / 2)
    lab.page.mouse.down()
    lab.page.mouse.move(box["x"] + box["width"] + 60, box["y"] + box["height"] / 2, steps=5)
    lab.page.mouse.up()
    assert lab.state.scenario.nodes.edge.x > 14

    lab.tick("play.view", "3d")
    lab("#player svg").press("ArrowLeft")
    turned = lab("[data-disc=center]").get_attribute("d")
    lab.type("rates.edge", 0.1)
    lab.eventually(
        lambda: lab.trace("throughput-series", "Adaptive (ADM)"),
        pytest.approx(along(lab.state.scenario).throughput),
    )
    assert lab("[data-disc=center]").get_attribute("d") == turned

    lab.type("mobility.speed_min", 9)
    expect(lab(".problem:not(:empty)")).to_contain_text("at most “Fastest walk”")
    lab.type("mobility.steps", 10**6)
    expect(lab(".status.warning").first).to_contain_text(
        "Steps is 1,000,000, and the server's limit is 20,000"
    )


def test_reoptimising_shows_its_gain(visit):
    lab = visit("mobility?play.reoptimize=1&mobility.steps=2400")
    expect(lab("#reoptimize-sentence")).to_contain_text("at 2,400 positions")
    lab.eventually(lambda: len(lab.trace("throughput-series", "Adaptive (ADM), θ re-optimised") or []), 2400)
    assert (
        np.array(lab.trace("throughput-series", "Adaptive (ADM), θ re-optimised"))
        > along(lab.state.scenario).throughput
    ).all()


def test_a_log_is_understood_corrected_and_placed(visit):
    lab = visit("mobility?play.schemes=adm")
    lab.upload("#track-file", "&amp; flight.csv", LOG)
    expect(lab("#track-reading h3")).to_have_text("&amp; flight.csv")
    expect(lab("#track-reading")).to_contain_text("Duration10 s")
    lab.type("track.x", -10)
    lab.type("track.y", -15)
    rates = nc.evaluate(
        nc.Scenario(), vary={"nodes.uav": [[-10, -15, 20], [-4.5, -15, 20], [-4.5, 5, 30]]}
    ).throughput
    lab.eventually(lambda: lab.numbers("#throughput-table")[:1], pytest.approx([rates @ [0.05, 0.5, 0.45]]))
    lab.drag("[data-start] circle", 50, 0)
    assert lab.state.options["track.x"] > -8
    lab("select[name=height]").select_option("<img src=x>")
    expect(lab("#track-reading")).to_contain_text("Height10 to 10 m")
    assert lab("#track img").count() == 0

    for name, content, message in (
        ("big.csv", b"0" * (20 * 2**20 + 1), "20 MB"),
        ("junk.csv", bytes(range(256)), "junk.csv: "),
    ):
        lab.upload("#track-file", name, content)
        expect(lab("#track-message")).to_contain_text(message)
    lab.upload("#track-file", "notes.csv", b"item,price,count\nrope,2,3\ntape,4,5\n")
    lab.click("Discard this file")
    expect(lab("#track-reading")).to_contain_text("Height10 to 10 m")
    expect(lab("#scrub")).to_have_attribute("max", "2")
    lab.click("Remove the track")
    expect(lab("#scrub")).to_have_attribute("max", "999")


def test_a_long_log_says_that_it_is_thinned(visit):
    lab = visit("mobility?play.schemes=adm")
    log = "t,x,y,z\n" + "".join(f"{k},{k / 100},0,5\n" for k in range(20_500))
    lab.upload("#track-file", "long.csv", log.encode())
    expect(lab("#track-reading")).to_contain_text("Rows used20,500")
    expect(lab("#track-reading")).to_contain_text("Points played20,000, evenly spread")


def test_it_asks_for_a_track_a_speed_and_an_altitude(visit):
    lab = visit("mobility")
    track = (
        '<trk><name>{}</name><trkseg><trkpt lat="45" lon="14"/><trkpt lat="45.001" lon="14"/></trkseg></trk>'
    )
    gpx = f"<gpx>{track.format('one')}{track.format('two')}</gpx>"
    drop = """(text) => { const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "walk.gpx"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true })); }"""
    lab.page.evaluate(drop, gpx)
    lab(".needed [name=track]").select_option("2")
    for name, value in (("speed", "5"), ("altitude", "30")):
        lab(f".needed [name={name}]").fill(value)
        lab.page.keyboard.press("Enter")
    expect(lab("#track-reading")).to_contain_text("Duration22.2 s")
    expect(lab("#clock")).to_contain_text("of 22.2 s")


def test_the_saved_trajectory_imports_back_to_the_same_results(visit):
    lab = visit("mobility?simulation.seed=5")
    settled(lab)
    expected, saved = (
        lab.numbers("#throughput-table"),
        lab.saved(lambda: lab.click("Save the trajectory and results as CSV")),
    )
    lab.type("mobility.steps", 7)
    expect(lab("#scrub")).to_have_attribute("max", "6")
    lab.upload("#track-file", "trajectory.csv", saved)
    lab.eventually(lambda: lab.numbers("#throughput-table"), pytest.approx(expected, abs=1e-13))
