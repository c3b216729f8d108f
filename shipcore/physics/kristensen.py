"""Calm-water resistance by Kristensen and Lützen (2013), after Guldhammer and Harvald's charts."""

import numpy as np
from numpy.typing import ArrayLike

from shipcore.arrays import FloatArray, Floats
from shipcore.physics.arguments import Ranges, floats, result, warn_outside
from shipcore.physics.water import ResistanceParts, friction_coefficient
from shipcore.units import GRAVITY, KILO, WATER_DENSITY, WATER_VISCOSITY


def kristensen_ranges(speed: Floats, length: Floats, volume: Floats, prismatic: Floats) -> Ranges:
    """What the charts cover, on the waterline."""
    return {
        "L/∇^⅓": (length / np.cbrt(volume), 4, 8),
        "prismatic coefficient": (prismatic, 0.5, 0.8),
        "Froude number": (speed / np.sqrt(GRAVITY * length), 0, 0.33),
    }


def _charts(froude: FloatArray, slenderness: FloatArray, prismatic: FloatArray) -> FloatArray:
    """1000·C_R of the standard form, which has B/T 2.5 and no bulb."""
    m = np.clip(slenderness, 3, 8.8)
    base = 1.35 - 0.23 * m + 0.012 * m**2 + 1.5 * froude**1.8
    base = (base + 0.0011 * m**9.1 * froude ** (2 * m - 3.7)) * (0.98 + 2.5 / (m - 2) ** 4)
    slender = (m - 5) ** 4 * (froude - 0.1) ** 4
    hump = (7 - 0.09 * m**2) * (5 * prismatic - 2.5) ** 2 / (600 * (froude - 0.315) ** 2 + 1) ** 1.5
    wall = np.exp(np.minimum(80 * (froude - 0.04 - 0.59 * prismatic - 0.015 * (m - 5)), 10))
    full = 180 * froude**3.7 * np.exp(20 * prismatic - 16)
    return result(base + slender + hump + wall + full)


def kristensen_resistance(
    speed: ArrayLike,
    *,
    length: ArrayLike,
    breadth: ArrayLike,
    draught: ArrayLike,
    volume: ArrayLike,
    midship: ArrayLike,
    wetted_surface: ArrayLike,
    bulb: ArrayLike,
    full_form: ArrayLike,
) -> ResistanceParts:
    """Resistance in calm, deep water.

    Parameters
    ----------
    speed
        Through the water, in m/s.
    length, breadth, draught
        On the waterline, in m.
    volume, midship, wetted_surface
        Displacement in m³, the midship section's coefficient, and the surface in m².
    bulb
        1 with a bulbous bow, and 0 without.
    full_form
        1 for tankers and bulk carriers, and 0 for container ships. It chooses the bulb's gain.

    Returns
    -------
    The parts and their `total`, in N. Air and appendages are left out.

    Notes
    -----
    Range: L/∇^⅓ 4 to 8, CP 0.50 to 0.80, and a Froude number up to 0.33. It runs away above 0.36.

    Source: Kristensen and Lützen (2013), Prediction of resistance and propulsion power of ships;
    as in the US EPA's Marine Emissions Tools.
    """
    speed, length, breadth, draught, volume, midship, surface, bulb, full_form = floats(
        speed, length, breadth, draught, volume, midship, wetted_surface, bulb, full_form
    )
    prismatic = volume / (length * breadth * draught * midship)
    warn_outside("Kristensen–Lützen", lambda: kristensen_ranges(speed, length, volume, prismatic))
    froude = speed / np.sqrt(GRAVITY * length)
    plain = _charts(froude, length / np.cbrt(volume), prismatic) + 0.16 * (breadth / draught - 2.5)
    gain = np.where(
        full_form > 0.5,
        np.maximum(-0.1 - 1.6 * froude, -0.4),
        plain * np.maximum(2.5 * froude - 0.9, -0.5),
    )
    size = np.log10(volume * WATER_DENSITY / KILO)
    force = 0.5 * WATER_DENSITY * speed**2 * surface
    return ResistanceParts(
        friction=force * friction_coefficient(speed * length / WATER_VISCOSITY),
        residual=force * np.maximum(plain + gain * (bulb > 0.5), 0) / 1000,
        correlation=force * np.maximum(0.5 * size - 0.1 * size**2, -0.1) / 1000,
    )
