"""The physics of NOMA Lab. The names below are the public interface; everything else is private.

The model is from T. L. Nguyen, G. Kaddoum, T. N. Do, D. B. da Costa and Z. J. Haas, "Adaptive Decoding
Mechanisms for UAV-enabled Double-Uplink Coordinated NOMA".
"""

from noma_core.errors import InputError
from noma_core.exact.ergodic import ergodic_rates
from noma_core.exact.outage import evaluate
from noma_core.mobility.distances import distance_pdf
from noma_core.mobility.means import mean_throughput
from noma_core.mobility.replay import Replay, replay
from noma_core.mobility.walks import Trajectories, trajectories
from noma_core.optimize.gradient import Ascent, gradient_ascent
from noma_core.optimize.placement import Placement, optimize_placement
from noma_core.optimize.power import Optimum, optimize_power
from noma_core.planning.plans import Plan, plan
from noma_core.results import ErgodicRates, Performance
from noma_core.scenario import Scenario
from noma_core.scenario.presets import preset
from noma_core.scenario.schemes import SCHEMES
from noma_core.simulation.ergodic import ErgodicEstimate, simulate_ergodic_rates
from noma_core.simulation.estimates import Estimate, simulate
from noma_core.terrain.effects import on_terrain
from noma_core.terrain.model import Terrain
from noma_core.terrain.reader import read_terrain
from noma_core.tracks import Track, TrackDoubt, read_track

__version__ = "0.3.0"

__all__ = [
    "SCHEMES",
    "Ascent",
    "ErgodicEstimate",
    "ErgodicRates",
    "Estimate",
    "InputError",
    "Optimum",
    "Performance",
    "Placement",
    "Plan",
    "Replay",
    "Scenario",
    "Terrain",
    "Track",
    "TrackDoubt",
    "Trajectories",
    "distance_pdf",
    "ergodic_rates",
    "evaluate",
    "gradient_ascent",
    "mean_throughput",
    "on_terrain",
    "optimize_placement",
    "optimize_power",
    "plan",
    "preset",
    "read_terrain",
    "read_track",
    "replay",
    "simulate",
    "simulate_ergodic_rates",
    "trajectories",
]
