from playwright.sync_api import expect

from tests.core.tracks.logs import FILES, MISREAD


def test_a_doubt_is_asked_before_the_track_plays(visit):
    lab = visit("mobility?play.schemes=adm")
    lab.upload("#track-file", "flight.ulg", FILES["px4-new.ulg"])
    expect(lab("#track-reading")).to_contain_text("FormatPX4 log")
    expect(lab("#scrub")).to_have_attribute("max", "7")

    lab.upload("#track-file", "blackbox.csv", (MISREAD / "decimetres.csv").read_bytes())
    expect(lab("#track-message")).to_contain_text("names no unit")
    expect(lab(".way .extent")).to_contain_text(["Height 0 to 20 m", "Height 0 to 200 m"])
    expect(lab(".way").first).to_be_in_viewport()
    low, high = (lab(".way polyline").nth(i).evaluate("line => line.getBBox().height") for i in (1, 3))
    assert round(high / low) == 10
    expect(lab("#track-name")).to_contain_text("flight.ulg")

    lab(".way").last.press("Enter")
    expect(lab("#track-name")).to_contain_text("blackbox.csv")
    expect(lab("#scrub")).to_have_attribute("max", "4")
    expect(lab("#track-reading")).to_contain_text("Height0 to 200 m")
    lab("select[name=height_above]").select_option("ground")
    expect(lab("#track-reading")).to_contain_text("Height4,000 to 4,200 m")


def test_a_mission_asks_for_a_speed_and_plays_its_legs(visit):
    lab = visit("mobility?play.schemes=adm")
    lab.upload("#track-file", "survey.plan", FILES["mission.plan"])
    expect(lab("#track-message")).to_contain_text("The plan names 4 m/s")
    lab(".needed [name=speed]").fill("4")
    lab.page.keyboard.press("Enter")
    expect(lab("#track-reading")).to_contain_text("267, along the straight legs")
    expect(lab("#clock")).to_contain_text("of 32.8 s")

    lab.upload("#track-file", "drop.waypoints", (MISREAD / "payload_place.waypoints").read_bytes())
    lab(".needed [name=speed]").fill("5")
    lab.page.keyboard.press("Enter")
    expect(lab(".notice")).to_contain_text("NAV_PAYLOAD_PLACE")
    expect(lab("#track-reading .warning")).to_contain_text("NAV_PAYLOAD_PLACE")

    lab.upload("#track-file", "long.bin", bytes(20 * 2**20 + 1))
    expect(lab("#track-message")).to_contain_text("noma-lab mobility --track")
