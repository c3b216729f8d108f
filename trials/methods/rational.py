"""Schmiechen's rational method: the powering law, current and power needed, from the runs alone."""

from dataclasses import dataclass

import numpy as np

from shipcore.arrays import FloatArray
from shipcore.units import KILO, WATER_DENSITY
from trials.corrections.conditions import Observations
from trials.corrections.wind import relative_wind
from trials.methods.curves import Fit, UnsupportedError, curve_terms
from trials.methods.requirements import need_both_headings
from trials.tides.constituents import harmonics, polynomial

_SEPARATED = 0.2  # a term is identified if its standard error is below this share of its size
_ADDED_MASS = 1.05
_USUAL_TIDE = 0.5  # m/s


@dataclass(frozen=True)
class Identified:
    """A linear system's solution, and each term's standard error for a scatter of 1."""

    values: FloatArray
    errors: FloatArray


def identify(columns: list[FloatArray], target: FloatArray) -> Identified:
    """Least squares by singular value decomposition, on columns scaled to one length."""
    matrix = np.column_stack(columns)
    lengths = np.maximum(np.linalg.norm(matrix, axis=0), 1e-30)
    left, singular, right = np.linalg.svd(matrix / lengths, full_matrices=False)
    values = right.T @ np.where(singular > 1e-9, left.T @ target / np.maximum(singular, 1e-9), 0)
    errors = np.linalg.norm(right / np.maximum(singular, 1e-12)[:, None], axis=0)
    return Identified(values / lengths, errors / lengths)


def _power_supplied(
    observed: Observations, notes: list[str]
) -> tuple[FloatArray, dict[str, float], int]:
    """Speed through the water by P = p₀·n³ − p₁·n²·V and a polynomial current (section 6.4).

    His equation is divided by p₁·n², so that it is the speed's error that is made least.
    """
    runs, conditions = observed.runs, observed.conditions
    degree = min(len(runs) - 4, 4 if np.ptp(runs.hours) > 9 else 3)
    currents = list((polynomial(runs.hours, degree) * runs.sign[:, None]).T)
    torque = runs.power / runs.rps**2
    law = identify([runs.rps, -torque, *currents], runs.ground_speed)
    # An error of power weighs about seven times more here than along the speed–power curve.
    stated = conditions.trial.keys.uncertainty.power_percent / 100
    usual = _usual_slope(observed)
    miss = runs.ground_speed - np.column_stack([runs.rps, -torque, *currents]) @ law.values
    scatter = max(
        np.hypot(conditions.noise, usual * torque.mean() * stated), np.std(miss, ddof=degree + 3)
    )
    if len(runs) < degree + 6:  # too few spare runs to show how ill a polynomial fits the tide
        tide, fitted = harmonics(runs.hours), polynomial(runs.hours, degree)
        scatter = max(
            scatter, _USUAL_TIDE * np.std(tide - fitted @ np.linalg.lstsq(fitted, tide)[0])
        )
    per_rps, per_torque, *current = law.values
    details = {"p1_error_percent": float(100 * min(scatter * law.errors[1] / abs(per_torque), 10))}
    if scatter * law.errors[1] > _SEPARATED * min(usual, per_torque):
        notes.append(
            "The runs cannot separate p₁, the propeller's response to speed, from the current. "
            "It is taken from the ship file's propeller."
        )
        per_torque, details = usual, {}
        per_rps, *current = identify(
            [runs.rps, *currents], runs.ground_speed + usual * torque
        ).values
    details |= {"p0_kg_m2": per_rps / per_torque, "p1_kg_m": 1 / per_torque}
    return runs.ground_speed - np.column_stack(currents) @ current, details, degree + 1


def _usual_slope(observed: Observations) -> float:
    """1/p₁ of the ship file's propeller."""
    speed, rps = float(np.median(observed.speed)), float(np.median(observed.runs.rps))
    slow, fast = observed.conditions.propulsion.power(np.array([0.95, 1.05]) * speed, rps)
    if slow <= fast:
        raise UnsupportedError("the revolutions do not fit the propeller in the ship file")
    return float(0.1 * speed * rps**2 / (slow - fast))


def _weather_terms(
    observed: Observations, speed: FloatArray
) -> dict[str, tuple[FloatArray, FloatArray]]:
    """For each cause, its term in the power needed, and the resistance that the models give it.

    Wind is his b·|V_rel|·V_rel·V, less its still-air part. His text gives no form for waves or
    inertia: waves count by Hs² times the share that comes from ahead, and inertia by acceleration.
    """
    runs, conditions = observed.runs, observed.conditions
    wind, angle = relative_wind(runs, conditions.wind)
    terms: dict[str, tuple[FloatArray, FloatArray]] = {
        "wind": ((wind**2 * np.cos(angle) - speed**2) * speed, observed.added["wind"])
    }
    if runs.wave_height.any():
        ahead = (runs.wave_height**2 * np.cos(runs.wave_angle / 2) ** 2).sum(axis=0)
        terms["waves"] = (ahead * speed, observed.added["waves"])
    if runs.is_history:
        mass = _ADDED_MASS * WATER_DENSITY * conditions.ship.hull.volume
        acceleration = _acceleration(runs.time, speed)
        terms["inertia"] = (acceleration * speed, mass * acceleration)
    return terms


def _acceleration(time: FloatArray, speed: FloatArray) -> FloatArray:
    """The slope of speed over the few minutes about each sample, and never across a gap."""
    step = float(np.median(np.diff(time)))
    slopes = []
    for part in np.split(np.arange(len(time)), np.flatnonzero(np.diff(time) > 4 * step) + 1):
        reach = min(max(round(60 / step), 1), max(len(part) // 4, 1))
        ahead, behind = np.minimum(part + reach, part[-1]), np.maximum(part - reach, part[0])
        slopes.append((speed[ahead] - speed[behind]) / np.maximum(time[ahead] - time[behind], 1e-6))
    return np.concatenate(slopes)


@dataclass(frozen=True)
class _Needed:
    """The runs' power in no wind and no waves, and the law for the water as a table."""

    power: FloatArray
    speeds: FloatArray
    powers: FloatArray
    details: dict[str, float]
    notes: list[str]


def _power_needed(observed: Observations, speed: FloatArray, exponents: tuple[int, ...]) -> _Needed:
    """Section 8. A cause that the runs cannot single out is left to the usual model."""
    runs, terms, notes = observed.runs, _weather_terms(observed, speed), []
    known = observed.added["water"] + observed.added["drift"] + observed.added["rudder"]
    water = [speed**exponent for exponent in exponents]
    scatter = 3.3 * observed.conditions.noise * float(np.mean(runs.power / speed))
    while True:
        power = observed.load.direct_power(runs.power, known, speed)
        needed = identify([*(term for term, _ in terms.values()), *water], power)
        # A term's uncertainty matters by the mean power that it stands for.
        uncertain = [
            name
            for (name, (term, _)), error in zip(terms.items(), needed.errors, strict=False)
            if scatter * error * abs(term.mean()) > 0.01 * power.mean()
        ]
        if not uncertain:
            break
        known = known + terms.pop(uncertain[-1])[1]
        notes.append(
            f"The runs cannot separate the power for {uncertain[-1]} from the rest. "
            "The usual model gives it."
        )
    details = {}
    for (name, (term, _)), value in zip(terms.items(), needed.values, strict=False):
        power = power - value * term
        details[f"{name}_coefficient"] = float(value)
        details[f"{name}_mean_kw"] = float(value * term.mean()) / KILO
    speeds = np.linspace(0.9 * speed.min(), 1.1 * speed.max(), 300)
    powers = np.power.outer(speeds, exponents) @ needed.values[len(terms) :]
    return _Needed(power, speeds, powers, details, notes)


def rational(observed: Observations) -> Fit:
    """Identify the power supplied, then the power needed, and reduce to no wind and no waves."""
    runs = observed.runs
    need_both_headings(observed, 2)
    if len(runs) < 6:
        raise UnsupportedError(f"it needs at least 6 runs, and there are {len(runs)}")
    notes: list[str] = []
    speed, details, unknowns = _power_supplied(observed, notes)
    # His law for the water has three terms. Fewer are used if three bend it the wrong way.
    for count in range(curve_terms(observed.conditions, len(runs) - 4), 0, -1):
        needed = _power_needed(observed, speed, (3, 2, 1)[:count])
        if (np.diff(needed.powers) > 0).all() and (np.diff(needed.powers, 2) > 0).all():
            break
    rps, p0, p1 = runs.rps.copy(), details["p0_kg_m2"], details["p1_kg_m"]
    for _ in range(8):  # his cubic in the revolutions (section 7.4)
        excess = p0 * rps**3 - p1 * rps**2 * speed - needed.power
        rps -= excess / (3 * p0 * rps**2 - 2 * p1 * rps * speed)
    return Fit(
        speed=speed,
        power=needed.power,
        rps=rps,
        curve=lambda at: np.interp(at, needed.powers, needed.speeds),
        unknowns=min(unknowns + count + 1, len(runs) - 1),
        notes=(*notes, *needed.notes),
        details=details | needed.details,
    )
