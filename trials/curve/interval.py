"""The 95 % interval of a trial's curve.

Each source of uncertainty is put into the observations at one standard deviation, and the method
is run again. The changes in speed add in squares. So every method is judged by how it answers.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from shipcore.arrays import FloatArray
from shipcore.units import KNOT
from trials.curve.reduction import Reduction
from trials.methods.curves import UnsupportedError
from trials.tides.constituents import harmonics

_Z95 = 1.96
_STEP = 0.25  # of a standard deviation, to stay linear
_PROBES = 24
_TRUST = 4  # the stated instrument errors weigh as this many spare runs
# The tide that may be there, over the amplitude found: diurnal and overtide shares of usual seas.
_TIDES = {"M2": 1.0, "K1": 0.4, "M4": 0.02}
_LEAST_TIDE = 0.2 * KNOT
_UNSEEN_TIDE = 0.6 * KNOT  # where the runs are too few to show it
_SHAPE_UNCERTAINTY = 0.15  # of the speed range that is extrapolated
_CONVERSION_PERCENT = {True: 1.5, False: 6.0}  # with and without tank curves at both loadings


@dataclass(frozen=True)
class SpeedUncertainty:
    """Standard deviations of speed at some powers, by source."""

    sources: dict[str, FloatArray]

    @property
    def half_width(self) -> FloatArray:
        return np.asarray(_Z95 * np.sqrt(np.sum(np.square(list(self.sources.values())), axis=0)))

    def half_widths_kn(self, index: int) -> dict[str, float]:
        """Each source's own 95 % half-width at one power."""
        return {name: float(_Z95 * sigma[index] / KNOT) for name, sigma in self.sources.items()}


def _patterns(count: int) -> FloatArray:
    """One run at a time or, for a long log, seeded signs that give the same variance."""
    if count <= _PROBES:
        return np.eye(count)
    return np.asarray(np.random.default_rng(0).choice([-1, 1], (_PROBES, count)) / np.sqrt(_PROBES))


def _disturbances(reduction: Reduction, method: str) -> Iterator[tuple[str, dict[str, object]]]:
    """For each source, the changes to the observations by `_STEP` standard deviations."""
    observed = reduction.observed
    runs, stated = observed.runs, observed.conditions.trial.keys.uncertainty
    known = method == "measured-current"
    speed_error = np.hypot(stated.speed_kn, stated.current_kn * known) * KNOT

    def changed(name: str, change: FloatArray) -> dict[str, object]:
        return {"runs": replace(runs, **{name: getattr(runs, name) + _STEP * change})}

    for pattern in _patterns(len(runs)):
        yield "scatter", changed("ground_speed", pattern * speed_error)
        yield "scatter", changed("power", pattern * runs.power * stated.power_percent / 100)
        if method == "rational":
            yield "scatter", changed("rps", pattern * runs.rps * stated.rpm_percent / 100)
    yield "power meter", changed("power", runs.power * stated.power_bias_percent / 100)
    shares = {
        "wind": stated.wind_percent,
        "waves": stated.waves_percent,
        "water": stated.water_percent,
    }
    shares |= dict.fromkeys(("drift", "rudder"), stated.steering_percent)
    for cause, percent in shares.items():
        if observed.added[cause].any():
            scaled = observed.added[cause] * (1 + _STEP * percent / 100)
            yield cause, {"added": observed.added | {cause: scaled}}
    if method == "bsra":  # it alone takes the propeller's efficiency as constant
        lost = 1 - _STEP * observed.load.power_factor
        yield "load variation", {"added": {cause: lost * r for cause, r in observed.added.items()}}
    if known:
        yield "current", changed("ground_speed", runs.sign * stated.current_kn * KNOT)
        return
    current = (runs.ground_speed - reduction.fit.speed) * runs.sign
    # Few runs see only part of the tide, so its size is judged from the largest current too.
    size = max(float(np.std(current)), float(abs(current).max()) / 2)
    size = max(size, _UNSEEN_TIDE if len(runs) < 6 else _LEAST_TIDE)
    for name, share in _TIDES.items():
        for wave in harmonics(runs.hours, [name]).T[1:]:
            yield "current", changed("ground_speed", runs.sign * wave * size * share)


def speed_uncertainty(
    reduction: Reduction, method: str, powers: FloatArray, loading: str
) -> SpeedUncertainty:
    """The uncertainty in the speed at some powers and a loading."""
    conditions, fit = reduction.observed.conditions, reduction.fit
    stated, speeds = conditions.trial.keys.uncertainty, reduction.speed(powers, loading)
    variances: dict[str, FloatArray] = {}

    def add(source: str, change: FloatArray) -> None:
        variances[source] = variances.get(source, 0.0) + change**2

    for source, changes in _disturbances(reduction, method):
        try:
            add(
                source,
                (reduction.redone(method, **changes).speed(powers, loading) - speeds) / _STEP,
            )
        except UnsupportedError:
            raise UnsupportedError("its result does not survive the instruments' errors") from None
    spare = max(len(fit.speed) - fit.unknowns, 0)
    misses = float(np.sum((fit.speed - fit.curve(fit.power)) ** 2))
    noise = np.hypot(conditions.noise, stated.current_kn * KNOT * (method == "measured-current"))
    excess = (_TRUST + misses / noise**2) / (_TRUST + spare) - 1
    if excess > 0:
        least = noise**2 / len(fit.speed)
        add("residuals", np.sqrt(excess * np.maximum(variances["scatter"], least)))
    stronger = replace(reduction, strength=1 + stated.depth_and_displacement_percent / 100)
    add("depth and displacement", stronger.speed(powers, loading) - speeds)
    covered = reduction.power_ratio.speeds
    add("extrapolation", _SHAPE_UNCERTAINTY * (speeds - np.clip(speeds, covered[0], covered[-1])))
    if loading != conditions.loading:
        tested = all(conditions.trial.ship.curve_of(name) for name in (loading, conditions.loading))
        percent = (
            _CONVERSION_PERCENT[tested]
            if stated.conversion_percent is None
            else stated.conversion_percent
        )
        add("draught conversion", reduction.speed(powers * (1 + percent / 100), loading) - speeds)
    return SpeedUncertainty(
        {name: np.sqrt(value) for name, value in variances.items() if value.max() > 1e-12}
    )
