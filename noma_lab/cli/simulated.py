"""The simulated columns of ``noma-lab sweep``."""

import click
import numpy as np

from noma_core.arrays import Array
from noma_core.scenario import Scenario, resolve
from noma_core.simulation.estimates import METHODS, count_losses, estimate, sampler
from noma_core.simulation.passes import BATCH, decoding_passes
from noma_lab.cli import common

_BATCHES_A_REPORT = 64

method_option = click.option(
    "--method",
    type=click.Choice(list(METHODS)),
    default="plain",
    show_default=True,
    help="How to simulate. Importance sampling measures outages down to 1e-9, and implies --simulate.",
)


def simulated_columns(
    scenario: Scenario, scheme: str, vary: dict[str, Array], method: str
) -> dict[str, Array]:
    """What :func:`noma_core.simulate` gives, with a progress bar: each result, then its interval's ends."""
    values, shape = resolve(scenario, vary)
    trials, tally = scenario.simulation.trials, np.zeros((sampler(method).ROWS, *shape))
    step = BATCH * max(1, _BATCHES_A_REPORT // decoding_passes(values, shape))
    with common.progress(trials, " trials") as bar:
        for first in range(0, trials, step):
            tally = count_losses(values, shape, scheme, min(first + step, trials), first, method, tally)
            bar.update(min(step, trials - first))
    columns = estimate(values, scheme, tally, trials, method)._columns()
    return {f"sim_{name}": column for name, column in columns.items()}
