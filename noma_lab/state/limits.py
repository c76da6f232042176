"""What one request may ask of the server. The library and the command line allow more."""

from noma_core.channel.fading import shadowed_rician
from noma_core.errors import InputError
from noma_core.scenario import Scenario
from noma_core.terrain import sources

FILE_BYTES = 1024 * 1024
BODY_BYTES = 8 * 1024 * 1024
TERRAIN_BYTES = sources.MAX_BYTES
QUERY_CHARACTERS = 8000
SNAPSHOTS = 200
TRIALS = 10**7
SIMULATED_POINTS = 600
DECODED_TRIALS = 3 * 10**8
"""Trials times the points that each must be decoded for."""
SWEEP_POINTS = 401
FAMILY_CURVES = 6
GRADIENT_STEPS = 5000
STEPS = 20_000
PREVIEW_STEPS = 200
"""What Mobility's charts show of a path during a drag."""
HIGHEST_THROUGHPUT = 15.0
"""Three packets at 10 bit/s/Hz in two slots."""
LEGS = 2 * 10**6
WORK = 800_000
"""In exact evaluations with whole fading shapes: a few seconds."""
CHUNK_WORK = 60_000
"""What one step of a long job does before it reports progress."""
REAL_SHAPE_COST = 25
ERGODIC_COST = 60
"""An ergodic rate is an integral over about this many evaluations."""
LAW_COST = 1500
"""Each distinct set of fading parameters is evaluated separately."""
TERM_COST = 30
"""Tabulating one term of the ground link's series."""
_TERMS_A_UNIT = 15


def require(what: str, amount: float, limit: int, advice: str = "") -> None:
    """Refuse ``amount`` past ``limit``, before any work is done."""
    if amount > limit:
        raise InputError(f"{what} is {amount:,.0f}, and the server's limit is {limit:,}. {advice}".rstrip())


def point_cost(scenario: Scenario) -> int:
    """The work of evaluating ``scenario`` at one point."""
    fading = scenario.fading
    shapes = (fading.m_cf, fading.m_cu, fading.m_eu, fading.m_uf)
    if all(float(m).is_integer() for m in shapes):
        return max(1, round(max(shapes) / 5))
    return REAL_SHAPE_COST + ground_terms(fading.b_cf, fading.m_cf, fading.omega_cf) // _TERMS_A_UNIT


def ground_terms(b: float, m: float, omega: float) -> int:
    """The length of the ground link's series: some tens, but over a thousand for a strong, fickle path."""
    return len(shadowed_rician(b, m, omega).weights)
