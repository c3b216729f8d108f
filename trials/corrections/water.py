"""The temperature and density of the water on trial (ITTC 7.5-04-01-01.2, section 4.3.3)."""

import numpy as np

from shipcore.arrays import FloatArray, Floats
from shipcore.physics import friction_coefficient, water_viscosity
from shipcore.ship.hull import Hull
from shipcore.units import WATER_VISCOSITY


def water_resistance(
    hull: Hull,
    speed: Floats,
    reference: Floats,
    temperature: float,
    density: float,
    usual_density: float,
) -> FloatArray:
    """Resistance above that in the reference water, where it is `reference` (equation 32).

    The sign is opposite to the printed one, so that denser or colder water adds resistance.
    """
    actual, usual = (
        friction_coefficient(speed * hull.length_wl / nu)
        for nu in (water_viscosity(temperature, density), WATER_VISCOSITY)
    )
    friction = 0.5 * density * hull.wetted_surface * speed**2 * (actual - usual)
    return reference * (density / usual_density - 1) + friction


def raven_viscous_resistance(hull: Hull, speed: FloatArray, density: float) -> FloatArray:
    """In deep water, with Gross and Watanabe's form factor and Townsin's allowance for 150 µm."""
    reynolds = speed * hull.length / WATER_VISCOSITY
    slender = (hull.breadth / hull.length) ** 2 * (hull.draught / hull.breadth) ** 0.5
    rough = 0.044 * ((150e-6 / hull.length_wl) ** (1 / 3) - 10 * reynolds ** (-1 / 3)) + 0.000125
    coefficient = 1.06 * friction_coefficient(reynolds) * (1.017 + 20 * hull.block * slender)
    pressure = 0.5 * density * speed**2
    return np.asarray(pressure * hull.wetted_surface * (coefficient + np.maximum(rough, 0)))
