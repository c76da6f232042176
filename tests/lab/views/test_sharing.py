import pytest

from noma_core.scenario import SETTINGS
from noma_lab.views.sharing import rounded_setting


@pytest.mark.parametrize(
    ("key", "value", "text"),
    [
        ("nodes.uav.x", -698.6935199, "−698.7"),
        ("nodes.uav.x", -1500, "−1,500"),
        ("nodes.uav.z", 6.77, "6.77"),
        ("nodes.uav.z", 120, "120"),
        ("nodes.fc.z", 0, "0"),
        ("power.theta1", 0.77912345, "0.7791"),
        ("power.theta1", 0.9999987, "0.999999"),
        ("power.theta1", 1, "1"),
        ("sic.xi_fc", 10**-4.5, "3.16×10⁻⁵"),
        ("simulation.trials", 100_000, "100,000"),
        ("simulation.seed", 12345, "12345"),
        ("site.longitude", -71.28123, "−71.28123"),
        ("propagation.mast", "tower", "A tower above the roofs"),
    ],
)
def test_settings_are_rounded_as_people_read_them(key, value, text):
    assert rounded_setting(SETTINGS[key], value) == text
