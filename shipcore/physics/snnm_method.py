"""SNNM: added resistance in regular waves from any direction, in the paper's own symbols."""

import numpy as np
from numpy.typing import ArrayLike

from shipcore.arrays import FloatArray, Floats, wrap_angle
from shipcore.physics.arguments import Ranges, floats, result, warn_outside
from shipcore.units import GRAVITY, WATER_DENSITY


def snnm_ranges(
    speed: Floats, length: Floats, breadth: Floats, draught: Floats, block: Floats
) -> Ranges:
    """The tests behind the method."""
    return {
        "length in m": (length, 75, 400),
        "L/B": (length / breadth, 5, 8),
        "B/T": (breadth / draught, 2, 8),
        "block coefficient": (block, 0.52, 0.88),
        "Froude number": (speed / np.sqrt(GRAVITY * length), 0, 0.3),
    }


def snnm(
    speed: ArrayLike,
    frequency: ArrayLike,
    angle: ArrayLike,
    *,
    length: ArrayLike,
    breadth: ArrayLike,
    draught_fore: ArrayLike,
    draught_aft: ArrayLike,
    block: ArrayLike,
    entrance: ArrayLike,
    run: ArrayLike,
    gyradius: ArrayLike,
) -> FloatArray:
    """Mean added resistance in regular waves, from the ship's motions and from reflection.

    Parameters
    ----------
    speed
        Through the water, in m/s.
    frequency
        Of the waves, not of encounter, in rad/s.
    angle
        That the waves come from, in radians off the bow: 0 is head seas.
    length, breadth, draught_fore, draught_aft
        In m. The length is between perpendiculars.
    block
        The block coefficient.
    entrance, run
        The waterline's lengths from bow and stern to 99 % of the breadth, in m.
    gyradius
        In pitch, over the length; usually 0.25.

    Returns
    -------
    The resistance over the wave amplitude squared, in N/m².

    Notes
    -----
    Range: L 75 to 400 m, L/B 5 to 8, B/T 2 to 8, CB 0.52 to 0.88, Froude number up to 0.3.

    Source: the SHOPERA–NTUA–NTU–MARIC method of Liu and Papanikolaou, as in ITTC 7.5-04-01-01.1
    (2021).
    """
    speed, omega, angle, length, breadth = floats(speed, frequency, angle, length, breadth)
    fore, aft, block, entrance, run, gyradius = floats(
        draught_fore, draught_aft, block, entrance, run, gyradius
    )
    warn_outside("SNNM", lambda: snnm_ranges(speed, length, breadth, (fore + aft) / 2, block))
    waves = speed, omega, abs(wrap_angle(angle))
    hull = length, breadth, np.maximum(fore, aft), block
    motion = _motion(*waves, *hull, np.arctan(abs(aft - fore) / length), gyradius)
    reflection = _reflection(*waves, *hull, entrance, run)
    return WATER_DENSITY * GRAVITY * breadth**2 / length * (motion + reflection)


def _motion(
    speed: FloatArray,
    omega: FloatArray,
    alpha: FloatArray,
    length: FloatArray,
    breadth: FloatArray,
    draught: FloatArray,
    cb: FloatArray,
    trim: FloatArray,
    kyy: FloatArray,
) -> FloatArray:
    """R_AWM over ρ·g·ζ²·B²/L. The bounds act only far outside the method's range."""
    froude = speed / np.sqrt(GRAVITY * length)
    wavelength, group_speed = 2 * np.pi * GRAVITY / omega**2, GRAVITY / (2 * omega)
    ln_beam = np.log(np.maximum(breadth / draught, 1.2))

    def a1_a2(fr: Floats, heading: Floats) -> FloatArray:
        a1 = (0.87 / cb) ** ((1 + fr) * np.cos(heading)) * (1 + 2 * np.cos(heading)) / (3 * ln_beam)
        a2 = np.where(fr < 0.12, 0.0072 + 0.1676 * fr, fr**1.5 * np.exp(-3.5 * fr))
        return np.asarray(a1 * a2)

    # From abeam to astern, a1·a2 is linear in the angle.
    overtaken = a1_a2(0.0, 0.0) * (2 * speed / group_speed - 1)
    overtaking = a1_a2(np.maximum(speed - group_speed, 0) / np.sqrt(GRAVITY * length), 0.0)
    astern, abeam = np.where(speed <= group_speed, overtaken, overtaking), a1_a2(froude, np.pi / 2)
    quartering = abeam + (astern - abeam) * (2 * alpha / np.pi - 1)
    a12 = np.where(alpha <= np.pi / 2, a1_a2(froude, alpha), quartering)
    a3 = 1 + 28.7 * trim

    heading = (1.157 * froude - 1.377 * froude**2) * abs(np.cos(alpha))
    omega_bar = (
        2.142
        * kyy ** (1 / 3)
        * np.sqrt(length / wavelength)
        * (cb / 0.65) ** 0.17
        * (1 - 0.111 / cb * np.log(breadth / (2.75 * draught)))
        * np.maximum(heading + 0.618 * (13 + np.cos(2 * alpha)) / 14, 0.05)
    )
    b1 = np.where(omega_bar < 1, 11.0, -8.5)
    d1 = np.where(
        omega_bar < 1,
        566 * (length * cb / breadth) ** -2.66,
        -566 * (length / breadth) ** -2.66 * np.maximum(4 - 125 * trim, 0.1),
    )
    peak = omega_bar**b1 * np.exp(b1 / d1 * (1 - omega_bar**d1))
    return np.asarray(3859.2 * cb**1.34 * kyy**2 * a12 * a3 * peak)


def _reflection(
    speed: FloatArray,
    omega: FloatArray,
    alpha: FloatArray,
    length: FloatArray,
    breadth: FloatArray,
    draught: FloatArray,
    cb: FloatArray,
    entrance: FloatArray,
    run: FloatArray,
) -> FloatArray:
    """R_AWR over ρ·g·ζ²·B²/L: each of the waterline's four quarters that the waves can reach."""
    froude, wavelength = speed / np.sqrt(GRAVITY * length), 2 * np.pi * GRAVITY / omega**2
    e1, e2 = np.arctan(0.495 * breadth / entrance), np.arctan(0.495 * breadth / run)

    def quarter(e: FloatArray, side: int) -> FloatArray:
        moving = np.cos(alpha) - np.cos(e) * np.cos(e + side * alpha)
        return result(np.sin(e + side * alpha) ** 2 + 2 * omega * speed / GRAVITY * moving)

    def a_t(depth: FloatArray) -> FloatArray:
        shortness = np.maximum(1 / wavelength - 1 / (2.5 * length), 0)
        return result(1 - np.exp(-4 * np.pi * depth * shortness))

    f = np.where(alpha <= e1, np.cos(alpha), 0)
    flare = (0.87 / cb) ** ((1 + 4 * np.sqrt(froude)) * f)
    bow = quarter(e1, 1) * (alpha <= np.pi - e1) + quarter(e1, -1) * (alpha <= e1)
    stern = quarter(e2, -1) * (alpha >= e2) + quarter(e2, 1) * (alpha >= np.pi - e2)
    root = np.sqrt(abs(np.cos(alpha)))
    aft_draught = draught * np.where(cb <= 0.75, (4 + root) / 5, (2 + root) / 3)
    ends = a_t(draught) * bow * flare - a_t(aft_draught) * stern
    return np.asarray(2.25 / 4 * length / breadth * ends)
