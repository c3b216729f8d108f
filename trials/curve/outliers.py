"""Runs that do not agree with the rest.

A trial has hardly more runs than its own fit has unknowns, so that fit hides a wrong run. Here the
curve and the tide may vary only as much as they usually do, which leaves room to see one.
"""

import numpy as np

from shipcore.units import KNOT
from trials.corrections.conditions import TrialConditions
from trials.tides.constituents import harmonics

_THRESHOLD = 3.5  # standard deviations
_TIDES_KN = {"M2": 1.0, "K1": 0.4, "S2": 0.3, "M4": 0.02}


def outlying_runs(conditions: TrialConditions) -> list[int]:
    """The indices of up to two runs that the others fail to predict."""
    runs = conditions.trial.runs
    if runs.is_history or len(runs) < 6:
        return []
    observed = conditions.observe(conditions.layout.pair_means(runs.ground_speed), runs.power)
    power = np.maximum(
        observed.load.direct_power(runs.power, observed.total, observed.speed), 0.2 * runs.power
    )
    expected = np.interp(power, *conditions.expected[::-1])
    level = np.log(power) - np.log(power).mean()
    speed, stated = float(np.median(expected)), conditions.trial.keys.uncertainty
    per_newton = observed.speed**2 / (3 * observed.load.efficiency * power)
    causes = {"wind": 2 * stated.wind_percent, "waves": 2 * stated.waves_percent}
    freedoms = [
        np.vander(level, 3, increasing=True) * speed * [0.2, 0.05, 0.05],
        *(
            harmonics(runs.hours, [name]) * runs.sign[:, None] * kn * KNOT
            for name, kn in _TIDES_KN.items()
        ),
        *(
            (observed.added[cause] * per_newton * share / 100)[:, None]
            for cause, share in causes.items()
        ),
    ]
    covariance = sum(f @ f.T for f in freedoms) + max(conditions.noise, 0.03 * KNOT) ** 2 * np.eye(
        len(runs)
    )
    kept, found = list(range(len(runs))), list[int]()
    while len(kept) > 5 and len(found) < 2:
        precision = np.linalg.inv(covariance[np.ix_(kept, kept)])
        scores = abs(precision @ (runs.ground_speed - expected)[kept]) / np.sqrt(np.diag(precision))
        if scores.max() < _THRESHOLD:
            break
        found.append(kept.pop(int(scores.argmax())))
    return sorted(found)
