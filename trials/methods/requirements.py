"""What the methods need of the runs."""

import numpy as np

from trials.corrections.conditions import Observations
from trials.methods.curves import UnsupportedError


def need_runs(observed: Observations, least: int = 2, doubles: int = 0) -> None:
    """Steady runs on both headings: at least so many, and so many double runs."""
    runs, pairs = observed.runs, len(observed.layout.pairs)
    if runs.is_history:
        raise UnsupportedError("it needs steady runs, and the table is a logged time history")
    need_both_headings(observed, 1 if least < 4 else 2)
    if len(runs) < least:
        raise UnsupportedError(f"it needs at least {least} runs here, and there are {len(runs)}")
    if pairs < doubles:
        raise UnsupportedError(f"it needs {doubles} or more double runs, and there are {pairs}")


def need_both_headings(observed: Observations, each: int) -> None:
    """Speed and current can be told apart only by sailing both ways."""
    if min((observed.runs.sign > 0).sum(), (observed.runs.sign < 0).sum()) < each:
        raise UnsupportedError(f"it needs {each} or more runs on each of two opposite headings")


def need_propeller_log(observed: Observations) -> None:
    """The measured torque must lie on the propeller's open-water curve."""
    runs = observed.runs
    logged = observed.conditions.propulsion.speed_for(runs.power, runs.rps)
    if not 0.6 < np.median(logged / runs.ground_speed) < 1.5 or logged.min() <= 0:
        raise UnsupportedError("the measured torque does not fit the propeller in the ship file")
