import pytest

import noma_core as nc
from noma_lab.web.framing import VARIABLE, frame_origins


def test_framing_is_refused_unless_origins_are_listed(client):
    headers = client.get("/?embed=1").headers
    assert headers["X-Frame-Options"] == "SAMEORIGIN"
    assert headers["Content-Security-Policy"].endswith("frame-ancestors 'self'")


def test_origins_are_read_as_people_write_them(monkeypatch):
    monkeypatch.setenv(
        VARIABLE, " https://Moodle.example.edu/, https://*.example.edu\nhttp://localhost:8000,"
    )
    assert frame_origins() == ["https://moodle.example.edu", "https://*.example.edu", "http://localhost:8000"]


@pytest.mark.parametrize(
    "entry",
    [
        "*",
        "https://*",
        "https://*.edu",
        "https:",
        "moodle.example.edu",
        "https://example.edu/course",
        "https://example.edu;script-src",
        "https://me@example.edu",
        "https://example.edu:99999",
        "'none'",
    ],
)
def test_anything_but_an_origin_is_refused_by_name(monkeypatch, entry):
    monkeypatch.setenv(VARIABLE, f"https://example.org {entry}")
    with pytest.raises(nc.InputError, match=f"{VARIABLE} cannot hold .*list origins with no path"):
        frame_origins()
