import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import noma_core as nc
from noma_core.scenario import NUMERIC_KEYS
from noma_core.scenario.parameter import Parameter
from noma_core.scenario.typed import parse_list, parse_number


@pytest.mark.parametrize(
    ("key", "text", "expected"),
    [
        *(
            ("power.pmax_dbm", text, 30)
            for text in ("30 dBm", "30dbm", "1 W", "1w", "1000 mW", "0 dBW", "+30", "1 000 mW")
        ),
        ("power.pmax_dbm", "200mW", 23.0103),
        ("power.noise_dbm", "1 pW", -90),
        ("power.pmax_dbm", "10 µW", -20),
        ("nodes.edge.x", "−1.5 km", -1500),
        ("nodes.edge.x", "-1,5\u00a0km", -1500),
        ("nodes.edge.x", "1,234.5", 1234.5),
        ("nodes.edge.x", "1.234,5 m", 1234.5),
        ("nodes.uav.z", "400 ft", 121.92),
        ("propagation.carrier_ghz", "900 MHz", 0.9),
        ("service.bandwidth_mhz", "180 khz", 0.18),
        ("service.edge_mbps", "500 kbit/s", 0.5),
        ("service.edge_mbps", "2 mbps", 2),
        ("service.edge_mbps", "1 MB/s", 8),
        *(("service.edge_mbps", text, 1.6) for text in ("200 KB/s", "0.2 MBps", "200 kBps", "0.2 Mbyte/s")),
        *(("service.edge_mbps", text, 0.2) for text in ("200 Kb/s", "200 Kbps", "0.2 MBit/s", "0.2 MBIT/S")),
        ("rates.edge", "0.1 B/s/Hz", 0.8),
        ("power.pmax_dbm", "100 mw", 20),
        ("service.max_loss", "5 %", 0.05),
        ("power.theta1", "0,125", 0.125),
        ("power.theta1", "60%", 0.6),
        ("sic.xi_db", "−15 dB", -15),
        ("sic.xi_db", "1 %", -20),
        ("sic.xi_uav", "−20 dB", 0.01),
        ("sic.xi_fc", "Perfect", 0),
        ("rates.edge", "0.5 bps/Hz", 0.5),
        ("gains_dbi.fc", "3 dBd", 5.15),
        ("mobility.speed_max", "36 km/h", 10),
        ("mobility.step_s", "250 ms", 0.25),
        ("simulation.trials", "1,000,000", 10**6),
        ("simulation.trials", "50k", 50_000),
    ],
)
def test_a_value_is_read_with_its_unit(key, text, expected):
    assert parse_number(NUMERIC_KEYS[key], text) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("text", ["30", "30 min", "1800 s", "0.5 h", "30 Minutes"])
def test_a_time_in_minutes_may_be_typed_in_seconds_or_hours(text):
    assert parse_number(Parameter("endurance", 20, 1, 600, "min", "Endurance", ""), text) == 30


def test_perfect_is_no_residual_at_all():
    assert (
        nc.Scenario().replace({"sic.xi_db": parse_number(NUMERIC_KEYS["sic.xi_db"], "perfect")}).sic.xi_fc
        == 0
    )


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        (
            "nodes.uav.z",
            "1,000",
            "ambiguous. Type 1000 if the comma marks thousands, or 1 if it marks decimals",
        ),
        ("nodes.edge.x", "-1,500 m", "Type -1500 m if the comma marks thousands, or -1.5 m if"),
        ("power.pmax_dbm", "10 kW", "that is 70 dBm, and the allowed range is -30 to 60 dBm"),
        ("power.pmax_dbm", "100 Mw", "that is 110 dBm"),
        ("service.edge_mbps", "2 MBPS", "'MBPS' may be Mbps or MBps"),
        ("service.edge_mbps", "200 KB/S", "'KB/S' may be kb/s or kB/s"),
        ("power.pmax_dbm", "0 W", "off the scale"),
        ("power.pmax_dbm", "30 dB", "'dB' is not a unit of it; give it in dBm, W, mW"),
        ("power.pmax_dbm", "60.0000000000001", "cannot be 60.0000000000001"),
        ("power.pmax_dbm", "perfect", "it takes a number"),
        ("power.theta1", "120 %", "0 to 100 %"),
        ("power.theta1", "1.2.3", "do not make one number"),
        ("fading.m_cf", "3 m", "a plain number"),
        ("rates.edge", "", "cannot be empty"),
    ],
)
def test_a_refusal_names_its_cause(key, text, message):
    with pytest.raises(nc.InputError, match=re.escape(message)):
        parse_number(NUMERIC_KEYS[key], text)


@pytest.mark.parametrize(
    ("key", "text", "expected"),
    [
        ("sic.xi_db", "-10,-20,perfect", [-10, -20, -300]),
        ("sic.xi_db", "−10 dB, −20 dB", [-10, -20]),
        ("power.pmax_dbm", "100 mW 1 W; 40", [20, 30, 40]),
        ("nodes.uav.z", "0.1 0.2 1 km", [100, 200, 1000]),
        ("nodes.uav.z", "100,200", [100, 200]),
        ("rates.edge", "0,5 1,5", [0.5, 1.5]),
    ],
)
def test_lists(key, text, expected):
    assert parse_list(NUMERIC_KEYS[key], text) == pytest.approx(expected)


def test_a_thousand_in_a_list_is_not_two_values():
    with pytest.raises(nc.InputError, match="ambiguous"):
        parse_list(NUMERIC_KEYS["nodes.uav.z"], "1,000")


@settings(max_examples=600)
@given(
    st.sampled_from(list(NUMERIC_KEYS.values())),
    st.text("0123456789.,-e ", max_size=7) | st.floats().map(repr),
    st.sampled_from(["", " %", " km", "dB", " W", " GHz", "k", " dBm", "?"]),
)
def test_anything_typed_is_in_range_or_refused_without_contradiction(parameter, number, unit):
    try:
        value = parse_number(parameter, number + unit)
    except nc.InputError as error:
        if named := re.search(r"(?:cannot be|that is) (-?[\d.e+-]+)[:, ].*allowed range", str(error)):
            with pytest.raises(nc.InputError):
                parameter.check(float(named[1]))
    else:
        assert parameter.low <= value <= parameter.high
