"""The older methods, as Toki (2016, section 2.2) describes them."""

import numpy as np

from shipcore.arrays import FloatArray
from trials.corrections.conditions import Observations
from trials.corrections.powering import by_open_water
from trials.corrections.wind import relative_wind
from trials.methods.curves import Fit, curve_terms, fit_curve
from trials.methods.requirements import need_propeller_log, need_runs
from trials.methods.toki import to_no_air, to_no_wind
from trials.tides.constituents import polynomial

AGAINST_SCHOENHERR = (
    "Toki concludes that Schoenherr's method should not be used: it takes one wind coefficient for "
    "head and following winds and one water resistance for both runs, and has no tidal correction."
)


def schoenherr_thrust(thrust: FloatArray, wind_squared: FloatArray) -> FloatArray:
    """K_T in no air from [double run, run] arrays, a following wind counting negative (2.15)."""
    (up, down), (against, along) = thrust.T, wind_squared.T
    return np.asarray((down * against - up * along) / (against - along))


def schoenherr(observed: Observations) -> Fit:
    """To no air at constant revolutions, from each double run alone; then that run's mean speed.

    Where both runs have nearly the same wind his equation is 0/0, so the model's air drag is used.
    """
    need_runs(observed, doubles=1)
    need_propeller_log(observed)
    runs, pairs, conditions = observed.runs, observed.layout.pairs, observed.conditions
    wind, angle = relative_wind(runs, conditions.wind)
    squared = (wind**2 * np.sign(np.cos(angle)))[pairs]
    distinct = abs(squared[:, 0] - squared[:, 1]) > 0.4 * abs(squared).max(axis=1)
    modelled = observed.total + observed.still_air
    modelled[pairs[distinct]] = (observed.total - observed.added["wind"])[pairs[distinct]]
    propulsion = conditions.propulsion
    power, rps = by_open_water(propulsion, runs.power, runs.rps, modelled)
    logged = propulsion.speed_for(power, rps)
    no_air = propulsion.towing_force(logged, rps) / rps**2
    no_air[pairs[distinct]] = schoenherr_thrust(no_air[pairs[distinct]], squared[distinct])[:, None]
    trial_speeds = np.linspace(0, 2, 201) * logged.mean()
    falling = propulsion.towing_force(trial_speeds, rps.mean()) / rps.mean() ** 2
    new_logged = np.interp(-no_air, -falling, trial_speeds) * rps / rps.mean()
    power, ground = propulsion.power(new_logged, rps), runs.ground_speed * new_logged / logged
    free = min(len(set(observed.layout.setting[pairs[:, 0]])), 3)
    curve, _ = fit_curve(conditions, power[pairs].mean(axis=1), ground[pairs].mean(axis=1), free)
    speed = curve(power)
    speed[pairs] += (ground - speed)[pairs].mean(axis=1, keepdims=True)
    calm = to_no_wind(observed, speed, power, rps, curve)
    return Fit(speed, *calm, len(runs) - len(pairs) + free, (AGAINST_SCHOENHERR,))


def taniguchi_tamura(observed: Observations, improved: bool = False) -> Fit:
    """The current from half the difference within each double run, brought to equal revolutions.

    A spline stands for their hand-drawn curve. Toki's improvement moves its points until the
    curve's mean over each double run is that half difference.
    """
    from scipy.interpolate import CubicSpline

    need_runs(observed, doubles=2)
    runs, pairs, conditions = observed.runs, observed.layout.pairs, observed.conditions
    power, rps = to_no_air(observed)
    propulsion, torque = conditions.propulsion, power / rps**3
    common = observed.layout.pair_means(rps)
    rise = np.polyfit(rps, torque, 1)[0] if observed.layout.settings > 1 else 0.0
    moved = propulsion.speed_for((torque + rise * (common - rps)) * common**3, common)
    logged = propulsion.speed_for(power, rps)
    wake = observed.layout.pair_means(runs.ground_speed) / observed.layout.pair_means(
        logged
    )  # 2.22
    ground = runs.ground_speed + (moved - logged) * wake  # 2.23
    halves = (ground * runs.sign)[pairs].mean(axis=1)
    through = CubicSpline(runs.hours[pairs].mean(axis=1), np.eye(len(pairs)))(runs.hours)
    points = np.linalg.lstsq(through[pairs].mean(axis=1), halves)[0] if improved else halves
    speed = runs.ground_speed - runs.sign * (through @ points)
    free = curve_terms(conditions)
    curve, _ = fit_curve(conditions, power, speed, free)
    return Fit(speed, *to_no_wind(observed, speed, power, rps, curve), len(pairs) + free)


def bsra(observed: Observations) -> Fit:
    """A mean line of power and a fair curve of current, each redrawn from the other until settled.

    Power goes to no air by the propulsive efficiency. The fair curve is a cubic in time, or the
    highest polynomial that the runs allow, up to a quartic.
    """
    runs, conditions, load = observed.runs, observed.conditions, observed.load
    need_runs(observed, least=3 + curve_terms(conditions, 2))
    power = runs.power - (observed.total + observed.still_air) * observed.speed / load.efficiency
    degree = min(len(runs) - curve_terms(conditions, 2) - 2, 3 if len(runs) < 10 else 4)
    free = curve_terms(conditions, len(runs) - degree - 2)
    basis = polynomial(runs.hours, degree) * runs.sign[:, None]
    speed = runs.ground_speed - fit_curve(conditions, power, runs.ground_speed, free, basis)[1]
    power = power + conditions.ship.windage.still_air(speed) * speed / load.efficiency
    curve, _ = fit_curve(conditions, power, speed, free)
    return Fit(speed, power, load.rps_at(runs.rps, runs.power, power), curve, free + degree + 1)
