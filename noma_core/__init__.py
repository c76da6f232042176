"""The physics of NOMA Lab. The names below are the public interface; everything else is private.

The model is from T. L. Nguyen, G. Kaddoum, T. N. Do, D. B. da Costa and Z. J. Haas, "Adaptive Decoding
Mechanisms for UAV-enabled Double-Uplink Coordinated NOMA".
"""

from noma_core.errors import InputError
from noma_core.exact.outage import evaluate
from noma_core.mobility.means import mean_throughput
from noma_core.mobility.walks import Trajectories, trajectories
from noma_core.optimize.power import Optimum, optimize_power
from noma_core.results import Performance
from noma_core.scenario import Scenario
from noma_core.scenario.presets import preset
from noma_core.scenario.schemes import SCHEMES
from noma_core.simulation.estimates import Estimate, simulate
from noma_core.tracks import Track, read_track

__version__ = "0.1.0"

__all__ = [
    "SCHEMES",
    "Estimate",
    "InputError",
    "Optimum",
    "Performance",
    "Scenario",
    "Track",
    "Trajectories",
    "evaluate",
    "mean_throughput",
    "optimize_power",
    "preset",
    "read_track",
    "simulate",
    "trajectories",
]
