"""Named scenarios, and named groups of propagation and shadowing values."""

from typing import Any, NamedTuple

from noma_core.errors import unknown
from noma_core.scenario.model import PARAMETERS, Scenario


class Preset(NamedTuple):
    label: str
    changes: dict[str, Any]


def _environment(label: str, *values: float) -> Preset:
    names = ("los_a", "los_b", "eta_los_db", "eta_nlos_db")
    return Preset(label, {f"propagation.{name}": value for name, value in zip(names, values, strict=True)})


def _shadowing(label: str, b: float, m: float, omega: float) -> Preset:
    return Preset(label, {"fading.b_cf": b, "fading.m_cf": m, "fading.omega_cf": omega})


# Al-Hourani et al., as widely quoted.
ENVIRONMENTS = {
    "suburban": _environment("Suburban", 4.88, 0.43, 0.1, 21),
    "urban": _environment("Urban", 9.61, 0.16, 1.0, 20),
    "dense-urban": _environment("Dense urban", 12.08, 0.11, 1.6, 23),
    "high-rise": _environment("High-rise", 27.23, 0.08, 2.3, 34),
}

# Light, average and heavy are from Abdi et al., as widely quoted.
SHADOWING = {
    "paper": _shadowing("The paper's", 0.251, 5, 0.279),
    "light": _shadowing("Light", 0.158, 19.4, 1.29),
    "average": _shadowing("Average", 0.126, 10.1, 0.835),
    "heavy": _shadowing("Heavy", 0.063, 0.739, 8.97e-4),
}

PRESETS = {
    "paper": Preset("The paper", {}),
    "paper-mobility": Preset(
        "The paper, mobility",
        {
            "nodes.edge": [10.2947, 11.7037, 0],
            "nodes.uav": [10.2947, 11.7037, 12.77],
            "power.pmax_dbm": 0,
            "power.noise_dbm": -104,
            "rates": {"center": 0.5, "edge": 0.025},
            "sic": {"xi_uav": 0.001, "xi_fc": 0.001},
            "fading": {"m_cf": 1, "m_cu": 2, "m_eu": 5, "m_uf": 3},
        },
    ),
    "overhead-relay": Preset("Drone above the edge user", {"nodes.uav": [-13.49, -18.85, 12]}),
    "clean-cancelling": Preset("Perfect cancellation", {"sic": {"xi_uav": 0, "xi_fc": 0}}),
    "low-power": Preset("Short of power", {"power.pmax_dbm": 10}),
    "rural-rescue": Preset(
        "Rural rescue",
        {
            **ENVIRONMENTS["suburban"].changes,
            "nodes": {"center": [40, 30, 1.5], "edge": [-420, -260, 1.5], "uav": [-380, -230, 60]},
            "nodes.fc.z": 10,
            "propagation.carrier_ghz": 0.9,
            "power.noise_dbm": -100,
            "power.pmax_dbm": 23,
            "sic.xi_db": -20,
            "rates": {"center": 0.5, "edge": 0.1},
            "mobility": {"radius_m": 60, "uav_radius_m": 8, "speed_min": 1, "speed_max": 2, "step_s": 1},
        },
    ),
    **{
        f"{name}-shadowing": Preset(f"{SHADOWING[name].label} shadowing", SHADOWING[name].changes)
        for name in ("light", "average", "heavy")
    },
}


_RURAL = PRESETS["rural-rescue"].changes
PRESETS["village"] = Preset(
    "Village", _RURAL | {"nodes.edge": [-1500, 0, 1.5], "nodes.center": [120, 80, 1.5]}
)


PRESETS["farm"] = Preset(
    "Farm",
    _RURAL
    | {
        "nodes.edge": [900, -650, 1.5],
        "nodes.center": [-110, 90, 1.5],
        "service": {"edge_mbps": 0.25, "center_mbps": 16},
    },
)
PRESETS["festival"] = Preset(
    "Festival",
    _RURAL
    | {
        "nodes.edge": [-700, 350, 1.5],
        "nodes.center": [60, -45, 1.5],
        "service": {"edge_mbps": 6, "center_mbps": 10},
    },
)
PRESETS["valley"] = Preset(
    "Made-up valley",
    _RURAL
    | {
        "site.map": "valley",
        "nodes.edge": [2550, 400, 1.5],
        "nodes.center": [150, 350, 1.5],
        "nodes.fc.z": 30,
        "gains_dbi.fc": 15,
        "propagation.mast": "tower",
        "propagation.carrier_ghz": 0.8,
        "service": {"edge_mbps": 3, "efficiency": 0.6},
        # The rest is close to ADM's plan, so that the pages with no map show a system that works.
        "nodes.uav": [1414, 907, 120],
        "power.pmax_dbm": 26,
        "power.noise_dbm": -97,
        "power.theta1": 0.5,
        "power.theta2": 0.5,
        "rates": {"center": 0.417, "edge": 0.5},
        "terrain": {
            "ground_center_m": 322.2,
            "ground_edge_m": 430.3,
            "ground_uav_m": 659.0,
            "ground_fc_m": 347.4,
            "loss_cu_db": 15.2,
            "loss_uf_db": 14.2,
        },
    },
)
CASES = {
    "valley": "In a made-up valley, a ridge cuts off a hamlet 2.6 km from a tower.",
    "village": "A village 1.5 km from the mast is cut off.",
    "farm": "A far sensor trickles data while a camera near the mast streams.",
    "festival": "Two users stream video, one of them from behind the stage.",
}
"""The presets that the Plan page offers, each with its story."""


def preset(name: str) -> Scenario:
    """A named scenario.

    Args:
        name: ``paper``, ``paper-mobility``, ``village`` or another of those in docs/parameters.md.

    Returns:
        A :class:`Scenario`. It prints as its changes from the paper's settings.

    Raises:
        InputError: There is no such preset.

    Example:
        >>> import noma_core as nc
        >>> nc.preset("low-power")
        Scenario().replace({'power.pmax1_dbm': 10.0, 'power.pmax2_dbm': 10.0})
    """
    if not isinstance(name, str) or name not in PRESETS:
        raise unknown("preset", name, PRESETS)
    return Scenario().replace(PRESETS[name].changes)


def pace(factor: float) -> dict[str, float]:
    """The changes that make every node move ``factor`` times as fast as in the paper's table."""
    speeds = {key: parameter.default for key, parameter in PARAMETERS.items() if "speed" in key}
    return {key: round(factor * speed, 9) for key, speed in speeds.items()}
