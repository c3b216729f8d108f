"""The water on trial: temperature and density, depth, and displacement (ITTC 4.3.3 to 4.3.5)."""

import math

import numpy as np

from shipcore.arrays import FloatArray, Floats
from shipcore.physics.holtrop import friction_coefficient
from shipcore.ship.hull import Hull
from shipcore.units import GRAVITY, WATER_DENSITY, WATER_VISCOSITY

REFERENCE_TEMPERATURE = 15.0


def viscosity(temperature: float, density: float) -> float:
    """Kinematic viscosity, between the ITTC 1978 curves for fresh and for sea water."""

    def mixed(celsius: float, salt: float) -> float:
        fresh = (0.585e-3 * (celsius - 12) - 0.03361) * (celsius - 12) + 1.235
        sea = (0.659e-3 * (celsius - 1) - 0.05076) * (celsius - 1) + 1.7688
        return fresh + salt * (sea - fresh)

    salt = min(max((density - 999) / (WATER_DENSITY - 999), 0), 1)
    return WATER_VISCOSITY * mixed(temperature, salt) / mixed(REFERENCE_TEMPERATURE, 1)


def water_resistance(
    hull: Hull, speed: Floats, reference: Floats, temperature: float, density: float
) -> FloatArray:
    """Resistance above that in the reference water, where it is `reference` (equation 32).

    The sign is opposite to the printed one, so that denser or colder water adds resistance.
    """
    actual, usual = (
        friction_coefficient(speed * hull.length_wl / nu)
        for nu in (viscosity(temperature, density), WATER_VISCOSITY)
    )
    friction = 0.5 * density * hull.wetted_surface * speed**2 * (actual - usual)
    return reference * (density / WATER_DENSITY - 1) + friction


def lackenby(hull: Hull, speed: Floats, depth: float) -> FloatArray:
    """The speed lost in shallow water (equation 36)."""
    blockage = hull.midship * hull.breadth * hull.draught / depth**2
    waves = 1 - np.sqrt(np.tanh(GRAVITY * depth / speed**2))
    return np.asarray(speed * (0.1242 * max(blockage - 0.05, 0) + waves))


def raven(
    hull: Hull, speed: Floats, power: Floats, viscous: Floats, efficiency: Floats, depth: float
) -> FloatArray:
    """The power in deep water at the same speed: less viscous resistance, and less sinkage."""

    def squat(water: float) -> FloatArray:
        square = np.minimum(speed**2 / (GRAVITY * water), 0.9)
        return np.asarray(square / np.sqrt(1 - square))

    sinkage = (
        1.46 * hull.volume / hull.length**2 * np.maximum(squat(depth) - squat(0.3 * hull.length), 0)
    )
    sunk = np.minimum(sinkage * hull.waterplane * hull.length * hull.breadth / hull.volume, 0.05)
    friction = viscous * 0.57 * (hull.draught / depth) ** 1.79
    return np.asarray(power / (1 + sunk) ** (2 / 3) - friction * speed / efficiency)


def admiralty(power: Floats, volume: float, reference_volume: float) -> Floats:
    """The power at the same speed and the reference displacement (equation 37)."""
    return power * math.pow(reference_volume / volume, 2 / 3)
