"""Toki's (2016) procedure: to no air, then no current, then back to no wind."""

from collections.abc import Callable

import numpy as np

from shipcore.arrays import FloatArray
from trials.corrections.conditions import Observations
from trials.corrections.powering import by_open_water
from trials.methods.curves import Fit, SpeedAtPower
from trials.methods.requirements import need_propeller_log, need_runs
from trials.tides.constituents import harmonics


def to_no_air(observed: Observations) -> tuple[FloatArray, FloatArray]:
    """Stage 1: power and revolutions with the water as the only resistance."""
    need_propeller_log(observed)
    runs, resistance = observed.runs, observed.total + observed.still_air
    return by_open_water(observed.conditions.propulsion, runs.power, runs.rps, resistance)


def to_no_wind(
    observed: Observations,
    speed: FloatArray,
    power: FloatArray,
    rps: FloatArray,
    curve: SpeedAtPower,
) -> tuple[FloatArray, FloatArray, SpeedAtPower]:
    """Stage 3: the runs and the no-air curve with still air put back (equations 4.7 to 4.11)."""
    conditions = observed.conditions
    air = conditions.ship.windage.still_air(speed)
    in_air, rps = by_open_water(conditions.propulsion, power, rps, -air)
    degree = int(observed.layout.settings > 1)
    share = np.polyfit(np.log(in_air / in_air.mean()), power / in_air, degree)
    return in_air, rps, lambda at: curve(at * np.polyval(share, np.log(at / in_air.mean())))


def current_form(hours: FloatArray, spare: int) -> FloatArray:
    """Equation 5.4; 5.3 for a trial of more than a day; 2.3 where runs are too few for those."""
    if np.ptp(hours) > 24 and spare >= 5:
        return harmonics(hours, ("M2", "S2"))
    return harmonics(hours, trend=spare >= 4)


def _tank_in_no_air(observed: Observations) -> Callable[[FloatArray], FloatArray]:
    ship, speeds = observed.conditions.ship, observed.conditions.expected[0][::4]
    rps = ship.propulsion.rps_for_resistance(
        speeds, ship.calm.clean(speeds) - ship.windage.still_air(speeds)
    )
    powers = np.maximum.accumulate(ship.propulsion.power(speeds, rps))
    return lambda power: np.interp(np.cbrt(power), np.cbrt(powers), speeds)


def torque_check(
    observed: Observations, power: FloatArray, rps: FloatArray
) -> tuple[float, float] | None:
    """The share of the correction that puts K_Q on one curve against revolutions, and its error.

    Below 1 the added resistance is over-corrected (section 4.3). None if the runs cannot tell.
    """
    runs = observed.runs
    measured, corrected = runs.power / runs.rps**3, power / rps**3
    scale, degree = measured.mean(), min(observed.layout.settings - 1, 2)
    matrix = np.column_stack(
        [(measured - corrected) / scale, np.vander(rps / rps.mean() - 1, degree + 1)]
    )
    if len(runs) <= matrix.shape[1] or np.linalg.matrix_rank(matrix, 1e-5) < matrix.shape[1]:
        return None
    solution = np.linalg.lstsq(matrix, measured / scale)[0]
    scatter = np.std(measured / scale - matrix @ solution, ddof=matrix.shape[1])
    return float(solution[0]), float(scatter * np.sqrt(np.linalg.inv(matrix.T @ matrix)[0, 0]))


def toki(observed: Observations) -> Fit:
    """Stage 2 shifts the tank curve, fits the current, then adds his correction polynomial.

    His iteration (5.13 to 5.20) converges on the least-squares solution, which is taken directly.
    """
    need_runs(observed, least=5)
    runs = observed.runs
    power, rps = to_no_air(observed)
    tank = _tank_in_no_air(observed)
    basis = current_form(runs.hours, len(runs) - 2) * runs.sign[:, None]
    matrix = np.column_stack([np.ones(len(runs)), basis])
    speed = (
        runs.ground_speed
        - basis @ np.linalg.lstsq(matrix, runs.ground_speed - tank(power), 1e-7)[0][1:]
    )
    degree = min(observed.layout.settings - 1, 4)
    correction = np.polyfit(power / power.mean() - 1, speed - tank(power), degree)

    def no_air(at: FloatArray) -> FloatArray:
        return tank(at) + np.polyval(correction, at / power.mean() - 1)

    notes, details = [], {}
    if check := torque_check(observed, power, rps):
        share, error = check
        details = {"torque_check_share": share, "torque_check_error": error}
        if abs(share - 1) > max(0.1, 3 * error):
            notes.append(
                "Toki's torque check: the added resistance looks "
                f"{'over' if share < 1 else 'under'}-corrected. The runs line up at {share:.2f} "
                "times the correction; check the wind coefficients."
            )
    calm = to_no_wind(observed, speed, power, rps, no_air)
    return Fit(speed, *calm, basis.shape[1] + degree + 1, tuple(notes), details)
