"""Added resistance in waves on trial (ITTC 7.5-04-01-01.2, section 4.3.2 and appendix D)."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from shipcore.arrays import FloatArray, Floats
from shipcore.errors import outside_ranges
from shipcore.physics.spectra import SYSTEMS, Quadrature
from shipcore.ship.hull import Hull
from shipcore.ship.waves import PITCH_GYRADIUS, snnm, snnm_range_faults, waterline_angles
from shipcore.units import GRAVITY, WATER_DENSITY
from trials.records.description import Corrections, WaveResponse
from trials.records.runs import Runs

BOW_SECTOR = math.radians(45.001)
_HEAD_SEAS_ONLY = ("stawave1", "stawave2", "table")
_BATCH = 100
Response = Callable[[FloatArray, FloatArray, FloatArray], FloatArray]


def stawave1(hull: Hull, height: Floats) -> Floats:
    """Mean added resistance in a short head sea (D-31). The bow's length is its entrance."""
    bluntness = math.sqrt(hull.breadth / hull.entrance)
    return WATER_DENSITY * GRAVITY * height**2 * hull.breadth * bluntness / 16


def draught_effect(wave_number_times_draught: FloatArray) -> FloatArray:
    """The share of a wave that a wall of some draught reflects (D-13)."""
    from scipy.special import i1, k1

    depth = np.clip(wave_number_times_draught, 1e-6, 30)
    return np.asarray(1 / (1 + (k1(depth) / (np.pi * i1(depth))) ** 2))


def stawave2(hull: Hull, speed: Floats, frequency: FloatArray) -> FloatArray:
    """Added resistance in regular head waves over amplitude² (D-21 to D-29)."""
    length, breadth, draught, cb = hull.length, hull.breadth, hull.draught, hull.block
    froude = speed / math.sqrt(GRAVITY * length)
    tuning = (
        math.sqrt(length / GRAVITY) * PITCH_GYRADIUS ** (1 / 3) * frequency * froude**0.143 / 1.17
    )
    b1 = np.where(tuning < 1, 11.0, -8.5)
    d1 = np.where(tuning < 1, 14.0, -566 * (length / breadth) ** -2.66)
    peak = tuning**b1 * np.exp(b1 / d1 * (1 - tuning**d1))
    motion = 4 * breadth**2 / length * peak * 60.3 * cb**1.34 * froude**1.5 * np.exp(-3.5 * froude)
    f1 = 0.692 * (speed / math.sqrt(GRAVITY * draught)) ** 0.769 + 1.81 * cb**6.95
    reflection = 0.5 * breadth * f1 * draught_effect(1.5 * frequency**2 / GRAVITY * draught)
    return np.asarray(WATER_DENSITY * GRAVITY * (motion + reflection))


def measured_response(hull: Hull, table: WaveResponse, frequency: FloatArray) -> FloatArray:
    """A tank's response, level below its shortest wave and falling to none beyond its longest."""
    ratio = 2 * np.pi * GRAVITY / frequency**2 / hull.length
    known = [*table.wavelength_over_length, 1.5 * table.wavelength_over_length[-1]]
    scale = WATER_DENSITY * GRAVITY * hull.breadth**2 / hull.length
    return scale * np.interp(ratio, known, [*table.resistance, 0])


def bluntness(hull: Hull, angle: Floats) -> FloatArray:
    """B_f (D-16) of a waterline with parabolic ends as long as the entrance and the run."""
    across = (np.arange(200) + 0.5) / 200  # of the half breadth
    steepness = hull.breadth * np.sqrt(1 - across)
    slopes = np.concatenate(
        [np.arctan(steepness / hull.entrance), -np.arctan(steepness / hull.run)]
    )
    alpha = np.asarray(angle)[..., None]
    lit = np.maximum(np.sin(slopes + alpha), 0) ** 2 + np.maximum(np.sin(slopes - alpha), 0) ** 2
    return np.asarray(np.maximum((lit * np.sign(slopes)).sum(axis=-1) / (2 * len(across)), 0))


def reflection(
    hull: Hull,
    speed: Floats,
    frequency: FloatArray,
    angle: FloatArray,
    head_bluntness: float | None = None,
    speed_coefficient: float | None = None,
) -> FloatArray:
    """The short-wave term of the theoretical method over amplitude² (D-12 to D-20).

    A bluntness from the lines scales the assumed waterline's; a tank's C_U shifts the usual line.
    """
    own = float(bluntness(hull, 0.0))
    ahead = own if head_bluntness is None else head_bluntness
    blunt = bluntness(hull, angle) * ahead / own
    shift = 0.0 if speed_coefficient is None else speed_coefficient - max(68 - 310 * ahead, 10)
    advance = np.maximum(np.maximum(68 - 310 * blunt, 10) + shift, 0)
    met = frequency**2 / GRAVITY * (1 + frequency * speed / GRAVITY * np.cos(angle)) ** 2
    gain = 1 + advance * speed / math.sqrt(GRAVITY * hull.length)
    return np.asarray(
        0.5
        * WATER_DENSITY
        * GRAVITY
        * hull.breadth
        * blunt
        * draught_effect(met * hull.draught)
        * gain
    )


def range_faults(method: str, hull: Hull, runs: Runs) -> list[str]:
    """Where a trial lies outside a method's stated limits."""
    met = runs.wave_height > 0
    wavelength = GRAVITY * float(np.nanmax(runs.wave_period[met], initial=0)) ** 2 / (2 * np.pi)
    short = {"mean wave length over L, for small motions,": (wavelength / hull.length, 0.0, 0.5)}
    froude = runs.ground_speed / math.sqrt(GRAVITY * hull.length)
    height = float(np.hypot(*runs.wave_height).max())
    ranges: dict[str, Mapping[str, tuple[float, float, float]]] = {
        "stawave1": short | {"wave height in m": (height, 0.0, 0.015 * hull.length)},
        "reflection": short,
        "stawave2": {
            "length in m": (hull.length, 75, 350),
            "L/B": (hull.length / hull.breadth, 4, 9),
            "B/T": (hull.breadth / hull.draught, 2.2, 5.5),
            "block coefficient": (hull.block, 0.5, 0.9),
            "lowest Froude number": (froude.min(), 0.1, 0.3),
            "highest Froude number": (froude.max(), 0.1, 0.3),
        },
    }
    return snnm_range_faults(hull) if method == "snnm" else outside_ranges(ranges.get(method, {}))


def choose_method(keys: Corrections, hull: Hull, runs: Runs) -> str:
    """The method asked for, or else the first whose limits hold, in the procedure's order."""
    if keys.waves != "auto":
        return keys.waves
    if lacks_periods(runs):
        return "stawave1"
    if keys.wave_response:
        return "table"
    return next(
        (name for name in ("stawave2", "stawave1") if not range_faults(name, hull, runs)), "snnm"
    )


def lacks_periods(runs: Runs) -> bool:
    """Whether any wave has a height and no period."""
    return bool(np.isnan(runs.wave_period[runs.wave_height > 0]).any())


def uncorrected(method: str, runs: Runs) -> int:
    """How many runs have waves from abeam or forward of it that a method leaves out."""
    aside = (abs(runs.wave_angle) > BOW_SECTOR) & (abs(runs.wave_angle) < math.radians(110))
    return int((aside & (runs.wave_height > 0)).any(axis=0).sum()) * (method in _HEAD_SEAS_ONLY)


def wave_resistance(
    method: str, keys: Corrections, hull: Hull, runs: Runs, speed: FloatArray
) -> FloatArray:
    """Mean added resistance of wind sea and swell on each run (equation 25)."""
    ahead = abs(runs.wave_angle) <= BOW_SECTOR
    heights = runs.wave_height * ahead if method in _HEAD_SEAS_ONLY else runs.wave_height
    if method == "none" or not heights.any():
        return np.zeros(len(runs))
    if method == "stawave1":
        return np.asarray(np.sum(stawave1(hull, heights), axis=0))
    responses: dict[str, Response] = {
        "stawave2": lambda v, omega, _: stawave2(hull, v, omega),
        "snnm": lambda v, omega, alpha: snnm(hull, v, omega, alpha),
        "reflection": lambda v, omega, alpha: reflection(
            hull, v, omega, alpha, keys.bluntness, keys.reflection_speed_coefficient
        ),
    }
    if table := keys.wave_response:
        responses["table"] = lambda v, omega, _: measured_response(hull, table, omega) + 0 * v
    nodes, total = Quadrature.across(waterline_angles(hull)), np.zeros(len(runs))
    for system, height, period, angle in zip(
        SYSTEMS, heights, runs.wave_period, runs.wave_angle, strict=True
    ):
        met = np.flatnonzero(height)
        for at in (met[start : start + _BATCH] for start in range(0, len(met), _BATCH)):
            response = responses[method](
                speed[at, None, None], nodes.frequencies[:, None], nodes.angles
            )
            total[at] += 2 * height[at] ** 2 * nodes.each(response, system, period[at], angle[at])
    return total
