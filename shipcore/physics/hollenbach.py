"""Calm-water resistance by Hollenbach (1998), from the Vienna basin's tests of 1980 to 1995."""

import numpy as np
from numpy.typing import ArrayLike

from shipcore.arrays import FloatArray, Floats, IntArray
from shipcore.physics.arguments import Ranges, floats, result, warn_outside
from shipcore.physics.water import ResistanceParts, friction_coefficient
from shipcore.units import GRAVITY, WATER_DENSITY, WATER_VISCOSITY

# Each table has a row for one screw at design draught, one screw in ballast, and two screws.
# Exponents of T/B, B/L, L_os/L_wl, L_wl/L, 1 + trim/L and D/T_A.
_EXPONENTS = np.array(
    [
        [-0.3382, 0.8086, -6.0258, -3.5632, 9.4405, 0.0146],
        [-0.7139, 0.2558, -1.1606, 0.4534, 11.222, 0.4524],
        [-0.2748, 0.5747, -6.7610, -4.3834, 8.8158, -0.1418],
    ]
)
# Factors of CB^i·Fr^j, with j running fastest.
_STANDARD = np.array(
    [
        [-0.57424, 13.3893, 90.596, 4.6614, -39.721, -351.483, -1.14215, -12.3296, 459.254],
        [-1.50162, 12.9678, -36.7985, 5.55536, -45.8815, 121.82, -4.33571, 36.0782, -85.3741],
        [-5.3475, 55.6532, -114.905, 19.2714, -192.388, 388.333, -14.3571, 142.738, -254.762],
    ]
)
_CRITICAL = np.array([[0.854, -1.228, 0.497], [0.032, 0.803, -0.739], [0.897, -1.457, 0.767]])
_SIZE = np.array([[2.1701, -0.1602], [1.9994, -0.1446], [1.8319, -0.1237]])
_TWIN_APPENDAGES = (-0.1258, 0.0481, 0.1699, 0.0728)  # rudders, brackets, bossings, thrusters
# The limits in ballast and for two screws were not checked against the original.
_LIMITS: dict[str, list[tuple[float, float]]] = {
    "length in m": [(42, 205), (50.2, 224.8), (30.6, 206.8)],
    "L/∇^⅓": [(4.49, 6.01), (5.45, 7.05), (4.41, 7.27)],
    "block coefficient": [(0.60, 0.83), (0.56, 0.79), (0.51, 0.78)],
    "L/B": [(4.71, 7.11), (4.95, 6.62), (3.96, 7.13)],
    "B/T": [(1.99, 4.00), (2.97, 6.12), (2.31, 6.11)],
    "L_os/L_wl": [(1, 1.05), (1, 1.05), (1, 1.05)],
    "L_wl/L": [(1, 1.06), (0.95, 1), (1, 1.07)],
    "D/T_A": [(0.43, 0.84), (0.66, 1.05), (0.50, 0.86)],
}


def _case(shafts: Floats, ballast: Floats) -> IntArray:
    return np.where(np.asarray(shafts) > 1.5, 2, np.asarray(ballast) > 0.5)


def _row(table: ArrayLike, case: IntArray) -> FloatArray:
    return np.moveaxis(np.asarray(table, dtype=float)[case], -1, 0)


def _limits(name: str, case: IntArray) -> tuple[FloatArray, FloatArray]:
    low, high = _row(_LIMITS[name], case)
    return low, high


def _froude_limits(block: Floats, case: IntArray) -> tuple[FloatArray, FloatArray]:
    design = np.minimum(0.17, 0.29 - 0.2 * block), 0.642 - 0.635 * block + 0.15 * block**2
    ballast = 0.2 - 0.1 * block, 0.42 - 0.2 * block
    twin = np.minimum(0.16, 0.304 - 0.24 * block), 0.83 - 0.66 * block
    cases = [case == 0, case == 1]
    low, high = (np.select(cases, [design[end], ballast[end]], twin[end]) for end in (0, 1))
    return low, high


def _froude_length(length: Floats, submerged: Floats) -> FloatArray:
    between = np.minimum(length + 2 / 3 * (submerged - length), 1.0667 * length)
    return np.where(submerged < length, submerged, between)


def hollenbach_ranges(
    speed: Floats,
    length: Floats,
    length_submerged: Floats,
    breadth: Floats,
    draught: Floats,
    block: Floats,
    shafts: Floats,
    ballast: Floats,
) -> Ranges:
    """The models behind each of the three regressions."""
    case = _case(shafts, ballast)
    values = {
        "length in m": length,
        "L/∇^⅓": length / np.cbrt(block * length * breadth * draught),
        "block coefficient": block,
        "L/B": length / breadth,
        "B/T": breadth / draught,
    }
    froude = speed / np.sqrt(GRAVITY * _froude_length(length, length_submerged))
    ranges = {name: (value, *_limits(name, case)) for name, value in values.items()}
    return {**ranges, "Froude number": (froude, *_froude_limits(block, case))}


def hollenbach_resistance(
    speed: ArrayLike,
    *,
    length: ArrayLike,
    length_wl: ArrayLike,
    length_submerged: ArrayLike,
    breadth: ArrayLike,
    draught_fore: ArrayLike,
    draught_aft: ArrayLike,
    block: ArrayLike,
    wetted_surface: ArrayLike,
    diameter: ArrayLike,
    shafts: ArrayLike,
    ballast: ArrayLike,
    rudders: ArrayLike,
    brackets: ArrayLike,
    bossings: ArrayLike,
    thrusters: ArrayLike,
) -> ResistanceParts:
    """Mean resistance in calm, deep water.

    Parameters
    ----------
    speed
        Through the water, in m/s.
    length, length_wl, length_submerged
        Between perpendiculars, on the waterline, and under water with the bulb, in m.
    breadth, draught_fore, draught_aft, diameter
        In m; the last is the propeller's.
    block
        On the length between perpendiculars.
    wetted_surface
        In m².
    shafts, ballast
        1 or 2; and 1 in ballast or 0 at the design draught. Two screws have one regression only.
    rudders, brackets, bossings, thrusters
        How many of each. They count only with two screws.

    Returns
    -------
    The parts and their `total`, in N. Air is left out.

    Notes
    -----
    Range: for one screw at the design draught, L 42 to 205 m, L/∇^⅓ 4.49 to 6.01, CB 0.60 to 0.83,
    L/B 4.71 to 7.11, B/T 1.99 to 4, and a Froude number from about 0.15 to 0.642 − 0.635·CB +
    0.15·CB². The warning names the range of the other cases. Outside it, each ratio in the factors
    and the Froude number in the polynomial are held at their limits.

    Source: Hollenbach (1998), Estimating resistance and propulsion for single-screw and twin-screw
    ships; as in Schneekluth and Bertram (1998), Ship Design for Efficiency and Economy.
    """
    speed, length, waterline, submerged, breadth, fore, aft, block, surface, diameter = floats(
        *(speed, length, length_wl, length_submerged, breadth, draught_fore, draught_aft),
        *(block, wetted_surface, diameter),
    )
    shafts, ballast, *appendages = floats(shafts, ballast, rudders, brackets, bossings, thrusters)
    draught, case = (fore + aft) / 2, _case(shafts, ballast)
    form = length, submerged, breadth, draught, block
    warn_outside("Hollenbach", lambda: hollenbach_ranges(speed, *form, shafts, ballast))

    def held(name: str, value: Floats) -> FloatArray:
        return np.asarray(np.clip(value, *_limits(name, case)))

    measure = _froude_length(length, submerged)
    froude = speed / np.sqrt(GRAVITY * measure)
    tested = np.clip(froude, *_froude_limits(block, case))
    terms = enumerate(_row(_STANDARD, case))
    coefficient = sum(b * block ** (n // 3) * tested ** (n % 3) for n, b in terms)
    critical = sum(d * block**n for n, d in enumerate(_row(_CRITICAL, case)))
    beyond = np.maximum(froude / critical, 1)
    coefficient = coefficient * beyond ** np.where(case == 1, 10 * block * (beyond - 1), beyond)
    ratios = (
        1 / held("B/T", breadth / draught),
        1 / held("L/B", length / breadth),
        held("L_os/L_wl", submerged / waterline),
        held("L_wl/L", waterline / length),
        1 + (aft - fore) / length,
        held("D/T_A", diameter / aft),
    )
    for ratio, exponent in zip(ratios, _row(_EXPONENTS, case), strict=True):
        coefficient = coefficient * ratio**exponent
    for count, power in zip(appendages, _TWIN_APPENDAGES, strict=True):
        coefficient = coefficient * (1 + count * (case == 2)) ** power
    level, slope = _row(_SIZE, case)
    coefficient = np.maximum(coefficient * level * length**slope, 0)
    pressure = 0.5 * WATER_DENSITY * speed**2
    return ResistanceParts(
        friction=pressure * surface * friction_coefficient(speed * measure / WATER_VISCOSITY),
        residual=result(pressure * breadth * draught / 10 * coefficient),
        correlation=pressure * surface * np.maximum(0.35 - 0.002 * length, 0) / 1000,
    )
