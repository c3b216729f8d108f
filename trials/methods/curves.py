"""The speed–power law P = a + b·V^q, fitted with or without a current."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from shipcore.arrays import FloatArray
from shipcore.errors import InputError
from trials.corrections.conditions import TrialConditions

SpeedAtPower: TypeAlias = Callable[[FloatArray], FloatArray]
_EXPONENT_UNCERTAINTY = (
    1.0  # a trial's narrow range barely shows q, so it leans on the ship's curve
)


class UnsupportedError(InputError):
    """The runs do not support a method. The message is the reason."""


@dataclass(frozen=True)
class Fit:
    """A method's result: each run and the curve in calm water and still air, in the trial's depth.

    `unknowns` counts what was fitted; the scatter about the curve has that many fewer freedoms.
    """

    speed: FloatArray
    power: FloatArray
    rps: FloatArray
    curve: SpeedAtPower
    unknowns: int
    notes: tuple[str, ...] = ()
    details: dict[str, float] | None = None


def power_law(terms: FloatArray, ratio: FloatArray) -> FloatArray:
    """Speed at a power `ratio` times the middle one.

    The terms are that middle speed, d ln V/d ln P there and q: steadier than a, b and q.
    """
    middle, slope, exponent = terms
    return np.asarray(
        middle * np.maximum(1 + exponent * slope * (ratio - 1), 1e-3) ** (1 / exponent)
    )


def _expected_terms(conditions: TrialConditions, power: float) -> FloatArray:
    speeds, powers = conditions.expected
    middle = float(np.interp(power, powers, speeds))
    low, high = np.interp([0.93 * middle, 1.07 * middle], speeds, powers) / power
    slope = np.log(1.07 / 0.93) / np.log(high / low)
    exponent = 1 + (high - 2 + low) / 0.07**2 / ((high - low) / 0.14)
    return np.array([middle, slope, np.clip(exponent, 2, 8)])


def fit_curve(
    conditions: TrialConditions,
    power: FloatArray,
    speed: FloatArray,
    free: int,
    currents: FloatArray | None = None,
) -> tuple[SpeedAtPower, FloatArray]:
    """Least squares in speed. Returns the curve, and the part of `speed` that is current.

    The first `free` terms are fitted, and the rest keep the shape of the ship file's curve.
    `currents` has a column for each term of the current, already signed by heading.
    """
    middle = float(np.exp(np.log(power).mean()))
    terms = _expected_terms(conditions, middle)
    usual, ratio = terms[2], power / middle
    currents = np.zeros((len(power), 0)) if currents is None else currents
    lean = np.zeros(free + currents.shape[1])
    lean[free - 1] = 0.012 / _EXPONENT_UNCERTAINTY * (free == 3)  # against a usual scatter, in m/s
    for _ in range(7):
        fitted = power_law(terms, ratio)
        slopes = [
            (power_law(terms + step, ratio) - fitted) / 1e-6 for step in 1e-6 * np.eye(3)[:free]
        ]
        matrix = np.vstack([np.column_stack([*slopes, currents]), lean])
        change = np.linalg.lstsq(
            matrix, np.append(speed - fitted, lean[free - 1] * (usual - terms[2])), 1e-7
        )[0]
        terms[:free] += change[:free]
        terms = np.clip(terms, [0.1, 0.05, 1], [40, 0.8, 12])
    return lambda at: power_law(terms, at / middle), currents @ change[free:]


def curve_terms(conditions: TrialConditions, spare: int = 3) -> int:
    """How many of the law's terms the power settings show, within the `spare` runs."""
    return max(min(conditions.layout.settings, 3, spare), 1)
