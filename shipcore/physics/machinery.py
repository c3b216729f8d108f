"""Propellers in open water, and an engine's fuel."""

import numpy as np
from numpy.typing import ArrayLike

from shipcore.arrays import FloatArray, Floats
from shipcore.physics.arguments import Ranges, floats, warn_outside
from shipcore.physics.b_series_terms import THRUST_TERMS, TORQUE_TERMS
from shipcore.units import GRAVITY, WATER_DENSITY

_PRESSURE_ABOVE_VAPOUR = 101_325.0 - 1700.0


def b_series_ranges(pitch_ratio: Floats, area_ratio: Floats, blades: Floats) -> Ranges:
    """The propellers that were tested."""
    return {
        "P/D": (pitch_ratio, 0.5, 1.4),
        "AE/A0": (area_ratio, 0.3, 1.05),
        "blades": (blades, 2, 7),
    }


def b_series(
    advance_ratio: ArrayLike, pitch_ratio: ArrayLike, area_ratio: ArrayLike, blades: ArrayLike
) -> tuple[FloatArray, FloatArray]:
    """Open-water thrust and torque of a Wageningen B-series propeller.

    Parameters
    ----------
    advance_ratio
        J: the speed of advance over revolutions a second and diameter.
    pitch_ratio, area_ratio, blades
        P/D, the expanded area ratio AE/A0, and the number of blades.

    Returns
    -------
    K_T = T/(ρ·n²·D⁴) and K_Q = Q/(ρ·n²·D⁵), at a Reynolds number of 2·10⁶.

    Notes
    -----
    Range: P/D 0.5 to 1.4, AE/A0 0.3 to 1.05, 2 to 7 blades, and J from 0 to zero thrust.

    Source: Oosterveld and van Oossanen (1975), Further computer-analyzed data of the Wageningen
    B-screw series.
    """
    j, pitch, area, blades = floats(advance_ratio, pitch_ratio, area_ratio, blades)
    kt, kq = (
        np.sum([c * j**s * pitch**t * area**u * blades**v for c, s, t, u, v in terms], axis=0)
        for terms in (THRUST_TERMS, TORQUE_TERMS)
    )
    driving = {"J": (j, 0, 1.25 * pitch + 0.1)}  # thrust is gone well before this
    warn_outside("the B-series", lambda: {**b_series_ranges(pitch, area, blades), **driving})
    return kt, kq


def keller_area_ratio(
    thrust: ArrayLike,
    *,
    diameter: ArrayLike,
    blades: ArrayLike,
    immersion: ArrayLike,
    margin: ArrayLike,
) -> FloatArray:
    """The least blade area that keeps a propeller from harmful cavitation.

    Parameters
    ----------
    thrust
        Of one propeller, in N.
    diameter, blades
        In m, and their number.
    immersion
        Of the shaft below the surface, in m.
    margin
        Keller's constant: 0.2 for one screw, 0.1 for two, and 0 for fast twin-screw ships.

    Returns
    -------
    The expanded area ratio AE/A0.

    Notes
    -----
    Range: a first estimate for merchant ships, in sea water at 15 °C.

    Source: auf'm Keller (1966). Not checked against the original text.
    """
    thrust, diameter, blades, immersion, margin = floats(
        thrust, diameter, blades, immersion, margin
    )
    pressure = _PRESSURE_ABOVE_VAPOUR + WATER_DENSITY * GRAVITY * immersion
    return (1.3 + 0.3 * blades) * thrust / (pressure * diameter**2) + margin


def imo_specific_fuel(load: ArrayLike, base: ArrayLike) -> FloatArray:
    """A diesel engine's specific fuel consumption at part load.

    Parameters
    ----------
    load
        Power over MCR.
    base
        The consumption near the best load, about 80 %, in g/kWh.

    Returns
    -------
    The consumption, in g/kWh.

    Notes
    -----
    Range: main engines at loads from about 0.1 to 1. It is a fleet's average, not a shop test.

    Source: Fourth IMO GHG Study (2020). Not checked against the original text.
    """
    load, base = floats(load, base)
    return base * (0.455 * load**2 - 0.71 * load + 1.28)
