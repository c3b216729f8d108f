"""Mean forces from waves: the trial procedure's added resistances, and the side force."""

import numpy as np
from numpy.typing import ArrayLike

from shipcore.arrays import FloatArray, Floats, wrap_angle
from shipcore.physics.arguments import Ranges, floats, result, warn_outside
from shipcore.units import GRAVITY, MEAN_OVER_ZERO_CROSSING, WATER_DENSITY


def stawave1(height: ArrayLike, *, breadth: ArrayLike, bow_length: ArrayLike) -> FloatArray:
    """Mean added resistance in a short, irregular head sea.

    Parameters
    ----------
    height
        Significant wave height, in m.
    breadth, bow_length
        The ship's breadth, and the waterline's length from the bow to 95 % of it, in m.

    Returns
    -------
    The resistance, in N.

    Notes
    -----
    Range: waves within 45° of the bow, and short enough that the ship hardly heaves or pitches.

    Source: STAWAVE-1, equation D-31 of ITTC 7.5-04-01-01.2 (2012).
    """
    height, breadth, bow_length = floats(height, breadth, bow_length)
    return result(
        WATER_DENSITY * GRAVITY * height**2 * breadth * np.sqrt(breadth / bow_length) / 16
    )


def _reflected_share(wave_number_times_draught: FloatArray) -> FloatArray:
    """Of a wave, by a wall of some draught (D-13)."""
    from scipy.special import i1, k1

    depth = np.clip(wave_number_times_draught, 1e-6, 30)
    return np.asarray(1 / (1 + (k1(depth) / (np.pi * i1(depth))) ** 2))


def stawave2_ranges(
    speed: Floats, length: Floats, breadth: Floats, draught: Floats, block: Floats
) -> Ranges:
    """The limits that the procedure states."""
    return {
        "length in m": (length, 75, 350),
        "L/B": (length / breadth, 4, 9),
        "B/T": (breadth / draught, 2.2, 5.5),
        "block coefficient": (block, 0.5, 0.9),
        "Froude number": (speed / np.sqrt(GRAVITY * length), 0.1, 0.3),
    }


def stawave2(
    speed: ArrayLike,
    frequency: ArrayLike,
    *,
    length: ArrayLike,
    breadth: ArrayLike,
    draught: ArrayLike,
    block: ArrayLike,
    gyradius: ArrayLike,
) -> FloatArray:
    """Mean added resistance in regular head waves, from the ship's motions and from reflection.

    Parameters
    ----------
    speed
        Through the water, in m/s.
    frequency
        Of the waves, not of encounter, in rad/s.
    length, breadth, draught
        In m. The length is between perpendiculars.
    block
        The block coefficient.
    gyradius
        In pitch, over the length; usually 0.25.

    Returns
    -------
    The resistance over the wave amplitude squared, in N/m².

    Notes
    -----
    Range: L 75 to 350 m, L/B 4 to 9, B/T 2.2 to 5.5, CB 0.5 to 0.9, Froude number 0.1 to 0.3, and
    waves within 45° of the bow.

    Source: STAWAVE-2, equations D-21 to D-29 of ITTC 7.5-04-01-01.2 (2012).
    """
    speed, omega, length, breadth, draught, cb, kyy = floats(
        speed, frequency, length, breadth, draught, block, gyradius
    )
    warn_outside("STAWAVE-2", lambda: stawave2_ranges(speed, length, breadth, draught, cb))
    froude = np.maximum(speed / np.sqrt(GRAVITY * length), 1e-9)
    omega_bar = np.sqrt(length / GRAVITY) * kyy ** (1 / 3) * omega * froude**0.143 / 1.17
    b1 = np.where(omega_bar < 1, 11.0, -8.5)
    d1 = np.where(omega_bar < 1, 14.0, -566 * (length / breadth) ** -2.66)
    peak = omega_bar**b1 * np.exp(b1 / d1 * (1 - omega_bar**d1))
    motion = 4 * breadth**2 / length * peak * 60.3 * cb**1.34 * froude**1.5 * np.exp(-3.5 * froude)
    f1 = 0.692 * (speed / np.sqrt(GRAVITY * draught)) ** 0.769 + 1.81 * cb**6.95
    reflection = 0.5 * breadth * f1 * _reflected_share(1.5 * omega**2 / GRAVITY * draught)
    return result(WATER_DENSITY * GRAVITY * (motion + reflection))


def short_wave_reflection(
    speed: ArrayLike,
    frequency: ArrayLike,
    angle: ArrayLike,
    *,
    length: ArrayLike,
    breadth: ArrayLike,
    draught: ArrayLike,
    bluntness: ArrayLike,
    speed_coefficient: ArrayLike,
) -> FloatArray:
    """Mean added resistance from the reflection of short regular waves.

    Parameters
    ----------
    speed
        Through the water, in m/s.
    frequency, angle
        Of the waves, in rad/s, and in radians off the bow.
    length, breadth, draught
        In m. The length is between perpendiculars.
    bluntness
        B_f of the waterline, for waves from this angle (D-16).
    speed_coefficient
        C_U, from a tank test or else max(68 − 310·B_f, 10).

    Returns
    -------
    The resistance over the wave amplitude squared, in N/m².

    Notes
    -----
    Range: waves shorter than about half the ship. In longer ones the motions add to it.

    Source: equations D-12 to D-20 of ITTC 7.5-04-01-01.2 (2012).
    """
    speed, omega, angle, length, breadth, draught, bluntness, advance = floats(
        speed, frequency, angle, length, breadth, draught, bluntness, speed_coefficient
    )
    met = omega**2 / GRAVITY * (1 + omega * speed / GRAVITY * np.cos(angle)) ** 2
    at_rest = 0.5 * WATER_DENSITY * GRAVITY * breadth * bluntness * _reflected_share(met * draught)
    return result(at_rest * (1 + advance * speed / np.sqrt(GRAVITY * length)))


def dnv_wave_side_force(
    height: ArrayLike, period: ArrayLike, angle: ArrayLike, *, length: ArrayLike, breadth: ArrayLike
) -> tuple[FloatArray, FloatArray]:
    """Mean drift force across the ship, and its yawing moment, in an irregular sea.

    Parameters
    ----------
    height, period
        Significant height in m, and mean period T01 in s.
    angle
        That the waves come from, in radians off the bow, positive to starboard.
    length, breadth
        In m.

    Returns
    -------
    The force to starboard in N, and the moment that turns the bow to starboard in N·m.

    Notes
    -----
    Range: ship-shaped hulls. It was made for station keeping, so it knows no forward speed.

    Source: DNV-ST-0111, level 1. Not checked against the original text.
    """
    height, period, angle, length, breadth = floats(height, period, angle, length, breadth)
    angle = wrap_angle(angle)
    short = np.minimum(0.75 * np.sqrt(breadth) * MEAN_OVER_ZERO_CROSSING / period, 1)
    cube = short * short * short
    pressure = 0.5 * WATER_DENSITY * GRAVITY * height * height
    force = -0.09 * length * pressure * np.sin(angle) * cube * np.exp(1 - cube)
    return force, force * length * (0.05 - 0.14 / np.pi * abs(angle))
