"""The direct power method, with the current iterated, averaged out, or known."""

import math
from itertools import groupby

import numpy as np

from shipcore.arrays import FloatArray
from trials.corrections.conditions import Observations
from trials.methods.curves import Fit, UnsupportedError, curve_terms, fit_curve
from trials.methods.requirements import need_runs
from trials.tides.constituents import harmonics


def _direct(observed: Observations) -> tuple[FloatArray, FloatArray]:
    runs, load = observed.runs, observed.load
    power = load.direct_power(runs.power, observed.total, observed.speed)
    return power, load.rps_at(runs.rps, runs.power, power)


def iterative(observed: Observations) -> Fit:
    """The law and a current of mean, M2 tide and trend, fitted together (ISO 15016:2015).

    One run is always left over. With fewer than eight, q and then the trend are not fitted.
    """
    runs, conditions = observed.runs, observed.conditions
    need_runs(observed, least=4 + curve_terms(conditions, 2))
    trend = len(runs) >= 5 + curve_terms(conditions, 2)
    basis = harmonics(runs.hours, trend=trend) * runs.sign[:, None]
    free = curve_terms(conditions, len(runs) - basis.shape[1] - 1)
    power, rps = _direct(observed)
    curve, current = fit_curve(conditions, power, runs.ground_speed, free, basis)
    return Fit(runs.ground_speed - current, power, rps, curve, free + basis.shape[1])


def binomial_weights(count: int) -> FloatArray:
    """The weights of the mean of means: 1 1, 1 2 1, 1 3 3 1 and so on, summing to 1."""
    return np.asarray(np.array([math.comb(count - 1, k) for k in range(count)]) / 2 ** (count - 1))


def mean_of_means(observed: Observations) -> Fit:
    """The mean of means of each unbroken series of runs, up and down, at one power setting."""
    need_runs(observed, doubles=1)
    runs, conditions = observed.runs, observed.conditions
    breaks = (np.diff(observed.layout.setting) != 0) | (np.diff(runs.sign) == 0)
    series = np.append(0, np.cumsum(breaks))
    blocks = [np.array(list(block)) for _, block in groupby(range(len(runs)), series.__getitem__)]
    used = [block for block in blocks if len(block) > 1]
    power, rps = _direct(observed)
    # Speed is nearly linear in the cube root of power, so that is what is averaged.
    means = np.array(
        [binomial_weights(len(b)) @ np.c_[np.cbrt(power[b]), runs.ground_speed[b]] for b in used]
    )
    free = min(len({observed.layout.setting[block[0]] for block in used}), 3)
    curve, _ = fit_curve(conditions, means[:, 0] ** 3, means[:, 1], free)
    speed = curve(power)
    for block, (root, mean) in zip(used, means, strict=True):
        speed[block] += mean - curve(root**3)
    alone = [str(block[0] + 1) for block in blocks if len(block) == 1]
    notes = (f"Run {', '.join(alone)} has no partner, and is not used.",) if alone else ()
    return Fit(speed, power, rps, curve, len(runs) - len(used) + free, notes)


def measured_current(observed: Observations) -> Fit:
    """Shin's direct correction: each run less the current measured or predicted for it."""
    runs, conditions = observed.runs, observed.conditions
    if np.isnan(observed.current).any():
        raise UnsupportedError("it needs current_kn for every run, or [current] in the trial file")
    power, rps = _direct(observed)
    free = curve_terms(conditions, len(runs) - 1)

    def fitted(current: FloatArray) -> tuple[Fit, float]:
        speed = runs.ground_speed - current
        curve, _ = fit_curve(conditions, power, speed, free)
        return Fit(speed, power, rps, curve, free), float(np.std(speed - curve(power)))

    fit, scatter = fitted(observed.current)
    others = (
        fitted(observed.current * sign)[1] for sign in (runs.sign, -runs.sign, -np.abs(runs.sign))
    )
    if len(runs) >= free + 3 and scatter > 4 * max(min(others), conditions.noise):
        raise UnsupportedError(
            "the current's signs do not fit the runs. Give it along each run's own heading, "
            "positive when it helps"
        )
    return fit
